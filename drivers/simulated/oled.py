"""An SSD1306 or SH1106: its commands, its RAM, and the picture that results."""

import random
from collections.abc import Sequence

import numpy as np
from PIL import Image

from drivers.simulated.gpio import SimulatedGpio

_ARGUMENTS = {0x81: 1, 0xA8: 1, 0xD3: 1, 0xD5: 1, 0xD9: 1, 0xDA: 1, 0xDB: 1}
_SSD1306_ARGUMENTS = _ARGUMENTS | {0x20: 1, 0x21: 2, 0x22: 2, 0x8D: 1}


class SimulatedOled:
    def __init__(self, chip: str = "ssd1306") -> None:
        self._is_ssd1306 = chip == "ssd1306"
        self._columns = 128 if self._is_ssd1306 else 132
        self.frames = 0  # how often the last page has been filled
        self.lose_power()

    def lose_power(self) -> None:
        self._ram = bytearray(random.Random(0).randbytes(8 * self._columns))
        self._page = self._column = 0
        self._on = self._wraps = False
        self._pumped = not self._is_ssd1306
        self.contrast = 0x7F

    @property
    def image(self) -> Image.Image:
        first = (self._columns - 128) // 2
        pages = np.frombuffer(bytes(self._ram), np.uint8).reshape(8, -1)[:, first : first + 128]
        lit = np.unpackbits(pages, axis=0, bitorder="little") * (self._on and self._pumped)
        return Image.fromarray(lit.astype(bool))

    def write(self, register: int, data: bytes) -> None:
        """On I2C, `register` is the control byte."""
        if register & 0x40:
            self._write_ram(data)
            return
        arguments = _SSD1306_ARGUMENTS if self._is_ssd1306 else _ARGUMENTS
        while data:
            length = 1 + arguments.get(data[0], 0)
            self._obey(data[0], data[1:length])
            data = data[length:]

    def read(self, register: int, count: int) -> bytes:
        return bytes(count)

    def _obey(self, command: int, arguments: bytes) -> None:
        if command < 0x10:
            self._column = self._column & 0xF0 | command
        elif command < 0x20:
            self._column = self._column & 0x0F | (command & 0x0F) << 4
        elif 0xB0 <= command <= 0xB7:
            self._page = command & 7
        elif command in (0xAE, 0xAF):
            self._on = command == 0xAF
        elif not arguments:
            return
        elif command == 0x81:
            self.contrast = arguments[0]
        elif command == 0x8D:
            self._pumped = arguments[0] == 0x14
        elif command == 0x20:
            self._wraps = arguments[0] & 3 == 0
        elif command == 0x21:
            self._column = arguments[0]
        elif command == 0x22:
            self._page = arguments[0] & 7

    def _write_ram(self, data: bytes) -> None:
        while data:
            self._column %= self._columns
            room = self._columns - self._column
            part, data = data[:room], data[room:]
            start = self._page * self._columns + self._column
            self._ram[start : start + len(part)] = part
            self._column += len(part)
            self.frames += self._page == 7 and self._column >= 128
            if self._wraps and self._column == self._columns:
                self._page = (self._page + 1) % 8


class SimulatedSpi:
    """spidev.SpiDev, with a panel on it. The DC pin tells data from commands."""

    max_speed_hz = 0

    def __init__(self, panel: SimulatedOled, gpio: SimulatedGpio, dc_pin: int) -> None:
        self._panel, self._gpio, self._dc_pin = panel, gpio, dc_pin
        self._open = False

    def open(self, port: int, device: int) -> None:
        self._open = True

    def writebytes(self, data: Sequence[int]) -> None:
        if not self._open:
            raise OSError("the SPI device is not open")
        self._panel.write(0x40 * self._gpio.input(self._dc_pin), bytes(data))
