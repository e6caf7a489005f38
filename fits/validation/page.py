"""The validation page, in two parts: what the project's own files can check, and what needs other people's."""

import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from fits.validation import bounds, curves, flexure, properties, regressions, relaxation, specifications, strand
from fits.validation.checks import Check, plain

Sections = Mapping[str, Sequence[Check]]

OUTSIDE_HEADING = "## Checks that need other people's files\n"
INTRODUCTION = """\
# Validation

Each row sets a reference value beside the one that Tendonbase's methods give. `python manage.py validation` writes
this page, and a test fails if the page is out of date or a row is outside its tolerance.

A table of many values is shown by its worst row; "Values" says how many were compared. "Independent computation" marks
a value that no paper prints: it was computed from the paper's equations and data, apart from this program.

| Short name | Source |
|---|---|
| Chen | Y.-S. Chen, MS thesis, Kansas State University, 2016 |
| Devalapura | Devalapura and Tadros, PCI Journal, 1992 |
| Erdélyi | A. Erdélyi, Periodica Polytechnica Civil Engineering 17, 1973 |
| Skogman | Skogman, Tadros and Grasmick, PCI Journal 33(5), 1988 |
| Strand paper | Materials 10(9) 1003, 2017, doi:10.3390/ma10091003 |
| Fraunhofer IWM | Fraunhofer IWM and IWT Bremen, materialdigital/demodata_tensiletest_42CrMoS4, CC BY 4.0 |
| BAM | Schilling et al. 2022, doi:10.5281/zenodo.6778336, CC BY 4.0 |

## What cannot be checked

- The papers print no raw tensile curves, so Devalapura's bound of 56 curves and Chen's fit errors cannot be repeated.
  No public raw curve of prestressing steel was found; the IWM bars, at 1,200 MPa, are the nearest.
- Chen's Eqs. 4-4, 4-5 and 5-9 rest on the stress at 4 % strain, which is not printed. Eq. 5-7 does not follow from the
  printed tables. The calculators keep all of them as printed.
- Erdélyi's readings on 5 mm wire are not printed.
- The ASTM limits are second-hand. Their rows show that the quoted figures are applied, not that they are right.

"""
OUTSIDE_INTRODUCTION = """
These files are not distributed with Tendonbase. `python manage.py validation --reference-dir DIR` computes the rows
from `DIR/samples` and `DIR/reference`; without it the command leaves them as they are. The test recomputes them when
`TENDONBASE_REFERENCE_DIR` names that folder.

"""


def own_checks() -> Sections:
    areas = {
        "From a test to properties": properties,
        "Curve models": curves,
        "Regressions across wires": regressions,
        "Lower bounds": bounds,
        "Relaxation": relaxation,
        "Strand from its wires": strand,
        "Flexural strength": flexure,
        "Specifications": specifications,
    }
    return {title: list(area.checks()) for title, area in areas.items()}


def outside_checks(folder: Path) -> Sections:
    return {
        "Laboratories' files": list(properties.laboratory_checks(folder)),
        "OpenSees": list(curves.opensees_checks(folder)),
        "Composite Materials Handbook": list(bounds.handbook_checks(folder)),
        "Eurocode relaxation": list(relaxation.eurocode_checks(folder)),
    }


def own_part(sections: Sections) -> str:
    return INTRODUCTION + _tables(sections, "##") + "\n"


def outside_part(sections: Sections) -> str:
    return OUTSIDE_HEADING + OUTSIDE_INTRODUCTION + _tables(sections, "###")


def parts_of(page: str) -> tuple[str, str]:
    own, heading, outside = page.partition(OUTSIDE_HEADING)
    return own, heading + outside


def failures(sections: Sections) -> list[Check]:
    return [check for checks in sections.values() for check in checks if not check.holds]


def _tables(sections: Sections, level: str) -> str:
    return "\n".join(f"{level} {title}\n\n{_table(checks)}" for title, checks in sections.items())


def _table(checks: Iterable[Check]) -> str:
    rows = ["| Quantity | Source | Values | Reference | Ours | Tolerance | Holds |", "|---|---|--:|--:|--:|--:|---|"]
    for check in checks:
        reference = plain(check.reference) if check.tolerance else f"at most {plain(check.reference)}"
        cells = (check.what, check.source, check.count, reference, _ours(check), check.tolerance or "")
        rows.append(f"| {' | '.join(map(str, cells))} | {'yes' if check.holds else '**no**'} |".replace("f*", r"f\*"))
    return "\n".join(rows) + "\n"


def _ours(check: Check) -> str:
    """To a digit past the tolerance: enough to judge, and too few to differ between machines."""
    if check.ours is None:
        return "none"
    step = check.tolerance.around(check.reference) if check.tolerance else check.reference / 10
    return f"{check.ours:,.{max(1 - math.floor(math.log10(step) + 1e-9), 0)}f}"
