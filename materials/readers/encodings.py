"""Which encoding a text file is in, from its bytes."""

import codecs
import re

from materials.readers.cells import quoted
from materials.readers.code_pages import decoded, find_code_page
from tendonbase.notices import InputError, Notice

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE_BYTES = 200_000
_SINGLE_BYTE = re.compile(r"(?:cp(?:125|437|85|866|874)|iso8859|mac-|koi8|ascii)")
_MULTI_BYTE = re.compile(r"(?:utf-(?:8|16|32)|cp9(?:32|49|50)|shift_jis|gb|euc_|big5)")


def _wide_encoding(content: bytes) -> str | None:
    """UTF-16 without a byte-order mark: digits and separators leave every other byte zero."""
    even, odd = content[0:4000:2], content[1:4000:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.4 * len(zeros) and others.count(0) < 0.1 * len(others):
            return encoding
    return None


def _narrow_encoding(content: bytes) -> tuple[str, list[Notice]]:
    starts = range(0, len(content), _SAMPLE_BYTES)
    first = next((start for start in starts if not content[start : start + _SAMPLE_BYTES].isascii()), None)
    if first is None:
        return "utf-8", []
    sample = content[first : first + _SAMPLE_BYTES] + (b"\n" if first + _SAMPLE_BYTES >= len(content) else b"")
    if decoded(sample, "utf-8") is not None:
        return "utf-8", []
    name, is_guess = find_code_page(sample)
    odd = "\ufffd" if name == "utf-8" else "[^\x00-\x7f]"
    word = re.search(rf'[A-Za-z]{{0,20}}{odd}[^\s,;"]*', sample.decode(name, "replace"))
    if not (is_guess and word):
        return name, []
    detail = f"The file does not say how its text is encoded. It was read as {name}, which gives {quoted(word[0])}."
    return name, [Notice("encoding_assumed", f"{detail} If that is garbled, give encoding or save it as UTF-8.")]


def _named(encoding: str) -> str:
    try:
        name = codecs.lookup(encoding).name.removesuffix("-sig")
    except (LookupError, ValueError):
        name = ""
    if not (_SINGLE_BYTE.match(name) or _MULTI_BYTE.match(name)):
        detail = f"{quoted(encoding)} is not a known encoding. Try utf-8, utf-16, cp1252, cp1250, shift_jis or gbk."
        raise InputError("invalid_option", detail, "encoding")
    return name


def narrow_text(content: bytes, encoding: str | None = None) -> tuple[bytes, str, list[Notice]]:
    """The text without a byte-order mark, in an encoding where ASCII is itself; that encoding; and any doubt.

    Only UTF-16 and UTF-32 are recoded, so a large file is not copied. A byte-order mark overrules `encoding`.
    """
    name = _named(encoding) if encoding else None
    for mark, marked in _MARKS:
        if content.startswith(mark):
            content, name = content[len(mark) :], marked
            break
    if name in (None, "utf-16"):
        name = _wide_encoding(content) or name
    name, doubts = (name, []) if name else _narrow_encoding(content)
    if name.startswith(("utf-16", "utf-32")):
        return content.decode(name, "replace").encode(), "utf-8", []
    return content, name, doubts
