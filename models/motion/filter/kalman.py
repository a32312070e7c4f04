"""A Kalman filter for one sensor's orientation and gyro bias, without a magnetometer.

Treating each accelerometer sample as gravity fails in a swing of many g. This filter
integrates acceleration in the world frame instead, and observes that level velocity stays
near zero: a tilt error leaks gravity into the velocity, where it keeps growing, while a
swing gives back what it took. Heading has no reference and drifts with the leftover bias.

Samples are integrated ahead of the filter, with a bias that follows its estimate only in steps.
What that leaves over is taken out once a frame.

The error state is tilt about world x and y (rad), level velocity (m/s), gyro bias (rad/s).
"""

import math

import numpy as np

from models.motion import rotation
from models.motion import thresholds as th
from models.motion.filter.rest import RestDetector
from models.motion.filter.strapdown import (
    RAD,
    Attitude,
    Increment,
    Quaternion,
    Vector,
    rebase,
    rotated,
)
from models.samples import GRAVITY_M_S2, Array

VELOCITY, BIAS = slice(2, 4), slice(4, 7)  # in the error state, after the two of tilt
BIAS_DIAGONAL = slice(32, None, 8)  # of the flat 7 x 7 covariance
SYMMETRIC_EVERY_FRAMES = 16  # rounding takes minutes to make the covariance lopsided

_TILT_WALK = (th.TILT_WALK_DEG_PER_RTS * RAD) ** 2
_BIAS_STEP_RAD_S = th.BIAS_STEP_DPS * RAD
_BIAS_WALK = (th.BIAS_WALK_DPS_PER_RTS * RAD) ** 2
_COARSE_STEP = th.COARSE_STEP_ERROR**2
_VELOCITY_NOISE = th.VELOCITY_SD_M_S**2
_VELOCITY_NOISE_PER_G2 = (th.VELOCITY_SD_PER_M_S2 * GRAVITY_M_S2) ** 2
_REST_BIAS_NOISE = (th.REST_BIAS_SD_DPS * RAD) ** 2 * np.eye(3)


class OrientationFilter:
    """For each frame: `begin`, then `strapdown.integrate` its `attitude`, then `update`."""

    def __init__(self) -> None:
        self.attitude = Attitude()
        self._bias: Vector = (0.0, 0.0, 0.0)
        self._velocity = (0.0, 0.0)
        self._covariance = np.diag([0.0] * 4 + [(th.START_BIAS_SD_DPS * RAD) ** 2] * 3)
        self._transition, self._process_noise = np.eye(7), np.zeros((7, 7))
        self._owed_rad: Vector = (0.0, 0.0, 0.0)  # a frame's small corrections, made as one
        self._velocity_weights, self._velocity_surprise = np.zeros((2, 2)), np.zeros(2)
        self._frames = 0
        self._activity = 0.0  # recent mean square of linear acceleration, g^2
        self._rest, self.at_rest = RestDetector(), False
        self._bias_seen = False
        self._since_clip_s = math.inf
        self._lose_tilt()

    @property
    def bias_dps(self) -> Array:
        x, y, z = self._bias
        return np.array((x / RAD, y / RAD, z / RAD))

    @property
    def tilt_sd_deg(self) -> float:
        return math.sqrt((self._covariance.item(0, 0) + self._covariance.item(1, 1)) / 2) / RAD

    def begin(self, first_t: float, readings: Array) -> bool:
        """Whether what was integrated ahead still holds. After a gap it begins afresh."""
        attitude = self.attitude
        if stepped := math.dist(self._bias, attitude.bias_rad_s) > _BIAS_STEP_RAD_S:
            attitude.bias_rad_s = self._bias
        if first_t - attitude.t <= th.GAP_S:
            return not stepped
        (ax, ay, az, gx, gy, gz), (bx, by, bz) = readings[0].tolist(), attitude.bias_rad_s
        attitude.t, attitude.rate_rad_s = first_t, (gx * RAD - bx, gy * RAD - by, gz * RAD - bz)
        self._level(*rotated(attitude.q, (ax, ay, az)))
        self._rest, self.at_rest = RestDetector(), False
        self._lose_tilt()
        return False

    def update(self, frame: Increment, readings: Array, clipped: bool) -> None:
        """It brings `frame` into its own world first."""
        attitude = self.attitude
        if frame.start_q is not attitude.q:
            rebase(frame, attitude.q)
        span_s, (fx, fy, fz) = frame.end_t - attitude.t, frame.force_g
        attitude.t, attitude.q, attitude.rate_rad_s = frame.end_t, frame.end_q, frame.end_rate_rad_s
        if span_s <= 0.0:
            return
        # A bias error turns the world about wherever the sensor's axes pointed in mid-frame.
        middle_q = _between(frame.start_q, frame.end_q)
        (x, y, z), (bx, by, bz) = attitude.bias_rad_s, self._bias
        left_over_rad = (x - bx) * span_s, (y - by) * span_s, (z - bz) * span_s
        self._owed_rad = rotated(middle_q, left_over_rad)
        self._rest.update(frame, readings, span_s)
        self.at_rest = self._rest.still_s >= th.REST_S
        self._since_clip_s = 0.0 if clipped else self._since_clip_s + span_s
        if clipped:
            self._lose_tilt()
        elif self._lost_s is not None:
            self._relevel(frame, span_s)
        else:
            # Rising at once but falling slowly: a swing's velocity outlasts its acceleration.
            linear_g2 = max(frame.force_g2 - 2.0 * fz + 1.0, 0.0)
            fade = math.exp(-span_s / th.ACTIVITY_MEMORY_S)
            self._activity = fade * self._activity + (1.0 - fade) * linear_g2
            self._predict(frame, middle_q, span_s)
            self._observe_velocity(span_s)
        if self.at_rest:
            self._observe_bias(frame.mean_reading[3:])
            # A swing can leave the filter sure of a wrong tilt. At rest there is no arguing.
            if self._lost_s is None and math.hypot(fx, fy) > th.REST_MISS_G:
                self._lose_tilt()
        self._turn_world(*self._owed_rad)
        self._frames += 1
        if self._frames % SYMMETRIC_EVERY_FRAMES == 0:
            self._covariance = 0.5 * (self._covariance + self._covariance.T)

    def _predict(self, frame: Increment, middle_q: Quaternion, span_s: float) -> None:
        (fx, fy, fz), (w, x, y, z) = frame.force_g, middle_q
        gain, k = GRAVITY_M_S2 * span_s, -2.0 * span_s
        self._velocity = (self._velocity[0] + fx * gain, self._velocity[1] + fy * gain)
        f, noise = self._transition, self._process_noise
        f[0, 4] = -span_s - k * (y * y + z * z)
        f[0, 5], f[0, 6] = k * (x * y - w * z), k * (x * z + w * y)
        f[1, 4], f[1, 6] = k * (x * y + w * z), k * (y * z - w * x)
        f[1, 5] = -span_s - k * (x * x + z * z)
        f[2, 1], f[3, 0] = gain * fz, -gain * fz
        walk = th.TILT_WALK_PER_RATE * frame.rate_rad_s
        tilt = (_TILT_WALK + walk * walk) * span_s + _COARSE_STEP * frame.roughness_rad2
        noise[0, 0] = noise[1, 1] = tilt
        noise[4, 4] = noise[5, 5] = noise[6, 6] = _BIAS_WALK * span_s
        self._covariance = f.dot(self._covariance).dot(f.T) + noise

    def _observe_velocity(self, span_s: float) -> None:
        noise = (_VELOCITY_NOISE + _VELOCITY_NOISE_PER_G2 * self._activity) * th.FRAME_S / span_s
        before, bias = self._covariance, self._bias
        a, b, d = before.item(2, 2) + noise, before.item(2, 3), before.item(3, 3) + noise
        weights, size = self._velocity_weights, a * d - b * b
        weights[0, 0], weights[1, 1] = d / size, a / size
        weights[0, 1] = weights[1, 0] = -b / size
        surprise = self._velocity_surprise
        surprise[0], surprise[1] = -self._velocity[0], -self._velocity[1]
        self._correct(before[VELOCITY], weights, surprise)
        if self._since_clip_s < th.BIAS_AFTER_CLIP_S and self._activity > th.BIAS_ACTIVITY_G**2:
            # A fielder's velocity does not stay near zero, and the bias would take the blame.
            self._bias, self._covariance[BIAS, BIAS] = bias, before[BIAS, BIAS]

    def _observe_bias(self, gyro_dps: list[float]) -> None:
        if max(map(abs, gyro_dps)) > th.MAX_BIAS_DPS:
            return
        (gx, gy, gz), (bx, by, bz) = gyro_dps, self._bias
        surprise = np.array((gx * RAD - bx, gy * RAD - by, gz * RAD - bz))
        seen = self._covariance[BIAS]
        weights = np.linalg.inv(seen[:, BIAS] + _REST_BIAS_NOISE).astype(float)
        if self._bias_seen and weights.dot(surprise).dot(surprise) > th.REST_GATE_SD**2:
            # If the stillness lasts, it is the bias that moved: open the gate by degrees.
            self._covariance.flat[BIAS_DIAGONAL] += (th.REST_DOUBT_DPS * RAD) ** 2
            return
        self._bias_seen = True
        self._correct(seen, weights, surprise)

    def _correct(self, seen: Array, weights: Array, surprise: Array) -> None:
        """`seen` is the covariance's rows for what was measured, and `weights` the inverse of
        the surprise's covariance."""
        gain = seen.T.dot(weights)
        self._covariance = self._covariance - gain.dot(seen)
        tilt_x, tilt_y, vx, vy, bx, by, bz = gain.dot(surprise).tolist()
        x, y, z = self._owed_rad
        self._owed_rad = x + tilt_x, y + tilt_y, z
        self._velocity = (self._velocity[0] + vx, self._velocity[1] + vy)
        self._bias = (self._bias[0] + bx, self._bias[1] + by, self._bias[2] + bz)

    def _turn_world(self, x_rad: float, y_rad: float, z_rad: float) -> None:
        angle = math.hypot(x_rad, y_rad, z_rad)
        k = math.sin(angle / 2.0) / angle if angle else 0.0
        a, b, c, d = math.cos(angle / 2.0), x_rad * k, y_rad * k, z_rad * k
        w, x, y, z = self.attitude.q
        w, x, y, z = (
            a * w - b * x - c * y - d * z,
            a * x + b * w + c * z - d * y,
            a * y + c * w + d * x - b * z,
            a * z + d * w + b * y - c * x,
        )
        length = math.hypot(w, x, y, z)
        self.attitude.q = (w / length, x / length, y / length, z / length)

    def _level(self, up_x: float, up_y: float, up_z: float) -> None:
        self._turn_world(*rotation.levelling_rotvec((up_x, up_y, up_z)).tolist())

    def _lose_tilt(self) -> None:
        self._lost_s: float | None = 0.0
        self._calm_s = 0.0
        self._velocity = (0.0, 0.0)
        self._covariance[:4] = self._covariance[:, :4] = 0.0
        self._covariance[0, 0] = self._covariance[1, 1] = (th.START_TILT_SD_DEG * RAD) ** 2
        self._covariance[2, 2] = self._covariance[3, 3] = th.START_VELOCITY_SD_M_S**2

    def _relevel(self, frame: Increment, span_s: float) -> None:
        """Point up along a running mean of the force. Errors here are too large to linearise."""
        assert self._lost_s is not None
        unrest = (frame.rate_rad_s / (th.CALM_RATE_DPS * RAD)) ** 2
        unrest += ((math.sqrt(frame.force_g2) - 1.0) / th.CALM_ACCEL_G) ** 2
        calm_s, (fx, fy, fz) = span_s / (1.0 + unrest) ** 2, frame.force_g
        self._level(fx * calm_s, fy * calm_s, fz * calm_s + self._calm_s + th.RELEVEL_PRIOR_S)
        self._calm_s += calm_s
        self._lost_s += span_s
        if self._calm_s >= th.RELEVEL_CALM_S or self._lost_s >= th.RELEVEL_LONGEST_S:
            self._activity, self._lost_s = 0.0, None
            if self._calm_s < th.RELEVEL_CALM_S:
                # Owning up to a poor start keeps its error out of the bias.
                tilt, velocity = th.UNSETTLED_TILT_SD_DEG * RAD, th.UNSETTLED_VELOCITY_SD_M_S
                self._covariance.flat[:25:8] = tilt**2, tilt**2, velocity**2, velocity**2
                self._activity = th.UNSETTLED_G**2


def _between(p: Quaternion, q: Quaternion) -> Quaternion:
    w, x, y, z = p[0] + q[0], p[1] + q[1], p[2] + q[2], p[3] + q[3]
    length = math.hypot(w, x, y, z) + 1e-12
    return w / length, x / length, y / length, z / length
