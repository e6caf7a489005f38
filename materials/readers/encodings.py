"""Which encoding a text file is in, from its bytes."""

import codecs
import re

from materials.readers.cells import quoted
from tendonbase.notices import InputError

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE_BYTES = 200_000
# Two everyday characters in a row, which Western text does not produce by accident: kana and level 1 kanji of
# JIS X 0208; level 1 hanzi of GB 2312, not inside a Latin word.
_JAPANESE = re.compile(rb"(?:[\x82\x83\x88-\x98][\x40-\xfc]){2}")
_CHINESE = re.compile(rb"(?:[\xb0-\xd7][\xa1-\xfe]){2}")
# ł, ą, ż and ź inside a word, and ść: in Windows-1252 these are ³, ¹, ¿, Ÿ and œæ.
_POLISH = re.compile(rb"[A-Za-z\xc0-\xff][\xb3\xb9\xbf\x9f\xa3\xa5\xaf][A-Za-z\xc0-\xff]|[\x9c\x8c][\xe6\xc6r]")
_CYRILLIC = re.compile(rb"[\xe0-\xff]{4}")
_SINGLE_BYTE = re.compile(r"(?:cp(?:125|437|85|866|874)|iso8859|mac-|koi8|ascii)")
_MULTI_BYTE = re.compile(r"(?:utf-(?:8|16|32)|cp9(?:32|49|50)|shift_jis|gb|euc_|big5)")


def _decodes(sample: bytes, encoding: str) -> bool:
    try:
        codecs.getincrementaldecoder(encoding)().decode(sample)
    except UnicodeError:
        return False
    return True


def _wide_encoding(content: bytes) -> str | None:
    """UTF-16 without a byte-order mark: digits and separators leave every other byte zero."""
    even, odd = content[0:4000:2], content[1:4000:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.4 * len(zeros) and others.count(0) < 0.1 * len(others):
            return encoding
    return None


def _narrow_encoding(content: bytes) -> str:
    starts = range(0, len(content), _SAMPLE_BYTES)
    first = next((start for start in starts if not content[start : start + _SAMPLE_BYTES].isascii()), None)
    if first is None:
        return "utf-8"
    sample = content[first : first + _SAMPLE_BYTES] + (b"\n" if first + _SAMPLE_BYTES >= len(content) else b"")
    if _decodes(sample, "utf-8"):
        return "utf-8"
    if _JAPANESE.search(sample) and _decodes(sample, "cp932"):
        return "cp932"
    if _CHINESE.search(sample) and _decodes(sample, "gb18030"):
        return "gb18030"
    if _CYRILLIC.search(sample):
        return "cp1251"
    return "cp1250" if _POLISH.search(sample) else "cp1252"


def _named(encoding: str) -> str:
    try:
        name = codecs.lookup(encoding).name.removesuffix("-sig")
    except (LookupError, ValueError):
        name = ""
    if not (_SINGLE_BYTE.match(name) or _MULTI_BYTE.match(name)):
        detail = f"{quoted(encoding)} is not a known encoding. Try utf-8, utf-16, cp1252, cp1250, shift_jis or gbk."
        raise InputError("invalid_option", detail, "encoding")
    return name


def narrow_text(content: bytes, encoding: str | None = None) -> tuple[bytes, str]:
    """The text without a byte-order mark, in an encoding where ASCII is itself, and the name of that encoding.

    Only UTF-16 and UTF-32 are recoded, so a large file is not copied. A byte-order mark overrules `encoding`.
    """
    name = _named(encoding) if encoding else None
    for mark, marked in _MARKS:
        if content.startswith(mark):
            content, name = content[len(mark) :], marked
            break
    if name in (None, "utf-16"):
        name = _wide_encoding(content) or name
    name = name or _narrow_encoding(content)
    if name.startswith(("utf-16", "utf-32")):
        return content.decode(name, "replace").encode(), "utf-8"
    return content, name
