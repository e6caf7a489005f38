"""Column headings: one spelling for comparing names, and the unit split from the name."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from materials.readers.units import Unit, parse_unit

_BRACKETS = re.compile(r"[(\[{<]([^()\[\]{}<>]*)[)\]}>]")
_FULL_WIDTH = str.maketrans("（）［］【】，／％：", "()[][],/%:")
_LETTERS = str.maketrans({"ł": "l", "ø": " diameter ", "⌀": " diameter ", "#": " no ", "№": " no "})
# Where a unit may begin: after a separator, at a percent sign, after Chinese or Japanese text, or in "LoadKN".
_UNIT_START = re.compile(r"(?<=[\s_,/:;.-])(?=\S)|(?=[%‰])|(?<=[\u3040-\u9fff])(?=[!-~μµ])|(?<=[a-z]{3})(?=[A-Z])")
_MULTIPLIER = re.compile(r"(?:(?<![a-z])x|[×*/÷]) ?(?:1,?0[0,]*|0?[.,]0*1)\b", re.IGNORECASE)
# Units that, outside brackets, are more likely part of the name: "Diameter d", "LVDT 1", "Tensile strain".
_NOT_BARE = frozenset(
    {"1", "-", "d", "e", "ε", "strain", "ratio", "tag", "dia", "day", "std", "min", "時間", "日", "分"}
)


@dataclass(frozen=True)
class Heading:
    """`name` is normalised and has no unit. `unit_text` is the unit as written, or "" if none was recognised.

    `multiplier` is one that is no part of the unit, as in "Load x10 (N)", which may mean tens or tenths.
    """

    text: str
    name: str
    unit_text: str
    multiplier: str = ""

    @property
    def unit(self) -> Unit | None:
        return parse_unit(self.unit_text)


def normalise(text: str) -> str:
    """Lower-case words without accents or punctuation: "Épaisseur_Éprouvette:" is "epaisseur eprouvette".

    A number keeps its decimals, with a point; % is a word of its own, and # is "no".
    """
    text = unicodedata.normalize("NFKD", text).casefold().translate(_LETTERS)
    text = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", text))
    return " ".join(re.findall(r"(?:[^\W_]|(?<=[0-9])[.,](?=[0-9]))+|%", text)).replace(",", ".")


def _is_bare_unit(name: str, text: str) -> bool:
    """Whether the text after a name, with no brackets, is its unit."""
    unit = parse_unit(text)
    if unit is None or unit.kind == "moment" or not name.strip() or re.search(r"[)\]}]", text):
        return False
    is_rate = name.endswith("/") and parse_unit(re.split(r"[\s_(\[,]", name[:-1])[-1])
    is_level = text == "%" and re.search(r"(?:[0-9]|(?:at|@|[.,]) ?[0-9]+ )$", name)  # "Load at 1%"
    is_word = text.lower() in _NOT_BARE or text.lower().startswith("strain")
    return not (is_rate or is_level or is_word)


@lru_cache(maxsize=2048)
def _split(text: str) -> tuple[str, str]:
    plain = " ".join(text.translate(_FULL_WIDTH).split()).rstrip(":=* ")
    for bracket in reversed(list(_BRACKETS.finditer(plain))):
        if bracket[1].strip() != "1" or bracket[0] == "[1]":
            before, after = plain[: bracket.start()], plain[bracket.end() :]
            # A power of ten may stand outside the brackets: "Modulus x10^6 (psi)".
            scale = re.search(r"(?:[x×*]\s*)?(?:10\s*[\^⁻³⁶]\S*|(?<=[x×*])\s*1,?000\S*)\s*$", before)
            if parse_unit(bracket[1]) and scale and parse_unit(scale[0] + bracket[1]):
                return before[: scale.start()] + after, f"{scale[0].strip()} {bracket[1].strip()}"
            if parse_unit(bracket[1]) and after.strip() and parse_unit(bracket[1] + after):
                return before, (bracket[1] + after).strip()
            if parse_unit(bracket[1]):
                return f"{before} {after}", bracket[1].strip()
    for start in _UNIT_START.finditer(plain):
        name, unit = plain[: start.start()], plain[start.start() :]
        if _is_bare_unit(name, unit):
            return re.sub(r"[\s_](?:in|en|em|w)[\s_]$", "", name), unit
    if plain.startswith("%") and len(plain) > 1:
        return plain[1:], "%"
    return plain, ""


def split_heading(text: str) -> Heading:
    """Read "Load (kN)", "Load [kN]", "Load / kN", "Load, kN", "Load in kN" and "load_kN" alike."""
    name, unit_text = _split(text[:200])
    multiplier = _MULTIPLIER.search(name)
    return Heading(" ".join(text.split()), normalise(name), unit_text, multiplier[0] if multiplier else "")
