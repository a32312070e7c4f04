"""Runs the daemon's own loop on simulated parts, and charges what it costs to each stage."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from device.commands import SetMode
from device.daemon.loop import Daemon
from device.daemon.sampling.idle import IDLE_AFTER_S
from device.daemon.sampling.sampler import Round
from device.daemon.simulation import Simulation
from device.settings import parse_settings
from device.store.dates import HostClock
from device.store.journal import Journal
from drivers.bluetooth.connection import Connection
from models.events import Event
from models.samples import Batch
from models.synthetic.practice import Practice

PARTS = "simulated parts"


class Meter:
    """Tells `switch` each time the work passes from one stage to another."""

    def __init__(self, switch: Callable[[str], None]) -> None:
        self._switch, self._stack = switch, [PARTS]

    def charge(self, owner: Any, method: str, stage: str) -> None:
        inner = getattr(owner, method)

        def metered(*args: Any) -> Any:
            self._stack.append(stage)
            self._switch(stage)
            try:
                return inner(*args)
            finally:
                self._stack.pop()
                self._switch(self._stack[-1])

        setattr(owner, method, metered)


class Bench:
    """The whole device: its screen, buttons and battery gauge, and a phone on the coach page."""

    def __init__(self, motion: Batch, folder: Path, meter: Meter, mode: str = "coach") -> None:
        settings = parse_settings("coaching.fit_check_at_start = false")
        parts = self._parts = Simulation(settings, [motion], battery_percent=90)
        self._journal = Journal(folder, HostClock())
        daemon = self.daemon = Daemon(
            parts.settings, parts.hardware, folder, self._journal, real_now_s=parts.clock.now
        )
        daemon.obey(SetMode(mode))
        self._phone = Connection("AA:BB:CC:DD:EE:01")
        self._phone.feed(b"json\n")
        daemon.radio.arrivals.append(self._phone)
        self.events: list[Event] = []
        self.verdict_waits_s: list[float] = []
        self._polled_s = self.now_s
        daemon.listeners.append(self._note)
        for bus in parts.buses.values():
            for method in ("i2c_rdwr", "write_byte_data", "write_i2c_block_data"):
                meter.charge(bus, method, PARTS)
        meter.charge(self, "sample", "drivers")
        meter.charge(daemon.sampler.display, "send", "screen")
        meter.charge(daemon, "step", "the rest")
        meter.charge(daemon.aligner, "feed", "aligning")
        meter.charge(daemon.practice, "feed", "orientation")
        for analysis in daemon.practice.analyses:
            meter.charge(analysis, "step", "coach and counter" if mode == "coach" else "analysis")
        meter.charge(self._journal, "add", "history")
        meter.charge(daemon.ui, "draw", "screen")

    def sample(self) -> Round:
        """One round of what the daemon's other threads do."""
        look, controls = self.daemon.sampler.step(), self.daemon.controls
        while self._polled_s < look.t:
            controls.poll(self._polled_s)
            self._polled_s += controls.pause_s
        while self._phone.waiting:
            self._phone.took(sys.maxsize)
        return look

    @property
    def now_s(self) -> float:
        return self._parts.clock.now()

    def _note(self, event: Event) -> None:
        self.events.append(event)
        if event["type"] == "throw":
            self.verdict_waits_s.append(self.now_s - event["t"])

    def close(self) -> None:
        self._journal.close()


def script() -> tuple[Batch, dict[str, float]]:
    """Synthetic motion, and the time at which each of its phases ends."""
    practice, ends_s = Practice(1).throw(), {}
    ends_s["warming up"] = practice.duration_s
    for _ in range(2):
        practice.hold(1.0, 0.0, elevation=40, plane=60, flexion=80, yaw=20).hold(
            1.0, 0.0, flexion=30
        )
    ends_s["moving"] = practice.duration_s
    ends_s["winding up"] = practice.throw("elbow_not_high_enough").truth[-1]["t"]
    ends_s["verdict"] = ends_s["winding up"] + 1.6
    ends_s["settling"] = practice.duration_s
    ends_s["throwing"] = practice.throw().duration_s
    ends_s["dozing off"] = practice.rest(IDLE_AFTER_S + 4).duration_s
    ends_s["resting"] = practice.rest(10).duration_s
    ends_s["waking"] = practice.throw("inverted_w").duration_s
    return practice.rest(1).record(), ends_s
