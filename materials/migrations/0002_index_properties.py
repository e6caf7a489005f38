from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("materials", "0001_initial"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="specimen",
            index=models.Index(
                condition=models.Q(("reported_modulus__isnull", False)),
                fields=["reported_modulus"],
                name="reported_modulus",
            ),
        ),
        migrations.AddIndex(
            model_name="specimen",
            index=models.Index(
                condition=models.Q(("reported_yield_strength__isnull", False)),
                fields=["reported_yield_strength"],
                name="reported_yield_strength",
            ),
        ),
        migrations.AddIndex(
            model_name="specimen",
            index=models.Index(
                condition=models.Q(("reported_stress_at_1_percent__isnull", False)),
                fields=["reported_stress_at_1_percent"],
                name="reported_stress_at_1_percent",
            ),
        ),
        migrations.AddIndex(
            model_name="specimen",
            index=models.Index(
                condition=models.Q(("reported_stress_at_1_5_percent__isnull", False)),
                fields=["reported_stress_at_1_5_percent"],
                name="reported_stress_at_1_5_percent",
            ),
        ),
        migrations.AddIndex(
            model_name="specimen",
            index=models.Index(
                condition=models.Q(("reported_stress_at_4_percent__isnull", False)),
                fields=["reported_stress_at_4_percent"],
                name="reported_stress_at_4_percent",
            ),
        ),
        migrations.AddIndex(
            model_name="specimen",
            index=models.Index(
                condition=models.Q(("reported_proof_stress_0_1__isnull", False)),
                fields=["reported_proof_stress_0_1"],
                name="reported_proof_stress_0_1",
            ),
        ),
        migrations.AddIndex(
            model_name="specimen",
            index=models.Index(
                condition=models.Q(("reported_proof_stress_0_2__isnull", False)),
                fields=["reported_proof_stress_0_2"],
                name="reported_proof_stress_0_2",
            ),
        ),
        migrations.AddIndex(
            model_name="specimen",
            index=models.Index(
                condition=models.Q(("reported_tensile_strength__isnull", False)),
                fields=["reported_tensile_strength"],
                name="reported_tensile_strength",
            ),
        ),
        migrations.AddIndex(
            model_name="specimen",
            index=models.Index(
                condition=models.Q(("reported_strain_at_max_load__isnull", False)),
                fields=["reported_strain_at_max_load"],
                name="reported_strain_at_max_load",
            ),
        ),
        migrations.AddIndex(
            model_name="specimen",
            index=models.Index(
                condition=models.Q(("reported_elongation__isnull", False)),
                fields=["reported_elongation"],
                name="reported_elongation",
            ),
        ),
    ]
