"""A guided range-of-motion test. It measures against gravity, so no heading can drift."""

import math
from collections import deque

from models.events import (
    Event,
    RangeEvent,
)
from models.motion import rotation
from models.motion.frame import Frame
from models.samples import ARM_SEGMENTS, Array
from models.shoulder import thresholds as th

MOVEMENTS = ("flexion", "abduction", "external_rotation", "internal_rotation")


class RangeTest:
    """`movement` is the one asked for, or None when all are done. Each gives a `range` event.

    The two raises start from a hanging arm. The rotations start with the elbow out to the side
    and the forearm level. `angle_deg` is None until the arm is in that position.
    """

    segments = ARM_SEGMENTS
    guided = True
    angle_deg: float | None
    best_deg: float
    _since_t: float
    _upright: Array | None

    def __init__(self) -> None:
        self._left = deque(MOVEMENTS)
        self._begin()

    @property
    def movement(self) -> str | None:
        return self._left[0] if self._left else None

    def step(self, frame: Frame) -> list[Event]:
        if not self._left:
            return []
        now_t, angle_deg = float(frame.t[-1]), self._measure(frame)
        self._since_t = min(self._since_t, now_t)
        if self.angle_deg is None and abs(angle_deg) < th.RANGE_START_DEG:
            self.angle_deg, self._upright = angle_deg, _trunk_up(frame)
        elif self.angle_deg is not None and not math.isnan(angle_deg):
            self.angle_deg = angle_deg
            self._hold(now_t, angle_deg, frame)
            if (
                self.best_deg >= th.RANGE_LEAST_DEG + th.RANGE_START_DEG / 2
                and angle_deg < th.RANGE_RETURN_SHARE * self.best_deg
            ):
                return self._next()
        return self._next() if now_t - self._since_t > th.RANGE_PATIENCE_S else []

    def finish(self) -> list[Event]:
        return self._next() if self._left else []

    def _begin(self) -> None:
        self.angle_deg = None
        self.best_deg = self._best_t = self._lean_deg = 0.0
        self._since_t = math.inf
        self._upright = None
        self._lately: deque[tuple[float, float]] = deque()

    def _next(self) -> list[Event]:
        event: RangeEvent = {
            "type": "range",
            "t": round(self._best_t, 2),
            "kind": self._left.popleft(),
            "deg": round(self.best_deg),
            "leaned": self._lean_deg > th.RANGE_LEAN_DEG,
        }
        was_tried = self.best_deg >= th.RANGE_LEAST_DEG
        self._begin()
        return [event] if was_tried else []

    def _measure(self, frame: Frame) -> float:
        upperarm, forearm = (
            float(rotation.elevation_deg(frame.tracks[s].q[-1])) for s in ("upperarm", "forearm")
        )
        if self._left[0] in MOVEMENTS[:2]:
            return upperarm
        if not th.RANGE_ELBOW_DEG[0] <= upperarm <= th.RANGE_ELBOW_DEG[1]:
            return math.nan
        # Past the vertical the forearm comes down again, but the upper arm's roll goes on.
        _, y, z = rotation.up_in_sensor(frame.tracks["upperarm"].q[-1]).tolist()
        outward_deg = forearm - 90.0 if z >= 0.0 else math.degrees(math.atan2(-y, z))
        return outward_deg if self._left[0] == "external_rotation" else -outward_deg

    def _hold(self, now_t: float, angle_deg: float, frame: Frame) -> None:
        self._lately.append((now_t, angle_deg))
        while len(self._lately) > 1 and self._lately[1][0] <= now_t - th.RANGE_HOLD_S:
            self._lately.popleft()
        if (held_deg := min(angle for _, angle in self._lately)) > self.best_deg:
            self.best_deg, self._best_t = held_deg, now_t
            if self._upright is not None and (up := _trunk_up(frame)) is not None:
                self._lean_deg = float(rotation.angle_between_deg(up, self._upright))


def _trunk_up(frame: Frame) -> Array | None:
    return rotation.up_in_sensor(frame.tracks["trunk"].q[-1]) if "trunk" in frame.tracks else None
