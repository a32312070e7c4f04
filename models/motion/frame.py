"""A tenth of a second of every sensor's motion, which is what each analysis is handed."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from models.motion.axes import Axes, straight_axes
from models.motion.thresholds import EDGE_NUDGE, FRAME_S
from models.samples import Array, Indices, Mask


@dataclass(eq=False, repr=False)
class Track:
    """One sensor's samples, as on a right arm with a straight strap. Lost ones are NaN."""

    readings: Array
    clipped: Mask  # for each gyro axis
    q: Array
    bias_dps: Array
    at_rest: bool
    fastest_dps: float  # NaN if every sample was lost
    tilt_sd_deg: float
    any_clipped: bool
    turn_deg: float = 0.0  # already undone in all but `clipped`, which keeps the chip's axes

    @property
    def clipped_rows(self) -> Mask:
        x, y, z = self.clipped.T
        return x | y | z

    def turned(self, turn_deg: float) -> "Track":
        return self.in_axes(straight_axes(turn_deg)) if turn_deg else self

    def in_axes(self, axes: Axes) -> "Track":
        return Track(
            self.readings.dot(axes.readings),
            self.clipped,
            self.q.dot(axes.q),
            self.bias_dps.dot(axes.rate),
            self.at_rest,
            self.fastest_dps,
            self.tilt_sd_deg,
            self.any_clipped,
            self.turn_deg + axes.turn_deg,
        )


@dataclass(eq=False, repr=False)
class Frame:
    t: Array
    tracks: dict[str, Track]
    mirrored: bool = False  # it is really a left arm
    wear_in_doubt: bool = False

    def picked(self, rows: Mask) -> "Frame":
        tracks = {}
        for segment, track in self.tracks.items():
            clipped = track.clipped[rows]
            tracks[segment] = replace(
                track,
                readings=track.readings[rows],
                clipped=clipped,
                q=track.q[rows],
                any_clipped=bool(clipped.any()),
            )
        return replace(self, t=self.t[rows], tracks=tracks)


def splice(frames: Sequence[Frame], segments: Sequence[str]) -> Frame:
    """Consecutive frames as one, with the first one's bias and the last one's other figures."""
    t, tracks = np.concatenate([frame.t for frame in frames]), {}
    for segment in segments:
        parts = [frame.tracks[segment] for frame in frames]
        clipped, row = np.zeros((len(t), 3), dtype=bool), 0
        for part in parts:
            if part.any_clipped:
                clipped[row : row + len(part.q)] = part.clipped
            row += len(part.q)
        tracks[segment] = Track(
            np.concatenate([part.readings for part in parts]),
            clipped,
            np.concatenate([part.q for part in parts]),
            parts[0].bias_dps,
            parts[-1].at_rest,
            parts[-1].fastest_dps,
            parts[-1].tilt_sd_deg,
            bool(clipped.any()),
            parts[-1].turn_deg,
        )
    return Frame(t, tracks, frames[-1].mirrored, frames[-1].wear_in_doubt)


def edges_every(span_s: float, t: Array) -> Indices:
    """The rows at which spans of whole frames begin, and the end. No span is empty."""
    frames = np.floor(t / FRAME_S + EDGE_NUDGE)
    spans = (frames - frames[0]) // round(span_s / FRAME_S)
    return np.flatnonzero(np.concatenate([[True], spans[1:] != spans[:-1], [True]]))


class History:
    """The last few seconds of frames, for analyses that look back."""

    def __init__(self, keep_s: float, segments: Sequence[str]) -> None:
        self.keep_s = keep_s
        self.began_t = math.inf
        self.segments = segments
        self._frames: deque[tuple[float, float, Frame]] = deque()

    def append(self, frame: Frame) -> None:
        start_t = frame.t.item(0)
        self.began_t = min(self.began_t, start_t)
        self._frames.append((start_t, frame.t.item(-1), frame))
        while self._frames[0][1] < start_t - self.keep_s:
            self._frames.popleft()

    @property
    def latest(self) -> Frame:
        return self._frames[-1][2]

    def has(self, segment: str) -> bool:
        return bool(self._frames) and segment in self._frames[-1][2].tracks

    def frames(self, start_t: float, end_t: float) -> list[Frame]:
        """Those that overlap a span."""
        return [f for first, last, f in self._frames if last >= start_t and first <= end_t]

    def between(self, start_t: float, end_t: float, segments: Sequence[str] = ()) -> Frame | None:
        """The same, as one."""
        frames = self.frames(start_t, end_t)
        return splice(frames, segments or self.segments) if frames else None
