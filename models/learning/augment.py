"""The same movement as another person, strap or sensor would have given it.

Each public data set comes from one lab, so without this a model learns the lab.
"""

import numpy as np

from models.learning import window as win
from models.learning.window import ACCEL, GYRO, UP
from models.motion import rotation
from models.samples import Array


def retime(rows: Array, places: Array, pace: float) -> Array:
    """Rows at these fractional places, of the movement done `pace` times as fast."""
    moved = win.interpolate(rows, places)
    moved[:, ACCEL] = moved[:, UP] + (moved[:, ACCEL] - moved[:, UP]) * pace**2
    moved[:, GYRO] *= pace
    return moved


def coarsen(rows: Array, rate_hz: float, rng: np.random.Generator) -> Array:
    """As if it had been sampled at this rate."""
    step = win.RATE_HZ / rate_hz
    places = np.arange(-rng.uniform(0, step), len(rows) + step, step)
    return win.interpolate(win.interpolate(rows, places), (np.arange(len(rows)) - places[0]) / step)


def shake(
    rows: Array, rate_hz: float, dps_per_g: float, g_per_g: float, rng: np.random.Generator
) -> Array:
    """As if the strap rang under each jolt, faster than this rate can follow.

    Such samples catch the ringing at random, and the tilt keeps the error that they add up to.
    """
    shaken = coarsen(rows, rate_hz, rng)
    jolt_g = rotation.norm(shaken[:, ACCEL] - shaken[:, UP])[:, None]
    places = np.arange(len(rows)) * rate_hz / win.RATE_HZ
    ringing_g = jolt_g * win.interpolate(rng.normal(size=(len(rows), 6)), places)
    error_dps = dps_per_g * ringing_g[:, GYRO]
    shaken[:, ACCEL] += g_per_g * ringing_g[:, ACCEL]
    shaken[:, GYRO] += error_dps
    return tilt(shaken, np.cumsum(error_dps, axis=0) / win.RATE_HZ)


def tilt(rows: Array, error_deg: Array) -> Array:
    """With up misjudged by this rotation vector, or by one for each row."""
    turns = rotation.matrix(rotation.from_rotvec(np.radians(error_deg)))
    tilted = rows.copy()
    tilted[:, UP] = (rows[:, None, UP] @ turns)[:, 0]
    return tilted


def remount(rows: Array, turn_deg: float, crooked_deg: float, rng: np.random.Generator) -> Array:
    """With the strap turned about the arm, and crooked by about so much."""
    crooked = rotation.from_rotvec(np.radians(rng.normal(0.0, crooked_deg, 3)))
    mount = rotation.matrix(rotation.multiply(rotation.about(rotation.X, turn_deg), crooked))
    return (rows.reshape(-1, 3) @ mount).reshape(rows.shape)


def clip(rows: Array, range_g: float, range_dps: float) -> Array:
    limits = np.repeat([range_g, range_dps, 1.0], 3)
    return np.clip(rows, -limits, limits)
