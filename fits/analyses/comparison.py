"""One property in two populations, such as mills' tests against producers'."""

from dataclasses import asdict

from fits.analyses import Outcome
from fits.analyses.summary import shareable
from fits.methods.summary import compare
from fits.models import Analysis
from fits.populations.reporting import explaining, outcome, unknown_batch_notices
from fits.populations.variables import load_one_variable
from tendonbase.notices import Notice


def run(analysis: Analysis) -> Outcome:
    settings = analysis.settings
    name, by = settings["property"], settings["batch_by"]
    sides = {side: load_one_variable(settings, analysis.requested_by, side) for side in ("first", "second")}
    first, second = sides.values()
    with explaining(first, second):
        values, batches = (first.column(name), second.column(name)), (first.batches(by), second.batches(by))
        compared = compare(*values, *batches, confidence=settings["confidence"])
    warnings = [*compared.warnings, *unknown_batch_notices(first, by), *unknown_batch_notices(second, by)]
    if both := len({row.id for row in first.rows} & {row.id for row in second.rows}):
        detail = (
            f"Both populations hold {both:,} of the specimens, which hides a difference. Make the filters exclusive."
        )
        warnings.append(Notice("populations_overlap", detail))
    result = asdict(compared)
    del result["warnings"]
    details = {f"{side}_summary": result.pop(side) for side in sides}
    result |= {"property": name, **{key: shareable(summary) for key, summary in details.items()}}
    return outcome(sides, result, details, warnings)
