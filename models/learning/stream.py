"""Turns frames into a continuous run of window rows, half a second at a time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from models.learning import window as win
from models.motion.frame import Frame, History
from models.samples import Array

HOP_S = 0.5
HOP_ROWS = round(HOP_S * win.RATE_HZ)
_MARGIN_S = 0.1  # a sample either side, at the lowest rate


@dataclass(frozen=True)
class Hop:
    t: float  # of its first row
    rows: dict[str, Array]  # a sensor that was silent throughout is left out
    mirrored: bool


class Hops:
    """Hops start at whole half seconds, so they do not depend on batching. A long gap has none."""

    def __init__(self, segments: Sequence[str]) -> None:
        self._wanted = segments
        self._history: History | None = None
        self._number = 0
        self._last_t = -math.inf

    def step(self, frame: Frame) -> list[Hop]:
        if self._history is None:
            self._history = History(2 * HOP_S, [s for s in self._wanted if s in frame.tracks])
        hops = []
        if frame.t[0] - self._last_t > HOP_S:
            hops = self.finish()
            self._number = math.floor(frame.t[0] / HOP_S)
        self._history.append(frame)
        self._last_t = float(frame.t[-1])
        return hops + self._take(self._last_t - HOP_S)

    def finish(self) -> list[Hop]:
        return self._take(self._last_t)

    def _take(self, until_t: float) -> list[Hop]:
        hops = []
        while self._history and (start_t := self._number * HOP_S) <= until_t:
            self._number += 1
            if frame := self._history.between(start_t - _MARGIN_S, start_t + HOP_S + _MARGIN_S):
                grid_t = start_t + np.arange(HOP_ROWS) / win.RATE_HZ
                measured = {segment: win.measured(frame, segment) for segment in frame.tracks}
                rows = {
                    s: win.resample(t, r, grid_t) for s, (t, r) in measured.items() if len(t) > 1
                }
                hops.append(Hop(start_t, rows, frame.mirrored))
        return hops
