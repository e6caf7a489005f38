from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("fits", "0003_store_large_values_uncompressed"),
        ("materials", "0002_index_properties"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="reduction",
            index=models.Index(
                condition=models.Q(("modulus__isnull", False)), fields=["modulus"], name="curve_modulus"
            ),
        ),
        migrations.AddIndex(
            model_name="reduction",
            index=models.Index(
                condition=models.Q(("yield_strength__isnull", False)),
                fields=["yield_strength"],
                name="curve_yield_strength",
            ),
        ),
        migrations.AddIndex(
            model_name="reduction",
            index=models.Index(
                condition=models.Q(("stress_at_1_percent__isnull", False)),
                fields=["stress_at_1_percent"],
                name="curve_stress_at_1_percent",
            ),
        ),
        migrations.AddIndex(
            model_name="reduction",
            index=models.Index(
                condition=models.Q(("stress_at_1_5_percent__isnull", False)),
                fields=["stress_at_1_5_percent"],
                name="curve_stress_at_1_5_percent",
            ),
        ),
        migrations.AddIndex(
            model_name="reduction",
            index=models.Index(
                condition=models.Q(("stress_at_4_percent__isnull", False)),
                fields=["stress_at_4_percent"],
                name="curve_stress_at_4_percent",
            ),
        ),
        migrations.AddIndex(
            model_name="reduction",
            index=models.Index(
                condition=models.Q(("proof_stress_0_1__isnull", False)),
                fields=["proof_stress_0_1"],
                name="curve_proof_stress_0_1",
            ),
        ),
        migrations.AddIndex(
            model_name="reduction",
            index=models.Index(
                condition=models.Q(("proof_stress_0_2__isnull", False)),
                fields=["proof_stress_0_2"],
                name="curve_proof_stress_0_2",
            ),
        ),
        migrations.AddIndex(
            model_name="reduction",
            index=models.Index(
                condition=models.Q(("tensile_strength__isnull", False)),
                fields=["tensile_strength"],
                name="curve_tensile_strength",
            ),
        ),
        migrations.AddIndex(
            model_name="reduction",
            index=models.Index(
                condition=models.Q(("strain_at_max_load__isnull", False)),
                fields=["strain_at_max_load"],
                name="curve_strain_at_max_load",
            ),
        ),
        migrations.AddIndex(
            model_name="reduction",
            index=models.Index(
                condition=models.Q(("elongation__isnull", False)), fields=["elongation"], name="curve_elongation"
            ),
        ),
    ]
