"""The MPU6050, its clones and the ICM-20649, down to the bytes in the FIFO."""

import errno
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import NDArray

from drivers.clock import Clock

# Readings in g and deg/s at the times asked for. NaN means that the sensor is unplugged.
Motion = Callable[[NDArray[np.float64]], NDArray[np.float64]]

_RESET_S = 0.05
_ASLEEP, _RESET = 0x40, 0x80


def hanging(t: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.tile([1.0, 0.0, 0.0, 0.0, 0.0, 0.0], (len(t), 1))


class SimulatedImu(ABC):
    """`clock_error` is a share: 0.01 runs 1 % fast."""

    _COUNT: int
    _DATA: int
    _POWER: int

    def __init__(self, clock: Clock, motion: Motion, clock_error: float, fifo_bytes: int) -> None:
        self._clock, self._motion, self._fifo_bytes = clock, motion, fifo_bytes
        self.clock_error = clock_error
        self._deaf_until_s = -np.inf
        self._last_byte = 0
        self.open_line_after: int | None = None  # the next FIFO read loses its wire at this byte
        self.lose_power()

    def lose_power(self) -> None:
        """A brown-out: back to the power-on state, with no error on the bus."""
        self._registers: dict[int, int] = defaultdict(int, self._power_on())
        self._fifo = bytearray()
        self._sample_s = self._clock.now()

    def write(self, register: int, data: bytes) -> None:
        self._catch_up()
        if self._clock.now() < self._deaf_until_s:
            return
        for offset, value in enumerate(data):
            address = self._address(register + offset)
            if address == self._POWER and value & _RESET:
                self.lose_power()
                self._deaf_until_s = self._clock.now() + _RESET_S
            else:
                self._store(address, value)

    def read(self, register: int, count: int) -> bytes:
        self._catch_up()
        address = self._address(register)
        if address == self._COUNT:
            return len(self._fifo).to_bytes(2, "big")[:count]
        if address != self._DATA:
            return bytes(self._registers[address + offset] for offset in range(count))
        if self.open_line_after is not None:
            taken, self.open_line_after = min(self.open_line_after, count), None
            return self._pop(taken).ljust(count, b"\xff")
        return self._pop(count)

    def _pop(self, count: int) -> bytes:
        data = bytes(self._fifo[:count])
        del self._fifo[:count]
        self._last_byte = data[-1] if data else self._last_byte
        return data.ljust(count, bytes([self._last_byte]))

    def _catch_up(self) -> None:
        period_s = 1.0 / (self._rate_hz() * (1.0 + self.clock_error))
        count = int((self._clock.now() - self._sample_s) / period_s)
        if not count:
            return
        self._sample_s += count * period_s
        # Frames that an overflow would push out again need not be made.
        ages = np.arange(min(count, self._fifo_bytes) - 1, -1, -1)
        readings = self._motion(self._sample_s - ages * period_s)
        if np.isnan(readings.sum()):
            self._fifo += b"\0"  # whatever was half read is now out of step
            raise OSError(errno.EREMOTEIO, "Remote I/O error")
        if self._registers[self._POWER] & _ASLEEP or not self._fifo_is_on():
            return
        per_g, per_dps = self._sensitivity()
        counts = np.rint(readings * ((per_g,) * 3 + (per_dps,) * 3))
        self._fifo += np.minimum(np.maximum(counts, -32768), 32767).astype(">i2").tobytes()
        # The oldest bytes go, and the size is no multiple of a frame.
        del self._fifo[: -self._fifo_bytes]

    def _address(self, register: int) -> int:
        return register

    @abstractmethod
    def _power_on(self) -> dict[int, int]: ...

    @abstractmethod
    def _store(self, address: int, value: int) -> None: ...

    @abstractmethod
    def _rate_hz(self) -> float: ...

    @abstractmethod
    def _fifo_is_on(self) -> bool: ...

    @abstractmethod
    def _sensitivity(self) -> tuple[float, float]: ...


class SimulatedMpu6050(SimulatedImu):
    """Any other `chip_id` makes it a clone, with half the FIFO."""

    _COUNT, _DATA, _POWER = 0x72, 0x74, 0x6B

    def __init__(
        self, clock: Clock, motion: Motion = hanging, clock_error: float = 0.0, chip_id: int = 0x68
    ) -> None:
        self._chip_id = chip_id
        super().__init__(clock, motion, clock_error, 1024 if chip_id == 0x68 else 512)

    def _power_on(self) -> dict[int, int]:
        # An MPU6500 wakes up running.
        return {0x75: self._chip_id, 0x6B: 0x01 if self._chip_id == 0x70 else _ASLEEP}

    def _store(self, address: int, value: int) -> None:
        if address == 0x6A and value & 0x04:
            if not (self._registers[0x6A] | value) & 0x40:
                self._fifo.clear()
            value &= ~0x04
        if address != 0x75:
            self._registers[address] = value

    def _rate_hz(self) -> float:
        base_hz = 1000 if 1 <= self._registers[0x1A] & 7 <= 6 else 8000
        internal_oscillator = self._registers[0x6B] & 7 == 0
        return base_hz / (1 + self._registers[0x19]) * (1.05 if internal_oscillator else 1.0)

    def _fifo_is_on(self) -> bool:
        return bool(self._registers[0x6A] & 0x40) and self._registers[0x23] == 0x78

    def _sensitivity(self) -> tuple[float, float]:
        per_dps = (131.0, 65.5, 32.8, 16.4)[self._registers[0x1B] >> 3 & 3]
        return 16384 >> (self._registers[0x1C] >> 3 & 3), per_dps


class SimulatedIcm20649(SimulatedImu):
    """Registers are kept by bank * 0x100 + address."""

    _COUNT, _DATA, _POWER = 0x70, 0x72, 0x06

    def __init__(self, clock: Clock, motion: Motion = hanging, clock_error: float = 0.0) -> None:
        super().__init__(clock, motion, clock_error, 512)

    def _address(self, register: int) -> int:
        return register if register == 0x7F else (self._registers[0x7F] >> 4 & 3) << 8 | register

    def _power_on(self) -> dict[int, int]:
        return {0x00: 0xE1, 0x06: 0x41, 0x201: 0x01, 0x214: 0x01}

    def _store(self, address: int, value: int) -> None:
        if address == 0x68 and value & 0x1F:
            self._fifo.clear()
        if address != 0x00:
            self._registers[address] = value

    def _rate_hz(self) -> float:
        return 1125 / (1 + self._registers[0x200]) if self._registers[0x201] & 1 else 9000

    def _fifo_is_on(self) -> bool:
        r = self._registers
        in_step = r[0x200] == r[0x210] << 8 | r[0x211]
        return bool(r[0x03] & 0x40) and r[0x67] == 0x1E and not r[0x68] and in_step

    def _sensitivity(self) -> tuple[float, float]:
        per_dps = (65.5, 32.8, 16.4, 8.2)[self._registers[0x201] >> 1 & 3]
        return 8192 >> (self._registers[0x214] >> 1 & 3), per_dps


# Each chip's twin, by the name in the settings. It takes a clock, a motion and a clock error.
TWINS: Mapping[str, Callable[[Clock, Motion, float], SimulatedImu]] = {
    "mpu6050": SimulatedMpu6050,
    "icm20649": SimulatedIcm20649,
}
