"""Samples the arm's way by how far it has turned, so that pace and tremor drop out.

There is a point for each `SPACING_DEG` of turn, and one more wherever the arm is held. The
forearm counts only by its direction, since its roll is a matter of style and of the strap.
"""

import math
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from models.motion.frame import Frame
from models.motion.thresholds import FRAME_S, GAP_S
from models.samples import Array
from models.throwing import thresholds as th

# What a point says of the arm: first its state, and then running sums. "Up" is gravity's part
# along a sensor's x, or its y (side) or z (out), and "hand" is short for the forearm.
CHANNELS = (
    "upperarm_up", "side_up", "out_up", "forearm_up", "bend_deg", "roll_deg",
    "twist_deg", "lift_deg", "swing_deg", "sweep_deg",
    "hand_sweep_deg", "hand_lead_deg", "elbow_way_deg", "hand_way_deg", "holds",
)  # fmt: skip
STATES = 6

Quaternion = Sequence[float]
Pose = tuple[Quaternion, Quaternion, tuple[float, float, float]]  # and the forearm's direction


_DEG = math.degrees(1.0)
_SWEEP = CHANNELS.index("sweep_deg")
_UNTURNED = 1.0, 0.0, 0.0, 0.0
_LOST = 2.0, 2.0, 2.0  # no direction, so that the trees can tell
_ROLL_WRAP_DEG = 230.0  # half-way from the most layback round to the most inward turn


class Point(NamedTuple):
    t: float  # for a hold, when it began
    held: bool
    channels: tuple[float, ...]
    up: tuple[float, ...]  # in the upper arm's axes and then the forearm's, for their symbols

    def apart_deg(self, other: "Point") -> float:
        """By gravity in both sensors, and by how far the elbow has come round."""
        swept_deg = abs(self.channels[_SWEEP] - other.channels[_SWEEP])
        return max(_DEG * math.dist(self.up, other.up), swept_deg)

    @property
    def upperarm_deg(self) -> float:
        return _acos_deg(self.channels[0])


class Points:
    """In plain floats, since it runs on every frame."""

    def __init__(self) -> None:
        self.held_s = 0.0
        self._means: deque[Pose] = deque(maxlen=4)
        self._pose = _pose(_UNTURNED, _UNTURNED)  # at the last point
        self._hold: Pose | None = None
        self._t = -math.inf
        self._sums = (0.0,) * (len(CHANNELS) - STATES)
        self._has = (True, True)  # the upper arm's sensor, and the forearm's

    def step(self, frame: Frame) -> list[Point]:
        upperarm, forearm = frame.tracks["upperarm"], frame.tracks["forearm"]
        t, upper_q, fore_q = frame.t, upperarm.q, forearm.q
        mean, self._has = _mean(upper_q, fore_q), (True, True)
        if math.isnan(mean[0][0] + mean[1][0]):
            t, upper_q, fore_q = self._without_losses(t, upper_q, fore_q)
            if not len(t):
                self.held_s = 0.0
                return []
            mean = _mean(upper_q, fore_q)
        first_t, last_t = t.item(0), t.item(-1)
        if first_t - self._t > GAP_S + FRAME_S:
            self._means.clear()
        self._pose = mean if self._t == -math.inf else self._pose
        self._t = max(self._t, first_t - GAP_S)
        self._means.append(mean)

        fastest_dps = max(d for d in (upperarm.fastest_dps, forearm.fastest_dps, 0.0) if d >= 0)
        if held := self._held():
            self._t = last_t
            return self._stay(held, last_t)
        self.held_s = 0.0
        if fastest_dps < th.TREMOR_DPS:
            return self._go(mean, (first_t + last_t) / 2)
        every = max(int(len(t) * th.SPACING_DEG / (fastest_dps * FRAME_S)), 1)
        rows = slice((len(t) - 1) % every, None, every)
        samples = zip(t[rows].tolist(), upper_q[rows].tolist(), fore_q[rows].tolist(), strict=True)
        return [point for at, p, q in samples for point in self._go(_pose(p, q), at)]

    def _without_losses(self, t: Array, upper_q: Array, fore_q: Array) -> tuple[Array, ...]:
        """A sensor that is lost for the whole frame stands still, and the other goes on."""
        lost = np.isnan(upper_q[:, 0]), np.isnan(fore_q[:, 0])
        self._has = not lost[0].all(), not lost[1].all()
        rows = ~((lost[0] & self._has[0]) | (lost[1] & self._has[1])) & any(self._has)
        upper_q = upper_q if self._has[0] else np.tile(self._pose[0], (len(t), 1))
        fore_q = fore_q if self._has[1] else np.tile(self._pose[1], (len(t), 1))
        return t[rows], upper_q[rows], fore_q[rows]

    def _held(self) -> Pose | None:
        """Means over two frames let a tremor through."""
        if len(self._means) < 4:
            return None
        a, b, c, d = self._means
        if _apart_deg(c, d) > th.HOLD_SHAKE_DEG or _apart_deg(a, b) > th.HOLD_SHAKE_DEG:
            return None
        now = _toward(c, d, 0.5)
        return now if _apart_deg(_toward(a, b, 0.5), now) < th.HOLD_DRIFT_DEG else None

    def _stay(self, pose: Pose, t: float) -> list[Point]:
        self.held_s = self.held_s + FRAME_S if self.held_s else th.HOLD_S
        if self._hold and _apart_deg(self._hold, pose) < th.SAME_POSE_DEG:
            return []
        points = self._go(pose, t - th.HOLD_S)
        self._hold = pose
        return [*points, self._point(pose, t - th.HOLD_S, held=True)]

    def _go(self, pose: Pose, t: float) -> list[Point]:
        points: list[Point] = []
        while (apart_deg := _apart_deg(self._pose, pose)) >= th.SPACING_DEG:
            share = 1.0 if len(points) == th.MOST_POINTS_A_SAMPLE else th.SPACING_DEG / apart_deg
            self._t += share * max(t - self._t, 0.0)
            points.append(self._point(_toward(self._pose, pose, share), self._t, held=False))
            if (
                self._hold
                and _apart_deg(self._hold, self._pose) > th.SPACING_DEG + th.SAME_POSE_DEG
            ):
                self._hold = None
        self._t = max(self._t, t)
        return points

    def _point(self, pose: Pose, t: float, held: bool) -> Point:
        before, self._pose = self._pose, pose
        twist, lift, swing, sweep = _turn_deg(before[0], pose[0])
        _, hand_lift, hand_swing, hand_sweep = _turn_deg(before[1], pose[1])
        ways = math.hypot(lift, swing), math.hypot(hand_lift, hand_swing)
        changes = twist, lift, swing, sweep, hand_sweep, hand_sweep - sweep, *ways, held
        self._sums = tuple(map(float.__add__, self._sums, changes))
        upperarm = _up(pose[0]) if self._has[0] else _LOST
        forearm = _up(pose[1]) if self._has[1] else _LOST
        bend_deg = _acos_deg(forearm[0]) - _acos_deg(upperarm[0])
        roll_deg = _DEG * math.atan2(-upperarm[2], -upperarm[1]) + 90.0
        roll_deg -= 360.0 * (roll_deg > _ROLL_WRAP_DEG)
        channels = *upperarm, forearm[0], bend_deg, roll_deg, *self._sums
        return Point(t, held, channels, upperarm + forearm)


def _mean(upper_q: Array, fore_q: Array) -> Pose:
    return _pose(_unit(*upper_q.sum(axis=0).tolist()), _unit(*fore_q.sum(axis=0).tolist()))


def _pose(upperarm: Quaternion, forearm: Quaternion) -> Pose:
    w, x, y, z = forearm
    along = 1.0 - 2.0 * (y * y + z * z), 2.0 * (x * y + w * z), 2.0 * (x * z - w * y)
    return upperarm, forearm, along


def _apart_deg(p: Pose, q: Pose) -> float:
    """By the segment that has turned further. A chord is near enough to its arc."""
    chord = math.dist(p[0], q[0])
    if chord * chord > 2.0:  # q and -q are one orientation
        chord = math.sqrt(abs(4.0 - chord * chord))
    return _DEG * max(2.0 * chord, math.dist(p[2], q[2]))


def _toward(p: Pose, q: Pose, share: float) -> Pose:
    return _pose(_between(p[0], q[0], share), _between(p[1], q[1], share))


def _between(p: Quaternion, q: Quaternion, share: float) -> Quaternion:
    (a, b, c, d), (w, x, y, z) = p, q
    k = math.copysign(share, a * w + b * x + c * y + d * z)
    rest = 1.0 - share
    return _unit(rest * a + k * w, rest * b + k * x, rest * c + k * y, rest * d + k * z)


def _unit(w: float, x: float, y: float, z: float) -> Quaternion:
    size = math.hypot(w, x, y, z) or 1.0
    return w / size, x / size, y / size, z / size


def _up(q: Quaternion) -> tuple[float, float, float]:
    w, x, y, z = q
    return 2.0 * (x * z - w * y), 2.0 * (y * z + w * x), 1.0 - 2.0 * (x * x + y * y)


def _turn_deg(p: Quaternion, q: Quaternion) -> tuple[float, float, float, float]:
    """A small turn about the sensor's own x, y and z; and how far it sweeps the segment round.

    That is an area, since a bearing spins wildly when a segment is near the vertical.
    """
    (a, b, c, d), (w, x, y, z) = p, q
    scale = math.copysign(2.0 * _DEG, a * w + b * x + c * y + d * z)
    about_y = scale * (a * y + b * z - c * w - d * x)
    about_z = scale * (a * z - b * y + c * x - d * w)
    sweep = about_y * 2.0 * (y * z + w * x) + about_z * (1.0 - 2.0 * (x * x + y * y))
    return scale * (a * x - b * w - c * z + d * y), about_y, about_z, sweep


def _acos_deg(cosine: float) -> float:
    return _DEG * math.acos(min(max(cosine, -1.0), 1.0))
