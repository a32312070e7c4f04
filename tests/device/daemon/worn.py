"""The whole daemon on simulated parts, stepped on one thread so that a test can reach in."""

from dataclasses import replace

import numpy as np

from device.daemon.loop import Daemon
from device.daemon.simulation import Simulation
from device.settings import parse_settings
from device.store.dates import HostClock
from device.store.journal import Journal
from drivers.buttons import LONG_PRESS_S, POLL_S
from models import Batch

NOON_UNIX_S = 1_781_870_400  # 2026-06-19 12:00 UTC


def without_gpio(parts, until_s=float("inf")):
    def open_gpio():
        if parts.clock.now() < until_s:
            raise RuntimeError("can not open gpiochip")
        return parts.gpio

    parts.hardware = replace(parts.hardware, open_gpio=open_gpio)


def still(seconds, segments=("forearm", "upperarm")):
    t = np.arange(0, seconds, 0.05)
    return Batch(t, {s: np.tile([1.0, 0, 0, 0.5, -0.5, 1.0], (len(t), 1)) for s in segments})


class Worn:
    def __init__(self, folder, motion, settings="", fit_check=False, host=None, prepare=None):
        settings = replace(parse_settings(settings), fit_check_at_start=fit_check)
        self.parts = Simulation(settings, [motion] if isinstance(motion, Batch) else motion)
        self.clock, self.bus = self.parts.clock, self.parts.buses.get(1)
        if prepare:
            prepare(self.parts)
        host = host or HostClock(
            folder.name, self.clock.now, lambda: NOON_UNIX_S + self.clock.now(), lambda: True
        )
        self.journal = Journal(folder, host)
        self.daemon = Daemon(
            self.parts.settings,
            self.parts.hardware,
            folder,
            self.journal,
            real_now_s=self.clock.now,
        )
        self.everything, self.lost = [], 0
        self.daemon.listeners.append(self.everything.append)

    @property
    def events(self):
        """Without the histograms and the summary, which end every stretch of wear."""
        return [event for event in self.everything if event["type"] not in ("exposure", "summary")]

    def step(self):
        look = self.daemon.sampler.step()
        self.lost += sum(batch.lost for batch in look.batches.values())
        self.daemon.controls.poll(self.clock.now())
        self.daemon.step(look)

    def until(self, t):
        while self.clock.now() < t:
            self.step()
        return self

    def wait(self, seconds):
        return self.until(self.clock.now() + seconds)

    def to_the_end(self):
        while not self.parts.hardware.has_ended():
            self.step()
        return self.close()

    def close(self):
        self.daemon.close()
        self.journal.close()
        return self

    def press(self, *buttons, long=False):
        for button in buttons:
            hold_s = 1.2 * LONG_PRESS_S if long else 0.06
            self.parts.gpio.press(self.parts.settings.button_pins[button], hold_s)
            for _ in range(round((hold_s + 0.06) / POLL_S)):
                self.clock.sleep(POLL_S)
                self.daemon.controls.poll(self.clock.now())
                if long and round(self.clock.now() / POLL_S) % 10 == 0:
                    self.daemon.step(self.daemon.sampler.step())
            self.wait(0.3)
        return self

    def choose(self, *labels):
        """Open the menu, and pick these items in turn with the buttons."""
        self.press("select")
        for label in labels:
            for _ in range(20):
                if self.words[0] == label:
                    break
                self.press("next")
            assert self.words[0] == label
            self.press("select")
        return self

    @property
    def words(self):
        """The arguments of the screen that is being shown."""
        return self.daemon.ui.view[1:]

    def shows(self, image):
        """Whether the panel's RAM holds this picture."""
        return self.parts.oled.image.tobytes() == image.tobytes()

    def of_type(self, kind):
        return [event for event in self.everything if event["type"] == kind]

    def warnings(self):
        return {(event["part"], event["code"]): event for event in self.of_type("warning")}
