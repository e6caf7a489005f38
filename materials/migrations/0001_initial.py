import django.contrib.auth.validators
import django.contrib.postgres.fields
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import materials.models.accounts


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        migrations.CreateModel(
            name="Manufacturer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                ("shared", models.BooleanField(default=False, help_text="Every signed-in organization may read it.")),
                (
                    "shared_with",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        blank=True,
                        default=list,
                        help_text="Ids of other organizations that may read it.",
                        size=None,
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("notes", models.TextField(blank=True)),
            ],
        ),
        migrations.CreateModel(
            name="RelaxationTest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                ("label", models.CharField(blank=True, max_length=200)),
                ("temperature_c", models.FloatField()),
                ("initial_stress_ratio", models.FloatField(help_text="Initial stress over tensile strength.")),
                ("initial_load", models.FloatField(editable=False, help_text="kN", null=True)),
                ("initial_stress", models.FloatField(editable=False, help_text="MPa", null=True)),
                ("start", models.DateTimeField(editable=False, help_text="When the load was applied.", null=True)),
                (
                    "time_h",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.FloatField(),
                        default=list,
                        editable=False,
                        help_text="Strictly rising.",
                        size=None,
                    ),
                ),
                (
                    "loss_percent",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.FloatField(), default=list, editable=False, size=None
                    ),
                ),
                ("reading_count", models.PositiveIntegerField(default=0, editable=False)),
                ("duration_h", models.FloatField(default=0, editable=False)),
                (
                    "corrections",
                    models.JSONField(default=list, editable=False, help_text="Each edit of a reading, oldest first."),
                ),
                ("read_warnings", models.JSONField(default=list, editable=False)),
                (
                    "doubts",
                    models.JSONField(default=list, editable=False, help_text="About the readings as they now are."),
                ),
                ("excluded", models.BooleanField(default=False)),
                ("exclusion_reason", models.CharField(blank=True, max_length=500)),
                ("notes", models.TextField(blank=True)),
            ],
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                ("first_name", models.CharField(blank=True, max_length=150, verbose_name="first name")),
                ("last_name", models.CharField(blank=True, max_length=150, verbose_name="last name")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email address")),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                ("date_joined", models.DateTimeField(default=django.utils.timezone.now, verbose_name="date joined")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                (
                    "role",
                    models.CharField(
                        choices=[("viewer", "Viewer"), ("editor", "Editor"), ("admin", "Admin")],
                        default="viewer",
                        max_length=10,
                    ),
                ),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
            ],
            managers=[
                ("objects", materials.models.accounts.MemberManager()),
            ],
        ),
        migrations.CreateModel(
            name="HistoricalOrganization",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("created_at", models.DateTimeField(blank=True, editable=False)),
                ("updated_at", models.DateTimeField(blank=True, db_index=True, editable=False)),
                ("name", models.CharField(max_length=200)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical organization",
                "verbose_name_plural": "historical organizations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalToken",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("created_at", models.DateTimeField(blank=True, editable=False)),
                ("updated_at", models.DateTimeField(blank=True, db_index=True, editable=False)),
                ("name", models.CharField(blank=True, max_length=200)),
                (
                    "read_only",
                    models.BooleanField(default=False, help_text="Reads and calculates, but stores nothing."),
                ),
                ("expires_at", models.DateTimeField(blank=True, null=True)),
                ("revoked", models.BooleanField(default=False)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical token",
                "verbose_name_plural": "historical tokens",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Organization",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                ("name", models.CharField(max_length=200)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("name"),
                        name="organization_name",
                        violation_error_message="An organization has this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="MillCert",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                ("shared", models.BooleanField(default=False, help_text="Every signed-in organization may read it.")),
                (
                    "shared_with",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        blank=True,
                        default=list,
                        help_text="Ids of other organizations that may read it.",
                        size=None,
                    ),
                ),
                ("number", models.CharField(max_length=100)),
                ("date", models.DateField(blank=True, null=True)),
                ("specification", models.CharField(blank=True, help_text="Overrides the wire's.", max_length=100)),
                ("grade", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("nominal_diameter", models.FloatField(blank=True, help_text="mm", null=True)),
                ("nominal_area", models.FloatField(blank=True, help_text="mm²", null=True)),
                (
                    "relaxation_class",
                    models.CharField(
                        blank=True,
                        choices=[("low_relaxation", "Low"), ("stress_relieved", "Stress Relieved")],
                        max_length=20,
                    ),
                ),
                ("synthetic", models.BooleanField(default=False)),
                ("notes", models.TextField(blank=True)),
                ("certs_in_source", models.PositiveIntegerField(default=0, editable=False)),
                ("read_warnings", models.JSONField(default=list, editable=False)),
                (
                    "verdict",
                    models.CharField(
                        choices=[("pass", "Pass"), ("fail", "Fail"), ("incomplete", "Incomplete")],
                        default="incomplete",
                        editable=False,
                        max_length=10,
                    ),
                ),
                (
                    "manufacturer",
                    models.ForeignKey(
                        blank=True,
                        help_text="Else the wire's.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certs",
                        to="materials.manufacturer",
                    ),
                ),
                (
                    "organization",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="materials.organization"
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="manufacturer",
            name="organization",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="materials.organization"
            ),
        ),
        migrations.CreateModel(
            name="HistoricalWire",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("created_at", models.DateTimeField(blank=True, editable=False)),
                ("updated_at", models.DateTimeField(blank=True, db_index=True, editable=False)),
                ("shared", models.BooleanField(default=False, help_text="Every signed-in organization may read it.")),
                (
                    "shared_with",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        blank=True,
                        default=list,
                        help_text="Ids of other organizations that may read it.",
                        size=None,
                    ),
                ),
                ("label", models.CharField(max_length=200)),
                (
                    "kind",
                    models.CharField(choices=[("wire", "Wire"), ("strand", "Strand"), ("bar", "Bar")], max_length=10),
                ),
                ("grade", models.FloatField(blank=True, help_text="Specified tensile strength, MPa.", null=True)),
                ("specification", models.CharField(blank=True, max_length=100)),
                (
                    "relaxation_class",
                    models.CharField(
                        blank=True,
                        choices=[("low_relaxation", "Low"), ("stress_relieved", "Stress Relieved")],
                        max_length=20,
                    ),
                ),
                ("nominal_diameter", models.FloatField(blank=True, help_text="mm", null=True)),
                ("nominal_area", models.FloatField(blank=True, help_text="mm²", null=True)),
                (
                    "indentation_type",
                    models.CharField(blank=True, help_text="Such as smooth, chevron or spiral.", max_length=50),
                ),
                ("indentation_depth", models.FloatField(blank=True, help_text="mm", null=True)),
                ("indentation_length", models.FloatField(blank=True, help_text="mm", null=True)),
                ("indentation_pitch", models.FloatField(blank=True, help_text="mm", null=True)),
                (
                    "lay_length",
                    models.FloatField(blank=True, help_text="Pitch of a strand's outer wires, mm.", null=True),
                ),
                (
                    "lay_direction",
                    models.CharField(blank=True, choices=[("left", "Left"), ("right", "Right")], max_length=5),
                ),
                ("synthetic", models.BooleanField(default=False, help_text="Simulated, as are all its specimens.")),
                ("notes", models.TextField(blank=True)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "manufacturer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.manufacturer",
                    ),
                ),
                (
                    "organization",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.organization",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical wire",
                "verbose_name_plural": "historical wires",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalUser",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        db_index=True,
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                ("first_name", models.CharField(blank=True, max_length=150, verbose_name="first name")),
                ("last_name", models.CharField(blank=True, max_length=150, verbose_name="last name")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email address")),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                ("date_joined", models.DateTimeField(default=django.utils.timezone.now, verbose_name="date joined")),
                ("created_at", models.DateTimeField(blank=True, editable=False)),
                ("updated_at", models.DateTimeField(blank=True, db_index=True, editable=False)),
                (
                    "role",
                    models.CharField(
                        choices=[("viewer", "Viewer"), ("editor", "Editor"), ("admin", "Admin")],
                        default="viewer",
                        max_length=10,
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "organization",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.organization",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical user",
                "verbose_name_plural": "historical users",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSpecification",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("created_at", models.DateTimeField(blank=True, editable=False)),
                ("updated_at", models.DateTimeField(blank=True, db_index=True, editable=False)),
                ("shared", models.BooleanField(default=False, help_text="Every signed-in organization may read it.")),
                (
                    "shared_with",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        blank=True,
                        default=list,
                        help_text="Ids of other organizations that may read it.",
                        size=None,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "limits",
                    models.JSONField(
                        help_text="A list of {property, minimum, maximum, required, source}, in SI units."
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "organization",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.organization",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical specification",
                "verbose_name_plural": "historical specifications",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalMapping",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("created_at", models.DateTimeField(blank=True, editable=False)),
                ("updated_at", models.DateTimeField(blank=True, db_index=True, editable=False)),
                ("shared", models.BooleanField(default=False, help_text="Every signed-in organization may read it.")),
                (
                    "shared_with",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        blank=True,
                        default=list,
                        help_text="Ids of other organizations that may read it.",
                        size=None,
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("options", models.JSONField(default=dict, editable=False)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "organization",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.organization",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical mapping",
                "verbose_name_plural": "historical mappings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalManufacturer",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("created_at", models.DateTimeField(blank=True, editable=False)),
                ("updated_at", models.DateTimeField(blank=True, db_index=True, editable=False)),
                ("shared", models.BooleanField(default=False, help_text="Every signed-in organization may read it.")),
                (
                    "shared_with",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        blank=True,
                        default=list,
                        help_text="Ids of other organizations that may read it.",
                        size=None,
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("notes", models.TextField(blank=True)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "organization",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.organization",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical manufacturer",
                "verbose_name_plural": "historical manufacturers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddField(
            model_name="user",
            name="organization",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="users", to="materials.organization"
            ),
        ),
        migrations.CreateModel(
            name="SourceFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=255)),
                ("sha256", models.CharField(max_length=64)),
                ("size", models.BigIntegerField()),
                ("content", models.BinaryField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "organization",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="materials.organization"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="RelaxationFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("read_options", models.JSONField(default=dict)),
                ("columns", models.JSONField(default=list)),
                (
                    "test",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="files", to="materials.relaxationtest"
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="relaxation_files",
                        to="materials.sourcefile",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Pack",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                ("pack", models.CharField(blank=True, max_length=100)),
                ("heat", models.CharField(blank=True, db_index=True, max_length=100)),
                ("unit_system", models.CharField(choices=[("si", "SI"), ("us", "Inch-pound")], max_length=2)),
                ("area", models.FloatField(blank=True, help_text="mm²", null=True)),
                ("diameter", models.FloatField(blank=True, help_text="mm", null=True)),
                ("modulus", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("breaking_load", models.FloatField(blank=True, help_text="kN", null=True)),
                ("load_at_1_percent", models.FloatField(blank=True, help_text="kN", null=True)),
                ("tensile_strength", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("yield_strength", models.FloatField(blank=True, help_text="Stress at 1 % strain, MPa.", null=True)),
                ("proof_stress_0_1", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("proof_stress_0_2", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("elongation_percent", models.FloatField(blank=True, null=True)),
                ("lay_length", models.FloatField(blank=True, help_text="mm", null=True)),
                ("relaxation_1000h_percent", models.FloatField(blank=True, null=True)),
                ("chemistry", models.JSONField(blank=True, default=dict, help_text="Percent by mass, by element.")),
                (
                    "strain",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.FloatField(), blank=True, default=list, size=None
                    ),
                ),
                (
                    "load",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.FloatField(), blank=True, default=list, help_text="kN", size=None
                    ),
                ),
                (
                    "cert",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="packs",
                        to="materials.millcert",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="materials.sourcefile",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.AddField(
            model_name="millcert",
            name="source",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="certs",
                to="materials.sourcefile",
            ),
        ),
        migrations.CreateModel(
            name="Curve",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                (
                    "sheet",
                    models.CharField(
                        blank=True, editable=False, help_text="If one sheet was asked for.", max_length=200
                    ),
                ),
                (
                    "position",
                    models.PositiveIntegerField(default=0, editable=False, help_text="Among the curves of its file."),
                ),
                ("read_options", models.JSONField(blank=True, default=dict, editable=False)),
                ("columns", models.JSONField(blank=True, default=list, editable=False)),
                ("read_warnings", models.JSONField(blank=True, default=list, editable=False)),
                (
                    "load_kind",
                    models.CharField(choices=[("force", "Force"), ("stress", "Stress")], editable=False, max_length=10),
                ),
                (
                    "deformation_kind",
                    models.CharField(
                        choices=[("strain", "Strain"), ("extension", "Extension")], editable=False, max_length=10
                    ),
                ),
                (
                    "strain_source",
                    models.CharField(
                        choices=[("extensometer", "Extensometer"), ("crosshead", "Crosshead")],
                        default="extensometer",
                        max_length=20,
                    ),
                ),
                ("point_count", models.PositiveIntegerField(editable=False)),
                ("points", models.BinaryField(help_text="Deformation (a ratio or mm), then load (MPa or kN).")),
                (
                    "modulus_method",
                    models.CharField(
                        choices=[("auto", "Auto"), ("fixed_window", "Fixed Window"), ("secant", "Secant")],
                        default="auto",
                        max_length=20,
                    ),
                ),
                (
                    "modulus_window_from",
                    models.FloatField(default=0.2, help_text="For fixed_window: a share of the maximum load."),
                ),
                ("modulus_window_to", models.FloatField(default=0.7)),
                (
                    "source",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="curves",
                        to="materials.sourcefile",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="CertDraft",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                ("is_scan", models.BooleanField(default=False)),
                ("pages", models.JSONField(default=list)),
                ("certs", models.JSONField(default=list)),
                ("values", models.JSONField(default=list)),
                ("warnings", models.JSONField(default=list)),
                ("confirmed_at", models.DateTimeField(null=True)),
                (
                    "mill_certs",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), default=list, size=None
                    ),
                ),
                (
                    "organization",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="materials.organization"
                    ),
                ),
                (
                    "source",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="draft", to="materials.sourcefile"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Specification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                ("shared", models.BooleanField(default=False, help_text="Every signed-in organization may read it.")),
                (
                    "shared_with",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        blank=True,
                        default=list,
                        help_text="Ids of other organizations that may read it.",
                        size=None,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "limits",
                    models.JSONField(
                        help_text="A list of {property, minimum, maximum, required, source}, in SI units."
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                (
                    "organization",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="materials.organization"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Specimen",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                ("shared", models.BooleanField(default=False, help_text="Every signed-in organization may read it.")),
                (
                    "shared_with",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        blank=True,
                        default=list,
                        help_text="Ids of other organizations that may read it.",
                        size=None,
                    ),
                ),
                ("label", models.CharField(max_length=200)),
                ("heat", models.CharField(blank=True, db_index=True, max_length=100)),
                ("laboratory", models.CharField(blank=True, max_length=200)),
                (
                    "tested_by",
                    models.CharField(
                        choices=[("mill", "Mill"), ("producer", "Producer"), ("other", "Other")],
                        default="producer",
                        max_length=10,
                    ),
                ),
                ("test_date", models.DateField(blank=True, null=True)),
                ("grip", models.CharField(blank=True, max_length=100)),
                (
                    "fracture_location",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("gauge", "In Gauge"),
                            ("outside_gauge", "Outside Gauge"),
                            ("grip", "In Grip"),
                            ("none", "None: the test was stopped"),
                        ],
                        max_length=20,
                    ),
                ),
                ("area", models.FloatField(blank=True, help_text="mm²", null=True)),
                (
                    "area_basis",
                    models.CharField(
                        blank=True,
                        choices=[("measured", "Measured"), ("cert", "Cert"), ("nominal", "Nominal")],
                        max_length=10,
                    ),
                ),
                (
                    "area_source",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("given", "Given"),
                            ("file", "File"),
                            ("weighed", "Weighed"),
                            ("cert", "Cert"),
                            ("wire", "Wire"),
                        ],
                        editable=False,
                        max_length=10,
                    ),
                ),
                ("mass", models.FloatField(blank=True, help_text="g", null=True)),
                (
                    "length",
                    models.FloatField(blank=True, help_text="Length of the piece that was weighed, mm.", null=True),
                ),
                ("gauge_length", models.FloatField(blank=True, help_text="mm", null=True)),
                ("reported_modulus", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("reported_yield_strength", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("reported_stress_at_1_percent", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("reported_stress_at_1_5_percent", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("reported_stress_at_4_percent", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("reported_proof_stress_0_1", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("reported_proof_stress_0_2", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("reported_tensile_strength", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("reported_strain_at_max_load", models.FloatField(blank=True, help_text="A ratio.", null=True)),
                ("reported_elongation", models.FloatField(blank=True, help_text="A ratio.", null=True)),
                ("excluded", models.BooleanField(default=False)),
                ("exclusion_reason", models.CharField(blank=True, max_length=500)),
                ("synthetic", models.BooleanField(default=False)),
                ("notes", models.TextField(blank=True)),
                (
                    "curve",
                    models.OneToOneField(
                        blank=True,
                        help_text="The curve that counts for this specimen: the newest, unless another is chosen.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="materials.curve",
                    ),
                ),
                (
                    "mill_cert",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="specimens",
                        to="materials.millcert",
                    ),
                ),
                (
                    "organization",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="materials.organization"
                    ),
                ),
                (
                    "pack",
                    models.OneToOneField(
                        editable=False,
                        help_text="Set if this is the mill's own test of that pack.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="materials.pack",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="relaxationtest",
            name="specimen",
            field=models.ForeignKey(
                editable=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="relaxation_tests",
                to="materials.specimen",
            ),
        ),
        migrations.CreateModel(
            name="HistoricalRelaxationTest",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("created_at", models.DateTimeField(blank=True, editable=False)),
                ("updated_at", models.DateTimeField(blank=True, db_index=True, editable=False)),
                ("label", models.CharField(blank=True, max_length=200)),
                ("temperature_c", models.FloatField()),
                ("initial_stress_ratio", models.FloatField(help_text="Initial stress over tensile strength.")),
                ("initial_load", models.FloatField(editable=False, help_text="kN", null=True)),
                ("initial_stress", models.FloatField(editable=False, help_text="MPa", null=True)),
                ("start", models.DateTimeField(editable=False, help_text="When the load was applied.", null=True)),
                ("reading_count", models.PositiveIntegerField(default=0, editable=False)),
                ("duration_h", models.FloatField(default=0, editable=False)),
                (
                    "corrections",
                    models.JSONField(default=list, editable=False, help_text="Each edit of a reading, oldest first."),
                ),
                ("excluded", models.BooleanField(default=False)),
                ("exclusion_reason", models.CharField(blank=True, max_length=500)),
                ("notes", models.TextField(blank=True)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "specimen",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.specimen",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical relaxation test",
                "verbose_name_plural": "historical relaxation tests",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCurve",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("created_at", models.DateTimeField(blank=True, editable=False)),
                ("updated_at", models.DateTimeField(blank=True, db_index=True, editable=False)),
                (
                    "sheet",
                    models.CharField(
                        blank=True, editable=False, help_text="If one sheet was asked for.", max_length=200
                    ),
                ),
                (
                    "position",
                    models.PositiveIntegerField(default=0, editable=False, help_text="Among the curves of its file."),
                ),
                ("read_options", models.JSONField(blank=True, default=dict, editable=False)),
                (
                    "load_kind",
                    models.CharField(choices=[("force", "Force"), ("stress", "Stress")], editable=False, max_length=10),
                ),
                (
                    "deformation_kind",
                    models.CharField(
                        choices=[("strain", "Strain"), ("extension", "Extension")], editable=False, max_length=10
                    ),
                ),
                (
                    "strain_source",
                    models.CharField(
                        choices=[("extensometer", "Extensometer"), ("crosshead", "Crosshead")],
                        default="extensometer",
                        max_length=20,
                    ),
                ),
                ("point_count", models.PositiveIntegerField(editable=False)),
                (
                    "modulus_method",
                    models.CharField(
                        choices=[("auto", "Auto"), ("fixed_window", "Fixed Window"), ("secant", "Secant")],
                        default="auto",
                        max_length=20,
                    ),
                ),
                (
                    "modulus_window_from",
                    models.FloatField(default=0.2, help_text="For fixed_window: a share of the maximum load."),
                ),
                ("modulus_window_to", models.FloatField(default=0.7)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.sourcefile",
                    ),
                ),
                (
                    "specimen",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.specimen",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical curve",
                "verbose_name_plural": "historical curves",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddField(
            model_name="curve",
            name="specimen",
            field=models.ForeignKey(
                editable=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="curves",
                to="materials.specimen",
            ),
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                ("name", models.CharField(blank=True, max_length=200)),
                ("digest", models.CharField(editable=False, max_length=64, unique=True)),
                (
                    "read_only",
                    models.BooleanField(default=False, help_text="Reads and calculates, but stores nothing."),
                ),
                ("expires_at", models.DateTimeField(blank=True, null=True)),
                ("revoked", models.BooleanField(default=False)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="tokens", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Wire",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                ("shared", models.BooleanField(default=False, help_text="Every signed-in organization may read it.")),
                (
                    "shared_with",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        blank=True,
                        default=list,
                        help_text="Ids of other organizations that may read it.",
                        size=None,
                    ),
                ),
                ("label", models.CharField(max_length=200)),
                (
                    "kind",
                    models.CharField(choices=[("wire", "Wire"), ("strand", "Strand"), ("bar", "Bar")], max_length=10),
                ),
                ("grade", models.FloatField(blank=True, help_text="Specified tensile strength, MPa.", null=True)),
                ("specification", models.CharField(blank=True, max_length=100)),
                (
                    "relaxation_class",
                    models.CharField(
                        blank=True,
                        choices=[("low_relaxation", "Low"), ("stress_relieved", "Stress Relieved")],
                        max_length=20,
                    ),
                ),
                ("nominal_diameter", models.FloatField(blank=True, help_text="mm", null=True)),
                ("nominal_area", models.FloatField(blank=True, help_text="mm²", null=True)),
                (
                    "indentation_type",
                    models.CharField(blank=True, help_text="Such as smooth, chevron or spiral.", max_length=50),
                ),
                ("indentation_depth", models.FloatField(blank=True, help_text="mm", null=True)),
                ("indentation_length", models.FloatField(blank=True, help_text="mm", null=True)),
                ("indentation_pitch", models.FloatField(blank=True, help_text="mm", null=True)),
                (
                    "lay_length",
                    models.FloatField(blank=True, help_text="Pitch of a strand's outer wires, mm.", null=True),
                ),
                (
                    "lay_direction",
                    models.CharField(blank=True, choices=[("left", "Left"), ("right", "Right")], max_length=5),
                ),
                ("synthetic", models.BooleanField(default=False, help_text="Simulated, as are all its specimens.")),
                ("notes", models.TextField(blank=True)),
                (
                    "manufacturer",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="wires",
                        to="materials.manufacturer",
                    ),
                ),
                (
                    "organization",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="materials.organization"
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="specimen",
            name="wire",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="specimens", to="materials.wire"
            ),
        ),
        migrations.AddField(
            model_name="millcert",
            name="wire",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="certs", to="materials.wire"
            ),
        ),
        migrations.CreateModel(
            name="HistoricalSpecimen",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("created_at", models.DateTimeField(blank=True, editable=False)),
                ("updated_at", models.DateTimeField(blank=True, db_index=True, editable=False)),
                ("shared", models.BooleanField(default=False, help_text="Every signed-in organization may read it.")),
                (
                    "shared_with",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        blank=True,
                        default=list,
                        help_text="Ids of other organizations that may read it.",
                        size=None,
                    ),
                ),
                ("label", models.CharField(max_length=200)),
                ("heat", models.CharField(blank=True, db_index=True, max_length=100)),
                ("laboratory", models.CharField(blank=True, max_length=200)),
                (
                    "tested_by",
                    models.CharField(
                        choices=[("mill", "Mill"), ("producer", "Producer"), ("other", "Other")],
                        default="producer",
                        max_length=10,
                    ),
                ),
                ("test_date", models.DateField(blank=True, null=True)),
                ("grip", models.CharField(blank=True, max_length=100)),
                (
                    "fracture_location",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("gauge", "In Gauge"),
                            ("outside_gauge", "Outside Gauge"),
                            ("grip", "In Grip"),
                            ("none", "None: the test was stopped"),
                        ],
                        max_length=20,
                    ),
                ),
                ("area", models.FloatField(blank=True, help_text="mm²", null=True)),
                (
                    "area_basis",
                    models.CharField(
                        blank=True,
                        choices=[("measured", "Measured"), ("cert", "Cert"), ("nominal", "Nominal")],
                        max_length=10,
                    ),
                ),
                (
                    "area_source",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("given", "Given"),
                            ("file", "File"),
                            ("weighed", "Weighed"),
                            ("cert", "Cert"),
                            ("wire", "Wire"),
                        ],
                        editable=False,
                        max_length=10,
                    ),
                ),
                ("mass", models.FloatField(blank=True, help_text="g", null=True)),
                (
                    "length",
                    models.FloatField(blank=True, help_text="Length of the piece that was weighed, mm.", null=True),
                ),
                ("gauge_length", models.FloatField(blank=True, help_text="mm", null=True)),
                ("reported_modulus", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("reported_yield_strength", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("reported_stress_at_1_percent", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("reported_stress_at_1_5_percent", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("reported_stress_at_4_percent", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("reported_proof_stress_0_1", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("reported_proof_stress_0_2", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("reported_tensile_strength", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("reported_strain_at_max_load", models.FloatField(blank=True, help_text="A ratio.", null=True)),
                ("reported_elongation", models.FloatField(blank=True, help_text="A ratio.", null=True)),
                ("excluded", models.BooleanField(default=False)),
                ("exclusion_reason", models.CharField(blank=True, max_length=500)),
                ("synthetic", models.BooleanField(default=False)),
                ("notes", models.TextField(blank=True)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "curve",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="The curve that counts for this specimen: the newest, unless another is chosen.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.curve",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "mill_cert",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.millcert",
                    ),
                ),
                (
                    "organization",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.organization",
                    ),
                ),
                (
                    "pack",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        help_text="Set if this is the mill's own test of that pack.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.pack",
                    ),
                ),
                (
                    "wire",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.wire",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical specimen",
                "verbose_name_plural": "historical specimens",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalMillCert",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("created_at", models.DateTimeField(blank=True, editable=False)),
                ("updated_at", models.DateTimeField(blank=True, db_index=True, editable=False)),
                ("shared", models.BooleanField(default=False, help_text="Every signed-in organization may read it.")),
                (
                    "shared_with",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        blank=True,
                        default=list,
                        help_text="Ids of other organizations that may read it.",
                        size=None,
                    ),
                ),
                ("pack_changes", models.JSONField(default=list)),
                ("number", models.CharField(max_length=100)),
                ("date", models.DateField(blank=True, null=True)),
                ("specification", models.CharField(blank=True, help_text="Overrides the wire's.", max_length=100)),
                ("grade", models.FloatField(blank=True, help_text="MPa", null=True)),
                ("nominal_diameter", models.FloatField(blank=True, help_text="mm", null=True)),
                ("nominal_area", models.FloatField(blank=True, help_text="mm²", null=True)),
                (
                    "relaxation_class",
                    models.CharField(
                        blank=True,
                        choices=[("low_relaxation", "Low"), ("stress_relieved", "Stress Relieved")],
                        max_length=20,
                    ),
                ),
                ("synthetic", models.BooleanField(default=False)),
                ("notes", models.TextField(blank=True)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "manufacturer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Else the wire's.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.manufacturer",
                    ),
                ),
                (
                    "organization",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.organization",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.sourcefile",
                    ),
                ),
                (
                    "wire",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="materials.wire",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical mill cert",
                "verbose_name_plural": "historical mill certs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Mapping",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                ("shared", models.BooleanField(default=False, help_text="Every signed-in organization may read it.")),
                (
                    "shared_with",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        blank=True,
                        default=list,
                        help_text="Ids of other organizations that may read it.",
                        size=None,
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("options", models.JSONField(default=dict, editable=False)),
                (
                    "organization",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="materials.organization"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        models.F("organization"),
                        django.db.models.functions.text.Lower("name"),
                        name="mapping_name",
                        violation_error_message="The organization has a mapping of this name.",
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="manufacturer",
            constraint=models.UniqueConstraint(
                models.F("organization"),
                django.db.models.functions.text.Lower("name"),
                name="manufacturer_name",
                violation_error_message="The organization has a manufacturer of this name.",
            ),
        ),
        migrations.AddConstraint(
            model_name="user",
            constraint=models.CheckConstraint(
                condition=models.Q(("role__in", ["viewer", "editor", "admin"])), name="user_role"
            ),
        ),
        migrations.AddConstraint(
            model_name="sourcefile",
            constraint=models.UniqueConstraint(fields=("organization", "sha256"), name="source_file_once"),
        ),
        migrations.AddConstraint(
            model_name="pack",
            constraint=models.UniqueConstraint(
                models.F("cert"),
                django.db.models.functions.text.Lower("pack"),
                condition=models.Q(("pack", ""), _negated=True),
                name="pack_once_per_cert",
            ),
        ),
        migrations.AddConstraint(
            model_name="pack",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("area__gt", 0)),
                    models.Q(("diameter__gt", 0)),
                    models.Q(("modulus__gt", 0)),
                    models.Q(("breaking_load__gt", 0)),
                    models.Q(("load_at_1_percent__gt", 0)),
                    models.Q(("tensile_strength__gt", 0)),
                    models.Q(("yield_strength__gt", 0)),
                    models.Q(("proof_stress_0_1__gt", 0)),
                    models.Q(("proof_stress_0_2__gt", 0)),
                    models.Q(("elongation_percent__gt", 0)),
                    models.Q(("lay_length__gt", 0)),
                    models.Q(("relaxation_1000h_percent__gt", 0)),
                ),
                name="pack_values_positive",
            ),
        ),
        migrations.AddConstraint(
            model_name="specification",
            constraint=models.UniqueConstraint(
                models.F("organization"),
                django.db.models.functions.text.Lower("name"),
                name="specification_name",
                violation_error_message="The organization has a specification of this name.",
            ),
        ),
        migrations.AddConstraint(
            model_name="relaxationtest",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("temperature_c__range", (-200.0, 600.0)), ("initial_stress_ratio__range", (0.1, 1.0))
                ),
                name="relaxation_conditions_plausible",
                violation_error_message="The temperature must be -200 to 600 °C, and the stress ratio 0.1 to 1.",
            ),
        ),
        migrations.AddConstraint(
            model_name="relaxationtest",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("excluded", False), models.Q(("exclusion_reason", ""), _negated=True), _connector="OR"
                ),
                name="relaxation_exclusion_has_reason",
                violation_error_message="An excluded test needs a reason.",
            ),
        ),
        migrations.AddConstraint(
            model_name="curve",
            constraint=models.UniqueConstraint(fields=("source", "sheet", "position"), name="curve_once_per_file"),
        ),
        migrations.AddConstraint(
            model_name="wire",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("grade__gt", 0)),
                    models.Q(("nominal_diameter__gt", 0)),
                    models.Q(("nominal_area__gt", 0)),
                    models.Q(("lay_length__gt", 0)),
                ),
                name="wire_sizes_positive",
                violation_error_message="Grade and sizes must be above zero.",
            ),
        ),
        migrations.AddConstraint(
            model_name="specimen",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("area__gt", 0)),
                    models.Q(("mass__gt", 0)),
                    models.Q(("length__gt", 0)),
                    models.Q(("gauge_length__gt", 0)),
                ),
                name="specimen_sizes_positive",
                violation_error_message="Area, mass and lengths must be above zero.",
            ),
        ),
        migrations.AddConstraint(
            model_name="specimen",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("excluded", False), models.Q(("exclusion_reason", ""), _negated=True), _connector="OR"
                ),
                name="specimen_exclusion_has_reason",
                violation_error_message="An excluded specimen needs a reason.",
            ),
        ),
        migrations.AddConstraint(
            model_name="millcert",
            constraint=models.UniqueConstraint(
                django.db.models.functions.text.Lower("number"),
                models.F("wire"),
                models.F("manufacturer"),
                name="cert_number",
                nulls_distinct=False,
                violation_error_message="The wire has a cert of this number.",
            ),
        ),
        migrations.AddConstraint(
            model_name="millcert",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("grade__gt", 0)), models.Q(("nominal_diameter__gt", 0)), models.Q(("nominal_area__gt", 0))
                ),
                name="cert_sizes_positive",
                violation_error_message="Grade and sizes must be above zero.",
            ),
        ),
    ]
