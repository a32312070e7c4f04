"""One sensor's part of the chain: what is believed of it, and how its samples move that.

Many steps are integrated at once, with the calibration that was believed before the first. What
the filter learns meanwhile is small, and enters through each step's derivatives.
"""

from dataclasses import dataclass

import numpy as np

from models.motion import rotation
from models.samples import GRAVITY_M_S2, Array, Indices
from models.shoulder import thresholds as th

# The state, in radians, metres, seconds and g. TURN, in world axes, takes the integrated
# orientation to the true one. LEVER leads from the sensor to the shoulder, in its own axes.
TURN, VELOCITY, GYRO_BIAS, GYRO_SCALE, ACCEL_BIAS, ACCEL_SCALE, LEVER = (
    slice(n, n + 3) for n in range(0, 21, 3)
)
SIZE = 21
# The vectors of a step that are linear in the state. All but the last are in world axes.
_END_TURN, _MID_TURN, _END_LEVER, _PUSH, _END_RATE, _UNTURNED, _MEAN_RATE = range(7)
_EYE = np.eye(3)
_CROSS_LEFT, _CROSS_RIGHT = np.array([1, 2, 0, 2, 0, 1]), np.array([2, 0, 1, 1, 2, 0])


@dataclass(frozen=True)
class Strides:
    """A sensor's samples integrated. All but `q` have one row for each step."""

    q: Array  # at each sample
    slopes: Array  # the linear vectors are `slopes @ state + offsets`
    offsets: Array
    added_var: Array
    still_var: Array  # how near zero the mean rate should be; vast unless the sensor is still
    activity_m_s2: Array
    last_rate_rad_s: Array


def start_state(segment: str) -> Array:
    state = np.zeros(SIZE)
    state[LEVER] = th.TO_SHOULDER_M[segment]
    return state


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


def force_g(state: Array, accel_g: Array) -> Array:
    return (accel_g - state[ACCEL_BIAS]) * (1.0 - state[ACCEL_SCALE])


def integrate(start_q: Array, state: Array, t: Array, readings: Array, edges: Indices) -> Strides:
    """Step n leads from sample `edges[n]` to sample `edges[n + 1]`."""
    starts, ends = edges[:-1], edges[1:]
    readings = np.asfortranarray(readings)  # numpy is quick along the long axis only
    rate = (np.radians(readings[:, 3:]) - state[GYRO_BIAS]) * (1.0 - state[GYRO_SCALE])
    force = force_g(state, readings[:, :3]) * GRAVITY_M_S2
    dt, change = (t[1:] - t[:-1])[:, None], rate[1:] - rate[:-1]
    turns = rotation.steps_rad(t, rate)
    if len(dt) > 1:  # the trapezoid rule's error, from how the rate's slope changes
        turns -= np.gradient(change, axis=0) * (dt / 12)
    q = rotation.chain(start_q, turns)
    axes, seconds = np.asfortranarray(rotation.matrix(q)), t[ends] - t[starts]

    def over_steps(values: Array) -> Array:
        """Integrals by the trapezoid rule."""
        areas = (values[1:] + values[:-1]).T * dt.T
        return 0.5 * np.add.reduceat(areas, starts, axis=-1).T

    axes_s, axes_turn = over_steps(axes), over_steps(axes * rate[:, None])
    axes_push = over_steps(axes * force[:, None])
    push = axes_push.sum(axis=2)
    mean_rate, mean_rate2 = (over_steps(each) / seconds[:, None] for each in (rate, rate * rate))
    force2 = over_steps(force * force).sum(axis=1) / seconds
    activity2 = np.maximum(force2 - GRAVITY_M_S2 * (2 * push[:, 2] / seconds - GRAVITY_M_S2), 0.0)

    slopes = np.zeros((len(ends), _MEAN_RATE + 1, 3, SIZE))
    slopes[:, _END_TURN, :, GYRO_BIAS], slopes[:, _END_TURN, :, GYRO_SCALE] = -axes_s, -axes_turn
    slopes[:, _MID_TURN] = slopes[:, _END_TURN] / 2
    slopes[:, _END_TURN, :, TURN] = slopes[:, _MID_TURN, :, TURN] = _EYE
    slopes[:, _END_LEVER, :, LEVER] = end_axes = axes[ends]
    slopes[:, _PUSH, :, ACCEL_BIAS] = -GRAVITY_M_S2 * axes_s
    slopes[:, _PUSH, :, ACCEL_SCALE] = -axes_push
    slopes[:, _END_RATE, :, GYRO_BIAS] = -end_axes
    slopes[:, _END_RATE, :, GYRO_SCALE] = -end_axes * rate[ends, None]
    slopes[:, _UNTURNED, :, VELOCITY] = _EYE
    slopes[:, _MEAN_RATE, :, GYRO_BIAS] = -_EYE
    calibration = slice(GYRO_BIAS.start, LEVER.start)
    offsets = -slopes[..., calibration] @ state[calibration]
    offsets[:, _PUSH] += push
    offsets[:, _END_RATE] += (end_axes * rate[ends, None]).sum(axis=2)
    offsets[:, _UNTURNED, 2] = -GRAVITY_M_S2 * seconds
    offsets[:, _MEAN_RATE] += mean_rate

    roughness_rad2 = np.add.reduceat(np.square(change * dt).sum(axis=1), starts)
    fastest = np.abs(rate).max(axis=1)
    fastest = np.maximum(np.maximum.reduceat(fastest[1:], starts), fastest[starts])
    return Strides(
        q,
        slopes.reshape(len(ends), -1, SIZE),
        offsets.reshape(len(ends), -1, 1),
        _added_var(seconds, mean_rate2.sum(axis=1), activity2, roughness_rad2),
        _still_var(fastest, mean_rate, mean_rate2),
        np.sqrt(activity2),
        rate[ends],
    )


def move(points: Array, slopes: Array, offsets: Array) -> tuple[Array, Array]:
    """Takes sigma points through one step, in place. The axes are sensor, state and point.

    Returns the velocity of the shoulder's centre, and the mean rate, as each point has them.
    """
    vectors = (slopes @ points + offsets).reshape(len(points), _MEAN_RATE + 1, 3, -1)
    # The lever gives way to the swing about the shoulder, so that one call turns it and the push.
    vectors[:, _END_LEVER] = _cross(vectors[:, _END_RATE], vectors[:, _END_LEVER])
    turned = _turned(vectors[:, _END_TURN : _MID_TURN + 1], vectors[:, _END_LEVER : _PUSH + 1])
    points[:, TURN] = vectors[:, _END_TURN]
    points[:, VELOCITY] = velocity = vectors[:, _UNTURNED] + turned[:, 1]
    return velocity + turned[:, 0], vectors[:, _MEAN_RATE]


def _added_var(
    seconds: Array, rate2_rad2_s2: Array, activity2_m2_s4: Array, roughness_rad2: Array
) -> Array:
    var = np.zeros((SIZE, len(seconds)))
    var[TURN] = np.radians(th.TURN_WALK_DEG) ** 2 + th.TURN_WALK_PER_RATE**2 * rate2_rad2_s2
    var[VELOCITY] = th.VELOCITY_WALK_M_S**2 + th.VELOCITY_WALK_PER_M_S2**2 * activity2_m2_s4
    var[GYRO_BIAS] = np.radians(th.GYRO_BIAS_WALK_DPS) ** 2
    var[ACCEL_BIAS] = th.ACCEL_BIAS_WALK_G**2
    var *= seconds
    var[TURN] += th.COARSE_STEP_ERROR**2 * roughness_rad2
    return var.T


def _still_var(fastest_rad_s: Array, mean_rad_s: Array, mean_square: Array) -> Array:
    # A body that turns slowly also passes. The more it seems to, the less it counts.
    spread = np.sqrt(np.abs(mean_square - mean_rad_s**2).max(axis=1))
    sd = np.radians(th.STILL_SD_DPS) + rotation.norm(mean_rad_s) + spread
    return np.where(fastest_rad_s < np.radians(th.STILL_DPS), sd**2, th.UNOBSERVED_VAR)


def _cross(a: Array, b: Array) -> Array:
    """Of vectors that run down the last axis but one."""
    products = a.take(_CROSS_LEFT, -2) * b.take(_CROSS_RIGHT, -2)
    return products[..., :3, :] - products[..., 3:, :]


def _turned(turn_rad: Array, vectors: Array) -> Array:
    """To second order, which is ample for errors of a few degrees."""
    return vectors + _cross(turn_rad, vectors + 0.5 * _cross(turn_rad, vectors))
