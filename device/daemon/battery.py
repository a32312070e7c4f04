"""Follows the battery: its level, the warning, and when to shut down."""

from device.daemon.hardware import Hardware
from device.daemon.sampler import Sampler
from device.settings import Settings
from device.state import Problem
from drivers.battery import BatteryLevel


class BatteryWatch:
    def __init__(self, sampler: Sampler, hardware: Hardware, settings: Settings) -> None:
        self.level: BatteryLevel | None = None
        self.problem: Problem | None = None
        self.must_shut_down = False

    def step(self, now_s: float) -> None:
        pass
