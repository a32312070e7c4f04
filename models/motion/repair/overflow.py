"""Turns a gyro's overflow into plain clipping.

Past its range most chips stay at the rail. Some show the opposite rail, and some wrap round like
a counter. Either way the reading jumps further than an arm can in one sample.
"""

import math

from models.motion import thresholds as th
from models.motion.repair.clipping import at_rail, largest, may_be_rail
from models.samples import Array, Mask


class _Axis:
    """The true rate, as far as it is known, at the last two samples."""

    before_dps: float = 0.0
    last_dps: float = 0.0
    state: str = "in_range"  # or "at_rail" or "wrapped"
    since_t: float = 0.0  # wrapped


class Overflow:
    """For one sensor's samples, in order."""

    def __init__(self) -> None:
        self._axes = [_Axis(), _Axis(), _Axis()]
        self._last_t = -math.inf
        self._range_dps = th.GYRO_RANGES_DPS[0]  # the least that holds every rate so far
        self._flips = 0  # how many more times it has flipped than clipped
        self._has_flat_tops = False  # and so does not wrap
        self._slow: tuple[Array, Array] | None = None  # the last run, if `_axes` have yet to see it
        self._was_slow = True

    def clip(self, t: Array, readings: Array, top_dps: float | None = None) -> Array:
        """The readings with each overflow put at its rail; the same array if there was none.

        A caller who knows that no rate is above `top_dps` saves the search.
        """
        if top_dps is None:
            top_dps = largest(readings)
        # Nearly every run is too slow to reach the rail, or to jump across the range.
        is_slow = top_dps < max(th.OVERFLOW_LEAST_DPS, self._range_dps / 2)
        if is_slow and self._was_slow and len(t) > 1:
            self._slow = t, readings
            return readings
        if self._slow:
            self._pass(*self._slow)
        if len(t) > 1 and self._is_smooth(readings, top_dps):
            self._pass(t, readings)
            self._was_slow = is_slow
            return readings
        result = self._clip_each(t, readings)
        self._was_slow = is_slow and all(axis.state == "in_range" for axis in self._axes)
        return result

    def mend(self, t: Array, readings: Array, top_dps: float) -> Mask | None:
        """As `clip`, but in place. Returns the gyro samples at a rail, if there are any."""
        mended = self.clip(t, readings, top_dps)
        if mended is readings and math.isfinite(top_dps) and not may_be_rail(top_dps):
            return None
        readings[:] = mended
        clipped = at_rail(readings[:, 3:])
        return clipped if clipped.any() else None

    def _pass(self, t: Array, readings: Array) -> None:
        for axis, before, last in zip(self._axes, *readings[-2:, 3:].tolist(), strict=True):
            axis.before_dps, axis.last_dps = before, last
        self._last_t, self._slow = t.item(-1), None

    def _is_smooth(self, readings: Array, top_dps: float) -> bool:
        """Too slow to wrap and with no jump, or clear of the rail and with no jump across it."""
        clear = 1.0 - th.RAIL_TOLERANCE
        if top_dps < self._range_dps * clear:
            jump_dps = self._range_dps
        elif top_dps < th.WRAP_LEAST_RANGE_DPS * clear:
            jump_dps = th.OVERFLOW_LEAST_DPS
        else:
            return False
        for axis, first_dps in zip(self._axes, readings[0, 3:].tolist(), strict=True):
            if axis.state != "in_range" or abs(first_dps - axis.last_dps) > jump_dps:
                return False
        if largest(readings[1:] - readings[:-1]) > jump_dps:
            return False
        if top_dps * clear > self._range_dps:
            self._widen_range(largest(readings[:, 3:]))
        return True

    def _clip_each(self, t: Array, readings: Array) -> Array:
        result, rows = readings, zip(t.tolist(), readings[:, 3:].tolist(), strict=True)
        for row, (now_t, rates) in enumerate(rows):
            x, y, z = rates
            if math.isnan(x + y + z):
                continue
            dense, self._last_t = now_t - self._last_t <= th.OVERFLOW_STEP_S, now_t
            if (top_dps := max(abs(x), abs(y), abs(z))) > self._range_dps:
                self._widen_range(top_dps)
            range_dps = self._range_dps
            rail_dps = range_dps * (1.0 - th.RAIL_TOLERANCE)
            for column in range(3):
                axis, rate_dps = self._axes[column], rates[column]
                if not dense:
                    axis.before_dps, axis.last_dps, axis.state = rate_dps, rate_dps, "in_range"
                elif (
                    axis.state == "in_range"
                    and -rail_dps < rate_dps < rail_dps
                    and -range_dps < rate_dps - axis.last_dps < range_dps
                ):
                    axis.before_dps, axis.last_dps = axis.last_dps, rate_dps
                elif (clipped_dps := self._follow(axis, now_t, rate_dps)) != rate_dps:
                    result = readings.copy() if result is readings else result
                    result[row, 3 + column] = clipped_dps
        return result

    def _widen_range(self, rate_dps: float) -> None:
        least_dps = max(rate_dps * (1.0 - th.RAIL_TOLERANCE), self._range_dps)
        self._range_dps = next((r for r in th.GYRO_RANGES_DPS if r >= least_dps), math.inf)

    def _follow(self, axis: _Axis, t: float, rate_dps: float) -> float:
        expected_dps, true_dps = 2 * axis.last_dps - axis.before_dps, rate_dps
        if (
            axis.state != "in_range"
            or max(abs(rate_dps), abs(axis.last_dps)) > th.OVERFLOW_LEAST_DPS
        ):
            true_dps = self._true_dps(axis, t, rate_dps, expected_dps)
        axis.before_dps, axis.last_dps = axis.last_dps, true_dps
        if axis.state == "wrapped":
            return math.copysign(self._range_dps * th.RAIL_SHARE, true_dps)
        return true_dps

    def _true_dps(self, axis: _Axis, t: float, rate_dps: float, expected_dps: float) -> float:
        range_dps = self._range_dps
        if math.isinf(range_dps):
            axis.state = "in_range"
            return rate_dps
        if axis.state != "wrapped" and abs(abs(rate_dps) / range_dps - 1.0) <= th.RAIL_TOLERANCE:
            return self._at_rail_dps(axis, rate_dps, expected_dps)
        true_dps = rate_dps + 2 * range_dps * round((expected_dps - rate_dps) / (2 * range_dps))
        wrapped = true_dps != rate_dps
        if axis.state == "wrapped":
            wrapped &= t - axis.since_t < th.WRAP_LONGEST_S
        else:
            wrapped &= (
                not self._has_flat_tops
                and range_dps >= th.WRAP_LEAST_RANGE_DPS
                and abs(true_dps - expected_dps) < th.OVERFLOW_SURE_SHARE * range_dps
                and abs(rate_dps - axis.last_dps) > range_dps
            )
            axis.since_t = t
        axis.state = "wrapped" if wrapped else "in_range"
        return true_dps if wrapped else rate_dps

    def _at_rail_dps(self, axis: _Axis, rate_dps: float, expected_dps: float) -> float:
        """It is the rail that the rate was heading for, or else the one this chip is given to."""
        if axis.state == "at_rail":
            self._has_flat_tops |= abs(rate_dps) == abs(axis.last_dps)
            return math.copysign(rate_dps, axis.last_dps)
        axis.state, flipped = "at_rail", self._flips > 0
        if abs(expected_dps) >= th.OVERFLOW_SURE_SHARE * self._range_dps:
            flipped = expected_dps * rate_dps < 0
            self._flips += 1 if flipped else -1
        return -rate_dps if flipped else rate_dps
