"""Rotations on arrays. Quaternions are (w, x, y, z) and take sensor axes to the world's, z up."""

import math
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from models.samples import Array

X, Y, Z = np.eye(3)
_TINY = np.array(1e-100)  # which spares a turn of nothing its division by zero

Angle = TypeVar("Angle", float, Array)


def multiply(p: Array, q: Array) -> Array:
    # By a single rotation, it is one product with a matrix.
    if q.ndim == 1:
        w, x, y, z = q.tolist()
        return p @ np.array([[w, x, y, z], [-x, w, -z, y], [-y, z, w, -x], [-z, -y, x, w]])
    if p.ndim == 1:
        w, x, y, z = p.tolist()
        return q @ np.array([[w, x, y, z], [-x, w, z, -y], [-y, -z, w, x], [-z, y, -x, w]])
    pw, px, py, pz = p.T
    qw, qx, qy, qz = q.T
    return np.array(
        [
            pw * qw - px * qx - py * qy - pz * qz,
            pw * qx + px * qw + py * qz - pz * qy,
            pw * qy - px * qz + py * qw + pz * qx,
            pw * qz + px * qy - py * qx + pz * qw,
        ]
    ).T


def inverse(q: Array) -> Array:
    return q * np.array([1.0, -1.0, -1.0, -1.0])


def norm(v: Array) -> Array:
    length: Array = np.sqrt(np.einsum("...i,...i", v, v))
    return length


def cross(a: Array, b: Array) -> Array:
    """As numpy's, without its large fixed cost."""
    ax, ay, az = a.T
    bx, by, bz = b.T
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx]).T


def rotate(q: Array, v: Array) -> Array:
    twice = 2.0 * cross(q[..., 1:], v)
    return v + q[..., :1] * twice + cross(q[..., 1:], twice)


def from_rotvec(rotvec_rad: Array) -> Array:
    angle = norm(rotvec_rad)[..., None] + _TINY
    half = 0.5 * angle
    return np.concatenate([np.cos(half), np.sin(half) / angle * rotvec_rad], axis=-1)


def to_rotvec(q: Array) -> Array:
    q = np.where(q[..., :1] < 0, -q, q)
    half = np.arctan2(norm(q[..., 1:]), q[..., 0])[..., None]
    rotvec: Array = 2.0 * q[..., 1:] / np.sinc(half / np.pi)
    return rotvec


def about(axis: Array, angle_deg: Array | float) -> Array:
    return from_rotvec(np.radians(angle_deg)[..., None] * axis)


def matrix(q: Array) -> Array:
    """Rotation matrices; column k is the sensor's axis k in the world."""
    w, x, y, z = q.T
    x2, y2, z2 = x + x, y + y, z + z
    xx, yy, zz, xy, xz, yz = x * x2, y * y2, z * z2, x * y2, x * z2, y * z2
    wx, wy, wz = w * x2, w * y2, w * z2
    columns = [
        [1.0 - (yy + zz), xy + wz, xz - wy],
        [xy - wz, 1.0 - (xx + zz), yz + wx],
        [xz + wy, yz - wx, 1.0 - (xx + yy)],
    ]
    return np.array(columns).T


def along(q: Array) -> Array:
    """A sensor's x axis in the world."""
    w, x, y, z = q.T
    axis: Array = 2.0 * np.array([0.5 - (y * y + z * z), x * y + w * z, x * z - w * y]).T
    return axis


def up_in_sensor(q: Array) -> Array:
    """The world's up in sensor axes: what a still accelerometer reads."""
    w, x, y, z = q.T
    up: Array = 2.0 * np.array([x * z - w * y, y * z + w * x, 0.5 - (x * x + y * y)]).T
    return up


def elevation_deg(q: Array) -> Array:
    """A segment's angle against gravity: 0 hanging, 90 level, 180 straight up."""
    w, x, y, z = q.T
    elevation: Array = np.degrees(np.arccos((2.0 * (x * z - w * y)).clip(-1.0, 1.0)))
    return elevation


def angle_between_deg(a: Array, b: Array) -> Array:
    angle: Array = np.degrees(np.arctan2(norm(cross(a, b)), (a * b).sum(axis=-1)))
    return angle


def levelling_rotvec(up: Array | tuple[float, float, float]) -> Array:
    """The smallest rotation that takes the vector `up` to the world's z."""
    x, y, z = up
    sideways = math.hypot(x, y)
    if sideways < 1e-12:
        return np.array([0.0 if z >= 0 else np.pi, 0.0, 0.0])
    scale = math.atan2(sideways, z) / sideways
    return np.array([y * scale, -x * scale, 0.0])


def steps_rad(t: Array, rate_rad_s: Array) -> Array:
    """The turn over each sample step: the trapezoid rule with its coning term."""
    before, after, dt = rate_rad_s[:-1], rate_rad_s[1:], (t[1:] - t[:-1])[:, None]
    return (after + before + cross(before, after) * (dt / 6.0)) * (dt / 2.0)


def chain(start: Array, turns_rad: Array) -> Array:
    """`start`, and its orientation after each of a series of small turns in sensor axes."""
    return np.concatenate((start[None], chains([start.tolist()], turns_rad.T * 0.5)[0]))


def chains(starts: Sequence[Sequence[float]], half_rad: Array) -> Array:
    """Several sensors' orientations after each of their turns, as (sensor, turn, part).

    `half_rad` has a row for each axis, with half of every turn, one sensor after another.
    """
    angle = np.sqrt((half_rad * half_rad).sum(axis=0) + _TINY)
    turns = np.empty((len(angle), 4))
    turns[:, 0] = np.cos(angle)
    turns.T[1:] = half_rad * (np.sin(angle) / angle)
    # As two complex numbers, a quaternion product takes a quarter of the Python operations.
    pairs = turns.ravel().view(np.complex128)
    parts, conjugates = iter(pairs.tolist()), iter(pairs.conj().tolist())
    count = len(angle) // len(starts)
    path: list[complex] = []
    for w, x, y, z in starts:
        a, b = w + x * 1j, y + z * 1j
        for _, c, d, c_bar, d_bar in zip(range(count), parts, parts, conjugates, conjugates):  # noqa: B905
            a, b = a * c - b * d_bar, a * d + b * c_bar
            path.append(a)
            path.append(b)
    paths: Array = np.fromiter(path, np.complex128, len(path)).view(np.float64)
    return paths.reshape(len(starts), count, 4)


def wrapped_deg(angle_deg: Angle) -> Angle:
    """The same angle, from -180 up to 180."""
    return (angle_deg + 180.0) % 360.0 - 180.0
