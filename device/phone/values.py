"""Numbers and measures, as people type them."""

import math
import re
from collections.abc import Mapping

from models.samples import InputError
from models.throwing.judge.elbow_torque import HEIGHTS_M, MASSES_KG

HEIGHTS_CM = round(100 * HEIGHTS_M[0]), round(100 * HEIGHTS_M[1])
CM_PER_INCH, KG_PER_POUND = 2.54, 0.45359237
_NUMBER = r"[0-9]+(?:[.,][0-9]+)?"
_IN_CM = {
    "cm|centimet(er|re)s?": 1.0,
    "m|met(er|re)s?": 100.0,
    "ft|feet|foot|['\u2019\u2032]": 12 * CM_PER_INCH,
    "in|inch(es)?|[\"\u201d\u2033]|''": CM_PER_INCH,
}
_IN_KG = {"kgs?|kilo(gram)?s?": 1.0, "st|stone": 14 * KG_PER_POUND, "lbs?|pounds?": KG_PER_POUND}
# The unit of a bare number after another, as in 4 ft 9 or 1 m 50.
_AFTER = {12 * CM_PER_INCH: CM_PER_INCH, 14 * KG_PER_POUND: KG_PER_POUND}


def whole_number(text: str, allowed: range, what: str) -> int:
    if not (text.isascii() and text.isdecimal() and int(text) in allowed):
        raise InputError(f"{what} takes a number from {allowed[0]} to {allowed[-1]}")
    return int(text)


def number(text: str, bounds: tuple[int, int], what: str) -> float:
    return round(_measure(text, {}, bounds, f"{what} from {bounds[0]} to {bounds[1]}"), 1)


def height_cm(text: str) -> float:
    inches = _in_units(HEIGHTS_CM, CM_PER_INCH)
    also = " to ".join(f"{each // 12} ft {each % 12} in" for each in inches)
    refusal = "height takes centimetres from {} to {} ({})".format(*HEIGHTS_CM, also)
    return _measure(text, _IN_CM, HEIGHTS_CM, refusal)


def weight_kg(text: str) -> float:
    bounds = *MASSES_KG, *_in_units(MASSES_KG, KG_PER_POUND)
    refusal = "weight takes kilograms from {} to {} ({} to {} pounds)".format(*bounds)
    return _measure(text, _IN_KG, MASSES_KG, refusal)


def _measure(text: str, units: Mapping[str, float], bounds: tuple[int, int], refusal: str) -> float:
    """It is rounded finely enough to give back a tenth of an inch or a pound."""
    part = rf"({_NUMBER}) ?([^0-9 .,]*)\.?"
    if not (found := re.fullmatch(rf"{part}(?:,? ?{part})?", text.lower())):
        raise InputError(refusal)
    total, size = 0.0, math.inf
    for digits, unit in (found.group(1, 2), found.group(3, 4)):
        if digits:
            sizes = (each for name, each in units.items() if re.fullmatch(name, unit))
            its_size = next(sizes, math.inf) if unit else _AFTER.get(size, 1.0)
            if its_size >= size:
                raise InputError(refusal)
            total, size = total + its_size * float(digits.replace(",", ".")), its_size
    if not bounds[0] <= total <= bounds[1]:
        raise InputError(refusal)
    return round(total, 2)


def _in_units(bounds: tuple[int, int], unit: float) -> tuple[int, int]:
    return math.ceil(bounds[0] / unit), math.floor(bounds[1] / unit)
