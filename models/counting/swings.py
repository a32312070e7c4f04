"""Frames in; each fast swing out, with the window that each sensor saw of it."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from models.counting import features
from models.counting import thresholds as th
from models.counting.trigger import Peak, Trigger
from models.learning import window as win
from models.motion.frame import Frame, History, splice
from models.samples import Array, InputError


class Swing:
    """It is cut out only if someone asks."""

    def __init__(self, peak: Peak, frames: Sequence[Frame], segments: Sequence[str]) -> None:
        self.peak, self._frames, self._segments = peak, frames, segments

    @cached_property
    def frame(self) -> Frame:
        return splice(self._frames, self._segments)

    @cached_property
    def windows(self) -> dict[str, Array]:
        return windows(self.frame, self.peak.t, features.GRID_S)


class Swings:
    """It uses whichever of `segments` there are, even as one is lost."""

    def __init__(self, trigger: Trigger, segments: Sequence[str]) -> None:
        self._trigger, self._segments = trigger, segments
        self._history: History | None = None
        self._waiting: list[Peak] = []

    @property
    def is_busy(self) -> bool:
        return bool(self._waiting or self._trigger.peak)

    def step(self, frame: Frame) -> list[Swing]:
        if self._history is None:
            segments = [segment for segment in self._segments if segment in frame.tracks]
            if not segments:
                raise InputError(f"counting needs a {' or '.join(self._segments)} sensor")
            self._history = History(th.BEFORE_S + th.AFTER_S + th.PEAK_ALONE_S, segments)
        self._history.append(frame)
        self._waiting += self._trigger.step(frame)
        return self._take(float(frame.t[-1]) - th.AFTER_S) if self._waiting else []

    def finish(self) -> list[Swing]:
        self._waiting += self._trigger.finish()
        return self._take(np.inf)

    def _take(self, until_t: float) -> list[Swing]:
        swings = []
        while self._history and self._waiting and self._waiting[0].t <= until_t:
            peak = self._waiting.pop(0)
            if frames := self._history.frames(peak.t - th.BEFORE_S, peak.t + th.AFTER_S):
                swings.append(Swing(peak, frames, self._history.segments))
        return swings


def windows(frame: Frame, peak_t: float, grid_s: Array) -> dict[str, Array]:
    """For each sensor that saw the swing."""
    found = {}
    start_t, end_t = (peak_t + s for s in th.SEEN_SPAN_S)
    for segment in frame.tracks:
        t, rows = win.measured(frame, segment)
        seen_t = [
            max(start_t, frame.t[0]),
            *t[(t > start_t) & (t < end_t)],
            min(end_t, frame.t[-1]),
        ]
        if len(t) > 1 and np.diff(seen_t).max() <= th.SEEN_GAP_S:
            found[segment] = win.resample(t, rows, peak_t + grid_s)
    return found
