"""Streams one IMU's FIFO as timestamped batches, and gets it going again after any fault."""

import errno
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from drivers.clock import Clock
from drivers.i2c import Bus, Registers, check_data_line
from drivers.imu.batch import RAIL_COUNTS, ImuBatch
from drivers.imu.chip import FRAME_BYTES, USUAL_ID_REGISTER, Chip, Sampling
from drivers.imu.chips import CHIPS
from drivers.imu.sample_clock import SampleClock

# Overflow is told by the count, since on some chips the flag is stuck on. Linux keeps this margin.
FULL_MARGIN_FRAMES = 3
SILENT_S = 0.2  # a chip that lost power still answers, but makes no samples
QUICK_RETRIES_S = 2.0  # a loose wire usually comes back at once
SLOW_RETRY_S = 1.0
# A transfer that times out blocks for about a second, which the other sensors pay for.
LONGEST_RETRY_S = 30.0
_OPEN_LINE = b"\xff" * FRAME_BYTES  # what a wire lost in mid-read leaves, with no error
_LOW_LINE = bytes(FRAME_BYTES)  # and one shorted to ground


class ImuConfig(NamedTuple):
    bus: int
    address: int
    chip: str = "auto"
    accel_range_g: int = 0  # 0 is the chip's widest
    gyro_range_dps: int = 0


class ImuError(OSError):
    """The bus worked, but the device on it did not do as an IMU does."""


class ForeignDeviceError(ImuError):
    pass


class RangeError(ImuError):
    pass


class Imu:
    """Call `poll` well within `fifo_s`. It never raises or sleeps; `error` says what is wrong."""

    def __init__(
        self, config: ImuConfig, rate_hz: int, open_bus: Callable[[int], Bus], clock: Clock
    ) -> None:
        self.config = config
        self._open_bus, self._clock = open_bus, clock
        self.chip: Chip | None = None
        self.bus_hz: float | None = None
        self.rails: tuple[float, float] | None = None  # as ImuBatch has them
        self.error: OSError | None = None
        self._last_t: float | None = None  # of the last sample handed out
        self._heard_s = self._due_s = clock.now()
        self._timeouts = 0
        self.set_rate(rate_hz)

    def set_rate(self, rate_hz: int) -> None:
        self._rate_hz, self._last_t = rate_hz, None  # the pause that follows is no loss
        self.nominal_rate_hz = float(rate_hz)
        self._sample_clock: SampleClock | None = None
        self._starting: Iterator[float] | None = self._start()

    @property
    def measured_rate_hz(self) -> float:
        return 1.0 / self._sample_clock.period_s if self._sample_clock else self._rate_hz

    @property
    def fifo_s(self) -> float:
        """How long the FIFO can go unread."""
        frames = (self.chip.fifo_bytes if self.chip else 512) // FRAME_BYTES - FULL_MARGIN_FRAMES
        return frames * (self._sample_clock.period_s if self._sample_clock else 1 / self._rate_hz)

    def poll(self) -> ImuBatch | None:
        try:
            if self._starting is None:
                return self._read()
            if self._clock.now() >= self._due_s:
                self._continue_start(self._starting)
        except OSError as error:
            # After a failed read nobody knows how many bytes were taken, so never just retry.
            self.error, self._starting = error, self._start()
            self._timeouts += error.errno == errno.ETIMEDOUT
            now_s = self._clock.now()
            if self._timeouts > 1:
                self._due_s = now_s + min((now_s - self._heard_s) / 2, LONGEST_RETRY_S)
            elif now_s - self._heard_s > QUICK_RETRIES_S:
                self._due_s = now_s + SLOW_RETRY_S
        return None

    def _continue_start(self, starting: Iterator[float]) -> None:
        if (wait_s := next(starting, None)) is None:
            self._starting = None
        else:
            self._due_s = self._clock.now() + wait_s

    def _start(self) -> Iterator[float]:
        self._bus = self._open_bus(self.config.bus)
        check_data_line(self._bus)
        self._registers = Registers(self._bus, self.config.address)
        chip = self.chip = self.chip or self._identify()
        self.bus_hz = self.bus_hz or self._registers.measure_speed_hz(
            chip.FIFO_REGISTER, self._clock
        )
        sampling = Sampling(
            self._rate_hz,
            _range(self.config.accel_range_g, chip.COUNTS_PER_G, "accel_range_g"),
            _range(self.config.gyro_range_dps, chip.COUNTS_PER_DPS, "gyro_range_dps"),
        )
        if (
            not self._sample_clock
            or isinstance(self.error, ImuError)
            or not chip.is_set_up(sampling)
        ):
            yield from chip.set_up(sampling)
            if not chip.is_set_up(sampling):
                raise ImuError("it does not keep its settings")
        g, dps = self._units_per_count = (
            1.0 / chip.COUNTS_PER_G[sampling.accel_range_g],
            1.0 / chip.COUNTS_PER_DPS[sampling.gyro_range_dps],
        )
        self.rails = RAIL_COUNTS * g, RAIL_COUNTS * dps
        self.nominal_rate_hz = chip.nominal_rate_hz(sampling)
        self._sample_clock = self._sample_clock or SampleClock(self.nominal_rate_hz)
        chip.reset_fifo()
        self._restarted = True
        self._emptied_s = self._clock.now()
        self._sample_clock.restart(self._emptied_s)

    def _identify(self) -> Chip:
        usual_id, wanted = self._registers.read(USUAL_ID_REGISTER)[0], self.config.chip
        for name, chip in CHIPS.items():
            if wanted == name or (wanted == "auto" and chip.recognises(self._registers, usual_id)):
                return chip(self._registers, usual_id)
        raise ForeignDeviceError(f"it answers with id 0x{usual_id:02X}")

    def _read(self) -> ImuBatch | None:
        assert self.chip
        assert self._sample_clock
        for _ in range(2):  # a count can be caught while a frame is half written
            before_s = self._clock.now()
            waiting = int.from_bytes(self._registers.read(self.chip.COUNT_REGISTER, 2), "big")
            after_s = self._clock.now()
            if waiting % FRAME_BYTES == 0:
                break
        count, room = waiting // FRAME_BYTES, self.chip.fifo_bytes // FRAME_BYTES
        if count >= room - FULL_MARGIN_FRAMES or waiting % FRAME_BYTES:
            raise OSError(errno.EOVERFLOW, "the FIFO overflowed")
        if not count:
            if before_s - self._emptied_s > SILENT_S:
                raise ImuError("it answers but makes no samples")
            return None
        data = self._registers.read(self.chip.FIFO_REGISTER, waiting)
        # A stall between the two reads lets it overflow unseen, and shifts every axis.
        if count + (self._clock.now() - before_s) / self._sample_clock.period_s >= room:
            raise OSError(errno.EOVERFLOW, "the FIFO overflowed")
        if _OPEN_LINE in data:
            raise OSError(errno.EIO, "the data line was lost in mid-read")
        if data.endswith(_LOW_LINE):
            check_data_line(self._bus)
        self._emptied_s = self._heard_s = after_s
        self.error, self._timeouts = None, 0
        first_s, step_s = self._sample_clock.stamp(count, before_s, after_s)
        period_s, lost = self._sample_clock.period_s, 0
        if self._restarted and self._last_t is not None:
            lost = max(round((first_s - self._last_t) / period_s) - 1, 1)
        self._restarted, self._last_t = False, first_s + step_s * (count - 1)
        return ImuBatch(data, self._units_per_count, first_s, step_s, period_s, lost)


def _range(wanted: int, offered: Mapping[int, float], key: str) -> int:
    if wanted and wanted not in offered:
        raise RangeError(f"{key} is {wanted}, and it offers {', '.join(map(str, offered))}")
    return wanted or max(offered)
