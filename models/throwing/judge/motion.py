"""The arm's motion through one attempt, as true as the sensors allow.

Only this knows that a throw was fast: its gyros may have clipped, and its accelerometers were no
guide to gravity, so that stretch gets a second look.
"""

from bisect import bisect_left, bisect_right
from functools import cached_property

import numpy as np

from models.motion import heading, rotation
from models.motion import thresholds as motion_th
from models.motion.frame import Frame, History
from models.motion.linked_arm import LinkedArm, heading_cost
from models.motion.repair.lead_in import lead_in
from models.motion.repair.smoothing import Smoothed, smooth
from models.samples import ARM_SEGMENTS, Array
from models.throwing import thresholds as th
from models.throwing.steps import labels
from models.throwing.steps.attempt import Attempt
from models.wear.hanging import Hanging

Span = tuple[float, float]


def is_burst(attempt: Attempt, history: History) -> bool:
    """Whether the arm went through release too fast to stop at the pose after it."""
    frames = history.frames(attempt.end_t(labels.COCKING), attempt.end_t(labels.DECELERATION))
    tracks = (frame.tracks[segment] for frame in frames for segment in ARM_SEGMENTS)
    return any(track.any_clipped or track.fastest_dps > th.BURST_DPS for track in tracks)


def _frames_of(attempt: Attempt, history: History, whole: bool) -> Frame:
    """From the end of the wind-up, or from when the arm last hung low if that is earlier."""
    start_t = attempt.end_t(0) if whole else attempt.end_t(labels.WIND_UP, -th.WIND_UP_POINTS)
    start_t = min(start_t, attempt.end_t(labels.STRIDE) - th.LEAST_STRIDE_S)
    for frame in history.frames(start_t - th.WIND_UP_S, start_t)[::-1]:
        start_t = frame.t.item(0)
        if rotation.elevation_deg(frame.tracks["upperarm"].q[0]) < th.LOW_DEG:
            break
    return history.between(start_t, np.inf) or history.latest


class Motion:
    """`segments` holds only the sensors that were there. Times are on the recording's clock."""

    def __init__(self, attempt: Attempt, history: History, hanging: Hanging, whole: bool) -> None:
        """With `whole` it has all of the wind-up, which only the paper's symbols need."""
        frame = _frames_of(attempt, history, whole)
        self.frame, self.t, self._times = frame, frame.t, frame.t.tolist()
        self._attempt, self._history, self._hanging = attempt, history, hanging
        # The recording, or the signal, began with the arm already on its way.
        self.begins_in_stride = attempt.end_t(labels.WIND_UP) < history.began_t + th.HOLD_S
        self.segments: dict[str, Smoothed] = {}
        self.tilt_sd_deg: dict[str, float] = {}
        self.seen_hanging = hanging.crooked_q("upperarm") is not None
        opens_t, settled_t = self._times[-1], np.inf
        paused = attempt.poses(labels.ACCELERATION) or attempt.poses(labels.DECELERATION)
        if attempt.phase > labels.ACCELERATION and not paused:
            release_t = attempt.end_t(labels.ACCELERATION)
            held_t = [m.point.t + th.HOLD_S for m in attempt.matches if m.point.held]
            opens_t = min(release_t - th.BURST_S, attempt.end_t(labels.STRIDE, -th.BURST_POINTS))
            opens_t = max(opens_t, self._times[0], *(t for t in held_t if t < release_t))
            settled_t = release_t + th.SETTLED_SHARE * (self._times[-1] - release_t)
        # The burst opens as a frame ends, where the lead-in leaves off.
        self._before = history.between(opens_t - motion_th.LEAD_IN_S, opens_t) or frame
        self._burst = float(self._before.t[-1]), settled_t
        for name in ARM_SEGMENTS:
            track = frame.tracks[name]
            start = lead_in(self._before, name, track.bias_dps)
            self.tilt_sd_deg[name] = (start or self._before.tracks[name]).tilt_sd_deg
            if smoothed := smooth(self.t, track, name, self._burst, start):
                crooked_q = hanging.crooked_q(name)
                self.segments[name] = smoothed if crooked_q is None else smoothed.in_axes(crooked_q)
        self.elevation_deg = {n: rotation.elevation_deg(s.q) for n, s in self.segments.items()}
        self.is_whole = len(self.segments) == len(ARM_SEGMENTS)

    def rows(self, start_t: float, end_t: float) -> slice:
        """The samples in a span. Never empty: failing any, the next sample or the last."""
        first = min(bisect_left(self._times, start_t), len(self.t) - 1)
        return slice(first, max(bisect_right(self._times, end_t), first + 1))

    def now_q(self, segment: str) -> Array:
        """A segment's orientation in the latest frame, which may have come since."""
        q, crooked_q = self._history.latest.tracks[segment].q[-1], self._hanging.crooked_q(segment)
        return q if crooked_q is None else rotation.multiply(q, crooked_q)

    def clipped_in(self, span: Span) -> bool:
        rows = self.rows(*span)
        return any(segment.clipped[rows].any() for segment in self.segments.values())

    def saw(self, span: Span) -> bool:
        """Whether both sensors followed a span well enough to judge it."""
        if not self.is_whole or span[1] > self._times[-1]:
            return False
        rows, least_s = self.rows(*span), th.BLIND_LEAST_S
        most_s = min(max(th.BLIND_SHARE * (span[1] - span[0]), least_s), th.BLIND_LONGEST_S)
        # A step that ends in a gap shows it on the sample after its last.
        return all(
            segment.unseen_s[rows.start : rows.stop + 1].max() <= most_s
            and segment.doubt_deg[rows].max() <= th.MAX_DOUBT_DEG
            for segment in self.segments.values()
        )

    @cached_property
    def heading_deg(self) -> float:
        """Between the two sensors, from the way that leads unbroken to the layback."""
        upperarm, forearm = self.segments["upperarm"], self.segments["forearm"]
        attempt, t = self._attempt, self.t
        cocking = t >= attempt.end_t(labels.STRIDE)
        gaps = np.maximum(upperarm.unseen_s, forearm.unseen_s) > th.BLIND_LONGEST_S
        held_s = th.HOLD_S if attempt.pose(labels.COCKING) else 0.0
        over = gaps | upperarm.clipped | forearm.clipped
        over |= t > attempt.end_t(labels.COCKING) + held_s
        first = np.flatnonzero(gaps & ~cocking).max(initial=0)
        last = np.flatnonzero(over & cocking).min(initial=len(t))
        picks = np.arange(first, max(last, first + 1), abs(last - first) // th.HINGE_SAMPLES + 1)
        return heading.best_deg(heading_cost(t, upperarm, forearm, picks))

    @cached_property
    def arm(self) -> LinkedArm:
        """It needs both sensors."""
        upperarm, forearm = self.segments["upperarm"], self.segments["forearm"]
        return LinkedArm.at_heading(self.t, upperarm, forearm, self.heading_deg)

    @cached_property
    def trunk(self) -> Smoothed | None:
        """None unless a sensor on it saw everything."""
        if not self._history.has("trunk"):
            return None
        times: tuple[Array, Array] = self.t, self._before.t
        frame, before = (self._history.between(t[0], t[-1], ["trunk"]) for t in times)
        if not (frame and before) or np.isnan(frame.tracks["trunk"].q).any():
            return None
        track = frame.tracks["trunk"]
        return smooth(self.t, track, "trunk", self._burst, lead_in(before, "trunk", track.bias_dps))
