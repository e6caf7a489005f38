from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from fits.validation import page

PAGE = Path(__file__).parents[3] / "docs" / "validation.md"


class Command(BaseCommand):
    help = "Compare the methods with published values, and write the validation page."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--reference-dir", type=Path, help="Holds the samples/ and reference/ that are not ours.")
        parser.add_argument("--output", type=Path, default=PAGE)

    def handle(self, *args: Any, reference_dir: Path | None, output: Path, **options: Any) -> None:
        own = page.own_checks()
        try:
            outside = page.outside_checks(reference_dir) if reference_dir else {}
            kept = page.parts_of(output.read_text(encoding="utf-8"))[1] if output.exists() else ""
            output.write_text(page.own_part(own) + (page.outside_part(outside) if outside else kept), encoding="utf-8")
        except OSError as error:
            raise CommandError(f"{error.filename}: {error.strerror}.") from error
        if failed := page.failures({**own, **outside}):
            raise CommandError(f"Outside their tolerance: {'; '.join(check.what for check in failed)}.")
        count = sum(check.count for checks in (*own.values(), *outside.values()) for check in checks)
        self.stdout.write(f"{count} values are within their tolerances. Wrote {output}.")
