"""Finds each time that one joint goes out and comes back, however slowly, and measures it."""

import math
from collections import deque
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from models.motion import rotation
from models.motion.thresholds import FRAME_S
from models.rehab import thresholds as th
from models.rehab.joints import ELBOW, ELEVATION, ROTATION, Pose
from models.samples import Array

_LEAD_POSES = round(8.0 / FRAME_S)  # the slowest start of a movement
_REST_POSES = round(th.TAKING_UP_S / FRAME_S)
_SETTLED_DEG = 2.0  # this near its lowest, the arm has not left or is back


@dataclass(eq=False)
class Excursion:
    """From the arm's lowest before to its lowest after, which is known only some time later."""

    joint: int
    sign: int  # the way out
    poses: list[Pose]

    @cached_property
    def _top(self) -> int:
        return int(self._deg().argmax())

    def _deg(self) -> Array:
        return self.sign * np.array([pose.deg[self.joint] for pose in self.poses])

    @property
    def start_t(self) -> float:
        return self.poses[0].t

    @property
    def end_t(self) -> float:
        return self.poses[-1].t

    @property
    def top(self) -> Pose:
        return self.poses[self._top]

    @cached_property
    def change_deg(self) -> Array:
        """Of each joint, on the way out."""
        return np.subtract(self.top.deg, self.poses[0].deg)

    @property
    def travel_deg(self) -> float:
        return abs(float(self.change_deg[self.joint]))

    @property
    def peak_deg(self) -> float:
        """Rotation has no zero that the sensors can see, so it is taken from the start."""
        return self.travel_deg if self.joint == ROTATION else self.top.deg[self.joint]

    @cached_property
    def level(self) -> Pose:
        """Where the way out is nearest to level, which shows best where the arm points."""
        return min(self.poses[: self._top + 1], key=lambda pose: abs(pose.deg[ELEVATION] - 90.0))

    @property
    def lean_deg(self) -> float | None:
        before, then = self.poses[0].trunk_up, self.top.trunk_up
        if before is None or then is None:
            return None
        return float(rotation.angle_between_deg(before, then))

    @property
    def hold_s(self) -> float:
        t, deg = np.array([pose.t for pose in self.poses]), self._deg()
        high = np.flatnonzero(deg >= deg[self._top] - 0.15 * self.travel_deg)
        middle = (high[0] + high[-1]) // 2
        arrive_t = _arrival_t(t[: middle + 1], deg[: middle + 1], high[0])
        leave_t = -_arrival_t(-t[middle:][::-1], deg[middle:][::-1], len(t) - 1 - high[-1])
        return max(leave_t - arrive_t, 0.0)

    def is_like(self, other: "Excursion") -> bool:
        """A partial repetition is still like a full one."""
        ours, theirs = self.change_deg, other.change_deg
        if self.joint == ELEVATION:  # the arm may turn as it likes on the way
            apart_deg = rotation.wrapped_deg(self.level.heading_deg - other.level.heading_deg)
            return bool(abs(apart_deg) < th.ALIKE_DEG)
        if ours @ theirs < th.ALIKE_COSINE * np.linalg.norm(ours) * np.linalg.norm(theirs):
            return False
        if self.joint == ROTATION and self._starts_apart(other):
            return False
        tops_deg = self.top.deg[ELEVATION] - other.top.deg[ELEVATION]
        return bool(max(abs(tops_deg), abs(ours[ELEVATION] - theirs[ELEVATION])) < th.ALIKE_DEG)

    def only_leads_to(self, following: "Excursion") -> bool:
        """Whether it was a turn into the starting position, and so began short of the next."""
        return self._starts_further_deg(following) > th.TAKING_UP_SHARE * following.travel_deg

    def _starts_apart(self, other: "Excursion") -> bool:
        """The way back from a turn inward is no turn outward."""
        most_deg = max(th.LEAST_TRAVEL_DEG, 0.7 * min(self.travel_deg, other.travel_deg))
        return abs(self._starts_further_deg(other)) > most_deg

    def _starts_further_deg(self, other: "Excursion") -> float:
        return self.sign * (self.poses[0].deg[self.joint] - other.poses[0].deg[self.joint])


def _arrival_t(t: Array, deg: Array, high_from: int) -> float:
    """When a rise ends. It eases out so gently that this is found from how it draws near."""
    level = float(np.percentile(deg[high_from:], 90))
    travel = level - deg[0]
    near = min(max(th.ARRIVED_SHARE * travel, th.ARRIVED_DEG), travel / 12)
    reached = np.maximum.accumulate(deg)
    half_t, most_t, outer_t, inner_t = np.interp(
        level - np.array([0.5 * travel, 0.15 * travel, 4 * near, near]), reached, t
    )
    # A hold that creeps up, or sags, must not pass for a long approach.
    latest_t = most_t + 1.6 * (most_t - half_t)
    return float(min(inner_t + th.STOPPING_FACTOR * (inner_t - outer_t), latest_t))


def _once_in_position(poses: list[Pose], travel_deg: float) -> list[Pose]:
    """Without the bend or the raise that led straight into a turn."""
    deg = np.array([pose.deg for pose in poses])
    turned_deg = np.abs(deg[:, ROTATION] - deg[0, ROTATION])
    away_deg = np.abs(deg - deg[turned_deg.argmax()])[:, [ELEVATION, ELBOW]].max(axis=1)
    first = int((away_deg < th.LEAST_TRAVEL_DEG).argmax())
    is_lead_in = away_deg[0] > th.ALIKE_DEG and turned_deg[first] < th.TAKING_UP_SHARE * travel_deg
    return poses[first:] if is_lead_in else poses


class ExcursionFinder:
    def __init__(self, joint: int, sign: int = 1) -> None:
        self.joint, self.sign = joint, sign
        self._low: deque[Pose] = deque(maxlen=_LEAD_POSES)  # since the arm was last at its lowest
        self._out: list[Pose] = []
        self._lowest_deg, self._highest_deg = math.inf, -math.inf
        self._rested = self._went_on = 0  # where in `_out` a turn last rested, and went on from
        self._returning: Excursion | None = None
        self._settled_deg = math.inf

    @property
    def under_way(self) -> Excursion | None:
        return Excursion(self.joint, self.sign, self._out) if self._out else None

    @property
    def left_t(self) -> float:
        """When the arm was last at its lowest."""
        return (self._out or self._low)[0].t

    @property
    def now_deg(self) -> float:
        """As `peak_deg` is measured."""
        poses = self._out or self._low
        return self._of(poses[-1]) - (self._of(poses[0]) if self.joint == ROTATION else 0.0)

    def step(self, pose: Pose) -> Excursion | None:
        """One that has just come far enough back to count. It grows until the arm is down."""
        deg = self._of(pose)
        if not self._out:
            self._wait(pose, deg)
            return None
        self._out.append(pose)
        if self.joint == ROTATION:
            self._note_rest(deg)
        self._highest_deg = max(self._highest_deg, deg)
        is_back = self._is_back(deg)
        travel = self._highest_deg - self._of(self._out[0])
        if not is_back and pose.t - self._out[0].t < th.LONGEST_HOLD_S:
            return None
        poses, self._out, self._rested, self._went_on = self._out, [], 0, 0
        self._low, self._lowest_deg = deque([pose], _LEAD_POSES), deg
        poses = _once_in_position(poses, travel) if self.joint == ROTATION else poses
        is_swing = pose.t - poses[0].t < th.LEAST_REP_S and travel < th.WIDE_TRAVEL_DEG
        is_exercise = not is_swing and max(p.fastest_dps for p in poses) < th.FASTEST_REP_DPS
        self._returning = (
            Excursion(self.joint, self.sign, poses) if is_back and is_exercise else None
        )
        self._settled_deg = deg
        return self._returning

    def _note_rest(self, deg: float) -> None:
        if len(self._out) > _REST_POSES and abs(deg - self._of(self._out[-_REST_POSES])) < 1.0:
            self._rested = len(self._out) - 1
        elif self._rested and deg - self._of(self._out[self._rested]) >= th.LEAST_TRAVEL_DEG:
            self._went_on, self._rested = self._rested, 0

    def _is_back(self, deg: float) -> bool:
        """A turn that went on from a rest began there, if that is where it comes back to."""
        start_deg = self._of(self._out[0])
        rest_deg = self._of(self._out[self._went_on])
        if self._highest_deg - deg < th.RETURN_SHARE_DONE * (self._highest_deg - rest_deg):
            return False
        if not self._went_on or deg < (start_deg + rest_deg) / 2:
            return True
        has_stopped = deg >= self._of(self._out[-3])
        self._out = self._out[self._went_on :] if has_stopped else self._out
        return has_stopped

    def _wait(self, pose: Pose, deg: float) -> None:
        self._low.append(pose)
        if (last := self._returning) and deg < self._settled_deg - _SETTLED_DEG / 4:
            is_going_on = pose.t - last.end_t < 1.0  # or it has rested, and this is another move
            last.poses += [each for each in self._low if is_going_on and each.t > last.end_t]
            self._settled_deg = deg
        self._lowest_deg = min(self._lowest_deg, deg)
        if len(self._low) == _LEAD_POSES:  # it has settled somewhere else
            self._lowest_deg = self._of(self._low[0])
        if deg <= self._lowest_deg + _SETTLED_DEG / 2:
            self._low = deque([pose], _LEAD_POSES)
        elif deg - self._lowest_deg >= th.LEAST_TRAVEL_DEG:
            self._out, self._highest_deg, self._returning = self._from_last_rest(), deg, None

    def _from_last_rest(self) -> list[Pose]:
        """Without a stop on the way, as in taking up a starting position."""
        poses, span = list(self._low), round(1.0 / FRAME_S)
        deg = [self._of(pose) for pose in poses]
        rests = (n for n in range(len(deg) - 1, span - 1, -1) if abs(deg[n] - deg[n - span]) < 1.0)
        return poses[next(rests, 0) :]

    def _of(self, pose: Pose) -> float:
        return self.sign * pose.deg[self.joint]
