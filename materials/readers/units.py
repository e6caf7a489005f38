"""Units as people and machines spell them. Spellings are looked up in a table, never evaluated."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from materials.readers.cells import Cell, quoted
from materials.readers.numbers import AmbiguousNumberError, NumberError, is_number, parse_number
from tendonbase.notices import InputError
from tendonbase.units import INCH, KIP, KSI, POUND, SI, US, Dimension

Kind = Dimension | Literal["ratio", "time", "mass_per_length"]

_KGF = 0.00980665


@dataclass(frozen=True)
class Unit:
    """`factor` is one of this unit in stored units: MPa, mm, mm², kN, kN·m, g, a ratio, hours or g/mm."""

    kind: Kind
    factor: float


# Lower case, without spaces or accents. Squares, quotients, products and powers of ten are built from these.
_SPELLINGS: dict[Kind, dict[str, float]] = {
    "length": {
        "mm millimeter millimeters millimetre millimetres 毫米": 1.0,
        "cm": 10.0,
        "m meter meters metre metres": 1000.0,
        "μm um micron microns": 0.001,
        'in inch inches " ” ′′ pulg zoll': INCH,
        "μin uin": INCH * 1e-6,
        "mil mils thou": INCH / 1000,
        "ft foot feet": 12 * INCH,
        "km 1000m": 1e6,
        "1000ft 1,000ft": 12_000 * INCH,
    },
    "mass": {"g gram grams": 1.0, "kg kgs": 1000.0, "lb lbs lbm pound pounds": POUND, "oz": POUND / 16},
    "force": {
        "n newton newtons 牛 牛顿": 0.001,
        "dan": 0.01,
        "kn kilonewton kilonewtons 千牛": 1.0,
        "meganewton": 1000.0,
        "millinewton": 1e-6,
        "lbf lbsf lb lbs pound pounds poundforce poundsforce lbforce": KIP / 1000,
        "kip kips kipf klb klbs klbf": KIP,
        "kgf kp kg kgs": _KGF,
        "gf": _KGF / 1000,
        "tf tonne tonnes tonnef tonneforce": _KGF * 1000,
    },
    "stress": {
        "pa": 1e-6,
        "kpa": 0.001,
        "mpa megapascal megapascals nmm2 nmm-2 兆帕": 1.0,
        "gpa knmm2 knmm-2": 1000.0,
        "psi": KSI / 1000,
        "ksi kpsi": KSI,
        "msi mpsi": KSI * 1000,
    },
    "ratio": {
        "- 1 ratio strain ε fraction unitless dimensionless mmmm inin": 1.0,
        "% percent pct perc percentage prozent %strain strain%": 0.01,
        "‰ permille promille millistrain mε mstrain": 0.001,
        "με μe ue uε microstrain microstrains μstrain ustrain μeps ppm": 1e-6,
    },
    "time": {
        "ms msec": 1 / 3_600_000,
        "s sec secs second seconds sek seg sekunden 秒": 1 / 3600,
        "min mins minute minutes minuten minutos minuti 分 分钟": 1 / 60,
        "h hr hrs hour hours std stunden heure heures hora horas ore godz godziny 小时 時間": 1.0,
        "d day days tag tage jour jours dia dias giorni dni 天 日": 24.0,
    },
}
_SIMPLE: dict[Kind, dict[str, float]] = {
    kind: {name: factor for names, factor in table.items() for name in names.split()}
    for kind, table in _SPELLINGS.items()
}
_QUOTIENTS: tuple[tuple[Kind, Kind, Kind, float], ...] = (
    ("force", "area", "stress", 1000.0),
    ("length", "length", "ratio", 1.0),
    ("mass", "length", "mass_per_length", 1.0),
)
# In the order in which they are tried.
_KINDS: tuple[Kind, ...] = ("force", "stress", "length", "area", "ratio", "time", "mass", "moment", "mass_per_length")
_SQUARE = re.compile(r"(?:square|sq)(.+)|(.+?)(?:\^?2|sq|squared|q)")
_POWER = r"(?:10\^\(?([-+]?[0-9]{1,2})\)?|10(-[0-9])|1?0?e([-+]?[0-9]{1,2})|(1,?000(?:,?000)?|millions?|10[36]))"
_SCALED = (re.compile(rf"(?P<unit>.*?)[x*·]{_POWER}"), re.compile(rf"[x*·]?{_POWER}[x*·]?(?P<unit>.*)"))
# A dial's division, as in "0.001 in" and "1/100 mm".
_DIVISION = re.compile(r"(?<![0-9.,])(?:0?[.,](0{1,5}1)|1/1(0{2,6}))(?=\s*(?:mm|in))")
_QUANTITY = re.compile(r"([-+−]?[0-9.,][0-9.,'’\s]*(?:[eE][-+]?[0-9]+)?)\s*(.*)", re.DOTALL)


def _spelling(text: str) -> str:
    text = re.sub("[⁻⁰¹²³⁴-⁹]+", lambda power: "^" + power[0], text.replace("Â", "").replace("˛", "²"))
    text = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    text = re.sub(r"\bmN\b", "millinewton", re.sub(r"\bMN\b", "meganewton", text)).lower()
    text = re.sub(r"[\s_]per[\s_]", "/", text).replace("**", "^").replace("×", "x").replace("⋅", "·")
    text = _DIVISION.sub(lambda part: f"10^-{len(part[1] or part[2])}", text)
    text = re.sub(r"[\s_.()\[\]{}<>]", "", text.replace("−", "-").replace("–", "-"))
    return re.sub(r"(?<=[a-z])\^", "", text)


def _plain_factor(name: str, kind: Kind) -> float | None:
    if factor := _SIMPLE.get(kind, {}).get(name):
        return factor
    if kind == "area" and (square := _SQUARE.fullmatch(name)):
        side = _SIMPLE["length"].get(square[1] or square[2])
        return side and side**2
    if kind == "moment":
        for cut in range(1, len(name)):
            first, second = name[:cut].rstrip("·*-"), name[cut:]
            for force, arm in ((first, second), (second, first)):
                if force in _SIMPLE["force"] and arm in _SIMPLE["length"]:
                    return _SIMPLE["force"][force] * _SIMPLE["length"][arm] / 1000
    top, slash, bottom = name.partition("/")
    for top_kind, bottom_kind, result, scale in _QUOTIENTS:
        if slash and result == kind:
            above, below = _plain_factor(top, top_kind), _plain_factor(bottom, bottom_kind)
            return above / below * scale if above and below else None
    return None


def _factor(name: str, kind: Kind) -> float | None:
    if factor := _plain_factor(name, kind):
        return factor
    for form in _SCALED:
        if not (match := form.fullmatch(name)):
            continue
        *exponents, word = (
            group for number, group in enumerate(match.groups(), 1) if number != form.groupindex["unit"]
        )
        if word:
            power = 6 if word.startswith("million") or word == "106" or word.count("0") == 6 else 3
        else:
            power = int(next(filter(None, exponents)))
        # "Strain x 10^3" is written for thousandths as often as for thousands.
        if (factor := _plain_factor(match["unit"] or "1", kind)) and not (kind == "ratio" and power > 0):
            return factor * 10.0**power
    return None


@lru_cache(maxsize=2048)
def _lookup(text: str, kind: Kind | None) -> Unit | None:
    name = _spelling(text)
    for candidate in (kind,) if kind else _KINDS:
        if name and (factor := _factor(name, candidate)):
            return Unit(candidate, factor)
    return None


def parse_unit(text: str, kind: Kind | None = None) -> Unit | None:
    """The unit that the text spells, or None. With `kind`, only a unit of that kind; without, lb and kg are forces."""
    return _lookup(text, kind) if len(text) <= 40 else None


def is_unit(cell: Cell) -> bool:
    """Not so "1", which spells a unit but is far more often a number."""
    return isinstance(cell, str) and not is_number(cell) and parse_unit(cell) is not None


def split_quantity(text: str) -> tuple[str, str] | None:
    """The number and the rest of "41,300 lbs", both as written; None if the text does not start with a number."""
    match = _QUANTITY.fullmatch(text.strip())
    return (match[1].strip(), match[2]) if match else None


def without_second_value(text: str) -> str:
    """Brackets after a value give it again in other units: "24 in (610 mm)" is "24 in"."""
    return re.sub(r"(?<=\S)\s*[(\[][\d.,][^()\[\]]*[)\]]$", "", text)


def parse_quantity(text: str, dimension: Dimension) -> float:
    """A value that carries its own unit, such as "41300 lbf", in stored units. A lone point is a decimal point."""
    example = (
        f'Write a number and a unit of {dimension}, such as "12.5 {SI.label(dimension)}" or "2 {US.label(dimension)}".'
    )
    number, unit_text = split_quantity(text) or ("", "")
    try:
        value = parse_number(number, None if "," in number else ".")
    except AmbiguousNumberError as error:
        raise InputError("ambiguous_number", f"{error} Write it without a thousands separator.") from None
    except NumberError:
        value = None
    if value is None:
        raise InputError("invalid_quantity", f"{quoted(text)} does not start with a finite number. {example}")
    if dimension == "force" and _spelling(unit_text) in ("kg", "kgs"):
        raise InputError("wrong_dimension", f"{quoted(unit_text)} is a unit of mass. {example}")
    unit = parse_unit(unit_text, dimension)
    if unit is None:
        if other := parse_unit(unit_text):
            found = other.kind.replace("_", " ")
            raise InputError("wrong_dimension", f"{quoted(unit_text)} is a unit of {found}. {example}")
        problem = f"{quoted(unit_text)} is not a known unit" if unit_text else f"{quoted(text)} has no unit"
        raise InputError("unknown_unit", f"{problem}. {example}")
    if not math.isfinite(value * unit.factor):
        raise InputError("invalid_quantity", f"{quoted(text)} is too large. {example}")
    return value * unit.factor
