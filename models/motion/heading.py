"""The heading between two sensors, whose filters each know only their own tilt.

Two things pin it down: the elbow is a hinge that bends one way, and both sensors must agree on how
the joint between them accelerates. Each gives a cost for every one of `HEADINGS_RAD`.
"""

import numpy as np

from models.motion import rotation
from models.motion import thresholds as th
from models.samples import Array

HEADINGS_RAD = np.radians(np.arange(0.0, 360.0, 2.0))
BASIS = np.array([np.cos(HEADINGS_RAD), np.sin(HEADINGS_RAD), np.ones_like(HEADINGS_RAD)]).T


def hinge_cost(upperarm_q: Array, forearm_q: Array) -> Array:
    """The mean square misfit of a hinge, in standard deviations."""
    bent, sideways = BASIS @ across(rotation.matrix(upperarm_q), rotation.along(forearm_q))
    # A strap turned about the upper arm shows as sideways in step with bent: fit and remove it.
    prior = (th.HINGE_SD_DEG / th.STRAP_TURN_SD_DEG) ** 2
    explained = (sideways * bent).mean(axis=1) ** 2 / ((bent * bent).mean(axis=1) + prior)
    misfit = (sideways**2 + np.minimum(bent, 0.0) ** 2).mean(axis=1) - explained
    cost: Array = misfit / np.radians(th.HINGE_SD_DEG) ** 2
    return cost


def joint_cost(first_g: Array, second_g: Array, slow: bool = False) -> Array:
    """How far two sensors disagree on the level force at the joint between them."""
    first, second = (g[:, 0] + 1j * g[:, 1] for g in (first_g, second_g))
    if slow:  # the force is then mostly tilt error, which is steady and so drops out
        first, second = first - first.mean(), second - second.mean()
    floor_g = th.HEADING_FORCE_SD_G if slow else th.JOINT_FORCE_SD_G
    sd_g = floor_g + th.JOINT_FORCE_SD_SHARE * (abs(first) + abs(second)) / 2
    agreement = (first * second.conj() / sd_g**2).mean()
    cost: Array = 2 * (abs(agreement) - BASIS[:, :2] @ [agreement.real, agreement.imag])
    return cost


def wobble_cost(upperarm_q: Array, forearm_q: Array) -> Array:
    """A wrong heading makes a steady elbow seem to bend as the arm moves. Real bending caps it."""
    (ux, uy, uz), (fx, fy, fz) = rotation.along(upperarm_q).T, rotation.along(forearm_q).T
    cosines = BASIS @ np.array([ux * fx + uy * fy, uy * fx - ux * fy, uz * fz])
    flexion_deg = np.degrees(np.arccos(cosines.clip(-1.0, 1.0)))
    cost: Array = np.log1p(flexion_deg.var(axis=1) / th.STEADY_ELBOW_SD_DEG**2)
    return cost


def best_deg(cost: Array) -> float:
    """The lowest point of a cost, between grid points by a parabola."""
    best = int(cost.argmin())
    before, at, after = cost[best - 1], cost[best], cost[(best + 1) % len(cost)]
    shift = 0.5 * (before - after) / max(before - 2 * at + after, 1e-12)
    return float(np.degrees(HEADINGS_RAD[best] + shift * HEADINGS_RAD[1]))


def across(axes: Array, direction: Array) -> Array:
    """A world direction's y and z in these axes. Each is linear in an added heading's BASIS."""
    x, y, z = direction.T
    ax, ay, az = axes.transpose(1, 2, 0)[:, 1:]
    return np.array([x * ax + y * ay, x * ay - y * ax, z * az]).transpose(1, 0, 2)
