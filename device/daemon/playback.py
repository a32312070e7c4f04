"""Plays a stream of batches to simulated sensors, at whatever times their clocks ask for."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import count
from statistics import median

import numpy as np

from drivers.simulated.imu import Motion
from models.motion.repair import clipping
from models.motion.thresholds import GAP_S, MAX_BIAS_DPS
from models.samples import Array, Batch, InputError, join

KEEP_S = 12.0  # a chip that was left alone asks for a whole FIFO's worth of the past
READ_AHEAD_S = 2.0
LARGEST_T_S = 1e11  # beyond this a float cannot tell one bus transfer from the next


class Playback:
    def __init__(self, batches: Iterable[Batch]) -> None:
        self._batches = iter(batches)
        first = next(self._batches, None)
        if first is None or abs(first.t[0]) > LARGEST_T_S:
            raise InputError("the recording cannot be played: t must be a time in seconds")
        self._window = first
        self.segments = list(self._window.readings)
        self.start_s = float(self._window.t[0])
        self.end_s = math.inf  # known once the stream runs out
        # Before it starts the arm is still, and a gyro that is near rest shows its bias.
        self._lead_in = {segment: r[0].copy() for segment, r in self._window.readings.items()}
        for row in self._lead_in.values():
            row[3:] *= np.abs(row[3:]).max() < MAX_BIAS_DPS
        self._index()

    def motion(self, segment: str) -> Motion:
        return partial(self._readings, segment)

    def has_ended(self, now_s: float) -> bool:
        self._read_to(now_s)
        return now_s > self.end_s

    def _readings(self, segment: str, t: Array) -> Array:
        self._read_to(t[-1])
        times, values = self._window.t, self._window.readings[segment]
        if len(times) < 2:
            return np.tile(values[0], (len(t), 1))
        later = np.minimum(np.maximum(np.searchsorted(times, t), 1), len(times) - 1)
        before_t = times[later - 1]
        step_s = times[later] - before_t
        share = np.minimum(np.maximum((t - before_t) / step_s, 0.0), 1.0)[:, None]
        readings: Array = values[later - 1] * (1.0 - share) + values[later] * share
        if (rail := self._rails[segment]) is not None:
            nearest = later - (share[:, 0] < 0.5)
            readings[:, 3:] = np.where(rail[nearest], values[nearest, 3:], readings[:, 3:])
        if step_s.max() > GAP_S:
            readings[step_s > GAP_S] = np.nan
        if t[0] < self.start_s:
            readings[t < self.start_s] = self._lead_in[segment]
        return readings

    def _read_to(self, now_s: float) -> None:
        while self._window.t[-1] < now_s + READ_AHEAD_S and self.end_s == math.inf:
            if (batch := next(self._batches, None)) is None:
                self.end_s = float(self._window.t[-1])
            else:
                first = max(int(np.searchsorted(self._window.t, now_s - KEEP_S)) - 1, 0)
                self._window = join([self._window[first:], batch])
                self._index()

    def _index(self) -> None:
        rails = {s: clipping.at_rail(r[:, 3:]) for s, r in self._window.readings.items()}
        self._rails = {segment: rail if rail.any() else None for segment, rail in rails.items()}


def looped(batches: Callable[[], Iterable[Batch]]) -> Iterator[Batch]:
    """The same motion again and again, on a clock that goes on."""
    end_s = step_s = 0.0
    for lap in count():
        shift_s = None
        for batch in batches():
            if shift_s is None:
                shift_s = end_s + step_s - batch.t[0] if lap else 0.0
            step_s = median(np.diff(batch.t).tolist()) if len(batch) > 1 else step_s or GAP_S / 2
            end_s = float(batch.t[-1]) + shift_s
            yield Batch(batch.t + shift_s, batch.readings)
