"""Plain decimal numbers to and from text, a block at a time.

Both ways go through whole numbers, which is several times quicker than converting each float.
"""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from models.samples import Array, Mask

_EXACT_DIGITS = 15  # a float holds every whole number this long
_TENS = np.array([float(10**n) for n in range(_EXACT_DIGITS + 1)])
_SHORT_DECIMALS = 6
_FIXED = re.compile(r"%\.([1-9])f")
_POINT, _MINUS, _ZERO = b".-0"


def read_plain(text: str, separator: str, width: int, columns: Sequence[int]) -> Array | None:
    """These columns. None unless each row has `width` cells, as plain as -12.5 or else empty.

    A whole number and a power of ten are both exact, so their quotient is what `float` gives.
    """
    data = f"\n{text}\n".encode(errors="replace")
    if data.translate(None, f"0123456789.-\n{separator}".encode()) or b".-" in data:
        return None
    chars = np.frombuffer(data, np.uint8)
    marks = np.flatnonzero((chars == ord(separator)) | (chars == _POINT) | (chars == ord("\n")))
    is_point = chars[marks] == _POINT
    edges = np.flatnonzero(~is_point)
    starts, stops = marks[edges[:-1]] + 1, marks[edges[1:]]
    if (is_point[1:] & is_point[:-1]).any() or (stops - starts).max() > _EXACT_DIGITS:
        return None
    lines = data[1:-1].translate(None, b".").decode().split("\n")
    row_ends = chars[stops[width - 1 :: width]].tobytes()
    if row_ends != b"\n" * len(lines) or not all(lines):
        return None
    try:
        whole = np.loadtxt(
            lines, np.int64, delimiter=separator, comments=None, usecols=columns, ndmin=2
        )
    except ValueError:
        return None
    last = edges[1:] - 1  # each cell's point, if it has one
    scales = _TENS[(stops - marks[last] - 1) * is_point[last]]
    # With the sign in the scale, -0.0 keeps its own.
    scales *= 1 - 2 * (chars[starts] == _MINUS).view(np.int8)
    values: Array = np.abs(whole) / scales.reshape(len(lines), -1).take(columns, axis=1)
    return values


def format_rows(values: Array, formats: Sequence[str]) -> str:
    """CSV lines, with NaN as an empty cell. Each column has a `%` format; more may be empty."""
    cells = [np.zeros((len(values), 0), np.uint8)] * len(formats)
    for form in set(formats) - {""}:
        columns = [n for n, each in enumerate(formats) if each == form]
        chars = _chars(values.T[columns].ravel(), form)
        chars = chars.reshape(len(columns), len(values), chars.shape[1])
        for column, own in zip(columns, chars, strict=True):
            cells[column] = own
    comma = np.full((len(values), 1), ord(","), np.uint8)
    rows = np.concatenate([part for cell in cells for part in (cell, comma)], axis=1)
    rows[:, -1] = ord("\n")
    return rows.tobytes().translate(None, b"\0").decode()


def _chars(values: Array, form: str) -> NDArray[np.uint8]:
    """One row for each value, padded anywhere with zero bytes."""
    lost, fixed = np.isnan(values), _FIXED.fullmatch(form)
    sizes = np.where(lost, 0.0, np.abs(values))
    if fixed and sizes.max(initial=0.0) < _TENS[_EXACT_DIGITS - int(fixed[1])]:
        chars = _fixed_chars(sizes, np.signbit(values), int(fixed[1]))
    elif form == "%r" and _are_short(sizes):
        chars = _fixed_chars(sizes, np.signbit(values), _SHORT_DECIMALS)
        trailing = chars.T[:-_SHORT_DECIMALS:-1]  # the last decimal first, down to the second
        trailing *= np.logical_or.accumulate(trailing != _ZERO)
    else:
        texts = np.array([form % value for value in values.tolist()], "S")
        chars = texts.view(np.uint8).reshape(len(values), texts.itemsize)
    chars[lost] = 0
    return chars


def _are_short(sizes: Array) -> bool:
    """Whether `repr` gives each with few decimals and no exponent, as it does a logger's times."""
    plain = (sizes == 0.0) | ((sizes >= 1e-4) & (sizes < _TENS[_EXACT_DIGITS - _SHORT_DECIMALS]))
    return bool(plain.all() and (sizes.round(_SHORT_DECIMALS) == sizes).all())


def _fixed_chars(sizes: Array, negative: Mask, decimals: int) -> NDArray[np.uint8]:
    scaled = sizes * _TENS[decimals]
    whole = np.rint(scaled).astype(np.int64)
    # The product was rounded too, so only the value itself can settle what looks like a tie.
    for tie in np.flatnonzero(np.abs(scaled - whole) == 0.5).tolist():
        whole[tie] = int(f"{sizes[tie]:.{decimals}f}".replace(".", ""))
    count = max(len(str(whole.max(initial=0))), decimals + 1)
    chars = np.empty((count + 2, len(sizes)), np.uint8)
    chars[0], chars[-1 - decimals] = negative.view(np.uint8) * _MINUS, _POINT
    for place in range(count):
        rest = whole // 10
        digits = (whole - 10 * rest).astype(np.uint8) + _ZERO
        chars[-1 - place - (place >= decimals)] = (
            digits * (whole > 0) if place > decimals else digits
        )
        whole = rest
    return chars.T
