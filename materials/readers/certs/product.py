"""What a product description such as '1/2" 270K low-relaxation strand, ASTM A416' says."""

import re
import unicodedata
from fractions import Fraction

from materials.readers.certs.ranges import PRODUCT_RANGES
from tendonbase.units import INCH, KSI

_ASTM = re.compile(r"(?<![a-z0-9])(?:astm[\s-]*a?|a)[\s-]*(416|881)(?!\d)", re.IGNORECASE)
_GRADE = re.compile(
    r"(?:\bgrade|\bgr\b\.?|\bgr|\by)[\s:-]*(\d{3,4}(?:\.\d+)?)(?!\d)|(?<![\d.,])(\d{3,4})\s*(?:k\b|ksi|mpa|n/mm)",
    re.IGNORECASE,
)
_SIZE = re.compile(
    r"(?<![\d.,/])(?:(\d)[ -])?(\d{1,2}/[1-9]\d?|\d{0,2}[.,]\d{1,4}|\d{1,2})[\s-]*(mm(?![2²])|in(?:ch)?\b|\"|''|”)",
    re.IGNORECASE,
)
# A number with no unit counts only if it is a usual grade or strand size, and is not a code or another quantity.
_BARE = re.compile(
    r"(\b(?:lot|no|nr|item|order|heat|pack|reel|coil|page|part|rev|clause|table)\b[\s.:]*|#\s*)?"
    r"(?<![\w.,/])[TØø]?(\d*[.,/]?\d+)(?![.,/]?\d|/)(?=\b|lr)(?!\s*(?:%|(?:k?[gnm]|mm2?|lb[sf]?|kips?|ft|t|h|sq|in2?)\b|mm²|in²))",
    re.IGNORECASE,
)
_USUAL_GRADES = {
    **{Fraction(ksi): ksi * KSI for ksi in (250, 270, 300)},
    **{Fraction(mpa): float(mpa) for mpa in (1570, 1670, 1725, 1770, 1860, 1960, 2060)},
}
_USUAL_SIZES = {
    Fraction(size): float(Fraction(size)) * unit
    for unit, sizes in (
        (INCH, "3/8 7/16 0.438 1/2 0.52 9/16 0.6 0.62 0.7"),
        (1.0, "9.3 9.5 9.53 11.1 11.11 12.5 12.7 12.9 15.2 15.24 15.3 15.7 17.8"),
    )
    for size in sizes.split()
}
_LARGER_THAN_NAMED = re.compile(r"special|oversize|super|jumbo|\bsp\b", re.IGNORECASE)


def specification_in(text: str) -> str | None:
    """The key of the built-in specification that the text names."""
    match = _ASTM.search(text)
    return f"astm-a{match[1]}" if match else None


def grade_in(text: str) -> float | None:
    """Specified tensile strength in MPa. Grades in ksi and in MPa do not overlap, so the number gives its own unit."""
    for match in _GRADE.finditer(text):
        number = float(match[1] or match[2])
        for grade in (number, number * KSI):
            if PRODUCT_RANGES["grade"].holds(grade):
                return grade
    return None


def diameter_in(text: str) -> float | None:
    """The first plausible size that has a unit, in mm. "1/2 in special" is a larger strand, and has no size here."""
    if _LARGER_THAN_NAMED.search(text):
        return None
    spaced = re.sub(r"(?<=\d)(?=[¼-¾⅛-⅞])", " ", text)
    for whole, number, unit in _SIZE.findall(
        unicodedata.normalize("NFKC", spaced).replace("⁄", "/").replace("′′", '"')
    ):
        size = float(Fraction(number.replace(",", "."))) + (int(whole) if whole and "/" in number else 0)
        size *= 1 if unit.lower() == "mm" else INCH
        if PRODUCT_RANGES["nominal_diameter"].holds(size):
            return size
    return None


def bare_grade_in(text: str) -> float | None:
    """The grade of "0.600 270 LR", in MPa."""
    return _only_usual(text, _USUAL_GRADES)


def bare_diameter_in(text: str) -> float | None:
    """The size of "0.600 270 LR" or "Toron T15,7", in mm."""
    return None if _LARGER_THAN_NAMED.search(text) else _only_usual(text, _USUAL_SIZES)


def _only_usual(text: str, usual: dict[Fraction, float]) -> float | None:
    numbers = (number for code, number in _BARE.findall(text) if not code and not re.search("^/|/0", number))
    found = {usual.get(Fraction(number.replace(",", "."))) for number in numbers} - {None}
    return found.pop() if len(found) == 1 else None


def low_relaxation_in(text: str) -> bool | None:
    """The relaxation class, if the text states it. Low-relaxation steel is often called stress-relieved as well."""
    if re.search(r"lo(?:w)?[\s-]*(?:relax|lax)|\blr(?:pc)?\b", text, re.IGNORECASE):
        return True
    return False if re.search(r"stress[\s-]*relieved|normal[\s-]*relax", text, re.IGNORECASE) else None
