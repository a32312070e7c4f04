"""Both arm sensors in one world, and the joint angles that need that."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from models.motion import elbow, heading, rotation
from models.motion import thresholds as th
from models.motion.repair.smoothing import Smoothed
from models.samples import Array, Indices, Rows


class LinkedArm(NamedTuple):
    t: Array
    upperarm: Smoothed
    forearm: Smoothed  # turned to the upper arm's heading

    @classmethod
    def at_heading(
        cls, t: Array, upperarm: Smoothed, forearm: Smoothed, heading_deg: float
    ) -> "LinkedArm":
        q = rotation.multiply(rotation.about(rotation.Z, heading_deg), forearm.q)
        return cls(t, upperarm, replace(forearm, q=q))

    def flexion_deg(self, rows: Rows) -> Array:
        return elbow.flexion_deg(self.upperarm.q[rows], self.forearm.q[rows])

    def hinge_axis(self, rows: Rows) -> Array:
        """In the world. The two segments show it, whatever the strap and the skin do."""
        across = rotation.cross(*self._lengths(rows))
        # A straight arm has no plane, so there the upper arm's sensor must do.
        size = rotation.norm(across)[:, None]
        by_sensor = rotation.rotate(self.upperarm.q[rows], rotation.Z)
        return np.where(size > th.HINGE_LEAST_SINE, across / np.maximum(size, 1e-9), by_sensor)

    def roll_deg(self, rows: Rows, up: Array = rotation.Z) -> Array:
        """The shoulder's outward turn: 90 with the forearm along `up`, 180 laid back across it."""
        hinge = self.hinge_axis(rows)
        bend = rotation.cross(hinge, self._lengths(rows)[0])
        roll: Array = np.degrees(np.arctan2(-(hinge * up).sum(axis=1), -(bend * up).sum(axis=1)))
        return rotation.wrapped_deg(roll) + 90.0

    def trunk_up(self, trunk: Smoothed, picks: Rows, rows: Rows) -> Array:
        """The spine's direction. Its heading is that at which both see the shoulder move alike."""
        forces_g = (
            world_force_g(self.t, self.upperarm, th.TO_UPPER_JOINT_M["upperarm"], picks),
            world_force_g(self.t, trunk, th.TRUNK_TO_SHOULDER_M, picks),
        )
        heading_deg = heading.best_deg(heading.joint_cost(*forces_g))
        q = rotation.multiply(rotation.about(rotation.Z, heading_deg), trunk.q[rows])
        return rotation.along(q)

    def _lengths(self, rows: Rows) -> tuple[Array, Array]:
        upperarm, forearm = (rotation.along(s.q[rows]) for s in (self.upperarm, self.forearm))
        return upperarm, forearm


def heading_cost(
    t: Array, upperarm: Smoothed, forearm: Smoothed, picks: Indices, slow: bool = False
) -> Array:
    """For each heading between the two sensors, how ill these samples fit an elbow."""
    cost = heading.hinge_cost(upperarm.q[picks], forearm.q[picks])
    if slow:  # skin lags the bone in a twist, and small forces must not be drowned out by that
        cost = th.HEADING_HINGE_WEIGHT * np.log1p(cost)
    if len(sound := picks[~(upperarm.accel_at_peak | forearm.accel_at_peak)[picks]]):
        cost += heading.joint_cost(
            world_force_g(t, upperarm, th.TO_ELBOW_M["upperarm"], sound),
            world_force_g(t, forearm, th.TO_ELBOW_M["forearm"], sound),
            slow,
        )
    return cost


def world_force_g(t: Array, sensor: Smoothed, offset_m: tuple[float, ...], picks: Rows) -> Array:
    rows = np.arange(len(t))[picks]
    # Only the picks' own stretch is worked out, and a sample either side for its slopes.
    span = slice(max(rows[0] - 1, 0), rows[-1] + 2)
    force_g = elbow.force_at(t[span], sensor.accel_g[span], sensor.rate_dps[span], offset_m)
    return rotation.rotate(sensor.q[picks], force_g[rows - span.start])
