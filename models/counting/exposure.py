"""How long and how often the arm was high or fast (the paper's Algorithm 1), and a ceiling."""

import math
from collections.abc import Collection

import numpy as np

from models import events
from models.counting import thresholds as th
from models.events import (
    Event,
)
from models.motion import rotation
from models.motion.frame import Frame
from models.motion.thresholds import GAP_S
from models.samples import Array

FRAMES_AT_ONCE = 50  # numpy's cost is per call


def watched_segment(segments: Collection[str]) -> str:
    """The paper's histograms are of the upper arm. Without it, the next best."""
    return next(s for s in ("upperarm", "forearm", "trunk") if s in segments)


class Histogram:
    """Seconds in each bin, and visits to it that are over a second apart."""

    def __init__(self, width: float, bins: int) -> None:
        self._width = width
        self._last_t = [-math.inf] * bins
        self._seconds, self._events = np.zeros(bins), [0] * bins

    def add(self, t: Array, step_s: Array, values: Array) -> None:
        count = len(self._seconds)
        bins = np.minimum((values / self._width).astype(int), count - 1)
        self._seconds += np.bincount(bins, step_s, count)
        # Only the few samples that enter a bin, or come after a gap, can begin a visit.
        breaks = (bins[1:] != bins[:-1]) | (t[1:] - t[:-1] > th.EVENT_APART_S)
        lasts = np.append(breaks.nonzero()[0], len(t) - 1)
        firsts_t = [t.item(0), *t[lasts[:-1] + 1].tolist()]
        for n, first_t, last_t in zip(
            bins[lasts].tolist(), firsts_t, t[lasts].tolist(), strict=True
        ):
            self._events[n] += first_t - self._last_t[n] > th.EVENT_APART_S
            self._last_t[n] = last_t

    def take(self) -> events.Histogram:
        taken: events.Histogram = {
            "bin": self._width,
            "seconds": self._seconds.round(2).tolist(),
            "events": self._events,
        }
        self._seconds[:], self._events = 0.0, [0] * len(self._events)
        return taken


class Exposure:
    """Gives an `exposure` event every so often, and at the end."""

    segments = ()

    def __init__(self, segment: str, every_s: float = math.inf) -> None:
        self._segment, self._every_s = segment, every_s
        self._elevation = Histogram(th.ELEVATION_BIN_DEG, th.ELEVATION_BINS)
        self._rate = Histogram(th.RATE_BIN_DPS, th.RATE_BINS)
        self._frames: list[Frame] = []
        self._start_t: float | None = None
        self._last_t = -math.inf

    def step(self, frame: Frame) -> list[Event]:
        self._frames.append(frame)
        if len(self._frames) < FRAMES_AT_ONCE:
            return []
        self._count()
        due = self._start_t is not None and self._last_t - self._start_t >= self._every_s
        return self.finish() if due else []

    def finish(self) -> list[Event]:
        self._count()
        start_t, self._start_t = self._start_t, None
        if start_t is None:
            return []
        return [
            {
                "type": "exposure",
                "t": round(start_t, 3),
                "end_t": round(self._last_t, 3),
                "sensor": self._segment,
                "elevation": self._elevation.take(),
                "rate": self._rate.take(),
            }
        ]

    def _count(self) -> None:
        frames, self._frames = self._frames, []
        if not frames:
            return
        tracks = [frame.tracks[self._segment] for frame in frames]
        t = np.concatenate([frame.t for frame in frames])
        elevation_deg = rotation.elevation_deg(np.concatenate([track.q for track in tracks]))
        gyro_dps = np.concatenate([track.readings for track in tracks]).T[3:]
        rate_dps = rotation.norm((gyro_dps - tracks[0].bias_dps[:, None]).T)
        whole = ~np.isnan(elevation_deg)
        if not len(t := t[whole]):
            return
        step_s = np.diff(t, prepend=self._last_t)
        step_s[step_s > GAP_S] = 0.0
        self._elevation.add(t, step_s, elevation_deg[whole])
        self._rate.add(t, step_s, rate_dps[whole])
        self._start_t = float(t[0]) if self._start_t is None else self._start_t
        self._last_t = float(t[-1])


class Ceiling:
    """Gives a `ceiling` event each time the upper arm rises above a limit. 0 is no limit."""

    segments = ("upperarm",)

    def __init__(self, limit_deg: float) -> None:
        self.limit_deg, self._above = limit_deg, False

    def step(self, frame: Frame) -> list[Event]:
        if not self.limit_deg:
            return []
        elevation_deg = float(np.fmax.reduce(rotation.elevation_deg(frame.tracks["upperarm"].q)))
        if self._above:
            self._above = not elevation_deg < self.limit_deg - th.CEILING_RESET_DEG
        elif elevation_deg > self.limit_deg:
            self._above = True
            return [
                {"type": "ceiling", "t": round(float(frame.t[-1]), 3), "limit_deg": self.limit_deg}
            ]
        return []

    def finish(self) -> list[Event]:
        return []
