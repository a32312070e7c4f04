"""The rate that a table states, for when no column tells the time."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from device.files.importing import headers
from device.files.table import Table

RATES_HZ = (1, 4000)
_NUMBER = r"(\d{1,6}(?:[.,]\d+)?)"
_UNIT = r"[\W_]{0,4}(?:in[\W_])?(?P<before>k?hz|ms|s)?[\W_]{0,6}"
_RATE = re.compile(
    rf"(?:rate|freq(?:uency)?|odr|\bfs|\bat(?=.*hz)){_UNIT}{_NUMBER} ?(?P<after>k?hz)?"
)
_STEP = re.compile(rf"(?:interval|period){_UNIT}{_NUMBER} ?(?P<after>ms|s\b)?")
_OF_SOMETHING_ELSE = re.compile(
    r"baud|cut.?off|filter|pass|bandwidth|mag|emg|heart|pulse|bit.?rate|baro|gps|epoch"
    r"|video|camera|range|angular"
)
_BARE = re.compile(rf"(?:^\W*|sampl\D*)(?P<before>){_NUMBER} ?(?P<after>k?hz)")
_COUNTER = re.compile(r"(packet|sample|frame)s?_?(count(er)?|index|no|number|#)?|counter|index")


class Stated(NamedTuple):
    rate_hz: float
    counter: str | None = None  # a column that numbers the samples, and so shows those lost
    is_own: bool = False  # in these columns' heading, so their blank rows are another channel's


def stated(table: Table, column: str) -> Stated | None:
    if (found := headers.RATE.search(column)) and RATES_HZ[0] <= float(found[1]) <= RATES_HZ[1]:
        return Stated(float(found[1]), is_own=True)
    rates_hz = in_text(table.preamble)
    return Stated(rates_hz.pop(), _counter(table)) if len(rates_hz) == 1 else None


def in_text(lines: Sequence[str]) -> set[float]:
    """A figure with its unit outweighs a bare one, which may follow any word that ends in rate."""
    found: set[float] = set()
    bare: set[float] = set()
    for part in (
        part for line in lines for part in re.split(r"; |, (?=[a-z])", line[:400].lower())
    ):
        if _OF_SOMETHING_ELSE.search(part):
            continue
        if rate := _RATE.search(part) or _BARE.search(part):
            unit = rate["after"] or rate["before"]
            # Nobody logs at 1.000 Hz, so that mark is for thousands.
            is_kilo = unit == "khz" or re.fullmatch(r"[1-9][.,]\d{3}", rate[2])
            (found if unit else bare).add(_value(rate) * (1000 if is_kilo else 1))
        elif (step := _STEP.search(part)) and (unit := step["before"] or step["after"]):
            found.add((1000 if unit == "ms" else 1) / max(_value(step), 1e-9))
    return {round(rate_hz, 6) for rate_hz in found or bare if RATES_HZ[0] <= rate_hz <= RATES_HZ[1]}


def _value(found: re.Match[str]) -> float:
    return float(found[2].replace(",", "."))


def _counter(table: Table) -> str | None:
    for name in filter(_COUNTER.fullmatch, table.names):
        counts = [
            int(row[name]) for row in table.peek() if re.fullmatch(r"\d{1,9}", row.get(name, ""))
        ]
        if 2 * sum(b - a == 1 for a, b in pairwise(counts)) > len(counts):
            return name
    return None
