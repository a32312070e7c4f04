"""Catches readings that are plainly in the wrong units, before they are judged as motion."""

from statistics import median

import numpy as np

from models.motion import rotation
from models.samples import Array

LARGEST_READING = 1e5
FASTEST_DPS = 12_000.0  # the fastest shoulders on record reach 7,700
SLOWEST_STEP_S = 0.1  # 10 Hz, below the 15 Hz that is supported
FASTEST_STEP_S = 1e-4
EVIDENCE_SAMPLES = 10
BLOCK_S = 0.25
# In every motion seen so far, the quietest tenth of the samples reads between these.
LEAST_G, MOST_G = 0.12, 5.0
PLAIN_TILT_DEG = 60.0
CALM_G = 0.1
SCALE_ERROR_G = 0.05  # of an uncalibrated accelerometer
LEAST_CORRELATION = 0.6
RAD_S_GAINS = (25.0, 120.0)  # around 57.3


class UnitCheck:
    """Follows one sensor through a file."""

    def __init__(self, segment: str) -> None:
        self._segment = segment
        self.samples = 0
        self._tilt_deg = 0.0  # how far gravity has moved between calm moments
        self._turn_deg = 0.0  # how far the gyro says the sensor turned meanwhile
        self._beyond_a_slide = False
        self._products = np.zeros((2, 2))  # of gravity's moves, and those that the gyro foretells
        self._roundness = 0.0  # positive if the acceleration keeps its size, not its level

    def problem(self, t: Array, readings: Array) -> str | None:
        """Take the next whole samples; say what is wrong, if that has become plain."""
        first = self.samples < EVIDENCE_SAMPLES
        self.samples += len(t)
        if len(t) and (fastest := np.abs(readings[:, 3:]).max()) > FASTEST_DPS:
            return (
                f"from here the {self._segment} gyro reads up to {fastest:.0f}, which looks like "
                "raw counts; the format is deg/s"
            )
        if len(t) < EVIDENCE_SAMPLES:
            return None
        if first and (problem := self._scale_problem(t, readings)):
            return problem
        self._compare_tilt_with_turn(t, readings)
        # A gyro in deg/s accounts for at least all of the tilt, and one in rad/s for 1/57.
        if self._tilt_deg <= PLAIN_TILT_DEG or self._turn_deg >= 0.2 * self._tilt_deg:
            return None
        # A slide also moves the acceleration with no turn, so that alone proves nothing.
        if self._beyond_a_slide or self._fits_rad_s():
            return (
                f"from here the {self._segment} tilts far more than its gyro turns: the gyro looks "
                "like rad/s, and the format is deg/s (multiply by 57.296)"
            )
        return None

    def _fits_rad_s(self) -> bool:
        (seen, agreed), (_, told) = self._products
        in_step = agreed > LEAST_CORRELATION * np.sqrt(seen * told)
        return bool(
            in_step and self._roundness > 0 and RAD_S_GAINS[0] < agreed / told < RAD_S_GAINS[1]
        )

    def _scale_problem(self, t: Array, readings: Array) -> str | None:
        step_s = median(np.diff(t).tolist())  # numpy's would import numpy.ma
        if not FASTEST_STEP_S <= step_s <= SLOWEST_STEP_S:
            return f"t rises by {step_s:g} a row; it must be in seconds, at 15 to 1,000 Hz"
        size_g = np.sort(rotation.norm(readings[:, :3]))
        quiet_g, usual_g = size_g[len(t) // 10], size_g[len(t) // 2]
        what = f"the {self._segment} acceleration is about {usual_g:.3g}"
        if usual_g > 10 * MOST_G:
            return f"{what}, which looks like raw counts or mg; the format is g"
        if quiet_g > MOST_G or 9.0 < usual_g < 11.0:
            return f"{what}, which looks like m/s^2; the format is g (divide by 9.807)"
        if usual_g < LEAST_G:
            return f"{what}; the format is g with gravity included, so a still sensor reads 1"
        return None

    def _compare_tilt_with_turn(self, t: Array, readings: Array) -> None:
        starts = np.flatnonzero(np.diff(np.floor(t / BLOCK_S), prepend=-np.inf))
        counts = np.diff(starts, append=len(t))
        up = np.add.reduceat(readings[:, :3], starts) / counts[:, None]
        rate_dps = np.add.reduceat(rotation.norm(readings[:, 3:]), starts) / counts
        calm = np.flatnonzero(np.abs(rotation.norm(up) - 1.0) < CALM_G)
        tilt_deg = rotation.angle_between_deg(up[calm[:-1]], up[calm[1:]])
        path_deg = np.cumsum(rate_dps) * BLOCK_S - rate_dps * BLOCK_S / 2
        unbroken = np.diff(t[starts][calm]) < (np.diff(calm) + 1) * BLOCK_S
        moved = (tilt_deg > 5.0) & unbroken
        self._tilt_deg += float(tilt_deg[moved].sum())
        self._turn_deg += float(np.diff(path_deg[calm])[moved].sum())

        if self._tilt_deg > PLAIN_TILT_DEG and self._turn_deg > self._tilt_deg / 2:
            return  # plainly deg/s so far
        turns_rad = np.radians(np.add.reduceat(readings[:, 3:], starts)) / counts[:, None] * BLOCK_S
        turned_rad = (np.cumsum(turns_rad, axis=0) - turns_rad / 2)[calm]
        up, path_deg = up[calm], path_deg[calm]
        told = np.cross((up[1:] + up[:-1]) / 2, np.diff(turned_rad, axis=0))
        moves = np.array([np.diff(up, axis=0)[moved].ravel(), told[moved].ravel()])
        self._products += moves @ moves.T
        if len(up):
            level = up @ up.mean(axis=0) / max(float(np.linalg.norm(up.mean(axis=0))), 1e-9)
            self._roundness += len(up) * float(level.var() - rotation.norm(up).var())
        breaks = np.cumsum(np.append(0, ~unbroken))[: len(up)]
        for lag in (1, 2, 4, 8, 16):
            far_deg = rotation.angle_between_deg(up[lag:], up[:-lag])
            unturned = path_deg[lag:] - path_deg[:-lag] < 0.2 * far_deg
            whole = breaks[lag:] == breaks[:-lag]
            # A level slide seems to tilt only by reading more than 1 g at one end or both.
            ends_g = np.maximum(rotation.norm(up[lag:]), rotation.norm(up[:-lag]))
            light = (np.maximum(ends_g, 1) + SCALE_ERROR_G) * np.cos(np.radians(far_deg / 2)) < 1
            self._beyond_a_slide |= bool((unturned & whole & light).any())
