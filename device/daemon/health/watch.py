"""Keeps the list of what is wrong, and tells each problem and each gap once."""

import math
from collections.abc import Mapping

from device.daemon.health import diagnosis
from device.daemon.sampling.sampler import Round, Sampler
from device.state import Problem
from device.store.journal import Journal
from drivers.display import DisplayConfig
from models.events import (
    Event,
    GapEvent,
)
from models.wear.wearing import Wearing

CHECK_EVERY_S = 1.0  # while no sensor is failing
LOST_AFTER_S = 1.0  # anything shorter is only a gap
GAPS_MERGE_S = 2.0  # a loose wire makes one gap, not a hundred
LONGEST_MERGE_S = 60.0
RETELL_AFTER_S = 60.0  # nor does a problem that comes and goes fill the history
# bluetoothd may start after the daemon does, and an adapter that was just unblocked refuses to
# advertise once. So each kind of failure has this long to pass before it is told.
BLUETOOTH_GRACE_S = 15.0


class Health:
    def __init__(self, sampler: Sampler, panel: DisplayConfig | None) -> None:
        self._sampler, self._panel = sampler, panel
        self.problems: dict[str, Problem] = {}  # by part
        self._failing_s: dict[str, float] = {}
        self._bluetooth_failing_s: dict[str, float] = {}  # by kind
        self._gaps: dict[str, GapEvent] = {}
        self._told_s: dict[tuple[str, str], float] = {}
        self._events: list[Event] = []
        self._now_s, self._check_s = 0.0, -math.inf

    def report(self, part: str, problem: Problem | None) -> None:
        """Say what is wrong with a part now, or that nothing is."""
        before = self.problems.get(part)
        if problem is None:
            self.problems.pop(part, None)
            return
        self.problems[part] = problem
        told_s = self._told_s.get((part, problem.code))
        is_new = before is None or before.code != problem.code
        if is_new and (told_s is None or self._now_s - told_s > RETELL_AFTER_S):
            self._told_s[part, problem.code] = self._now_s
            self._events.append(
                {
                    "type": "warning",
                    "t": round(self._now_s, 3),
                    "code": problem.code,
                    "part": part,
                    "title": problem.title,
                    "text": problem.advice,
                }
            )

    def step(self, look: Round, wearing: Wearing) -> list[Event]:
        """Returns the `warning` and `gap` events that are new. They name a sensor by its place."""
        self._now_s = look.t
        if look.errors or self._failing_s or look.t >= self._check_s:
            self._check_s = look.t + CHECK_EVERY_S
            self._watch_sensors(look, wearing)
            self._watch_bus_and_display()
        self._watch_gaps(look, wearing)
        events, self._events = self._events, []
        return events

    def watch_bluetooth(self, failure: tuple[str, str] | None, real_now_s: float) -> None:
        if failure is None:
            self._bluetooth_failing_s.clear()
            self.report("bluetooth", None)
            return
        since_s = self._bluetooth_failing_s.setdefault(failure[0], real_now_s)
        lasting = real_now_s - since_s >= BLUETOOTH_GRACE_S
        self.report("bluetooth", diagnosis.bluetooth_problem(*failure) if lasting else None)

    def watch_card(self, journal: Journal, recording_failure: str | None) -> None:
        failure = journal.failure
        self.report("history", diagnosis.storage_problem(failure) if failure else None)
        if journal.set_aside:
            self.report("old_history", diagnosis.damage_problem(journal.set_aside))
        lost = diagnosis.recorder_problem(recording_failure) if recording_failure else None
        self.report("recorder", lost)

    def watch_pins(self, failure: str) -> None:
        self.report("gpio", diagnosis.gpio_problem(failure) if failure else None)

    def finish(self) -> list[Event]:
        return [*self._events, *self._gaps.values()]

    def _watch_sensors(self, look: Round, wearing: Wearing) -> None:
        self._failing_s = _since(look.errors, self._failing_s, look.t)
        for segment, imu in self._sampler.imus.items():
            lost = look.t - self._failing_s.get(segment, look.t) >= LOST_AFTER_S
            place, error = wearing.sensor_on(segment), look.errors[segment] if lost else None
            problem = diagnosis.sensor_problem(segment, imu, error, place) if error else None
            self.report(segment, problem)
            self.report(f"{segment}_chip", diagnosis.clone_problem(place, imu))

    def _watch_bus_and_display(self) -> None:
        self.report("bus", diagnosis.bus_problem(self._sampler))
        if self._panel and self._sampler.display:
            error = self._sampler.display.error
            self.report("display", diagnosis.display_problem(self._panel, error) if error else None)

    def _watch_gaps(self, look: Round, wearing: Wearing) -> None:
        for segment, batch in look.batches.items():
            if batch.lost:
                end_t = batch.first_s
                start_t = round(end_t - (batch.lost + 1) * batch.period_s, 3)
                place = wearing.sensor_on(segment)
                gap = self._gaps.setdefault(
                    segment, {"type": "gap", "t": start_t, "sensor": place, "lost": 0, "end_t": 0}
                )
                gap["end_t"], gap["lost"] = round(end_t, 3), gap["lost"] + batch.lost
        for segment, gap in list(self._gaps.items()):
            if look.t - gap["end_t"] > GAPS_MERGE_S or look.t - gap["t"] > LONGEST_MERGE_S:
                self._events.append(self._gaps.pop(segment))


def _since(now: Mapping[str, object], before: Mapping[str, float], t: float) -> dict[str, float]:
    return {key: before.get(key, t) for key in now}
