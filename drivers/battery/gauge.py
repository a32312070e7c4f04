"""Finds the source of the battery's level, and reads it now and then. It writes to no register."""

import errno
from collections import deque
from collections.abc import Callable
from typing import Protocol

from drivers.battery import SOURCES, BatteryConfig, Reading
from drivers.battery.ina219 import Ina219
from drivers.battery.max17048 import Max17048
from drivers.battery.power_supply import PowerSupply
from drivers.clock import Clock
from drivers.i2c import Bus

READ_EVERY_S = 5.0  # a cell that lasts three hours loses 1 % in twenty of these
FIRST_READINGS, FIRST_EVERY_S = 3, 0.5  # so that there is a level soon after the start
# Most devices have no gauge, and a bus that times out holds the sensors up for a second.
SEARCH_EVERY_S = 60.0
MOST_UNTAKEN = 100


class _Source(Protocol):
    def read(self) -> Reading: ...


class Gauge:
    """The bus's owner calls `poll`. Any one thread may take from `results`."""

    def __init__(
        self,
        config: BatteryConfig,
        open_bus: Callable[[int], Bus],
        read_supplies: Callable[[], list[str]],
        clock: Clock,
    ) -> None:
        self.config, self._clock = config, clock
        self._openers: dict[str, Callable[[], _Source]] = {
            "power_supply": lambda: PowerSupply(read_supplies),
            "max17048": lambda: Max17048(open_bus(config.bus)),
            "ina219": lambda: Ina219(open_bus(config.bus), config),
        }
        self.name = "" if config.source == "auto" else config.source  # empty until one is found
        self.results: deque[Reading | OSError] = deque(maxlen=MOST_UNTAKEN)
        self._source: _Source | None = None
        self._count = 0
        self._due_s = clock.now()

    def poll(self) -> None:
        if self._clock.now() < self._due_s:
            return
        result = self._read(self.name) if self.name else self._search()
        timed_out = isinstance(result, OSError) and result.errno == errno.ETIMEDOUT
        if result is not None:
            self.results.append(result)
            self._count += 1
        pause_s = FIRST_EVERY_S if self._count < FIRST_READINGS else READ_EVERY_S
        self._due_s = self._clock.now() + (
            SEARCH_EVERY_S if result is None or timed_out else pause_s
        )

    def _read(self, name: str) -> Reading | OSError:
        try:
            self._source = self._source or self._openers[name]()
            return self._source.read()
        except OSError as error:
            return error

    def _search(self) -> Reading | None:
        """A chip counts as found only once it shows a cell, too."""
        for name in SOURCES:
            result = self._read(name)
            if isinstance(result, Reading):
                self.name = name
                return result
            self._source = None
            if result.errno == errno.ETIMEDOUT:
                break
        return None
