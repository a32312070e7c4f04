"""Integrates gyro and accelerometer samples, for several sensors and frames at once.

This is the hottest code there is. A frame is so short that numpy's cost per call outweighs its
cost per sample, so each call serves all the samples to hand. Arrays are laid out as (axis, sensor,
sample), in which a vector's parts are whole blocks of memory.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from models.motion import rotation
from models.samples import Array

RAD = math.pi / 180.0
Vector = tuple[float, float, float]
Quaternion = tuple[float, float, float, float]

# As arrays, since numpy takes as long to convert a float as to multiply by it.
_RAD, _SIXTH, _QUARTER = np.array(RAD), np.array(1 / 6), np.array(1 / 4)
_YZX = np.array([1, 2, 0])


class Attitude:
    """Where one sensor's integration stands."""

    t: float = -math.inf
    q: Quaternion = (1.0, 0.0, 0.0, 0.0)
    rate_rad_s: Vector = (0.0, 0.0, 0.0)  # less the bias
    bias_rad_s: Vector = (0.0, 0.0, 0.0)


@dataclass(eq=False, repr=False)
class Increment:
    """What one sensor did in one frame, in a world that no correction has turned since."""

    start_q: Quaternion
    path: Array  # the orientation at each sample
    end_q: Quaternion
    end_t: float
    end_rate_rad_s: Vector
    mean_reading: list[float]
    force_g: Vector  # the mean, in the world
    force_g2: float  # its mean square
    rate_rad_s: float  # RMS
    fastest_rad_s: float
    roughness_rad2: float  # the summed squares of the change in turn between samples


def integrate(
    attitudes: Sequence[Attitude], t: Array, readings: Array, stops: Sequence[int]
) -> list[list[Increment]]:
    """For each frame and sensor, onward from attitudes that share one `t`.

    `readings` is (sensor, sample, channel), and each frame ends before one of `stops`.
    """
    step_s = t.copy()
    step_s[0] -= attitudes[0].t
    step_s[1:] -= t[:-1]
    # Whatever is averaged over a frame goes in here, to be summed in one call.
    series = np.empty((18, len(attitudes), len(t)))
    series[:6] = readings.transpose(2, 0, 1)
    known = np.array([[a.bias_rad_s + a.rate_rad_s for a in attitudes]]).T
    accel_g, rate = series[:3], series[3:6] * _RAD - known[:3]
    before = np.concatenate((known[3:], rate[:, :, :-1]), axis=2)
    change = (rate - before) * step_s

    # Half of each turn: the trapezoid rule, plus the coning term for an axis that moves.
    half_rad = (before + rate + _cross(before, change) * _SIXTH) * (step_s * _QUARTER)
    paths = rotation.chains([a.q for a in attitudes], half_rad.reshape(3, -1))

    q = paths.transpose(2, 0, 1).copy()
    twice = _cross(axis := q[1:], accel_g + accel_g)
    np.add(accel_g + q[0] * twice, _cross(axis, twice), series[6:9])
    np.square(accel_g, series[9:12])
    np.square(change, series[12:15])
    x2, y2, z2 = np.square(rate, series[15:])

    starts = [0, *stops[:-1]]
    indices = np.array(starts)
    sums = np.add.reduceat(series, indices, 2).T.tolist()
    fastest2 = np.maximum.reduceat(x2 + y2 + z2, indices, 1).T.tolist()
    frames, start_qs = [], [a.q for a in attitudes]
    for start, stop, frame_sums, frame_fastest2 in zip(starts, stops, sums, fastest2, strict=True):
        increments, k, end_t = [], 1.0 / (stop - start), t.item(stop - 1)
        end_qs, end_rates = paths[:, stop - 1].tolist(), rate[:, :, stop - 1].T.tolist()
        for n, own in enumerate(frame_sums):
            ax, ay, az, gx, gy, gz, fx, fy, fz, ax2, ay2, az2, dx2, dy2, dz2, rx2, ry2, rz2 = own
            increment = Increment(
                start_qs[n],
                paths[n, start:stop],
                tuple(end_qs[n]),
                end_t,
                tuple(end_rates[n]),
                [k * ax, k * ay, k * az, k * gx, k * gy, k * gz],
                (k * fx, k * fy, k * fz),
                k * (ax2 + ay2 + az2),
                math.sqrt(k * (rx2 + ry2 + rz2)),
                math.sqrt(frame_fastest2[n]),
                dx2 + dy2 + dz2,
            )
            increments.append(increment)
            start_qs[n] = increment.end_q
        frames.append(increments)
    return frames


def rebase(frame: Increment, start_q: Quaternion) -> None:
    """Turn its world, so that it starts from an orientation that has been corrected since."""
    (a, b, c, d), (e, f, g, h) = start_q, frame.start_q
    w, x = a * e + b * f + c * g + d * h, b * e - a * f + d * g - c * h
    y, z = c * e - a * g + b * h - d * f, d * e - a * h + c * f - b * g
    frame.path = rotation.multiply(np.array((w, x, y, z)), frame.path)
    frame.start_q, frame.end_q = start_q, tuple(frame.path[-1].tolist())
    frame.force_g = rotated((w, x, y, z), frame.force_g)


def rotated(q: Quaternion, v: Vector) -> Vector:
    (w, x, y, z), (vx, vy, vz) = q, v
    tx, ty, tz = 2.0 * (y * vz - z * vy), 2.0 * (z * vx - x * vz), 2.0 * (x * vy - y * vx)
    return (
        vx + w * tx + y * tz - z * ty,
        vy + w * ty + z * tx - x * tz,
        vz + w * tz + x * ty - y * tx,
    )


def _cross(a: Array, b: Array) -> Array:
    return (a * b.take(_YZX, 0) - a.take(_YZX, 0) * b).take(_YZX, 0)
