"""What the player sees and hears, and where a press goes."""

from typing import TYPE_CHECKING

from device import wording
from device.appliance.menu import main_menu
from device.appliance.panel import VERDICT_S, Panel, View
from device.appliance.wearer import TEACH_THROWS
from device.screens import coaching, rehab, system, workload
from drivers.buttons import Press
from drivers.radio import PairingRequest
from models import Exercises, Tasks
from models.samples import Event
from models.shoulder.range_test import RangeTest

if TYPE_CHECKING:
    from device.appliance.daemon import Daemon

BAR_STEPS = 5  # each step of a progress bar costs a frame on the bus
# Lengths of beeps in seconds, unalike enough to tell apart in a noisy field.
GOOD_BEEPS, FAULT_BEEPS, WARNING_BEEPS = (0.08,), (0.25, 0.25), (0.9,)


class Face:
    def __init__(self, daemon: "Daemon") -> None:
        self._daemon = daemon
        self.panel = Panel(self._home, lambda: main_menu(daemon), daemon.ledger.verdicts)
        self.view: View | None = None
        self._dim = False
        self._asked: PairingRequest | None = None  # the one whose digits are on the screen

    def press(self, press: Press) -> None:
        radio = self._daemon.phones.radio
        if request := radio.request:
            if request is self._asked:
                request.answer(press == Press("select"))
        elif radio.window_is_open and not radio.window_is_spent:
            radio.close_window()
        else:
            self.panel.press(press)

    def draw(self, now_s: float) -> None:
        view, radio = self.panel.view(now_s), self._daemon.phones.radio
        self._asked = radio.request
        if self._asked:
            view = system.pairing_digits, self._asked.digits
        elif radio.window_is_open and radio.window_is_spent:
            view = system.message, "Pairing", "Confirmed", "Finish on the phone"
        elif radio.window_is_open:
            view = system.message, "On the phone, pick", radio.name, "Any button cancels"
        dim = self._daemon.doze.asleep and not radio.window_is_open
        if (view, dim) != (self.view, self._dim):
            self.view, self._dim = view, dim
            if display := self._daemon.sampler.display:
                display.show(view[0](*view[1:]), dim)

    def announce(self, event: Event) -> None:
        daemon, panel, kind = self._daemon, self.panel, event["type"]
        beep = daemon.controls.beep
        if kind == "throw":
            panel.verdict(event)
            beep(GOOD_BEEPS if wording.is_clean(event) else FAULT_BEEPS)
        elif kind in ("fit_check", "interrupted"):
            panel.go_home()
            panel.notice((coaching.event, event, daemon.ledger.today.throws))
            if kind == "fit_check":
                beep(GOOD_BEEPS if event["status"] == "ok" else FAULT_BEEPS)
        elif kind == "action" and daemon.wearer.player.mode != "count":
            panel.mention(
                (system.message, "Counted", f"{event['kind'].title()} {event['count']}", "")
            )
        elif kind in ("set", "task"):
            beep(GOOD_BEEPS)
            panel.go_home()
            panel.notice((rehab.set_done if kind == "set" else rehab.task_done, event))
        elif kind == "range":
            beep(GOOD_BEEPS)
            panel.notice((rehab.range_done, event), 2.0)
        elif kind == "workload":
            beep(WARNING_BEEPS)
            panel.notice((workload.warning, event["title"], daemon.ledger.standing), VERDICT_S)
        elif kind == "ceiling":
            beep(WARNING_BEEPS)
            panel.go_home()
            panel.notice(
                (
                    system.message,
                    "Ceiling",
                    "Arm is too high",
                    f"Keep it under {event['limit_deg']:g}°",
                )
            )
        elif kind == "example":
            beep(GOOD_BEEPS)
        elif kind == "taught":
            panel.notice((system.message, "Teaching", "Learned", "Now judged by these"))
        elif kind == "warning":
            if (problem := daemon.health.problems.get(event["part"])) and problem.urgent:
                beep(WARNING_BEEPS)
            panel.notice((system.message, "Warning", event["title"], "See armcoach doctor"))

    def _home(self) -> View:
        daemon = self._daemon
        wearer, problems = daemon.wearer, daemon.health.problems
        if lost := [problems[segment] for segment in daemon.sampler.imus if segment in problems]:
            title = lost[0].title if len(lost) == 1 else "Sensors lost"
            return system.message, "", title, "Check the wires", str(daemon.ledger.today.throws)
        if check := wearer.fit_check:
            return coaching.fit_pose, check.pose, int(check.held_share * BAR_STEPS) / BAR_STEPS
        if wearer.teaching:
            header = f"Teaching: {wearer.taught} of {TEACH_THROWS}"
            return system.progress, header, "Throw a good one", wearer.taught / TEACH_THROWS
        warning = next((problem.title for problem in problems.values() if problem.urgent), "")
        player, standing = wearer.player, daemon.ledger.standing
        if player.mode == "count":
            return workload.counts, player.name, standing, daemon.ledger.in_game, warning
        if isinstance(wearer.analysis, Exercises):
            plan = daemon.programme
            if (live := wearer.analysis.live) and live[1]:
                return rehab.counting, *live, plan.reps_for(live[0])
            exercise, reps = (plan.next.exercise, plan.next.reps) if plan.next else (None, 0)
            return rehab.waiting, exercise, reps, plan.done, plan.due, warning
        if isinstance(test := wearer.analysis, RangeTest):
            angle_deg = None if test.angle_deg is None else round(test.angle_deg)
            return rehab.range_live, test.movement, angle_deg, round(test.best_deg)
        if wearer.mode.records:
            return (
                system.message,
                "All day",
                "Recording",
                warning or player.name,
                str(standing["throws"]),
            )
        if isinstance(wearer.analysis, Tasks):
            return system.message, "Daily tasks", "Ready", warning or "Do any of the five"
        warning = warning or workload.standing_line(standing, daemon.ledger.in_game)
        return (
            coaching.ready,
            wearer.phase,
            daemon.ledger.today.throws,
            player.arm,
            player.name,
            warning,
        )
