"""Each method of `relaxation-extrapolations/`: its settings, what it needs of the tests, and its stored result."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field
from functools import partial
from typing import Any

from fits.methods import relaxation
from fits.methods.relaxation import FUNCTIONS, Series
from fits.methods.relaxation.comparison import check_split
from fits.methods.relaxation.curing import DEFAULT_CURING_H, loss_at_end_of_curing
from fits.methods.relaxation.fitting import readings_to_fit
from fits.methods.relaxation.functions import DEFAULT_METHOD
from fits.methods.relaxation.losses import Losses, asked_times
from fits.methods.relaxation.master_curve import DEFAULT_CONSTANT
from fits.methods.relaxation.scatter import DEFAULT_CONFIDENCE
from fits.methods.relaxation.series import by_temperature, common_stress_ratio, same_stress_ratio
from tendonbase.notices import InputError, Notice

Settings = dict[str, Any]


@dataclass(frozen=True)
class Answer:
    """`private` holds what repeats a test's own readings. Its keys replace those of `result` for those who may see."""

    result: dict[str, Any]
    warnings: Sequence[Notice]
    private: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Method:
    """`check` refuses quickly what `run` would refuse. `settings` are the method's own, with their defaults."""

    check: Callable[[list[Series], Settings], object]
    run: Callable[[list[Series], Settings], Answer]
    settings: Settings


def flattened(outcome: Any) -> dict[str, Any]:
    """A method's result, with its losses at the asked times as top-level columns."""
    values = asdict(outcome)
    return values.pop("losses") | values


def _picked(settings: Settings, *names: str) -> Settings:
    return {name: settings.get(name) for name in ("from_h", "to_h", "times_h", *names)}


def _check_each(tests: list[Series], settings: Settings, function: str) -> None:
    for series in tests:
        readings_to_fit(series, function, settings["from_h"], settings.get("to_h"))


def _each(tests: list[Series], settings: Settings) -> Answer:
    outcome = relaxation.extrapolate_each(tests, settings["method"], **_picked(settings, "confidence"))
    fits, warnings = [flattened(fit) for fit in outcome.tests], list(outcome.warnings)
    if len(fits) > 1:
        detail = f"Each test was fitted alone. Where one answer is given, it is that of the first, {tests[0].name}."
        warnings.insert(0, Notice("first_of_several", detail))
    return Answer(fits[0] | {"function": settings["method"], "fits": fits}, warnings)


def _check_comparison(tests: list[Series], settings: Settings) -> None:
    if len(tests) != 1:
        raise InputError("too_many_tests", "The functions are compared on one test at a time.", "tests")
    # No function asks less of the readings than this one.
    time, _, _ = readings_to_fit(tests[0], "semilog_linear", settings["from_h"], settings.get("to_h"))
    check_split(time, settings["split_h"])


def _comparison(tests: list[Series], settings: Settings) -> Answer:
    comparison = relaxation.compare(tests[0], **_picked(settings, "confidence", "split_h"))
    candidates: list[dict[str, Any]] = [
        {
            "method": candidate.method,
            "letter": candidate.letter,
            "fit": candidate.extrapolation and flattened(candidate.extrapolation),
            "fit_reason": candidate.extrapolation_reason,
            "backtest_error_percent": candidate.backtest and candidate.backtest.rms_error_percent,
            "backtest_reason": candidate.backtest_reason,
            "excluded": candidate.excluded,
        }
        for candidate in comparison.candidates
    ]
    chosen = next((each["fit"] for each in candidates if each["method"] == comparison.recommended), None)
    result = (chosen or _no_answer(tests[0], settings)) | {
        "function": comparison.recommended,
        "recommended": comparison.recommended,
        "recommendation_reason": comparison.recommendation_reason,
        "candidates": candidates,
        "spread": [asdict(row) for row in comparison.spread],
    }
    backtests = [{"method": each.method, **asdict(each.backtest)} for each in comparison.candidates if each.backtest]
    return Answer(result, comparison.warnings, {"backtests": backtests})


def _no_answer(series: Series, settings: Settings) -> dict[str, Any]:
    times, (first, last) = asked_times(settings.get("times_h")).tolist(), series.span_h()
    why = "no_recommendation"
    rows = [(time, None, None, None, why, why, why, not first <= time <= last) for time in times]
    losses = asdict(Losses(*zip(*rows, strict=True)))
    conditions = {"temperature_c": series.temperature_c, "initial_stress_ratio": series.initial_stress_ratio}
    return losses | conditions | {"curve": {name: [] for name in losses}}


def _check_master_curve(tests: list[Series], settings: Settings) -> None:
    common_stress_ratio(tests)
    by_temperature(tests, at_least=2)
    _check_each(tests, settings, DEFAULT_METHOD)


def _master_curve(tests: list[Series], settings: Settings) -> Answer:
    master = relaxation.larson_miller(tests, **_picked(settings, "confidence", "temperature_c", "constant", "degree"))
    result, line = flattened(master), master.straight_line and flattened(master.straight_line)
    if line:
        del line["points"], line["straight_line"]
    points = result.pop("points")
    return Answer(result | {"straight_line": line}, master.warnings, {"points": points})


def _check_interpolation(tests: list[Series], settings: Settings) -> None:
    common_stress_ratio(tests)
    by_temperature(tests, at_least=3)
    if settings.get("temperature_c") is None:
        raise InputError("required", "Give the temperature to interpolate at.", "temperature_c")
    if settings["temperature_c"] < (coldest := min(series.temperature_c for series in tests)):
        detail = f"The excess is undefined below the coldest test, {coldest:g} °C. Use Larson-Miller."
        raise InputError("below_base_temperature", detail, "temperature_c")


def _interpolation(tests: list[Series], settings: Settings) -> Answer:
    function = settings["function"]
    outcome = relaxation.interpolate_temperature(tests, settings["temperature_c"], function, **_picked(settings))
    result = flattened(outcome) | {"function": function, "formula": "R(T) = R(T0) + A (ΔT / 10)^c"}
    return Answer(result, outcome.warnings, _withhold_measured(result, "curve", "linear_curve"))


def _check_curing(tests: list[Series], settings: Settings) -> None:
    if len(tests) != 2:
        detail = "Give two tests: one at the curing temperature and one at the storage temperature."
        raise InputError("two_tests_needed", detail, "tests")
    common_stress_ratio(tests)
    by_temperature(tests, at_least=2)
    for series in tests:
        loss_at_end_of_curing(series, settings["curing_h"])


def _curing(tests: list[Series], settings: Settings) -> Answer:
    storage, curing = sorted(tests, key=lambda series: series.temperature_c)
    function = settings["function"]
    outcome = relaxation.steam_curing(curing, storage, function, **_picked(settings, "confidence", "curing_h"))
    result = flattened(outcome) | {
        "function": function,
        "formula": "R(t) = R(h, T1) + R(t, T2) − R(h, T2)",
        "temperature_c": storage.temperature_c,
    }
    private = {name: result.pop(name) for name in ("cured_loss_percent", "uncured_loss_percent")}
    return Answer(result, outcome.warnings, private | _withhold_measured(result, "curve", "isothermal_curve"))


def _withhold_measured(result: dict[str, Any], *names: str) -> dict[str, Any]:
    """Take out the part of each curve that retraces the readings, and give the whole curves."""
    whole = {name: result[name] for name in names}
    for name, curve in whole.items():
        result[name] = {
            column: [value for value, kept in zip(values, curve["extrapolated"], strict=True) if kept]
            for column, values in curve.items()
        }
    return whole


_INTERVAL = {"confidence": DEFAULT_CONFIDENCE}
_ONE_TEST = {**_INTERVAL, "limit_percent": None}
METHODS = {
    **{name: Method(partial(_check_each, function=name), _each, _ONE_TEST) for name in FUNCTIONS},
    "compare": Method(_check_comparison, _comparison, {**_ONE_TEST, "split_h": None}),
    "larson_miller": Method(
        _check_master_curve,
        _master_curve,
        {**_INTERVAL, "temperature_c": None, "constant": DEFAULT_CONSTANT, "fit_constant": False, "degree": 2},
    ),
    "thermal_interpolation": Method(
        _check_interpolation, _interpolation, {"temperature_c": None, "function": DEFAULT_METHOD}
    ),
    "steam_curing": Method(
        _check_curing, _curing, {**_INTERVAL, "curing_h": DEFAULT_CURING_H, "function": DEFAULT_METHOD}
    ),
}


def settled(tests: list[Series], given: Settings) -> Settings:
    """The settings in full, checked against the tests. `chosen` names the choices that were made for the caller."""
    settings: Settings = {name: value for name, value in given.items() if value is not None} | {"chosen": []}
    if "method" not in settings:
        ratios = [series.initial_stress_ratio for series in tests]
        across = len(by_temperature(tests, at_least=1)) > 1 and same_stress_ratio(min(ratios), max(ratios))
        settings |= {"method": "larson_miller" if across else DEFAULT_METHOD, "chosen": ["method"]}
    name = settings["method"]
    for setting in settings:
        users = [other for other, method in METHODS.items() if setting in method.settings]
        if users and name not in users:
            raise InputError("not_used", f"{name} does not use this. It goes with {', '.join(users)}.", setting)
    if settings.get("fit_constant"):
        if "constant" in settings:
            raise InputError("not_used", "Give C or have it fitted, not both.", "constant")
        settings["constant"] = None
    if name == "larson_miller" and "temperature_c" not in settings:
        settings["temperature_c"] = min(series.temperature_c for series in tests)
        settings["chosen"].append("temperature_c")
    settings = {"from_h": relaxation.DEFAULT_FROM_H} | METHODS[name].settings | settings
    if settings.get("to_h", float("inf")) <= settings["from_h"]:
        raise InputError("empty_window", f"It must be later than from_h, {settings['from_h']:g}.", "to_h")
    METHODS[name].check(tests, settings)
    return settings
