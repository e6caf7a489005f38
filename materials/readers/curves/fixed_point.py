"""Rows such as "12.3456,0.0012", which most machines write, read several times faster than by a general parser.

Without its point each cell is a whole number. That number and the power of ten that divides it are both exact as
doubles, so their quotient is the very value that `float` gives.
"""

import numpy as np

from materials.readers.curves.reading import Values

_EXACT_DIGITS = 15
_POWERS_OF_TEN = np.array([float(10**power) for power in range(_EXACT_DIGITS + 1)])


def read_fixed_point(text: str, separator: str, decimal_mark: str, width: int) -> Values | None:
    """The lines as a table, or None unless each has `width` cells and every cell is digits with a decimal mark."""
    if not (text.isascii() and separator.isascii()) or separator in f"0123456789-{decimal_mark}":
        return None
    data = f"{text}\n".encode()
    punctuation = data.translate(None, b"0123456789-")
    one_row = f"{separator.join(decimal_mark * width)}\n".encode()
    if punctuation != one_row * (len(punctuation) // len(one_row)):
        return None
    data = data.translate(bytes.maketrans(f"{separator}\n{decimal_mark}".encode(), b",,."))
    codes = np.frombuffer(data, np.uint8)
    points, ends = np.flatnonzero(codes == ord(".")), np.flatnonzero(codes == ord(","))
    starts = np.concatenate([[0], ends[:-1] + 1])
    is_negative = codes[starts] == ord("-")
    digits = ends - starts - is_negative - 1
    has_stray_minus = np.count_nonzero(codes == ord("-")) > np.count_nonzero(is_negative)
    if has_stray_minus or digits.min() < 1 or digits.max() > _EXACT_DIGITS:
        return None
    values = np.fromstring(data.translate(None, b".-"), np.int64, sep=",") / _POWERS_OF_TEN[ends - points - 1]
    return np.negative(values, out=values, where=is_negative).reshape(-1, width)
