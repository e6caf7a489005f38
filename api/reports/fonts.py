"""Any text as reportlab markup: escaped, and with each letter in a font that has it."""

import unicodedata
from functools import cache
from itertools import groupby
from pathlib import Path
from xml.sax.saxutils import escape

import matplotlib
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
# Adobe's CID fonts, which the PDF viewer supplies, each with an encoding that tells which letters it has.
_EAST_ASIAN = {"HeiseiKakuGo-W5": "shift_jis", "STSong-Light": "gbk", "HYGothic-Medium": "euc_kr"}


@cache
def load_fonts() -> frozenset[str]:
    """Register the fonts. Gives the letters that both weights of the embedded one can print."""
    folder = Path(matplotlib.get_data_path(), "fonts", "ttf")
    regular, bold = (TTFont(name, folder / f"{name}.ttf") for name in (REGULAR, BOLD))
    for font in (regular, bold, *map(UnicodeCIDFont, _EAST_ASIAN)):
        registerFont(font)
    return frozenset(chr(code) for code in regular.face.charToGlyph.keys() & bold.face.charToGlyph if code <= 0xFFFF)


def is_plain(text: str) -> bool:
    """Whether the embedded font can print it as it is, on one line."""
    return text.isprintable() and load_fonts().issuperset(text)


def markup(text: str) -> str:
    if is_plain(text):
        return escape(text)
    letters = [letter if letter.isprintable() else " " for letter in text]
    foreign = set(letters) - load_fonts()
    # The font that has most of them goes first, so that a word is not set in two styles.
    fonts = sorted(_EAST_ASIAN, key=lambda font: -sum(_has(font, letter) for letter in foreign))
    chosen = {letter: next((font for font in fonts if _has(font, letter)), None) for letter in foreign}
    printable = ["\N{REPLACEMENT CHARACTER}" if chosen.get(letter, REGULAR) is None else letter for letter in letters]
    runs = ((font, escape("".join(run))) for font, run in groupby(printable, chosen.get))
    return "".join(f'<font name="{font}">{run}</font>' if font else run for font, run in runs)


def caveats(text: str) -> list[str]:
    """What the reader must be told about letters that may not print as they were typed."""
    letters = {letter for letter in set(text) if letter.isprintable()}
    foreign = letters - load_fonts()
    east_asian = {letter for letter in foreign if any(_has(font, letter) for font in _EAST_ASIAN)}
    told = []
    if east_asian:
        told.append(
            "The fonts for Chinese, Japanese and Korean letters are not embedded. "
            "A viewer or printer that lacks them shows gaps or boxes."
        )
    if foreign - east_asian:
        told.append("\N{REPLACEMENT CHARACTER} stands for a letter that this report's fonts lack.")
    if any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in letters):
        told.append("Right-to-left text is printed from left to right.")
    return told


def _has(font: str, letter: str) -> bool:
    return bool(letter.encode(_EAST_ASIAN[font], "ignore"))
