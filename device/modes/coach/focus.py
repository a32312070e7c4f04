"""The one fault to work on, kept until it is fixed."""

from collections import Counter, defaultdict, deque
from typing import Literal

from device.modes.coach.faults import commonest
from models.events import FocusEvent, ThrowEvent
from models.throwing.faults import FAULT_BY_CODE, FAULTS

# Coaching choices, not measured facts.
RECENT_THROWS = 10  # a fault further back than this is no longer a habit
HABIT_THROWS = 2  # one fault in one throw may be chance, or the sensors' error
BETTER_THROWS = 2
BETTER_DEG = 8.0  # about twice the error of a measured angle
FIXED_THROWS = 4  # a fault in every other throw passes this by luck one time in sixteen


class Focus:
    """Only a named fault can be the focus: `off_pattern` does not say what to change."""

    def __init__(self) -> None:
        self.fault = ""
        self.fixed: list[str] = []
        self._recent: deque[set[str]] = deque(maxlen=RECENT_THROWS)
        self._clear: dict[str, int] = defaultdict(int)  # measured throws in a row without it
        self._excess_deg: dict[str, deque[float]] = defaultdict(lambda: deque(maxlen=BETTER_THROWS))
        self._first_excess_deg = 0.0
        self._praised = False

    def add(self, throw: ThrowEvent) -> list[FocusEvent]:
        self._note(throw)
        events = self._follow(throw["t"]) if self.fault else []
        return events if self.fault else events + self._choose(throw["t"])

    def _note(self, throw: ThrowEvent) -> None:
        self._recent.append(FAULT_BY_CODE.keys() & throw["faults"])
        measured = {step["name"] for step in throw["steps"] if step["status"] != "unknown"}
        for fault in FAULTS:
            if fault.step not in measured or fault.angle not in throw["angles"]:
                continue
            is_faulty = fault.code in throw["faults"]
            excess_deg = fault.excess_deg(
                throw["angles"][fault.angle], throw["limits"][fault.angle]
            )
            if excess_deg > 0 and not is_faulty:
                continue  # too close to call, in a step that has another fault
            self._clear[fault.code] = 0 if is_faulty else self._clear[fault.code] + 1
            self._excess_deg[fault.code].append(excess_deg)

    def _choose(self, t: float) -> list[FocusEvent]:
        counts = Counter(code for faults in self._recent for code in faults)
        for fault in commonest(counts):
            if counts[fault] >= HABIT_THROWS and not self._clear[fault]:
                self.fault, self._praised = fault, False
                misses_deg = [deg for deg in self._excess_deg[fault] if deg > 0]
                self._first_excess_deg = min(misses_deg, default=0.0)
                self.fixed = [code for code in self.fixed if code != fault]
                return [self._event(t, "new")]
        return []

    def _follow(self, t: float) -> list[FocusEvent]:
        clear = self._clear[self.fault]
        if clear >= FIXED_THROWS:
            event = self._event(t, "fixed")
            for faults in self._recent:
                faults.discard(self.fault)
            self.fixed.append(self.fault)
            self.fault = ""
            return [event]
        gain_deg = self._first_excess_deg - max(self._excess_deg[self.fault], default=0.0)
        if not self._praised and (clear >= BETTER_THROWS or gain_deg >= BETTER_DEG):
            self._praised = True
            return [self._event(t, "improving")]
        return []

    def _event(self, t: float, status: Literal["new", "improving", "fixed"]) -> FocusEvent:
        clear = self._clear[self.fault]
        return {"type": "focus", "t": t, "fault": self.fault, "status": status, "clear": clear}
