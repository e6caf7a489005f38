import shutil

import pytest
from django.core.management import CommandError, call_command

from fits.management.commands.validation import PAGE
from fits.validation import page
from fits.validation.checks import Check, Tolerance, worst
from tests.reference import sample


def test_the_page_is_current_and_every_row_holds(tmp_path):
    """If this fails after a deliberate change, run `manage.py validation`."""
    copy = shutil.copy(PAGE, tmp_path / "validation.md")
    call_command("validation", output=copy)
    assert copy.read_text(encoding="utf-8") == PAGE.read_text(encoding="utf-8")


def test_the_rows_that_need_other_peoples_files_are_current():
    sections = page.outside_checks(sample("iwm-46NT71.csv").parents[1])
    assert page.failures(sections) == []
    assert page.outside_part(sections) == page.parts_of(PAGE.read_text(encoding="utf-8"))[1]


def test_a_table_is_judged_by_its_worst_row():
    check = worst("Q", "A paper", Tolerance(0.1), [("first", 1, 1.05), ("second", 2, 2.2), ("third", 3, 3)])
    assert (check.what, check.count, check.holds) == ("Q: second", 3, False)


@pytest.mark.parametrize("ours", [1.3, None])
def test_a_miss_is_shown_on_the_page_and_fails_the_command(tmp_path, monkeypatch, ours):
    monkeypatch.setattr(page, "own_checks", lambda: {"Fits": [Check("Error", "A paper", 1.2, ours, None)]})
    with pytest.raises(CommandError, match="Error"):
        call_command("validation", output=tmp_path / "page.md")
    assert "**no**" in (tmp_path / "page.md").read_text(encoding="utf-8")
