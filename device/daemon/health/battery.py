"""Follows the battery: its level, the warning, and when to shut down."""

from collections import deque
from statistics import median

from device.daemon.hardware import Hardware
from device.daemon.health import diagnosis
from device.daemon.sampling.sampler import Sampler
from device.settings import Settings
from device.state import Problem
from drivers.battery import BatteryLevel, Reading
from drivers.battery.gauge import FIRST_READINGS

LOW_PERCENT = 15
RECOVERED_PERCENT = 20  # well clear of it, so that the warning comes once
URGENT_S = 60.0  # after that, the warning gives the screen's last line back to the cues
# Under load, this leaves a few per cent: minutes before a board cuts off, at about 3.0 V.
FLAT_VOLTS = 3.45
FLAT_PERCENT = 3  # for a battery whose voltage is not known
CHARGER_VOLTS = 3.6  # a flat cell gets here at once on a charger, and never by shedding load
FLAT_READINGS = 6  # in a row, which is half a minute
FAREWELL_S = 8.0  # to read the screen, and for the phones to be told
MEDIAN_OF = 5  # which two bad readings cannot move
SMOOTHING = 0.1  # of each reading, so that the level follows the last minute or so
# A draining cell cannot gain, unless the level was wrong by more than a change of load explains.
WRONG_BY_PERCENT = 10
LOST_READINGS = 3  # fewer are a loose wire's


class BatteryWatch:
    """It gives the sampler the gauge to read, since the sampler owns the buses."""

    def __init__(self, sampler: Sampler, hardware: Hardware, settings: Settings) -> None:
        self.level: BatteryLevel | None = None
        self.problem: Problem | None = None
        self.must_shut_down = False
        self._gauge = sampler.gauge = hardware.gauge(settings)
        self._readings: deque[Reading] = deque(maxlen=max(FLAT_READINGS, MEDIAN_OF))
        self._smooth_percent = 0.0
        self._failures = 0
        self._lost: Problem | None = None
        self._low_s: float | None = None
        self._flat_s: float | None = None

    def step(self, now_s: float) -> None:
        while self._gauge and self._gauge.results:
            result = self._gauge.results.popleft()
            if isinstance(result, Reading):
                self._failures, self._lost = 0, None
                self._readings.append(result)
                self._follow_level(now_s)
                self._follow_flatness(result, now_s)
                continue
            self._failures += 1
            if self._failures >= LOST_READINGS:
                self._lost = diagnosis.gauge_problem(self._gauge, result)
                self._readings.clear()
                self.level = None
        self.must_shut_down = self._flat_s is not None and now_s - self._flat_s >= FAREWELL_S
        if self._flat_s is not None:
            self.problem = diagnosis.FLAT_BATTERY
        elif self._low_s is not None:  # it outlasts a lost gauge, or it would be told again
            self.problem = diagnosis.low_battery_problem(now_s - self._low_s < URGENT_S)
        else:
            self.problem = self._lost

    def _follow_level(self, now_s: float) -> None:
        recent = list(self._readings)[-MEDIAN_OF:]
        if len(recent) < FIRST_READINGS:
            return
        percent = median(reading.percent for reading in recent)
        charging = 2 * sum(reading.charging for reading in recent) > len(recent)
        if self.level is None:
            self._smooth_percent, shown = percent, round(percent)
        else:
            self._smooth_percent += SMOOTHING * (percent - self._smooth_percent)
            shown, gap = self.level.percent, round(self._smooth_percent) - self.level.percent
            if gap < 0:
                shown -= 1
            elif gap >= (WRONG_BY_PERCENT if any(r.draining for r in recent) else 1):
                shown += 1
        self.level = BatteryLevel(shown, charging)
        if charging or shown > RECOVERED_PERCENT:
            self._low_s = None
        elif shown <= LOW_PERCENT and self._low_s is None:
            self._low_s = now_s

    def _follow_flatness(self, last: Reading, now_s: float) -> None:
        if self._flat_s is not None:
            if last.charging or (last.volts or 0) > CHARGER_VOLTS:
                self._flat_s = None
            return
        recent = list(self._readings)[-FLAT_READINGS:]
        if len(recent) == FLAT_READINGS and all(map(_is_flat, recent)):
            # A gauge can be slow to notice a charger, but the voltage is not.
            volts, half = [reading.volts or 0 for reading in recent], FLAT_READINGS // 2
            if median(volts[half:]) <= median(volts[:half]):
                self._flat_s = now_s


def _is_flat(reading: Reading) -> bool:
    """The cut-off goes by the voltage, whatever a gauge makes of it."""
    if reading.volts is None:
        return reading.draining and reading.percent <= FLAT_PERCENT
    return reading.draining and reading.volts <= FLAT_VOLTS
