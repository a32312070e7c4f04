"""An SSD1306 or SH1106 panel, without ever keeping a sensor waiting.

A frame sent in one go holds a slow bus for longer than a FIFO lasts. So luma's driver writes to a
list of short transfers, and whoever owns the bus sends those in its spare moments.
"""

import errno
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from luma.core.interface import serial
from luma.oled.device import sh1106, ssd1306
from PIL.Image import Image

from drivers.clock import Clock
from drivers.i2c import Bus

_DRIVERS = {"ssd1306": ssd1306, "sh1106": sh1106}
CHIPS = tuple(_DRIVERS)
CHUNK_BYTES = 32
CHUNK_S = 0.006  # on a 62.5 kHz bus
REFRESH_S = 10.0  # a panel that lost power for a moment stays dark, and gives no sign of it
RETRY_S = 2.0
TIMEOUT_RETRY_S = 60.0  # a timeout holds the bus for about a second, which costs samples
BRIGHT, DIM = 0xFF, 0x01  # bright is for sunlight


class DisplayConfig(NamedTuple):
    chip: str = "ssd1306"
    interface: str = "i2c"
    bus: int = 1
    address: int = 0x3C
    spi_device: int = 0
    dc_pin: int = 25
    reset_pin: int = 22
    upside_down: bool = False


Transfer = tuple[str, Sequence[int]]  # "command" or "data"


class _Transfers:
    """What luma takes for a bus."""

    def __init__(self) -> None:
        self._written: list[Transfer] = []

    def command(self, *command: int) -> None:
        self._written.append(("command", command))

    def data(self, data: Sequence[int]) -> None:
        starts = range(0, len(data), CHUNK_BYTES)
        self._written += [("data", data[start : start + CHUNK_BYTES]) for start in starts]

    def cleanup(self) -> None:
        """luma calls it at exit."""

    def take(self) -> list[Transfer]:
        written, self._written = self._written, []
        return written


class Display:
    """`show` may be called from one thread and `send` from another. Neither raises."""

    def __init__(self, config: DisplayConfig, connect: Callable[[], Any], clock: Clock) -> None:
        self._connect, self._clock, self._transfers = connect, clock, _Transfers()
        self._chip = _DRIVERS[config.chip](self._transfers, rotate=2 * config.upside_down)
        self._chip.persist = True  # what it shows last is to stay
        # Each frame repeats the set-up, since the panel may have lost power. Its first command
        # switches the panel off, which would flicker.
        _, set_up = self._transfers.take()[0]
        self._set_up: Transfer = "command", set_up[1:]
        # Every frame has the same transfers, and luma packs their pixels one by one in Python.
        self._chip.clear()
        self._blank = self._transfers.take()
        self._link: Any = None
        self._shown: tuple[bytes, bool] | None = None
        self._frame: list[Transfer] = []
        self._begun: list[Transfer] | None = None
        self._unsent: deque[Transfer] = deque()
        self._again_s = clock.now()
        self.error: Exception | None = None

    def show(self, image: Image, dim: bool = False) -> None:
        if (wanted := (image.tobytes(), dim)) != self._shown:
            self._shown = wanted
            pages = _pages(self._chip.preprocess(image))
            drawing = [
                (kind, list(islice(pages, len(sent))) if kind == "data" else sent)
                for kind, sent in self._blank
            ]
            self._chip.contrast(DIM if dim else BRIGHT)
            self._chip.show()
            self._frame = [self._set_up, *drawing, *self._transfers.take()]

    def switch_off(self) -> None:
        self._chip.hide()
        self._shown, self._frame = None, self._transfers.take()

    def send(self, until_s: float) -> None:
        """Send what is waiting, for as long as there is time."""
        try:
            while self._clock.now() + CHUNK_S < until_s and (self._unsent or self._take_work()):
                self._link = self._link or self._connect()
                kind, payload = self._unsent.popleft()
                if kind == "command":
                    self._link.command(*payload)
                else:
                    self._link.data(payload)
                if not self._unsent:
                    self.error = None
        # luma, spidev and each RPi.GPIO have error types of their own, and none may stop the bus.
        except Exception as error:
            self.error = error
            self._unsent.clear()
            timed_out = getattr(error, "errno", None) == errno.ETIMEDOUT
            self._again_s = self._clock.now() + (TIMEOUT_RETRY_S if timed_out else RETRY_S)

    def _take_work(self) -> bool:
        frame, now_s = self._frame, self._clock.now()
        if now_s >= self._again_s or (frame is not self._begun and not self.error):
            self._begun, self._again_s = frame, now_s + REFRESH_S
            self._unsent.extend(frame)
        return bool(self._unsent)


def _pages(image: Image) -> Iterator[int]:
    """A byte for each column of eight rows, with the top one in its lowest bit."""
    rows = np.asarray(image).reshape(-1, 8, image.width)
    return iter(np.packbits(rows, axis=1, bitorder="little").tobytes())


def connect(
    config: DisplayConfig, open_bus: Callable[[int], Bus], open_gpio: Callable[[], Any], spi: Any
) -> Any:
    """luma's serial interface for this panel. `spi` is a SpiDev, or None for the real one."""
    if config.interface == "i2c":
        return serial.i2c(bus=open_bus(config.bus), address=config.address)
    return serial.spi(
        spi, open_gpio(), device=config.spi_device, gpio_DC=config.dc_pin, gpio_RST=config.reset_pin
    )
