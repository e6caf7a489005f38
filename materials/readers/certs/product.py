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
    if re.search(r"special|oversize|super|jumbo|\bsp\b", text, re.IGNORECASE):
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


def low_relaxation_in(text: str) -> bool | None:
    """The relaxation class, if the text states it. Low-relaxation steel is often called stress-relieved as well."""
    if re.search(r"lo(?:w)?[\s-]*(?:relax|lax)|\blr(?:pc)?\b", text, re.IGNORECASE):
        return True
    return False if re.search(r"stress[\s-]*relieved|normal[\s-]*relax", text, re.IGNORECASE) else None
