"""The daemon's loop body: a round of samples in; stored events, a picture and a beep out."""

import logging
from collections.abc import Callable
from pathlib import Path

from device import wording
from device.appliance import diagnosis
from device.appliance.aligner import Aligner
from device.appliance.controls import Controls
from device.appliance.diagnosis import Problem
from device.appliance.health import Health
from device.appliance.menu import main_menu
from device.appliance.panel import Panel, View
from device.appliance.rig import Rig
from device.appliance.sampler import Round, Sampler
from device.appliance.wearer import TEACH_THROWS, Wearer
from device.history.journal import Journal
from device.screens import coaching, system
from device.settings import Settings
from models.samples import ARM_SEGMENTS, Event

SAVE_EVERY_S = 5.0
BAR_STEPS = 5  # each step of a progress bar costs a frame on the bus
# Lengths of beeps in seconds, unalike enough to tell apart in a noisy field.
GOOD_BEEPS, FAULT_BEEPS, WARNING_BEEPS = (0.08,), (0.25, 0.25), (0.9,)


class Daemon:
    """Everything here runs on one thread, except `sampler.step` and `controls.poll`."""

    def __init__(
        self, settings: Settings, rig: Rig, folder: Path, journal: Journal, guest: str | None = None
    ) -> None:
        self._rig, self.journal = rig, journal
        self.listeners: list[Callable[[Event], None]] = []
        self.stopping = self._powering_off = False
        self._now_s = self._save_s = rig.clock.now()
        self._view: View | None = None
        self._tallied: tuple[str, str] | None = None
        self.throws_today = 0
        self.sampler = Sampler(
            rig.imus(settings), rig.display(settings), rig.clock, settings.rate_hz
        )
        self.controls = Controls(rig, settings)
        self.health = Health(self.sampler, settings.display)
        self.panel = Panel(self._home, lambda: main_menu(self))
        self.wearer = Wearer(settings, folder, journal, self.publish, guest)
        self._aligner = Aligner(list(dict.fromkeys([*ARM_SEGMENTS, *settings.sensors])))
        self._tally()

    def step(self, look: Round) -> None:
        self._now_s = look.t
        for event in self.health.step(look):
            self.publish(event)
        if batch := self._aligner.feed(look):
            self.wearer.feed(batch)
        while self.controls.presses:
            self.panel.press(self.controls.presses.popleft())
        if look.t >= self._save_s:
            self._save_s = look.t + SAVE_EVERY_S
            self.journal.save()
            self._tally()
        self._check_own_parts()
        self._show(self.panel.view(look.t))

    def publish(self, event: Event) -> None:
        """Store it first: whatever has been shown must survive a power cut."""
        event = {"type": event["type"], "t": round(self._now_s, 3)} | event
        if event["type"] == "throw":
            self._tally()
            self.throws_today += 1
            event["count"] = self.throws_today
        event = self.journal.add(self.wearer.player, event)
        self._announce(event)
        for listener in self.listeners:
            listener(event)

    def start_new_day(self) -> None:
        self.journal.start_new_day()
        self.publish({"type": "new_day"})
        self._tally()

    def shut_down(self) -> None:
        self.journal.save()
        try:
            self._rig.power_off()
        except OSError as error:
            advice = f"Shutting down was refused ({error}). Run the installer again."
            self.health.report("power", Problem("no_shutdown", "Cannot shut down", advice, True))
        else:
            self.stopping = self._powering_off = True

    def close(self) -> None:
        """Call it once the sampler has stopped."""
        self.wearer.finish()
        for event in self.health.finish():
            self.publish(event)
        self.controls.close()
        if display := self.sampler.display:
            if self._powering_off:
                display.show(system.message("Shutting down", "Goodbye", "Wait until LED is off"))
            else:
                display.switch_off()
            display.send(self._rig.clock.now() + 1.0)

    def _tally(self) -> None:
        """Read the day's throws again if the player or the day has changed."""
        player = self.wearer.player
        if self._tallied != (tallied := (player.name, self.journal.today())):
            throws = self.journal.since_day(player, ["throw"], tallied[1])
            self._tallied, self.throws_today = tallied, len(throws)
            self.panel.throws.clear()
            self.panel.throws.extend(throws)

    def _announce(self, event: Event) -> None:
        kind = event["type"]
        if kind == "throw":
            self.panel.verdict(event)
            self.controls.beep(GOOD_BEEPS if wording.is_clean(event) else FAULT_BEEPS)
        elif kind in ("fit_check", "interrupted"):
            self.panel.go_home()
            self.panel.notice((coaching.event, event, self.throws_today))
            if kind == "fit_check":
                self.controls.beep(GOOD_BEEPS if event["status"] == "ok" else FAULT_BEEPS)
        elif kind == "example":
            self.controls.beep(GOOD_BEEPS)
        elif kind == "taught":
            self.panel.notice((system.message, "Teaching", "Learned", "Now judged by these"))
        elif kind == "warning":
            logging.warning("%s. %s", event["title"], event["text"])
            if (problem := self.health.problems.get(event["part"])) and problem.urgent:
                self.controls.beep(WARNING_BEEPS)
            self.panel.notice((system.message, "Warning", event["title"], "See armcoach doctor"))

    def _check_own_parts(self) -> None:
        report, recorder = self.health.report, self.wearer.recorder
        failure = self.journal.failure
        report("history", diagnosis.storage_problem(failure) if failure else None)
        report("reference", self.wearer.problem)
        if self.journal.set_aside:
            report("old_history", diagnosis.damage_problem(self.journal.set_aside))
        if self.controls.failure:
            report("gpio", diagnosis.gpio_problem(self.controls.failure))
        if recorder:
            failure = recorder.failure
            report("recorder", diagnosis.recorder_problem(failure) if failure else None)

    def _home(self) -> View:
        wearer, problems = self.wearer, self.health.problems
        self._tally_if_player_changed()
        if lost := [problems[segment] for segment in self.sampler.imus if segment in problems]:
            title = lost[0].title if len(lost) == 1 else "Sensors lost"
            return system.message, "", title, "Check the wires", str(self.throws_today)
        if check := wearer.fit_check:
            return coaching.fit_pose, check.pose, int(check.held_share * BAR_STEPS) / BAR_STEPS
        if wearer.teaching:
            header = f"Teaching: {wearer.taught} of {TEACH_THROWS}"
            return system.progress, header, "Throw a good one", wearer.taught / TEACH_THROWS
        warning = next((problem.title for problem in problems.values() if problem.urgent), "")
        player = wearer.player
        return coaching.ready, wearer.phase, self.throws_today, player.arm, player.name, warning

    def _tally_if_player_changed(self) -> None:
        if self._tallied and self._tallied[0] != self.wearer.player.name:
            self._tally()

    def _show(self, view: View) -> None:
        if view != self._view and self.sampler.display:
            self._view = view
            self.sampler.display.show(view[0](*view[1:]))
