"""What a few seconds of motion say about how the sensors are worn.

Each measure rests on one fact about arms, and none needs a pose to be asked for.
"""

from collections.abc import Mapping
from statistics import median
from typing import NamedTuple

import numpy as np

from models.motion import elbow, heading, rotation
from models.motion import thresholds as motion_th
from models.motion.frame import Frame, Track
from models.samples import Array
from models.wear import thresholds as th

TURNS_DEG = np.arange(-180.0, 180.0, 5.0)
_TURNS_RAD = np.radians(TURNS_DEG)
_TURNS = np.array([np.ones(len(TURNS_DEG)), -np.cos(_TURNS_RAD), np.sin(_TURNS_RAD)])
_BASIS = heading.BASIS[::2].copy()
# For each side of the forearm's sensor and then of the upper arm's: 1, and the reach from each.
_SIDES = np.array([[1.0, a * th.TO_ELBOW_M, -b * th.TO_ELBOW_M] for a in (-1, 1) for b in (-1, 1)])


class Blocks(NamedTuple):
    """One sensor's means over short blocks, in which a strap's ringing cancels out."""

    accel_g: Array
    swing_g_m: Array  # what each metre further along x would add to the acceleration
    axes: Array  # as `rotation.matrix`, whose last row is up

    @classmethod
    def of(cls, t: Array, track: Track) -> "Blocks":
        size = max(1, round(th.BLOCK_S * (len(t) - 1) / (t.item(-1) - t.item(0))))
        count, shares = len(t) // size, np.full(size, 1.0 / size)
        means = shares @ track.readings[: count * size].reshape(count, size, -1)
        t = t[: count * size].reshape(count, size).dot(shares)
        swing = elbow.force_at(t, np.zeros(3), means[:, 3:] - track.bias_dps, (1.0, 0.0, 0.0))
        return cls(means[:, :3], swing, rotation.matrix(track.q[size // 2 :: size][:count]))


class Sighting(NamedTuple):
    """What one stretch says of which sensor is where."""

    side_costs: Array | None  # as `elbow_side_costs`, if there are two sensors
    sums: dict[str, Array]  # by sensor: its blocks, their gravity along x, and the pull's two


def motions(frame: Frame) -> dict[str, Blocks]:
    return {segment: Blocks.of(frame.t, track) for segment, track in frame.tracks.items()}


def sighting(motions: Mapping[str, Blocks]) -> Sighting:
    sums = {}
    for sensor, motion in motions.items():
        along_g = motion.accel_g[:, 0].clip(-1.0, 1.0)
        sums[sensor] = np.array([len(along_g), along_g.sum(), *outward_pull(motion)])
    both = len(motions) > 1
    return Sighting(
        elbow_side_costs(motions["forearm"], motions["upperarm"]) if both else None, sums
    )


def elbow_side_costs(forearm: Blocks, upperarm: Blocks) -> Array:
    """A cost for the elbow lying at -x (row or column 0) or at +x (1) of each sensor.

    Both sensors must agree on how the elbow accelerates, and upward needs no heading.
    """
    fore_up, upper_up = forearm.axes[:, 2], upperarm.axes[:, 2]
    parts = [
        fore_up * forearm.accel_g - upper_up * upperarm.accel_g,
        fore_up * forearm.swing_g_m,
        upper_up * upperarm.swing_g_m,
    ]
    miss_g = _SIDES @ np.sum(parts, axis=2)
    miss_g -= [[median(row)] for row in miss_g.tolist()]  # the accelerometers' own offsets
    swing_g = th.TO_ELBOW_M * rotation.norm(forearm.swing_g_m + upperarm.swing_g_m)
    sd_g = th.FORCE_SD_G + motion_th.JOINT_FORCE_SD_SHARE * swing_g
    costs: Array = np.log1p(np.square(miss_g / sd_g)).sum(axis=1).reshape(2, 2) * th.BLOCK_S
    return costs - costs.min()


def outward_pull(motion: Blocks) -> tuple[float, float]:
    """A swing pulls a sensor toward the shoulder. Returns the sums for a fit of its radius."""
    pull_g = motion.accel_g[:, 0] - motion.axes[:, 2, 0]
    spin_g_m = -motion.swing_g_m[:, 0]
    weights = th.BLOCK_S * spin_g_m / (1.0 + spin_g_m**2)
    return float(weights @ pull_g), float(weights @ spin_g_m)


def turn_costs(forearm: Blocks, upperarm: Blocks) -> tuple[Array, complex]:
    """A cost for each of TURNS_DEG of the upper arm's strap: the elbow bends only toward +y.

    Also the forearm's roll against the elbow's hinge, as a direction whose length is its weight.
    """
    bend_y, bend_z = _BASIS @ heading.across(upperarm.axes, forearm.axes[:, :, 0])
    bend = np.sqrt(bend_y * bend_y + bend_z * bend_z)
    # A nearly straight arm says nothing: its direction of bend is the straps' crookedness.
    size = np.maximum(bend - th.STRAIGHT, 0.0)
    shares = np.ones(len(forearm.axes)) / (len(forearm.axes) * (1.0 - th.STRAIGHT))
    misfit = np.array([(size * part).dot(shares) for part in (bend, bend_y, bend_z)]).T @ _TURNS
    upperarm_g, forearm_g = _elbow_force_g(upperarm, "upperarm"), _elbow_force_g(forearm, "forearm")
    centre = heading.joint_cost(upperarm_g, forearm_g, slow=True)
    costs = 2 * misfit / np.radians(th.HINGE_SD_DEG) ** 2 + th.CENTRE_WEIGHT * centre[::2, None]
    turned_back = _BASIS[costs.argmin() // len(TURNS_DEG)] * (1.0, -1.0, 1.0)
    back_y, back_z = turned_back @ heading.across(forearm.axes, upperarm.axes[:, :, 0])
    back = 1j * back_z - back_y
    by_turn: Array = costs.min(axis=0)
    # About a hanging arm, a turn of the strap and one of the unknown heading are the same thing.
    raised = np.interp(np.abs(upperarm.axes[:, 2, 0]).min(), th.RAISED_G, (1.0, 0.0))
    return raised * (by_turn - by_turn.min()), complex((np.abs(back) * back).mean())


def throw_twist_dps(burst: Frame) -> float | None:
    """The upper arm's fastest twist at release, if the burst is an overhand throw.

    A throw turns the shoulder out with the forearm up, and then in as the forearm whips round.
    On the other arm both signs are reversed.
    """
    twist_dps = burst.tracks["upperarm"].readings[:, 3]
    twist_dps = np.where(np.isnan(twist_dps), 0.0, twist_dps)
    forearm = burst.tracks["forearm"]
    whip = np.fmax(np.hypot(forearm.readings[:, 4], forearm.readings[:, 5]), 0.0) ** 4
    release_t = whip @ burst.t / max(whip.sum(), 1e-9)
    cocking = burst.t < release_t - th.COCKED_S
    sign = -np.sign(twist_dps[cocking][burst.t[cocking] > release_t - th.COCKING_S].sum())
    peak_dps = float((sign * twist_dps[np.abs(burst.t - release_t) <= th.COCKED_S]).max(initial=0))
    forearm_deg = np.fmax.reduce(rotation.elevation_deg(forearm.q[cocking]), initial=0.0)
    return (
        float(sign) * peak_dps
        if peak_dps >= th.THROW_DPS and forearm_deg >= th.OVERHAND_DEG
        else None
    )


def _elbow_force_g(motion: Blocks, segment: str) -> Array:
    """In the world."""
    force_g = motion.accel_g + motion_th.TO_ELBOW_M[segment][0] * motion.swing_g_m
    return (motion.axes * force_g[:, None]).sum(axis=2)
