"""The report of a lower bound and its design curve, for the engineer of record."""

from collections.abc import Iterator, Mapping
from typing import Any

from api.base.access import is_owner
from api.base.analyses import visible_result
from api.base.plotting import axis_label, render
from api.bounds import plots
from api.bounds.serializers import LowerBoundSerializer
from api.populations.fields import variable_label
from api.reports.blocks import (
    STALE,
    SYNTHETIC,
    Alert,
    Block,
    Column,
    Facts,
    Grid,
    Heading,
    Picture,
    Report,
    Text,
    numeric,
    warnings_section,
)
from api.reports.members import members_section, population_section
from api.reports.wording import ABCD_FORMULA, MATTOCK_FORMULA, POWER_CONSTANTS, figures, fixed, quantity, strain_percent
from fits.methods.bounds.estimate import ANOVA_METHODS
from fits.methods.samples import percent
from fits.models import Analysis
from tendonbase import __version__
from tendonbase.units import UnitSystem

REVIEW = "Design use needs an engineer's review. The result describes only steel like that which was tested."
METHODS = {
    "normal": "Normal tolerance bound; tests taken as independent",
    "lognormal": "Lognormal tolerance bound; tests taken as independent",
    "weibull": "Weibull tolerance bound; tests taken as independent",
    "nonparametric": "Distribution-free bound; tests taken as independent",
    "anova": "Tolerance bound that allows for scatter between batches (ANOVA, CMH-17)",
    "anova_unweighted": "Tolerance bound that allows for scatter between batches (ANOVA, batches weighted alike)",
    "anova_lower": "Tolerance bound that allows for scatter between batches (ANOVA, lower of weighted and unweighted)",
}
QUESTIONS = {
    "outliers": "Is it free of outliers?",
    "outliers_within_batches": "Is each batch free of outliers?",
    "distribution": "Does the distribution fit?",
    "batches_alike": "Are the batches alike?",
    "equal_variance": "Do the batches scatter alike?",
}
ANSWERS: dict[str, str | Alert] = {"passed": "Yes", "failed": Alert("No"), "not_run": "Not run"}


def bound_report(analysis: Analysis, context: dict[str, Any]) -> Report:
    user, system = context["request"].user, context["units"]
    served = LowerBoundSerializer(analysis, context=context).data
    result, members_visible = served["result"], served["members_visible"]
    design, census = result["design_curve"], result["population"]
    marks = [SYNTHETIC] * bool(census["synthetic"]) + [STALE] * analysis.stale
    filters = analysis.settings["population"] if is_owner(user, analysis) else None
    blocks = [
        *_summary(analysis, result, system),
        *warnings_section(served["warnings"]),
        *(_constants(design, result, system) if design else ()),
        *_plot(visible_result(analysis, members_visible) or {}, marks, system),
        *(_design_table(design, system) if design else _bound_table(result, system)),
        *_diagnostics(result),
        *population_section(census, filters, user, system),
        *members_section(analysis, members_visible, user),
    ]
    title = f"{'Design curve' if design else 'Lower bound'} {analysis.pk}"
    return Report(title, analysis.name, marks, blocks)


def _summary(analysis: Analysis, result: Mapping[str, Any], system: UnitSystem) -> Iterator[Block]:
    if analysis.stale:
        yield Text("This result is stale: its records have changed since. Run it again before using it.", "alert")
    if name := result["property"]:
        found = "none above zero" if result["bound"] is None else figures(result["bound"])
        yield Text(f"{variable_label(name, system)}, lower bound: {found}.", "lead")
        yield Text("This is the bound of one property, so there is no design curve.")
    elif reason := result["why_no_design_curve"]:
        yield Text(f"There is no design curve. {reason['detail']}", "alert")
    yield Text(result["statement"], "lead")
    yield Text(REVIEW)
    chosen = "; chosen automatically" if analysis.settings["method"] == "auto" else ""
    yield Facts(
        {
            "Method": METHODS[result["method"]] + chosen,
            "Content": f"{percent(result['content'])} of the population",
            "Confidence": percent(result["confidence"]),
            "Tests": f"{result['population']['used']:,}",
            "Batches": f"{result['batches']:,}, by {analysis.settings['batch_by']}",
            "Organization": analysis.organization.name,
            "Computed": f"{analysis.finished_at:%Y-%m-%d %H:%M %Z}",
            "Method version": analysis.method_version,
            "Printed by": f"Tendonbase {__version__}",
        }
    )


def _constants(design: Mapping[str, Any], result: Mapping[str, Any], system: UnitSystem) -> Iterator[Block]:
    constants = design["constants"]
    yield Heading("Design curve")
    yield Text(f"The power formula, in two equal forms. Stress f is in {system.label('stress')}; strain ε is a ratio.")
    for formula, names in ((ABCD_FORMULA, "A B C D fpu"), (MATTOCK_FORMULA, "E K Q R fpy fpu")):
        yield Text(formula, "formula")
        headings = [axis_label(name, POWER_CONSTANTS[name], system) for name in names.split()]
        yield Grid(numeric(*headings), [[figures(constants[name], 6) for name in names.split()]])
    cap, end = quantity(constants["fpu"], "stress", system), strain_percent(constants["ultimate_strain"])
    yield Text(
        f"The cap is part of the curve: never use a stress above fpu = {cap}. "
        f"The curve is valid from 0 to {end} strain. {result['end']['detail']}"
    )
    gap = fixed(design["largest_gap_percent"], 2)
    at_yield = "the bound, which does not allow the specified yield" if design["pinned_to_bound"] else "specified yield"
    yield Facts(
        {
            "Specified strength": quantity(design["specified_tensile_strength"], "stress", system),
            "Specified yield": quantity(design["specified_yield_strength"], "stress", system),
            f"At {strain_percent(result['yield_strain'])} strain": f"Held to {at_yield}",
            "From yield on": f"Never above the bound; up to {gap} % under it or the cap",
            "From half yield to yield": f"Up to {fixed(design['excess_below_yield_percent'], 2)} % above the bound",
        }
    )


def _plot(stored: dict[str, Any], marks: list[str], system: UnitSystem) -> Iterator[Block]:
    draw, height = (plots.property_bound, 3.4) if stored["property"] else (plots.curve_bound, 5.4)
    yield Heading("Plot")
    yield Picture(render(draw(stored, "; ".join(marks), system), "png", (9, height)))


def _design_table(design: Mapping[str, Any], system: UnitSystem) -> Iterator[Block]:
    yield Heading("Design table")
    compared = design["published_name"]
    names = ["Design stress", "Lower bound", *(["Compared curve", "Gain"] if compared else [])]
    headings = ["Strain (%)", *(axis_label(name, "stress", system) for name in names), *["Gain (%)"] * bool(compared)]
    rows = [
        [
            fixed(100 * row["strain"], 3),
            *(fixed(row[name]) for name in ("displayed_stress", "bound", "published")),
            *(fixed(row[name], signed=True) for name in ("gain", "gain_percent")),
        ][: len(headings)]
        for row in design["table"]
    ]
    yield Grid(numeric(*headings), rows)
    gain = f"The gain is over {compared}, and is negative where that curve is the higher."
    lead = gain if compared else "No published curve matches this steel, so there is no gain to show."
    yield Text(f"{lead} A design stress is never rounded up across the bound.", "note")


def _bound_table(result: Mapping[str, Any], system: UnitSystem) -> Iterator[Block]:
    yield Heading("The bound")
    names = {"mean": "Mean", "sd": "Standard deviation", "bound": "Lower bound"}
    if result["property"]:
        columns = [Column("Property", 2), *numeric("Tests", *names.values())]
        values = [figures(result[name]) for name in names]
        yield Grid(columns, [[variable_label(result["property"], system), f"{result['n']:,}", *values]])
        return
    last = len(result["strain"]) - 1
    places = [
        i for i, strain in enumerate(result["strain"]) if i == last or (strain and round(strain * 200, 6) % 1 == 0)
    ]
    rows = [
        [fixed(100 * result["strain"][i], 3), f"{result['n'][i]:,}", *(fixed(result[name][i]) for name in names)]
        for i in places
    ]
    yield Grid(numeric("Strain (%)", "Tests", *(axis_label(name, "stress", system) for name in names.values())), rows)
    yield Text(result["end"]["detail"], "note")


def _diagnostics(result: Mapping[str, Any]) -> Iterator[Block]:
    yield Heading("Diagnostics")
    columns = [Column("Question", 2.2), Column("Answer", 1.1), Column("Finding", 4.6)]

    def row(check: Mapping[str, str]) -> list[str | Alert]:
        name, status = check["name"], check["status"]
        allowed_for = (name, status) == ("batches_alike", "failed") and result["method"] in ANOVA_METHODS
        return [QUESTIONS[name], "No; allowed for" if allowed_for else ANSWERS[status], check["detail"]]

    for at in [{"checks": result["diagnostics"]}] if result["property"] else result["diagnostics"]:
        if "strain" in at:
            yield Heading(f"At {strain_percent(at['strain'])} strain", minor=True)
        yield Grid(columns, [row(check) for check in at["checks"]])
    if flagged := {each["specimen"]: each["label"] for each in result["outliers"] or ()}:
        yield Text(
            f"Flagged as outliers, and kept: {'; '.join(f'{label} (id {pk})' for pk, label in flagged.items())}."
        )
    yield Text("These test what the bound assumes. None of them changes the data.", "note")
