"""Turns batches of any size into frames of fixed length, with each sensor's orientation.

Frame edges depend on the samples' times alone. Everything downstream sees only frames,
which is why no event can depend on how the samples were batched.
"""

import math
import operator
from bisect import bisect_left
from collections.abc import Iterable, Iterator

import numpy as np

from models.motion import thresholds as th
from models.motion.filter.kalman import OrientationFilter
from models.motion.filter.strapdown import RAD, Increment, integrate
from models.motion.frame import Frame, Track
from models.motion.repair import clipping
from models.motion.repair.overflow import Overflow
from models.samples import Array, Batch, InputError, Mask

MOST_FRAMES_AHEAD = 32


class Tracker:
    """Its frames are as the sensors recorded them; `straightened` undoes how they are worn."""

    def __init__(self) -> None:
        self._sensors: dict[str, _Sensor] = {}
        self._streaming: dict[str, _Sensor] = {}
        self._frames_ahead = 1
        self._pending: tuple[Array, Array] | None = None  # times, and (sensor, sample, channel)
        self._last_t = self._number = -math.inf  # the last sample's time, and the open frame

    def feed(self, batch: Batch) -> Iterator[Frame]:
        """Yield the frames that this batch completes."""
        if not len(batch):
            return
        if not self._streaming:
            self._streaming = {s: self._sensors.setdefault(s, _Sensor()) for s in batch.readings}
        if batch.readings.keys() != self._streaming.keys():
            raise InputError("a batch has other sensors than the one before; use NaN rows")
        # Frames outlive the call, and the caller may fill its arrays again.
        t = batch.t.astype(float)
        readings = np.array([batch.readings[segment] for segment in self._streaming], float)
        stops = self._edges(t)
        if self._pending:
            held_t, held = self._pending
            t, readings = np.concatenate((held_t, t)), np.concatenate((held, readings), axis=1)
            stops = [len(held_t) + stop for stop in stops]
        done = stops[-1] if stops else 0
        self._pending = (t[done:], readings[:, done:]) if done < len(t) else None
        yield from self._track(t, readings, [stop for stop in stops if stop])

    def _edges(self, t: Array) -> list[int]:
        """The rows before which a frame closes."""
        times = [self._last_t, *t.tolist()]
        if not (all(map(operator.lt, times, times[1:])) and times[-1] < math.inf):
            first_t = times[0] if math.isfinite(times[0]) else times[1]
            raise InputError(f"sample times must rise, and do not after t = {first_t:g} s")
        edges, number, row = {}, self._number, 1
        while row < len(times):
            now_t, step_s = times[row], times[row] - times[row - 1]
            if (own := now_t / th.FRAME_S + th.EDGE_NUDGE) >= number + 1:
                number = edges[row - 1] = math.floor(own)
            # A frame closes with its last sample, if the rate says that the next lies beyond it.
            if (
                step_s <= th.FORESEEN_STEP_S
                and (then := (now_t + step_s) / th.FRAME_S + th.EDGE_NUDGE) >= number + 1
            ):
                number = edges[row] = math.floor(then)
            row += 1
            if now_t < (near_end_t := (number + 1) * th.FRAME_S - th.FORESEEN_STEP_S - 1e-6):
                row = bisect_left(times, near_end_t, row)
        self._last_t, self._number = times[-1], number
        return list(edges)

    def finish(self) -> Iterator[Frame]:
        """Yield the last, short frame of a stream that has ended."""
        last = list(self._track(*self._pending, [len(self._pending[0])])) if self._pending else []
        self._pending, self._streaming = None, {}
        self._last_t = self._number = -math.inf
        yield from last

    def _track(self, t: Array, readings: Array, stops: list[int]) -> Iterator[Frame]:
        """The frames that end at `stops`. It may change `readings`, which are its own."""
        names, sensors = list(self._streaming), list(self._streaming.values())
        attitudes = [sensor.kalman.attitude for sensor in sensors]
        cuts, start = [], 0
        for stop in stops:
            cuts.append(_Cut(sensors, t[start:stop], readings[:, start:stop], start))
            start = stop
        ahead: list[list[Increment]] = []
        for number, cut in enumerate(cuts):
            if cut.is_whole and not _begin(sensors, cut):
                ahead, self._frames_ahead = [], 1  # more ahead may be wasted again
            tracks = {}
            if not (cut.is_whole and (ahead or len({each.t for each in attitudes}) == 1)):
                ahead = []
                for name, sensor, seen in zip(names, sensors, cut.seen, strict=True):
                    tracks[name] = sensor.track_alone(cut.t, seen)
            else:
                if not ahead:
                    ends = _whole_ends(cuts[number : number + self._frames_ahead])
                    rows = slice(cut.start, cut.start + ends[-1])
                    ahead = integrate(attitudes, t[rows], readings[:, rows], ends)[::-1]
                    self._frames_ahead = min(2 * self._frames_ahead, MOST_FRAMES_AHEAD)
                for n, increment in enumerate(ahead.pop()):
                    tracks[names[n]] = sensors[n].track(increment, cut.seen[n])
            yield Frame(cut.t, tracks)


_Seen = tuple[Array, Mask | None]  # a sensor's readings in a frame, and those that clipped, if any


class _Sensor:
    def __init__(self) -> None:
        self.kalman, self._overflow = OrientationFilter(), Overflow()

    def mend(self, t: Array, readings: Array, top: float) -> _Seen:
        """In place. No reading is larger than `top`."""
        if not top < th.OVERFLOW_LEAST_DPS:
            top = clipping.largest(readings)
        return readings, self._overflow.mend(t, readings, top)

    def track(self, frame: Increment, seen: _Seen) -> Track:
        self.kalman.update(frame, seen[0], seen[1] is not None)
        return self._as_track(seen, frame.path, frame.fastest_rad_s / RAD)

    def track_alone(self, t: Array, seen: _Seen) -> Track:
        """For a frame in which, or just before which, some sensor lost samples."""
        readings, clipped = seen
        whole = np.isfinite(readings.sum(axis=1))
        readings[~whole] = np.nan
        q, t, readings = np.full((len(t), 4), np.nan), t[whole], readings[whole]
        if not len(t):
            return self._as_track(seen, q, math.nan)
        self.kalman.begin(t.item(0), readings)
        ((frame,),) = integrate([self.kalman.attitude], t, readings[None], [len(t)])
        self.kalman.update(frame, readings, clipped is not None)
        q[whole] = frame.path
        return self._as_track(seen, q, frame.fastest_rad_s / RAD)

    def _as_track(self, seen: _Seen, q: Array, fastest_dps: float) -> Track:
        kalman, (readings, clipped) = self.kalman, seen
        return Track(
            readings,
            np.zeros((len(q), 3), bool) if clipped is None else clipped,
            q,
            kalman.bias_dps,
            kalman.at_rest,
            fastest_dps,
            kalman.tilt_sd_deg,
            clipped is not None,
        )


class _Cut:
    """One frame's samples, from row `start` of a batch, with any overflow mended."""

    def __init__(self, sensors: list[_Sensor], t: Array, readings: Array, start: int) -> None:
        top = clipping.largest(readings) if sensors else math.nan
        self.t, self.start, self.is_whole = t, start, math.isfinite(top)
        self.seen = [sensor.mend(t, readings[n], top) for n, sensor in enumerate(sensors)]


def _begin(sensors: list[_Sensor], cut: _Cut) -> bool:
    """Whether what was integrated ahead still holds for every sensor."""
    first_t, holds = cut.t.item(0), True
    for n, sensor in enumerate(sensors):
        holds &= sensor.kalman.begin(first_t, cut.seen[n][0])
    return holds


def _whole_ends(cuts: list[_Cut]) -> list[int]:
    """Where each ends, counting from the first, up to one that has lost a sample."""
    ends = []
    for cut in cuts:
        if not cut.is_whole:
            break
        ends.append(cut.start + len(cut.t) - cuts[0].start)
    return ends


def raw_frames_of(batches: Iterable[Batch]) -> Iterator[Frame]:
    tracker = Tracker()
    for batch in batches:
        yield from tracker.feed(batch)
    yield from tracker.finish()
