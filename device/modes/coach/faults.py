"""Which faults recur, in the order to work on them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from device.modes.coach import words
from models.events import SummaryEvent
from models.throwing.faults import FAULT_BY_CODE, STEPS, FaultTally

_ANY_STEP = words.Advice("A step is off pattern", "Slow down, and follow the six steps")


class Recurring(NamedTuple):
    code: str
    advice: words.Advice
    throws: int
    judged: int  # the throws that could have shown it

    @property
    def percent(self) -> int:
        return round(100 * self.throws / self.judged)


def to_work_on(faults: Sequence[Recurring], latest: SummaryEvent | None) -> Recurring | None:
    """The focus that the latest practice ended with, or else the commonest that it did not fix."""
    focus, fixed = (latest["focus"], latest["fixed"]) if latest else (None, [])
    left = [fault for fault in faults if fault.code not in fixed]
    return min(left, key=lambda fault: fault.code != focus, default=None)


def commonest(counts: Mapping[str, int]) -> list[str]:
    """The commonest named fault first; of equals the earliest, which tends to cause the later."""

    def order(code: str) -> tuple[bool, int, int]:
        named = FAULT_BY_CODE.get(code)
        return not named, -counts[code], STEPS.index(named.step) if named else 0

    return sorted(counts, key=order)


def recurring(tally: FaultTally) -> list[Recurring]:
    return [
        Recurring(code, words.ADVICE.get(code, _ANY_STEP), tally.faulty[code], tally.judged[code])
        for code in commonest(tally.faulty)
    ]
