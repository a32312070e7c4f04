"""Runs the counter beside the coach, so that a throw which both notice is one event."""

import math
from collections.abc import Sequence

from models.counting import thresholds as th
from models.counting.counter import Counter
from models.events import Event
from models.motion.frame import Frame
from models.throwing.coach import Coach


class CoachAndCounter:
    """An action waits while the coach is still at work, and is dropped if a verdict covers it."""

    def __init__(self, coach: Coach, counter: Counter) -> None:
        self._coach, self._counter = coach, counter
        self.segments = coach.segments
        self._held: list[Event] = []
        self._stopped: list[Event] = []

    def step(self, frame: Frame) -> list[Event]:
        events, actions = self._noted(self._coach.step(frame)), self._counter.step(frame)
        if not (events or actions or self._held or self._stopped):
            return []
        wait_s = th.VERDICT_WAIT_S if self._coach.phase == "throwing" else 0.0
        if len(self._coach.steps_told) > 2:  # from cocking on, a learner may hold a pose for long
            wait_s = math.inf
        return self._merge(events, actions, float(frame.t[-1]) - wait_s)

    def replay(self, frames: Sequence[Frame]) -> list[Event]:
        events = self._noted(self._coach.replay(frames))
        return self._merge(events, self._counter.replay(frames), -math.inf)

    def finish(self) -> list[Event]:
        return self._merge(self._noted(self._coach.finish()), self._counter.finish(), math.inf)

    def _noted(self, events: list[Event]) -> list[Event]:
        for event in events:
            if event["type"] == "throw":
                # A walk through the poses lasts for seconds, and its fastest swing is anywhere.
                ends_t = [s[key] for s in event["steps"][1:] for key in ("t", "end_t") if key in s]
                near_t = event["t"] - th.SAME_THROW_S, event["t"] + th.SAME_THROW_S
                self._counter.leave_out(min(*near_t, *ends_t), max(*near_t, *ends_t))
        return events

    def _merge(self, events: list[Event], actions: list[Event], until_t: float) -> list[Event]:
        apart = [a for a in self._held + actions if not self._counter.is_judged(a["t"])]
        self._held = [action for action in apart if action["t"] > until_t]
        due = [action for action in apart if action["t"] <= until_t]
        return self._unless_counted(events, apart, until_t == math.inf) + due

    def _unless_counted(
        self, events: list[Event], actions: list[Event], is_last: bool
    ) -> list[Event]:
        """A throw with no finish can look abandoned, so that is told once the counter agrees."""
        events = [e for e in self._stopped + events if not _is_counted(e, actions)]
        is_news = any(event["type"] != "interrupted" for event in events)
        self._stopped = events if self._counter.is_busy and not (is_last or is_news) else []
        return [] if self._stopped else events


def _is_counted(event: Event, actions: list[Event]) -> bool:
    near = (abs(action["t"] - event["t"]) <= th.STOPPED_THROW_S for action in actions)
    return event["type"] == "interrupted" and any(near)
