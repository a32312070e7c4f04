"""A second look at a short burst of fast motion, with what came after it in hand.

The gyro is integrated forward from the live filter's orientation. Gravity after the burst
shows how far off that ends, and the miss is blamed on each cause by how uncertain it is:
clipped peaks, lost samples, and scale errors spread along the path.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from models.motion import elbow, rotation
from models.motion import thresholds as th
from models.motion.axes import turn_orientation, turn_vectors
from models.motion.frame import Track
from models.motion.repair import clipping
from models.motion.repair.lead_in import LeadIn
from models.samples import GRAVITY_M_S2, Array, Mask

_AXES = np.eye(3)


@dataclass(frozen=True)
class Smoothed:
    """One sensor's motion, with lost samples filled in."""

    q: Array
    rate_dps: Array  # bias removed and clipped peaks filled in
    accel_g: Array
    clipped: Mask
    accel_at_peak: Mask  # and so perhaps clipped too
    unseen_s: Array  # the distance between the measured samples around each step
    doubt_deg: Array  # the tilt error that lost or sparse samples may have caused
    chip_axes: Array  # its rows are the axes on which the chip clips

    @classmethod
    def as_tracked(cls, track: Track) -> "Smoothed":
        """For motion that is slow enough to need no second look. No sample may be lost."""
        accel_g, rate_dps = track.readings[:, :3], track.readings[:, 3:] - track.bias_dps
        never, none = np.zeros(len(accel_g), dtype=bool), np.zeros(len(accel_g))
        axes = turn_vectors(np.eye(3), track.turn_deg)
        return cls(track.q, rate_dps, accel_g, track.clipped_rows, never, none, none, axes)

    def in_axes(self, turn_q: Array) -> "Smoothed":
        """As a sensor would have it that is turned from this one by `turn_q`."""
        axes = rotation.matrix(turn_q)
        q = rotation.multiply(self.q, turn_q)
        rate_dps, accel_g, chip = self.rate_dps @ axes, self.accel_g @ axes, self.chip_axes @ axes
        return replace(self, q=q, rate_dps=rate_dps, accel_g=accel_g, chip_axes=chip)


def smooth(
    t: Array, track: Track, segment: str, burst: tuple[float, float], start: LeadIn | None = None
) -> Smoothed | None:
    """`burst` spans the time in which the accelerometer is no guide to gravity.

    Returns None if the sensor gave too little to go on.
    """
    measured = ~np.isnan(track.readings[:, 0])
    if measured.sum() < th.SMOOTH_MIN_SAMPLES:
        return None
    turn_deg = track.turn_deg
    track = track.turned(-turn_deg)  # clipping happens on the chip's own axes
    readings = track.readings
    if not measured.all():
        readings = np.array([np.interp(t, t[measured], c[measured]) for c in readings.T]).T
    accel_g, rate_dps = readings[:, :3], readings[:, 3:] - track.bias_dps
    lobes = clipping.lobes(t, rate_dps, track.clipped) if track.any_clipped else []
    for lobe in lobes:
        rate_dps[lobe.rows, lobe.axis] += lobe.excess_dps
    # Before the burst the live filter is the better guide. A lost sample takes the one before.
    seen_rows = np.maximum.accumulate(np.where(measured, np.arange(len(t)), measured.argmax()))
    q = track.q.take(seen_rows, 0)
    first = int(np.flatnonzero(measured & (t <= burst[0])).max(initial=measured.argmax()))
    if start:
        rate_dps -= turn_vectors(start.bias_dps, -turn_deg)
        chip_start = replace(start, q=turn_orientation(start.q, -turn_deg))
        q[: first + 1] = chip_start.path(t[: first + 1], rate_dps[: first + 1])
    q[first:] = rotation.chain(
        q[first], rotation.steps_rad(t[first:], np.radians(rate_dps[first:]))
    )

    unseen_s, unseen_var = _unseen(t, rate_dps, measured)
    unseen_var[: first + 1] = 0.0  # the live filter's tilt there owes nothing to what was lost
    doubt_var = np.cumsum(unseen_var)
    start_var = np.radians(start.tilt_sd_deg) ** 2 if start else 0.0
    after = measured & (t >= burst[1])
    if after.sum() >= th.SMOOTH_MIN_SAMPLES:
        gravity = _GravitySighting(t[after], accel_g[after], rate_dps[after], segment, after)
        lobes = [lobe for lobe in lobes if lobe.rows.start > first]
        q = _reconcile(t, q, rate_dps, lobes, doubt_var + start_var, gravity, first)
        backward_var = doubt_var[-1] - doubt_var + gravity.sd_rad**2
        for lobe in lobes:  # what gravity shows afterwards hardly reaches back past a clip
            backward_var[: lobe.rows.start] += th.LOBE_DOUBT_RAD**2
        doubt_var = doubt_var * backward_var / (doubt_var + backward_var)
    most_g = np.abs(accel_g.T.copy()).max(axis=0)
    return Smoothed(
        turn_orientation(q, turn_deg),
        turn_vectors(rate_dps, turn_deg),
        turn_vectors(accel_g, turn_deg),
        track.clipped_rows,
        most_g >= (1.0 - th.RAIL_TOLERANCE) * most_g.max(),
        unseen_s,
        np.degrees(np.sqrt(doubt_var)),
        turn_vectors(np.eye(3), turn_deg),
    )


def _unseen(t: Array, rate_dps: Array, measured: Mask) -> tuple[Array, Array]:
    """For the step up to each sample: how long the sensor was blind, and the tilt variance."""
    seen_t = np.concatenate([t[:1], t[measured], t[-1:]])
    later = seen_t[1:-1].searchsorted(t) + 1
    unseen_s = seen_t[later] - seen_t[later - 1]
    speed_dps = rotation.norm(rate_dps)
    speed_dps[1:] = np.maximum(speed_dps[1:], speed_dps[:-1])
    wildness = np.minimum(unseen_s * (speed_dps / th.UNSEEN_TURN_DEG + 1 / th.UNSEEN_S), 1.0)
    sd_rad = np.radians(speed_dps + th.UNSEEN_RATE_DPS) * wildness**2
    return unseen_s, sd_rad**2 * unseen_s * np.diff(t, prepend=t[0])


class _GravitySighting:
    """The mean force over the calmest part of a stretch, and how far from up it may point."""

    def __init__(self, t: Array, accel_g: Array, rate_dps: Array, segment: str, rows: Mask) -> None:
        self._rows = rows
        # The joint above a sensor moves less than the sensor does.
        accel_g = elbow.force_at(t, accel_g, rate_dps, th.TO_UPPER_JOINT_M[segment])
        rate_rad_s = np.radians(rotation.norm(rate_dps))
        # What swinging at this rate still does there, plus what the accelerometer owns up to.
        swing_g = th.SWING_RADIUS_M * (rate_rad_s + th.SWING_CHANGE_PER_S) * rate_rad_s
        swing_g = swing_g / GRAVITY_M_S2 + np.abs(rotation.norm(accel_g) - 1.0)
        # An arm that turns round is briefly slow yet accelerating, so look at its neighbours.
        reach = max(1, min(len(t) - 1, round(th.GRAVITY_BLUR_S * len(t) / (t[-1] - t[0]))))
        padded = swing_g.take(np.arange(-reach, len(t) + reach), mode="clip")
        swing_g = np.convolve(padded, np.ones(2 * reach + 1), "valid")
        weights = (swing_g / (2 * reach + 1) + th.ACCEL_ERROR_G) ** -2
        self._weighted_g = weights[:, None] * accel_g
        self.sd_rad = float(weights.mean() ** -0.5)

    def miss_rad(self, q: Array) -> Array:
        """The turn about world x and y that would make `q` agree with gravity."""
        return rotation.levelling_rotvec(
            rotation.rotate(q[self._rows], self._weighted_g).sum(axis=0)
        )[:2]


def _reconcile(
    t: Array,
    q: Array,
    rate_dps: Array,
    lobes: list[clipping.Lobe],
    unseen_var: Array,
    gravity: _GravitySighting,
    start: int,
) -> Array:
    """Rescale the lobes in `rate_dps`, in place, and return the orientation that results."""
    dt = np.gradient(t)
    path_rad = np.cumsum(np.radians(rotation.norm(rate_dps)) * dt)
    path_rad = np.maximum(path_rad - path_rad[start], 0.0)
    drift_var = th.SCALE_ERROR_RAD_PER_RTRAD**2 * path_rad + unseen_var
    noise = np.eye(2) * (drift_var[-1] + gravity.sd_rad**2)
    if lobes:
        first = min(lobe.rows.start for lobe in lobes) - 1
        turns = [np.radians(lobe.excess_dps) * dt[lobe.rows] for lobe in lobes]
        prior = np.diag([(th.LOBE_SD_SHARE + th.LOBE_SD_RAD / abs(x.sum())) ** 2 for x in turns])
        extra = np.zeros(len(lobes))  # each lobe's excess, as a share over the first guess
        for _ in range(th.LOBE_ITERATIONS):
            # Turning a little more about a sensor axis turns all that follows about that
            # axis as it then lay in the world.
            effect = np.array(
                [
                    turn @ rotation.rotate(q[lobe.rows], _AXES[lobe.axis])[:, :2]
                    for lobe, turn in zip(lobes, turns, strict=True)
                ]
            ).T
            miss = gravity.miss_rad(q) + effect @ extra
            better = prior @ effect.T @ np.linalg.solve(effect @ prior @ effect.T + noise, miss)
            better = np.maximum(better, -1.0)  # the truth was not below the rail
            for lobe, change in zip(lobes, better - extra, strict=True):
                rate_dps[lobe.rows, lobe.axis] += change * lobe.excess_dps
            extra = better
            q[first:] = rotation.chain(
                q[first], rotation.steps_rad(t[first:], np.radians(rate_dps[first:]))
            )
    # Each sample is turned its share of the way, about the one level axis.
    x_rad, y_rad = gravity.miss_rad(q).tolist()
    miss_rad = math.hypot(x_rad, y_rad) or 1e-12
    half_rad = drift_var[:, None] * (0.5 * miss_rad / noise[0, 0])
    half_turned = rotation.multiply(np.array([0.0, x_rad / miss_rad, y_rad / miss_rad, 0.0]), q)
    turned: Array = np.cos(half_rad) * q + np.sin(half_rad) * half_turned
    return turned
