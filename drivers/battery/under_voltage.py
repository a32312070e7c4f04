"""The Pi's own flag for a 5 V supply that sags.

The kernel's raspberrypi-hwmon lets anyone read it; vcgencmd would need the video group. Every
two seconds it asks the firmware whether the supply has sagged since it last asked.
"""

from contextlib import suppress
from pathlib import Path

HWMON_FOLDER = Path("/sys/class/hwmon")


def is_under_voltage(folder: Path = HWMON_FOLDER) -> bool | None:
    """None where there is no such flag, as on anything but a Pi."""
    for name in folder.glob("*/name"):
        with suppress(OSError):
            if name.read_text().strip() == "rpi_volt":
                return name.with_name("in0_lcrit_alarm").read_text().strip() == "1"
    return None
