import django.contrib.postgres.indexes
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("fits", "0001_initial"),
        ("materials", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="analysis",
            name="organization",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="materials.organization"
            ),
        ),
        migrations.AddField(
            model_name="analysis",
            name="requested_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="analysis",
            name="rerun_of",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="fits.analysis",
            ),
        ),
        migrations.AddField(
            model_name="certformulas",
            name="cert",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE, related_name="formulas", to="materials.millcert"
            ),
        ),
        migrations.AddField(
            model_name="curveimport",
            name="organization",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="materials.organization"
            ),
        ),
        migrations.AddField(
            model_name="curveimport",
            name="requested_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="curveimport",
            name="source",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="imports", to="materials.sourcefile"
            ),
        ),
        migrations.AddField(
            model_name="curveimport",
            name="wire",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="imports", to="materials.wire"
            ),
        ),
        migrations.AddField(
            model_name="fit",
            name="curve",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="fits", to="materials.curve"
            ),
        ),
        migrations.AddField(
            model_name="fit",
            name="mean_curve",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="fits", to="fits.analysis"
            ),
        ),
        migrations.AddField(
            model_name="fit",
            name="organization",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="materials.organization"
            ),
        ),
        migrations.AddField(
            model_name="historicalpopulation",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalpopulation",
            name="organization",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="materials.organization",
            ),
        ),
        migrations.AddField(
            model_name="importedfile",
            name="curve_import",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="files", to="fits.curveimport"
            ),
        ),
        migrations.AddField(
            model_name="population",
            name="organization",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="materials.organization"
            ),
        ),
        migrations.AddField(
            model_name="reduction",
            name="current_of",
            field=models.OneToOneField(
                help_text="Null once a newer one replaces it.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="reduction",
                to="materials.curve",
            ),
        ),
        migrations.AddField(
            model_name="reduction",
            name="curve",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="reductions", to="materials.curve"
            ),
        ),
        migrations.AddField(
            model_name="fit",
            name="reduction",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="fits", to="fits.reduction"
            ),
        ),
        migrations.AddIndex(
            model_name="analysis",
            index=models.Index(
                condition=models.Q(("status__in", ["queued", "running"])), fields=["due_at"], name="analysis_due"
            ),
        ),
        migrations.AddIndex(
            model_name="analysis",
            index=django.contrib.postgres.indexes.GinIndex(fields=["specimen_ids"], name="analysis_members"),
        ),
        migrations.AddIndex(
            model_name="certformulas",
            index=models.Index(
                condition=models.Q(("status__in", ["queued", "running"])), fields=["due_at"], name="certformulas_due"
            ),
        ),
        migrations.AddIndex(
            model_name="curveimport",
            index=models.Index(
                condition=models.Q(("status__in", ["queued", "running"])), fields=["due_at"], name="curveimport_due"
            ),
        ),
        migrations.AddConstraint(
            model_name="importedfile",
            constraint=models.UniqueConstraint(fields=("curve_import", "position"), name="imported_file_once"),
        ),
        migrations.AddConstraint(
            model_name="population",
            constraint=models.UniqueConstraint(
                fields=("organization", "name"),
                name="population_name",
                violation_error_message="The organization has a population of this name.",
            ),
        ),
        migrations.AddIndex(
            model_name="reduction",
            index=models.Index(
                condition=models.Q(("status__in", ["queued", "running"])), fields=["due_at"], name="reduction_due"
            ),
        ),
        migrations.AddIndex(
            model_name="fit",
            index=models.Index(
                condition=models.Q(("status__in", ["queued", "running"])), fields=["due_at"], name="fit_due"
            ),
        ),
        migrations.AddConstraint(
            model_name="fit",
            constraint=models.UniqueConstraint(
                condition=models.Q(("automatic", True)), fields=("reduction", "model", "method"), name="one_set_of_fits"
            ),
        ),
        migrations.AddConstraint(
            model_name="fit",
            constraint=models.CheckConstraint(
                condition=models.Q(("reduction__isnull", False), ("mean_curve__isnull", False), _connector="XOR"),
                name="fit_has_one_subject",
            ),
        ),
    ]
