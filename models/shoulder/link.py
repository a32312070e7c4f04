"""One sensor's part of the chain: what is believed of it, and how a step's samples move that."""

from dataclasses import dataclass

import numpy as np

from models.motion import rotation
from models.samples import GRAVITY_M_S2, Array
from models.shoulder import thresholds as th

# The error state. The turn is in world axes; units are radians, metres, seconds and g.
TURN, VELOCITY, GYRO_BIAS, GYRO_SCALE, ACCEL_BIAS, ACCEL_SCALE, LEVER = (
    slice(n, n + 3) for n in range(0, 21, 3)
)
SIZE = 21


@dataclass(frozen=True)
class Stride:
    """A step's samples integrated once, and how the result changes with each calibration error."""

    q: Array  # at each sample
    rate: Array  # rad/s, at each sample
    seconds: float
    push_m_s: Array  # the velocity that the accelerometer adds, gravity's share included
    axes_s: Array  # the sensor's axes in the world, summed over time...
    axes_turn: Array  # ...and weighted by each one's rate...
    axes_push: Array  # ...or force
    activity_m_s2: float
    roughness_rad2: float


class Link:
    def __init__(self, segment: str, q: Array, bias_dps: Array) -> None:
        self.q = q
        self.state = np.zeros(SIZE)  # TURN stays zero: it lives in `q`
        self.state[GYRO_BIAS] = np.radians(bias_dps)
        self.state[LEVER] = th.TO_SHOULDER_M[segment]

    def correct(self, error: Array) -> None:
        q = rotation.multiply(rotation.from_rotvec(error[TURN]), self.q)
        self.q = q / np.sqrt(q @ q)
        self.state[TURN.stop :] += error[TURN.stop :]

    def force_g(self, accel_g: Array) -> Array:
        return (accel_g - self.state[ACCEL_BIAS]) * (1.0 - self.state[ACCEL_SCALE])

    def advance(self, t: Array, readings: Array) -> Stride:
        """The first sample is the last of the step before."""
        rate = (np.radians(readings[:, 3:]) - self.state[GYRO_BIAS]) * (
            1.0 - self.state[GYRO_SCALE]
        )
        force = self.force_g(readings[:, :3]) * GRAVITY_M_S2
        dt = np.diff(t)[:, None]
        change = np.diff(rate, axis=0)
        turns = rotation.steps_rad(t, rate)
        if len(dt) > 1:  # the trapezoid rule's error, from how the rate's slope changes
            turns -= np.gradient(change, axis=0) * dt / 12
        q = rotation.chain(self.q, turns)
        weights = (np.append(dt, 0.0) + np.append(0.0, dt)) / 2
        axes = rotation.matrix(q) * weights[:, None, None]
        axes_push, seconds = (axes * force[:, None, :]).sum(axis=0), float(t[-1] - t[0])
        push = axes_push.sum(axis=1)
        gained = push - rotation.Z * GRAVITY_M_S2 * seconds
        self.q = q[-1]
        self.state[VELOCITY] += gained
        activity = np.square(force).sum(axis=1) @ weights / seconds - GRAVITY_M_S2 * (
            2 * push[2] / seconds - GRAVITY_M_S2
        )
        return Stride(
            q,
            rate,
            seconds,
            push,
            axes.sum(axis=0),
            (axes * rate[:, None, :]).sum(axis=0),
            axes_push,
            float(np.sqrt(max(activity, 0.0))),
            float(np.square(change * dt).sum()),
        )

    def shoulder_velocity(self, errors: Array, stride: Stride) -> Array:
        """For each row of errors: the sensor's own velocity, and its swing about the shoulder."""
        rate = stride.rate[-1] * (1.0 - errors[:, GYRO_SCALE]) - errors[:, GYRO_BIAS]
        swing = (
            rotation.cross(rate, self.state[LEVER] + errors[:, LEVER]) @ rotation.matrix(self.q).T
        )
        return self.state[VELOCITY] + errors[:, VELOCITY] + _turned(errors[:, TURN], swing)

    def orientations(self, errors: Array) -> Array:
        return rotation.multiply(rotation.from_rotvec(errors[:, TURN]), self.q)


def moved_errors(errors: Array, stride: Stride) -> Array:
    """What each row of errors has become by the end of the step."""
    moved = errors.copy()
    moved[:, TURN] -= (
        errors[:, GYRO_BIAS] @ stride.axes_s.T + errors[:, GYRO_SCALE] @ stride.axes_turn.T
    )
    push = (
        stride.push_m_s
        - errors[:, ACCEL_BIAS] @ stride.axes_s.T * GRAVITY_M_S2
        - errors[:, ACCEL_SCALE] @ stride.axes_push.T
    )
    moved[:, VELOCITY] += _turned((errors[:, TURN] + moved[:, TURN]) / 2, push) - stride.push_m_s
    return moved


def start_sd(model_bias: bool) -> Array:
    sd = np.repeat(
        [
            np.radians(th.START_TILT_DEG),
            th.START_VELOCITY_M_S,
            np.radians(th.START_GYRO_BIAS_DPS),
            th.START_SCALE,
            th.START_ACCEL_BIAS_G,
            th.START_SCALE,
            th.START_LEVER_M,
        ],
        3,
    )
    sd[GYRO_BIAS.start : LEVER.start] *= model_bias
    return sd


def added_var(stride: Stride, model_bias: bool) -> Array:
    rate_dps = np.degrees(np.sqrt(np.square(stride.rate).sum(axis=1).mean()))
    var = np.zeros(SIZE)
    var[TURN] = np.radians(np.hypot(th.TURN_WALK_DEG, th.TURN_WALK_PER_RATE * rate_dps)) ** 2
    var[VELOCITY] = (
        np.hypot(th.VELOCITY_WALK_M_S, th.VELOCITY_WALK_PER_M_S2 * stride.activity_m_s2) ** 2
    )
    var[GYRO_BIAS] = np.radians(th.GYRO_BIAS_WALK_DPS) ** 2 * model_bias
    var[ACCEL_BIAS] = th.ACCEL_BIAS_WALK_G**2 * model_bias
    var *= stride.seconds
    var[TURN] += th.COARSE_STEP_ERROR**2 * stride.roughness_rad2
    return var


def _turned(turn_rad: Array, vectors: Array) -> Array:
    """To second order, which is ample for errors of a few degrees."""
    once = rotation.cross(turn_rad, vectors)
    return vectors + once + rotation.cross(turn_rad, once) / 2
