"""The curves of a result, named once for its plot and its table."""

from dataclasses import dataclass
from typing import Any

from fits.methods.relaxation import FUNCTIONS
from fits.methods.relaxation.code_curves import CODE_TEMPERATURE_C


@dataclass(frozen=True)
class Line:
    """`losses` are at the asked times. `test` is the place of the one test that the line describes, if there is one."""

    name: str
    temperature_c: float
    losses: dict[str, Any]
    curve: dict[str, Any]
    main: bool = True
    test: int | None = None


def result_lines(result: dict[str, Any]) -> list[Line]:
    method, at = result["method"], result["temperature_c"]
    if method == "compare":
        fits = {each["method"]: each["fit"] for each in result["candidates"] if each["fit"]}
        best = fits.pop(result["recommended"], None)
        others = [Line(FUNCTIONS[name].title, at, fit, fit["curve"], main=False) for name, fit in fits.items()]
        if best is None:
            return others
        title = FUNCTIONS[result["recommended"]].title
        return [Line(f"{title} (recommended)", at, best, best["curve"], test=0), *others]
    if "fits" in result:
        title, several = FUNCTIONS[method].title, len(result["fits"]) > 1
        return [
            Line(
                f"{title}, test {place + 1}" if several else title,
                fit["temperature_c"],
                fit,
                fit["curve"],
                test=place,
            )
            for place, fit in enumerate(result["fits"])
        ]
    if method == "steam_curing":
        hot = result["curing_temperature_c"]
        return [
            Line(f"cured {result['curing_h']:g} h at {hot:g} °C, then stored", at, result, result["curve"]),
            Line("isothermal", hot, result["isothermal"], result["isothermal_curve"], main=False),
        ]
    if method == "thermal_interpolation":
        return [
            Line("exponential interpolation", at, result, result["curve"]),
            Line("linear interpolation (for comparison)", at, result["linear"], result["linear_curve"], main=False),
        ]
    if line := result["straight_line"]:
        return [
            Line("master parabola", at, result, result["curve"]),
            Line("master line", at, line, line["curve"], main=False),
        ]
    return [Line("master line", at, result, result["curve"])]


def overlay_lines(overlays: list[dict[str, Any]]) -> list[Line]:
    return [Line(_overlay_name(each), CODE_TEMPERATURE_C, each, each["curve"], main=False) for each in overlays]


def _overlay_name(overlay: dict[str, Any]) -> str:
    rho = overlay["constants"].get("rho_1000")
    return f"{overlay['name']} (ρ1000 = {rho:g} %)" if rho else overlay["name"]
