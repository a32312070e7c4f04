"""Elbow flexion from two sensors whose headings are unrelated.

Each filter knows its own tilt but not its heading, which leaves one unknown angle between
them. Two things pin it down: the elbow is a hinge that bends one way, and both sensors must
agree on how the elbow itself accelerates.
"""

import numpy as np

from models.motion import rotation
from models.motion import thresholds as th
from models.samples import GRAVITY_M_S2, Array

HEADINGS_RAD = np.radians(np.arange(0.0, 360.0, 2.0))
_BASIS = np.array([np.cos(HEADINGS_RAD), np.sin(HEADINGS_RAD), np.ones_like(HEADINGS_RAD)]).T


def force_at(t: Array, accel_g: Array, rate_dps: Array, offset_m: tuple[float, ...]) -> Array:
    """What an accelerometer would read at another point of the same rigid segment."""
    rate, offset = np.radians(rate_dps), np.array(offset_m)
    swing = rotation.cross(np.gradient(rate, t, axis=0), offset)
    swing += rotation.cross(rate, rotation.cross(rate, offset))
    return accel_g + swing / GRAVITY_M_S2


def hinge_cost(upperarm_q: Array, forearm_q: Array) -> Array:
    """For each of HEADINGS_RAD, the mean square misfit of a hinge, in standard deviations."""
    x, y, z = rotation.rotate(forearm_q, rotation.X).T
    zero = np.zeros_like(x)
    # The forearm's axis in the upper arm's axes is linear in (cos, sin, 1) of the heading.
    parts = np.array([[x, y, zero], [-y, x, zero], [zero, zero, z]])
    local = np.einsum("kin,nij->jkn", parts, rotation.matrix(upperarm_q))
    bent, sideways = _BASIS @ local[1], _BASIS @ local[2]
    # A strap turned about the upper arm shows as sideways in step with bent: fit and remove it.
    prior = (th.HINGE_SD_DEG / th.STRAP_TURN_SD_DEG) ** 2
    explained = (sideways * bent).mean(axis=1) ** 2 / ((bent * bent).mean(axis=1) + prior)
    misfit = (sideways**2 + np.minimum(bent, 0.0) ** 2).mean(axis=1) - explained
    cost: Array = misfit / np.radians(th.HINGE_SD_DEG) ** 2
    return cost


def joint_centre_cost(upperarm_force_g: Array, forearm_force_g: Array, floor_g: float) -> Array:
    """The same for the elbow's world-frame force as each sensor sees it."""
    upperarm = upperarm_force_g[:, 0] + 1j * upperarm_force_g[:, 1]
    forearm = forearm_force_g[:, 0] + 1j * forearm_force_g[:, 1]
    sd_g = floor_g + th.JOINT_FORCE_SD_SHARE * (abs(upperarm) + abs(forearm)) / 2
    agreement = (upperarm * forearm.conj() / sd_g**2).mean()
    cost: Array = 2 * (abs(agreement) - _BASIS[:, :2] @ [agreement.real, agreement.imag])
    return cost


def best_heading_deg(cost: Array) -> float:
    """The lowest point of a cost over HEADINGS_RAD, between grid points by a parabola."""
    best = int(cost.argmin())
    before, at, after = cost[best - 1], cost[best], cost[(best + 1) % len(cost)]
    shift = 0.5 * (before - after) / max(before - 2 * at + after, 1e-12)
    return float(np.degrees(HEADINGS_RAD[best] + shift * HEADINGS_RAD[1]))


def flexion_deg(upperarm_q: Array, forearm_q: Array, heading_deg: Array | float) -> Array:
    """The angle between the two segments, 0 for a straight arm."""
    forearm_q = rotation.multiply(rotation.about(rotation.Z, heading_deg), forearm_q)
    upperarm, forearm = (rotation.rotate(q, rotation.X) for q in (upperarm_q, forearm_q))
    return rotation.angle_between_deg(upperarm, forearm)
