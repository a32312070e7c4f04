"""An unscented Kalman filter on the trunk and the upper arm, joined at the shoulder.

Gravity gives each sensor's tilt. The heading between them comes from the joint: whenever the
shoulder moves sideways, both sensors must agree on which way. In between, it is held by knowing
each gyro's bias and scale, by zero-velocity updates, and by what a shoulder cannot do.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from models.motion import rotation
from models.samples import Array
from models.shoulder import link as lk
from models.shoulder import thresholds as th
from models.shoulder.convention import shoulder_angles_deg
from models.shoulder.link import Link, Stride
from models.shoulder.unscented import Unscented

SEGMENTS = ("trunk", "upperarm")
TRUNK, ARM = slice(0, lk.SIZE), slice(lk.SIZE, 2 * lk.SIZE)
_TRUNK_HEADING, _ARM_HEADING = 2, lk.SIZE + 2
Miss = tuple[Callable[[Array], Array], Array]  # and how near zero it should be


@dataclass(frozen=True)
class Aids:
    """Each can be switched off, to see what it is worth."""

    bias: bool = True
    limits: bool = True
    zero_velocity: bool = True
    joint: bool = True


class Chain:
    def __init__(self, q: Mapping[str, Array], bias_dps: Mapping[str, Array], aids: Aids) -> None:
        self._aids = aids
        self.links = [Link(segment, q[segment], bias_dps[segment]) for segment in SEGMENTS]
        self._filter = Unscented(np.tile(lk.start_sd(aids.bias), 2))
        self.mounts = [np.array([1.0, 0.0, 0.0, 0.0])] * 2  # from each sensor to its segment
        self._activity_m2_s4 = 0.0
        self._slip_m = th.SLIP_RADIUS_M[1]
        self.restart(q)

    def restart(self, q: Mapping[str, Array]) -> None:
        """From these orientations, keeping what has been learned of the sensors."""
        for link, segment, rows in zip(self.links, SEGMENTS, (TRUNK, ARM), strict=True):
            link.q, link.state[lk.VELOCITY] = q[segment], 0.0
            moving = slice(rows.start, rows.start + lk.VELOCITY.stop)
            self._filter.forget(moving, lk.start_sd(True)[: lk.VELOCITY.stop])
        self.turn_arm(0.0, th.START_HEADING_DEG)

    def seed_bias(self, bias_dps: Mapping[str, Array]) -> None:
        for link, segment in zip(self.links, SEGMENTS, strict=True):
            link.state[lk.GYRO_BIAS] = np.radians(bias_dps[segment])

    def turn_arm(self, heading_deg: float, sd_deg: float) -> None:
        """About the vertical, to a heading that is then known this well."""
        arm, turn = self.links[1], rotation.about(rotation.Z, heading_deg)
        arm.q = rotation.multiply(turn, arm.q)
        arm.state[lk.VELOCITY] = rotation.rotate(turn, arm.state[lk.VELOCITY])
        # The tilt errors are in world axes, so they turn too.
        change = np.eye(2 * lk.SIZE)
        for start in (ARM.start, ARM.start + lk.VELOCITY.start):
            change[start : start + 3, start : start + 3] = rotation.matrix(turn)
        self._filter.covariance = change @ self._filter.covariance @ change.T
        self._filter.forget(slice(_ARM_HEADING, _ARM_HEADING + 1), np.radians([sd_deg]))
        self._filter.forget(slice(_TRUNK_HEADING, _TRUNK_HEADING + 1), np.zeros(1))

    def angles_deg(self, trunk_q: Array, upperarm_q: Array) -> Array:
        return shoulder_angles_deg(*map(rotation.multiply, (trunk_q, upperarm_q), self.mounts))

    def step(self, t: Array, readings: Mapping[str, Array]) -> Array:
        """The angles at each sample. The first sample is the last of the step before."""
        strides = [
            link.advance(t, readings[s]) for link, s in zip(self.links, SEGMENTS, strict=True)
        ]
        angles_deg = self.angles_deg(strides[0].q, strides[1].q)

        def move(errors: Array) -> Array:
            moved = np.hstack(
                [
                    lk.moved_errors(errors[:, TRUNK], strides[0]),
                    lk.moved_errors(errors[:, ARM], strides[1]),
                ]
            )
            # Nothing shows where north is, so the trunk's heading is the reference.
            moved[:, _ARM_HEADING] -= moved[:, _TRUNK_HEADING]
            moved[:, _TRUNK_HEADING] = 0.0
            return moved

        self._filter.predict(
            move, np.concatenate([lk.added_var(s, self._aids.bias) for s in strides])
        )
        misses = [
            self._joint(strides),
            self._staying(strides[0]),
            *self._stills(strides),
            *self._limits(angles_deg[-1]),
        ]
        error, deviations = self._filter.update(
            lambda errors: np.hstack([miss(errors) for miss, _ in misses]),
            np.concatenate([sd for _, sd in misses]),
        )
        for link, rows in zip(self.links, (TRUNK, ARM), strict=True):
            link.correct(error[rows])
        if np.abs(strides[1].rate[-1]).max() > 0.5:
            surprise = min(float(np.square(deviations[:3]).mean()), 9.0) - 1.0
            self._slip_m = float(
                np.clip(self._slip_m * (1 + th.SLIP_LEARNING * surprise), *th.SLIP_RADIUS_M[::2])
            )
        return angles_deg

    def _joint(self, strides: list[Stride]) -> Miss:
        trunk, arm = self.links

        def miss(errors: Array) -> Array:
            theirs = trunk.shoulder_velocity(errors[:, TRUNK], strides[0]) * self._aids.joint
            return arm.shoulder_velocity(errors[:, ARM], strides[1]) - theirs

        slip_m_s = self._slip_m * float(rotation.norm(strides[1].rate[-1]))
        unheld_m_s = 0.0 if self._aids.joint else self._trunk_speed_m_s
        return miss, np.full(3, np.hypot(th.JOINT_SPEED_M_S + unheld_m_s, slip_m_s))

    @property
    def _trunk_speed_m_s(self) -> float:
        return th.TRUNK_SPEED_M_S + th.TRUNK_SPEED_PER_M_S2 * self._activity_m2_s4**0.5

    def _staying(self, stride: Stride) -> Miss:
        fade = np.exp(-stride.seconds / th.ACTIVITY_MEMORY_S)
        self._activity_m2_s4 = max(fade * self._activity_m2_s4, stride.activity_m_s2**2)
        velocity = self.links[0].state[lk.VELOCITY]
        return lambda errors: velocity + errors[:, lk.VELOCITY], np.full(3, self._trunk_speed_m_s)

    def _stills(self, strides: list[Stride]) -> list[Miss]:
        misses: list[Miss] = []
        for stride, rows in zip(strides, (TRUNK, ARM), strict=True):
            if self._aids.zero_velocity and np.abs(stride.rate).max() < np.radians(th.STILL_DPS):
                mean = stride.rate.mean(axis=0)
                # A body that turns slowly also passes. The more it seems to, the less it counts.
                sd = (
                    np.radians(th.STILL_SD_DPS)
                    + rotation.norm(mean)
                    + stride.rate.std(axis=0).max()
                )
                misses.append((partial(_bias_miss, mean, rows), np.full(3, sd)))
        return misses

    def _limits(self, angles_deg: Array) -> list[Miss]:
        low = np.array([-np.inf, -th.MOST_EXTENSION_DEG, -np.inf, -th.MOST_ROTATION_DEG])
        high = np.array([np.inf, np.inf, np.inf, th.MOST_ROTATION_DEG])
        allowed_deg = np.clip(angles_deg, low, high)
        broken = allowed_deg != angles_deg
        if not (self._aids.limits and broken.any() and angles_deg[0] < th.LIMITS_UP_TO_DEG):
            return []

        def miss(errors: Array) -> Array:
            q = [
                link.orientations(errors[:, rows])
                for link, rows in zip(self.links, (TRUNK, ARM), strict=True)
            ]
            return ((self.angles_deg(*q) - allowed_deg + 180.0) % 360.0 - 180.0)[:, broken]

        return [(miss, np.full(broken.sum(), th.LIMIT_SD_DEG))]


def _bias_miss(rate: Array, rows: slice, errors: Array) -> Array:
    return rate - errors[:, rows][:, lk.GYRO_BIAS]
