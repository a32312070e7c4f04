"""The elbow's varus torque, by inverse dynamics of forearm, hand and ball as one rigid body.

About an axis across the forearm, that torque is the body's first moment of mass times the force
that an accelerometer would read at its centre of percussion, which lies near the wrist. Each of
the six accelerometer axes on the arm says something of that force, so one that clips is made up
for by the others.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from models.motion import elbow, rotation
from models.motion.linked_arm import LinkedArm
from models.motion.repair import clipping
from models.motion.repair.smoothing import Smoothed
from models.samples import GRAVITY_M_S2, Array, InputError, Mask
from models.throwing import thresholds as th

HEIGHTS_M, MASSES_KG = (0.8, 2.3), (10, 250)


@dataclass(frozen=True)
class BodySize:
    height_m: float
    mass_kg: float

    def __post_init__(self) -> None:
        for name, (least, most) in (("height_m", HEIGHTS_M), ("mass_kg", MASSES_KG)):
            if not least <= getattr(self, name) <= most:
                raise InputError(f"{name} must be from {least:g} to {most:g}")


class Torque(NamedTuple):
    peak_nm: float
    across_clip: bool


def moments(size: BodySize) -> tuple[float, float]:
    """Of forearm, hand and ball about the elbow: the first in kg m, and the second in kg m^2."""
    forearm_m, hand_m = (share * size.height_m for share in (th.FOREARM_LENGTH, th.HAND_LENGTH))
    forearm = th.FOREARM_CENTRE * forearm_m, th.FOREARM_GYRATION * forearm_m
    hand = forearm_m + th.HAND_CENTRE * hand_m, th.HAND_GYRATION * hand_m
    parts = (  # mass, its distance from the elbow, and its radius of gyration
        (th.FOREARM_MASS * size.mass_kg, *forearm),
        (th.HAND_MASS * size.mass_kg, *hand),
        (th.BALL_KG, forearm_m + hand_m, 0.0),
    )
    return sum(m * r for m, r, _ in parts), sum(m * (r * r + k * k) for m, r, k in parts)


def peak_torque(arm: LinkedArm, rows: slice, size: BodySize) -> Torque | None:
    """The peak within these rows. None if the elbow is never bent enough to have an axis."""
    first_moment, second_moment = moments(size)
    force_g, clipped = _force_g(arm, rows, size, second_moment / first_moment)
    bent = arm.flexion_deg(rows) > th.TORQUE_LEAST_FLEXION_DEG
    if not bent.any():
        return None
    across_g = -(force_g * arm.hinge_axis(rows)).sum(axis=1)
    peak = int(np.where(bent, across_g, -np.inf).argmax())
    peak_nm = max(first_moment * GRAVITY_M_S2 * float(across_g[peak]), 0.0)
    return Torque(peak_nm, bool(clipped[max(peak - 1, 0) : peak + 2].any()))


def _force_g(arm: LinkedArm, rows: slice, size: BodySize, reach_m: float) -> tuple[Array, Mask]:
    """In the world, at `reach_m` from the elbow; and where a sensor clipped. By least squares."""

    def swing_g(sensor: Smoothed, offset_m: Array) -> Array:
        """What a point so far from the sensor reads more than it does, in the world."""
        more_g = elbow.force_at(arm.t, 0 * sensor.accel_g, sensor.rate_dps, tuple(offset_m))
        return rotation.rotate(sensor.q[rows], more_g[rows])

    upperarm_m, forearm_m = size.height_m * np.array(th.SENSORS_TO_ELBOW)
    beyond_g = swing_g(arm.forearm, -reach_m * rotation.X)
    axes, more_g, chip_g, excess_g = [], [], [], []
    for sensor, to_elbow_m in ((arm.upperarm, upperarm_m), (arm.forearm, forearm_m)):
        axes.append(sensor.chip_axes @ rotation.matrix(sensor.q[rows]).transpose(0, 2, 1))
        more_g.append((axes[-1] @ (swing_g(sensor, to_elbow_m) + beyond_g)[..., None])[..., 0])
        chip_g.append(sensor.accel_g @ sensor.chip_axes.T)
        excess_g.append(_excess_g(arm.t, chip_g[-1])[rows])
    six_axes, read_g, excess = np.hstack(axes), np.hstack(chip_g)[rows], np.hstack(excess_g)
    least_g = read_g + np.hstack(more_g)
    weights = np.where(excess, th.TORQUE_CLIPPED_WEIGHT, 1.0)
    force_g = _fit(six_axes, least_g + excess, weights)
    # A clipped axis is sure of one thing: the truth lies beyond its rail.
    short = ((six_axes @ force_g[..., None])[..., 0] - least_g) * excess < 0
    force_g = _fit(six_axes, least_g + excess * ~short, np.where(short, 1.0, weights))
    return force_g, excess.any(axis=1) | arm.forearm.clipped[rows]


def _fit(axes: Array, along: Array, weights: Array) -> Array:
    """For each sample, the vector that best has these parts along these axes."""
    weighted = axes.transpose(0, 2, 1) * weights[:, None]
    return np.asarray(np.linalg.solve(weighted @ axes, weighted @ along[..., None])[..., 0])


def _excess_g(t: Array, chip_g: Array) -> Array:
    """A guess at what each flat top hides. It is 0 only where the axis did not clip."""
    at_rail = clipping.accel_at_rail(chip_g)
    excess_g = np.zeros(chip_g.shape)
    for lobe in clipping.lobes(t, 1000 * chip_g, at_rail):  # in mg, since its least excess is 1
        excess_g[lobe.rows, lobe.axis] = abs(lobe.excess_dps) / 1000
    signed_g: Array = np.sign(chip_g) * np.maximum(excess_g, at_rail * 0.001)
    return signed_g
