"""The one owner of the buses: it drains every sensor on time, and draws in between."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from device.settings import RATES_HZ
from drivers.battery.gauge import Gauge
from drivers.clock import Clock
from drivers.display import Display
from drivers.i2c import CLOCKS_PER_BYTE
from drivers.imu.batch import ImuBatch
from drivers.imu.chip import FRAME_BYTES
from drivers.imu.stream import Imu

# No multiple of a sample period, so that the clock fit sees every phase of it.
LONGEST_POLL_S = 0.0973
POLLS_PER_FIFO = 3.9  # which leaves three quarters of it for the host to stall in
START_UP_POLL_S = 0.053
# The bus may yet slow to 5/8 of what was measured, and the panel needs its turn.
MOST_BUS_LOAD = 0.4


class Round(NamedTuple):
    """One look at every sensor."""

    t: float  # as it began
    rate_hz: int
    batches: dict[str, ImuBatch]
    errors: Mapping[str, OSError]


class Sampler:
    def __init__(
        self, imus: Mapping[str, Imu], display: Display | None, clock: Clock, rate_hz: int
    ) -> None:
        self.imus, self.display, self._clock = imus, display, clock
        self.gauge: Gauge | None = None
        self.wanted_rate_hz = rate_hz  # any thread may set it
        self._fitted_hz = self.rate_hz = rate_hz
        self.bus_hz: dict[int, float] = {}
        self._due_s = clock.now()

    @property
    def is_held_back(self) -> bool:
        return self.rate_hz < self._fitted_hz

    def step(self) -> Round:
        """Wait until the sensors are due, and read them."""
        if self.display:
            self.display.send(self._due_s)
        self._clock.sleep(self._due_s - self._clock.now())
        start_s = self._clock.now()
        batches, errors, poll_s = {}, {}, LONGEST_POLL_S
        for segment, imu in self.imus.items():
            if batch := imu.poll():
                batches[segment] = batch
            if imu.error:
                errors[segment] = imu.error
        if self.gauge:  # now, while the FIFOs have the most room
            self.gauge.poll()
        if len(batches) < len(self.imus) or self._fitted_hz != self.wanted_rate_hz:
            self._fit_rate_to_buses()
        for imu in self.imus.values():
            poll_s = min(poll_s, imu.fifo_s / POLLS_PER_FIFO)
        self._due_s = start_s + (poll_s if batches else min(poll_s, START_UP_POLL_S))
        return Round(start_s, self.rate_hz, batches, errors)

    def _fit_rate_to_buses(self) -> None:
        """A slow bus lowers the rate, since otherwise it would overflow the FIFOs."""
        bus_hz: dict[int, float] = {}
        for imu in self.imus.values():
            if imu.bus_hz:  # a busy host can only make it look slower
                bus_hz[imu.config.bus] = max(imu.bus_hz, bus_hz.get(imu.config.bus, 0.0))
        wanted_hz = self.wanted_rate_hz
        if not bus_hz or (bus_hz, wanted_hz) == (self.bus_hz, self._fitted_hz):
            return
        sensors = Counter(imu.config.bus for imu in self.imus.values())
        frame_s = max(
            sensors[bus] * FRAME_BYTES * CLOCKS_PER_BYTE / hz for bus, hz in bus_hz.items()
        )
        most_hz = min(MOST_BUS_LOAD / frame_s, wanted_hz)
        rate_hz = max((rate for rate in RATES_HZ if rate <= most_hz), default=RATES_HZ[0])
        if rate_hz != self.rate_hz:
            for imu in self.imus.values():
                imu.set_rate(rate_hz)
        self.bus_hz, self.rate_hz, self._fitted_hz = bus_hz, rate_hz, wanted_hz
