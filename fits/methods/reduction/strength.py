"""What the end of a test says about tensile strength and elongation."""

from dataclasses import dataclass

from fits.methods.reduction.ending import Ending
from fits.methods.reduction.results import ReductionSettings
from tendonbase.notices import Notice
from tendonbase.units import in_both_systems

EARLY = 0.025  # Mills stop near 1.5 %; sound prestressing steel goes beyond 3 %.


@dataclass(frozen=True)
class Reach:
    """How far the measured curve goes. A strain is None if the gauge did not last until then."""

    max_stress: float
    strain_at_max_load: float | None
    last_strain: float | None
    yielded: bool


@dataclass(frozen=True)
class Strength:
    """`inferred` says that these are a mill's values, to which the curve is to be extended."""

    tensile_strength: float | None = None
    strain_at_max_load: float | None = None
    elongation: float | None = None
    inferred: bool = False


def judge_strength(ending: Ending, reach: Reach, settings: ReductionSettings, notices: list[Notice]) -> Strength:
    highest = in_both_systems(reach.max_stress, "stress")
    if not settings.strength_valid:
        detail = (
            "The specimen broke in the grip or outside the gauge length, or the test stopped at the machine's "
            f"capacity. Its highest stress, {highest}, is not a tensile strength, and there is no elongation."
        )
        notices.append(Notice("strength_not_valid", detail))
        return Strength()
    if ending.kind == "saturated":
        detail = (
            f"The load stands exactly still at {highest} in an otherwise noisy record, so the load cell or its "
            "amplifier was at the end of its range. The curve ends there, with no tensile strength or elongation. "
            "Test again with a larger range."
        )
        notices.append(Notice("load_saturated", detail))
        return Strength()
    early = reach.last_strain is not None and (reach.last_strain < EARLY or not reach.yielded)
    if ending.broke:
        if ending.kind == "faded":
            detail = (
                f"The load fades from {highest} with no sudden drop. If the specimen was unloaded or slipped "
                "instead of breaking, that is not its tensile strength."
            )
            notices.append(Notice("fracture_unclear", detail))
        if early:
            detail = (
                f"The load was lost at only {reach.last_strain:.2%} strain, so {highest} may be below the steel's "
                "strength. Check for a break or a slip in the grip."
            )
            notices.append(Notice("early_fracture", detail))
        return Strength(reach.max_stress, reach.strain_at_max_load, reach.last_strain)

    if ending.kind == "unloaded":
        detail = f"The specimen was unloaded from {highest} before it broke, so the test gives no tensile strength."
        notices.append(Notice("unloaded", detail))
    elif early and ending.kind == "stopped":
        detail = f"The points stop at {reach.last_strain:.2%} strain and {highest}, short of the tensile strength."
        notices.append(Notice("stops_early", detail))
    else:
        detail = "No fracture was seen, so there is no elongation."
        if ending.kind == "stopped":
            detail += f" The record ends near its highest stress, {highest}; the true strength may be higher."
        notices.append(Notice("no_fracture", detail))
        return Strength(reach.max_stress, reach.strain_at_max_load)
    return _reported(reach, settings, notices) if early else Strength()


def flat_top_notice(max_stress: float) -> Notice:
    detail = (
        f"The load stops rising abruptly and stands exactly still at {in_both_systems(max_stress, 'stress')}. "
        "The record cannot show whether that is the steel or the end of the load cell's range. Check the range: "
        "if it was reached, the true strength is higher."
    )
    return Notice("flat_maximum", detail)


def _reported(reach: Reach, settings: ReductionSettings, notices: list[Notice]) -> Strength:
    strength, elongation = settings.reported_tensile_strength, settings.reported_elongation
    if strength is None or reach.last_strain is None:
        return Strength()
    quoted = f"The reported tensile strength, {in_both_systems(strength, 'stress')},"
    if strength < reach.max_stress or (reach.yielded and strength > 2 * reach.max_stress):
        notices.append(Notice("reported_end_ignored", f"{quoted} does not fit the points. Check it and its unit."))
        return Strength()
    if elongation is not None and not reach.last_strain < elongation < 0.5:
        detail = f"The reported elongation, {elongation:.2%}, does not fit the points. Give total strain as a ratio."
        notices.append(Notice("reported_end_ignored", detail))
        elongation = None
    if elongation is None or not reach.yielded:
        notices.append(Notice("strength_reported", f"{quoted} is used; it was not measured in this record."))
        return Strength(strength, None, elongation)
    detail = (
        f"{quoted} and elongation, {elongation:.2%}, are taken as the point of maximum load. "
        f"The curve from {reach.last_strain:.2%} strain to there is inferred, not measured."
    )
    notices.append(Notice("inferred_span", detail))
    return Strength(strength, elongation, elongation, inferred=True)
