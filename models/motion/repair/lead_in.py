"""Finds a sensor's tilt from a few seconds of an arm that never kept still.

The live filter needs calm to be sure of its tilt, and a fielder gives it none. Over seconds,
though, the joint above a sensor gains little level velocity. So fit the tilt and the gyro bias
that leave it the least, all samples at once.
"""

from dataclasses import dataclass, replace

import numpy as np

from models.motion import rotation
from models.motion import thresholds as th
from models.motion.frame import Frame
from models.samples import GRAVITY_M_S2, Array


@dataclass(frozen=True)
class LeadIn:
    q: Array  # at the last sample
    bias_dps: Array  # what was still in the rates
    tilt_sd_deg: float

    def path(self, t: Array, rate_dps: Array) -> Array:
        """The orientation at each of the samples that lead up to it, from their corrected rates."""
        return rotation.chain(self.q, -rotation.steps_rad(t, np.radians(rate_dps))[::-1])[::-1]


def lead_in(before: Frame, segment: str, bias_dps: Array) -> LeadIn | None:
    """None if the live filter knows better, or too little of the frame's end is whole."""
    track = before.tracks[segment]
    if track.tilt_sd_deg < th.LEAD_IN_WHEN_SD_DEG:
        return None
    broken = np.isnan(track.readings[:, 0]) | track.clipped_rows
    broken[1:] |= np.diff(before.t) > th.GAP_S
    rows = before.t > before.t[broken].max(initial=-np.inf) + th.LEAD_IN_AFTER_CLIP_S
    t, readings = before.t[rows], track.readings[rows]
    if len(t) < th.LEAD_IN_KNOTS or t[-1] - t[0] < th.LEAD_IN_LEAST_S:
        return None
    return _fit(t, readings[:, :3], readings[:, 3:] - bias_dps, segment, track.q[-1])


def levelled(frame: Frame) -> Frame:
    """An unbroken stretch, with the fitted orientation wherever that is the better one."""
    tracks = dict(frame.tracks)
    for segment, track in frame.tracks.items():
        if fit := lead_in(frame, segment, track.bias_dps):
            bias_dps = track.bias_dps + fit.bias_dps
            q = fit.path(frame.t, track.readings[:, 3:] - bias_dps)
            tracks[segment] = replace(track, q=q, bias_dps=bias_dps)
    return replace(frame, tracks=tracks)


def _fit(t: Array, accel_g: Array, rate_dps: Array, segment: str, last_q: Array) -> LeadIn:
    """The samples are unbroken and unclipped. `last_q` gives only the heading."""
    rate_rad_s, dt = np.radians(rate_dps), np.gradient(t)[:, None]
    q = rotation.chain(last_q, -rotation.steps_rad(t, rate_rad_s)[::-1])[::-1]
    up = rotation.rotate(q, accel_g * dt).sum(axis=0)
    q = rotation.multiply(rotation.from_rotvec(rotation.levelling_rotvec(up)), q)

    knots = np.linspace(0, len(t) - 1, th.LEAD_IN_KNOTS).astype(int)
    velocity = np.cumsum(rotation.rotate(q, accel_g) * dt, axis=0)[knots] * GRAVITY_M_S2
    to_joint_m = np.array(th.TO_UPPER_JOINT_M[segment])
    velocity += rotation.rotate(q[knots], rotation.cross(rate_rad_s[knots], to_joint_m))

    # The unknowns: tilt about x and y at the last sample, bias, and the first level velocity.
    # A bias tilts the world further the longer before the last sample it is.
    tilt_by_bias = np.cumsum((rotation.matrix(q)[:, :2] * dt[:, None])[::-1], axis=0)[::-1]
    tilt = np.concatenate([np.broadcast_to(np.eye(2), (len(t), 2, 2)), tilt_by_bias], axis=2)
    leaked = np.cumsum(tilt * dt[:, None], axis=0)[knots] * GRAVITY_M_S2
    design = np.zeros((2, len(knots), 7))
    design[0, :, :5], design[1, :, :5] = -leaked[:, 1], leaked[:, 0]
    design[0, :, 5] = design[1, :, 6] = 1.0

    apart_s = np.abs(t[knots, None] - t[knots])
    covariance = th.LEAD_IN_TRAVEL_SD_M_S**2 * np.exp(-apart_s / th.LEAD_IN_TRAVEL_S)
    prior = np.diag([0.0, 0.0, *[np.radians(th.LEAD_IN_BIAS_SD_DPS) ** -2] * 3, 0.0, 0.0])
    miss_m_s = np.zeros(len(knots))
    for _ in range(th.LEAD_IN_FITS):
        # A dash or a hop is no sway. Each fit shows the next where to trust the velocity less.
        sway_var = th.LEAD_IN_SWAY_SD_M_S[segment] ** 2 + (miss_m_s**2 / th.LEAD_IN_DASH_M_S) ** 2
        weighted = design.transpose(0, 2, 1) @ np.linalg.inv(covariance + np.diag(sway_var))
        doubt = np.linalg.inv((weighted @ design).sum(axis=0) + prior)
        fit = doubt @ np.einsum("aik,ka->i", weighted, velocity[:, :2])
        miss_m_s = rotation.norm(velocity[:, :2] - (design @ fit).T)
    return LeadIn(
        rotation.multiply(rotation.from_rotvec(np.append(fit[:2], 0.0)), q[-1]),
        np.degrees(fit[2:5]),
        th.LEAD_IN_DOUBT_FACTOR * float(np.degrees(np.sqrt((doubt[0, 0] + doubt[1, 1]) / 2))),
    )
