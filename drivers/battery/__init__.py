"""The battery's level."""

from typing import NamedTuple


class BatteryLevel(NamedTuple):
    percent: int
    charging: bool
