"""A battery that a kernel driver offers in Linux's power_supply class."""

import errno
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from drivers.battery import CELL_VOLTS, NoCellError, Reading, Trend

CLASS_FOLDER = Path("/sys/class/power_supply")


def read_supplies(folder: Path = CLASS_FOLDER) -> list[str]:
    """Each supply's `uevent`, which holds all its properties."""
    texts = []
    for path in sorted(folder.glob("*/uevent")):
        with suppress(OSError):  # its chip did not answer
            texts.append(path.read_text(errors="replace"))
    return texts


class PowerSupply:
    def __init__(self, read_supplies: Callable[[], list[str]]) -> None:
        self._read_supplies = read_supplies
        self._trend = Trend()

    def read(self) -> Reading:
        # The battery of a mouse or a keyboard has the scope Device.
        supplies = [s for s in map(_properties, self._read_supplies()) if s["SCOPE"] != "Device"]
        batteries = [s for s in supplies if s["TYPE"] in ("Battery", "UPS")]
        battery = next((s for s in batteries if s["PRESENT"] != "0" and "CAPACITY" in s), None)
        if battery is None:
            if any(s["PRESENT"] == "0" for s in batteries):
                raise NoCellError("Linux says that none is present")
            raise OSError(errno.ENODEV, "Linux lists no battery with a level")
        try:
            percent = min(max(int(battery["CAPACITY"]), 0), 100)
            volts = int(battery.get("VOLTAGE_NOW", 0)) / 1e6
        except ValueError:
            raise OSError(errno.EINVAL, "its level is not a number") from None
        status = battery["STATUS"]
        plugged_in = any(s["ONLINE"] not in ("", "0") for s in supplies if s not in batteries)
        falling = self._trend.is_falling(volts or percent)
        # A bare fuel gauge knows of no charger, and says Unknown.
        draining = status == "Discharging" or (status in ("", "Unknown") and falling)
        of_one_cell = CELL_VOLTS[0] <= volts <= CELL_VOLTS[1]
        return Reading(
            percent,
            volts if of_one_cell else None,
            status == "Charging",
            draining and not plugged_in,
        )


def _properties(uevent: str) -> dict[str, str]:
    pairs = (line.removeprefix("POWER_SUPPLY_").partition("=") for line in uevent.splitlines())
    unsaid = dict.fromkeys(("TYPE", "SCOPE", "PRESENT", "STATUS", "ONLINE"), "")
    return unsaid | {name: value for name, _, value in pairs}
