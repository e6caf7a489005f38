"""Compression takes a tenth of a bulk import's time. It saves a third of a file, and nothing of packed floats."""

from django.db import migrations

COLUMNS = [("materials_sourcefile", "content"), ("materials_curve", "points"), ("fits_reduction", "points")]


def storage(kind):
    return [f"ALTER TABLE {table} ALTER {column} SET STORAGE {kind}" for table, column in COLUMNS]


class Migration(migrations.Migration):
    dependencies = [("fits", "0002_initial"), ("materials", "0001_initial")]
    operations = [migrations.RunSQL(storage("EXTERNAL"), storage("EXTENDED"))]
