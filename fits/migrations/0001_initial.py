import django.contrib.postgres.fields
import django.utils.timezone
import simple_history.models
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Analysis",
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
                (
                    "status",
                    models.CharField(
                        choices=[("queued", "Queued"), ("running", "Running"), ("done", "Done"), ("failed", "Failed")],
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("error", models.TextField(blank=True)),
                ("error_code", models.CharField(blank=True, max_length=50)),
                ("warnings", models.JSONField(blank=True, default=list)),
                ("method_version", models.CharField(blank=True, max_length=100)),
                (
                    "sent_to",
                    models.CharField(
                        blank=True, help_text="Another queue than its kind's, for bulk work.", max_length=10
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                (
                    "due_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, help_text="When the sweeper should next step in."
                    ),
                ),
                ("finished_at", models.DateTimeField(blank=True, null=True)),
                ("kind", models.CharField(db_index=True, max_length=40)),
                ("name", models.CharField(blank=True, max_length=200)),
                ("settings", models.JSONField()),
                (
                    "result",
                    models.JSONField(help_text="Says nothing of any one member, so it can be shared.", null=True),
                ),
                (
                    "member_details",
                    models.JSONField(help_text="Shown only to those who may see every member.", null=True),
                ),
                (
                    "specimen_ids",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), default=list, size=None
                    ),
                ),
                (
                    "basis",
                    models.JSONField(help_text="The state of the inputs that the result was computed from.", null=True),
                ),
                (
                    "roster",
                    models.JSONField(
                        help_text="Specimen ids by the population they served or why they did not.", null=True
                    ),
                ),
                (
                    "gives_members_away",
                    models.BooleanField(default=False, help_text="So few members that a mean betrays them."),
                ),
                (
                    "checked_at",
                    models.DateTimeField(blank=True, help_text="When the sweeper last compared the basis.", null=True),
                ),
                ("stale", models.BooleanField(default=False)),
            ],
            options={
                "verbose_name_plural": "analyses",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="CertFormulas",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                (
                    "status",
                    models.CharField(
                        choices=[("queued", "Queued"), ("running", "Running"), ("done", "Done"), ("failed", "Failed")],
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("error", models.TextField(blank=True)),
                ("error_code", models.CharField(blank=True, max_length=50)),
                ("warnings", models.JSONField(blank=True, default=list)),
                ("method_version", models.CharField(blank=True, max_length=100)),
                (
                    "sent_to",
                    models.CharField(
                        blank=True, help_text="Another queue than its kind's, for bulk work.", max_length=10
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                (
                    "due_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, help_text="When the sweeper should next step in."
                    ),
                ),
                ("finished_at", models.DateTimeField(blank=True, null=True)),
                ("packs", models.JSONField(default=dict, help_text="By the pack's id.")),
            ],
            options={
                "verbose_name_plural": "cert formulas",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="CurveImport",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                (
                    "status",
                    models.CharField(
                        choices=[("queued", "Queued"), ("running", "Running"), ("done", "Done"), ("failed", "Failed")],
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("error", models.TextField(blank=True)),
                ("error_code", models.CharField(blank=True, max_length=50)),
                ("warnings", models.JSONField(blank=True, default=list)),
                ("method_version", models.CharField(blank=True, max_length=100)),
                (
                    "sent_to",
                    models.CharField(
                        blank=True, help_text="Another queue than its kind's, for bulk work.", max_length=10
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                (
                    "due_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, help_text="When the sweeper should next step in."
                    ),
                ),
                ("finished_at", models.DateTimeField(blank=True, null=True)),
                ("settings", models.JSONField(help_text="What the sender said of every file.")),
                ("file_count", models.PositiveIntegerField()),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Fit",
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
                (
                    "status",
                    models.CharField(
                        choices=[("queued", "Queued"), ("running", "Running"), ("done", "Done"), ("failed", "Failed")],
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("error", models.TextField(blank=True)),
                ("error_code", models.CharField(blank=True, max_length=50)),
                ("warnings", models.JSONField(blank=True, default=list)),
                ("method_version", models.CharField(blank=True, max_length=100)),
                (
                    "sent_to",
                    models.CharField(
                        blank=True, help_text="Another queue than its kind's, for bulk work.", max_length=10
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                (
                    "due_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, help_text="When the sweeper should next step in."
                    ),
                ),
                ("finished_at", models.DateTimeField(blank=True, null=True)),
                ("automatic", models.BooleanField(default=False, help_text="One of the three that every curve gets.")),
                ("model", models.CharField(max_length=40)),
                ("method", models.CharField(max_length=20)),
                ("options", models.JSONField(blank=True, default=dict)),
                ("constants", models.JSONField(null=True)),
                ("max_error_percent", models.FloatField(null=True)),
                ("quality", models.JSONField(blank=True, default=dict)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="HistoricalPopulation",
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
                ("filters", models.JSONField(blank=True, default=dict, help_text="In SI units.")),
                ("notes", models.TextField(blank=True)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical population",
                "verbose_name_plural": "historical populations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ImportedFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("position", models.PositiveIntegerField()),
                ("name", models.TextField()),
                (
                    "outcome",
                    models.CharField(
                        choices=[("stored", "Stored"), ("already_stored", "Already Stored"), ("refused", "Refused")],
                        max_length=20,
                    ),
                ),
                (
                    "curves",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), default=list, size=None
                    ),
                ),
                ("problems", models.JSONField(default=list)),
            ],
        ),
        migrations.CreateModel(
            name="Population",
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
                ("filters", models.JSONField(blank=True, default=dict, help_text="In SI units.")),
                ("notes", models.TextField(blank=True)),
            ],
        ),
        migrations.CreateModel(
            name="Reduction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                (
                    "status",
                    models.CharField(
                        choices=[("queued", "Queued"), ("running", "Running"), ("done", "Done"), ("failed", "Failed")],
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("error", models.TextField(blank=True)),
                ("error_code", models.CharField(blank=True, max_length=50)),
                ("warnings", models.JSONField(blank=True, default=list)),
                ("method_version", models.CharField(blank=True, max_length=100)),
                (
                    "sent_to",
                    models.CharField(
                        blank=True, help_text="Another queue than its kind's, for bulk work.", max_length=10
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                (
                    "due_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, help_text="When the sweeper should next step in."
                    ),
                ),
                ("finished_at", models.DateTimeField(blank=True, null=True)),
                ("inputs", models.JSONField()),
                ("modulus", models.FloatField(null=True)),
                ("yield_strength", models.FloatField(null=True)),
                ("stress_at_1_percent", models.FloatField(null=True)),
                ("stress_at_1_5_percent", models.FloatField(null=True)),
                ("stress_at_4_percent", models.FloatField(null=True)),
                ("proof_stress_0_1", models.FloatField(null=True)),
                ("proof_stress_0_2", models.FloatField(null=True)),
                ("tensile_strength", models.FloatField(null=True)),
                ("strain_at_max_load", models.FloatField(null=True)),
                ("elongation", models.FloatField(null=True)),
                ("max_stress", models.FloatField(null=True)),
                ("toe_shift", models.FloatField(null=True)),
                ("inferred_from", models.FloatField(null=True)),
                ("modulus_window", models.JSONField(null=True)),
                (
                    "trustworthy",
                    models.BooleanField(help_text="False keeps it out of populations by default.", null=True),
                ),
                ("points", models.BinaryField(help_text="The corrected curve: strain, then stress.", null=True)),
                (
                    "grid",
                    models.BinaryField(help_text="Stress on the common strain grid, in single precision.", null=True),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
    ]
