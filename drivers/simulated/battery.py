"""A lithium cell that runs down, and the three things that can report on it."""

import numpy as np

from drivers.clock import Clock

# Not the driver's curve, nor its resistance, as no real cell's would be. Below 0 % it collapses.
_PERCENT = (-2, 0, 5, 10, 15, 25, 40, 55, 70, 85, 100)
_REST_VOLTS = (2.9, 3.42, 3.62, 3.68, 3.715, 3.755, 3.785, 3.83, 3.92, 4.02, 4.17)
CUT_OFF_VOLTS = 3.0


class SimulatedCell:
    """Change its load, its charger or its presence at any time."""

    def __init__(self, clock: Clock, percent: float, capacity_ah: float = 1.0) -> None:
        self._clock, self.capacity_ah = clock, capacity_ah
        self._percent, self._then_s = percent, clock.now()
        self.load_amps = 0.35
        self.charger_amps = 0.0  # what is left for the cell once a charger has fed the load
        self.ohms = 0.18
        self.present = True

    @property
    def amps(self) -> float:
        """Into the cell."""
        if not self.present or (self.charger_amps and self._percent >= 100):
            return 0.0
        return self.charger_amps or -self.load_amps

    @property
    def percent(self) -> float:
        now_s = self._clock.now()
        gained = 100 * self.amps * (now_s - self._then_s) / 3600 / self.capacity_ah
        self._percent, self._then_s = min(self._percent + gained, 100), now_s
        return self._percent

    @property
    def volts(self) -> float:
        rest_volts = float(np.interp(self.percent, _PERCENT, _REST_VOLTS))
        return rest_volts + self.amps * self.ohms if self.present else 0.0

    @property
    def is_cut_off(self) -> bool:
        return self.present and self.volts < CUT_OFF_VOLTS


class _WordChip:
    """Registers of 16 bits, the high byte first."""

    def __init__(self, cell: SimulatedCell) -> None:
        self.cell = cell
        self.writes: list[tuple[int, bytes]] = []

    def write(self, register: int, data: bytes) -> None:
        self.writes.append((register, data))

    def read(self, register: int, count: int) -> bytes:
        word = round(self._words().get(register, 0xFFFF)) & 0xFFFF
        return word.to_bytes(2, "big").ljust(count, b"\xff")[:count]

    def _words(self) -> dict[int, float]:
        raise NotImplementedError


class SimulatedMax17048(_WordChip):
    ADDRESS = 0x36

    def _words(self) -> dict[int, float]:
        cell = self.cell
        percent = max(cell.percent, 0) if cell.present else 0
        percent_an_hour = 100 * cell.amps / cell.capacity_ah if percent else 0
        return {
            0x02: round(cell.volts / 0.00125) << 4,
            0x04: percent * 256,
            0x08: 0x0012,
            0x0C: 0x971C,
            0x16: percent_an_hour / 0.208,
        }


class SimulatedIna219(_WordChip):
    """Wired as on the UPS HAT (C), where a charging current is positive."""

    def __init__(self, cell: SimulatedCell, shunt_ohms: float = 0.01) -> None:
        super().__init__(cell)
        self.shunt_ohms = shunt_ohms
        self.config = 0x399F

    def _words(self) -> dict[int, float]:
        converted = 0b10
        return {
            0x00: self.config,
            0x01: self.cell.amps * self.shunt_ohms * 100_000,
            0x02: round(self.cell.volts * 250) << 3 | converted,
            **dict.fromkeys((0x03, 0x04, 0x05), 0),  # no power or current until it is calibrated
        }


def supplies(cell: SimulatedCell) -> list[str]:
    """The `uevent` files of a kernel driver's battery and charger."""
    status = "Charging" if cell.amps > 0 else "Discharging" if cell.amps < 0 else "Full"
    battery = {
        "NAME": "battery",
        "TYPE": "Battery",
        "STATUS": status,
        "PRESENT": int(cell.present),
        "VOLTAGE_NOW": round(cell.volts * 1e6),
        "CAPACITY": max(round(cell.percent), 0),
    }
    charger = {"NAME": "usb", "TYPE": "USB", "ONLINE": int(cell.charger_amps > 0)}
    return [
        "".join(f"POWER_SUPPLY_{name}={value}\n" for name, value in supply.items())
        for supply in (battery, charger)
    ]
