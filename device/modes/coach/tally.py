"""One practice: its throws in, its focus and its summary out."""

from collections import Counter
from collections.abc import Iterable, Iterator

from device.modes.coach import words
from device.modes.coach.focus import Focus
from device.modes.coach.steadiness import Measures
from models.counting.thresholds import PRACTICE_BREAK_S
from models.events import (
    Ending,
    Event,
    FocusedThrow,
    FocusEvent,
    Share,
    SummaryEvent,
    ThrowEvent,
)
from models.throwing.faults import STEPS


class Tally:
    def __init__(self) -> None:
        self.focus = Focus()
        self.measures = Measures()
        self.throws = 0
        self.last_t = 0.0
        self._wholes: Counter[str] = Counter()  # by status
        self._steps: dict[str, Counter[str]] = {name: Counter() for name in STEPS}

    def add(self, throw: ThrowEvent) -> tuple[ThrowEvent, list[FocusEvent]]:
        """The throw, marked with the focus if there is one, and any news of the focus."""
        self.throws += 1
        self.last_t = throw["t"]
        self._wholes["ok" if words.is_clean(throw) else "fault" if throw["faults"] else ""] += 1
        for step in throw["steps"]:
            self._steps[step["name"]][step["status"]] += 1
        self.measures.add(throw)
        news = self.focus.add(throw)
        if not self.focus.fault:
            return throw, news
        focused: FocusedThrow = {**throw, "focus": self.focus.fault}
        return focused, news

    def summary(self, t: float, ended: Ending, last: SummaryEvent | None) -> SummaryEvent:
        """`last` is that of the same player's practice before."""
        steps_before = last["step_shares"] if last else {}
        return {
            "type": "summary",
            "t": t,
            "ended": ended,
            "throws": self.throws,
            "share": _share(self._wholes, last["share"] if last else None),
            "step_shares": {
                name: _share(counts, steps_before.get(name)) for name, counts in self._steps.items()
            },
            "focus": self.focus.fault or None,
            "fixed": list(self.focus.fixed),
            "steadiness": self.measures.steadiness(last.get("steadiness", {}) if last else {}),
        }


def coached(events: Iterable[Event]) -> Iterator[Event]:
    """A recording's events, with the focus and the summaries that the device would add."""
    tally, last = Tally(), None
    for event in events:
        if event["type"] != "throw":
            yield event
            continue
        if tally.throws and event["t"] - tally.last_t > PRACTICE_BREAK_S:
            tally, last = Tally(), tally.summary(tally.last_t, "break", last)
            yield last
        throw, news = tally.add(event)
        yield throw
        yield from news
    if tally.throws:
        yield tally.summary(tally.last_t, "shutdown", last)


def _share(statuses: Counter[str], before: Share | None) -> Share:
    clean, measured = statuses["ok"], statuses["ok"] + statuses["fault"]
    percent = round(100 * clean / measured) if measured else None
    earlier = before["percent"] if before else None
    change = None if percent is None or earlier is None else percent - earlier
    return {"clean": clean, "measured": measured, "percent": percent, "change": change}
