"""The daemon's loop body: a round of samples in; stored events, a picture and a beep out."""

import logging
import math
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from device import commands, modes
from device.commands import Command
from device.daemon.controls import Controls
from device.daemon.hardware import Hardware
from device.daemon.health.battery import BatteryWatch
from device.daemon.health.table_check import TableCheck
from device.daemon.health.watch import Health
from device.daemon.practice import practice_commands
from device.daemon.practice.debrief import Debrief
from device.daemon.practice.live import LivePractice
from device.daemon.practice.returning import Returning
from device.daemon.practice.roster import Roster
from device.daemon.sampling.aligner import Aligner
from device.daemon.sampling.idle import IdleDetector
from device.daemon.sampling.sampler import Round, Sampler
from device.daemon.welcome import Welcome
from device.modes.coach.screens import score_text
from device.phone.phones import Phones
from device.phone.push import Push
from device.phone.services import Services
from device.settings import Settings
from device.state import Bluetooth, Problem, State
from device.store.access import Access
from device.store.history import rescue
from device.store.journal import Journal
from device.store.plans.plan import Prescription, taught_by
from device.store.plans.today import TodaysPlan
from device.store.players import Player
from device.store.workload.game import Game
from device.store.workload.today import Workload
from device.ui import screens
from device.ui.interface import UserInterface
from device.ui.notices import Notice
from drivers.bluetooth.state import RadioState
from models.events import Event
from models.samples import ARM_SEGMENTS, Record

SAVE_EVERY_S = 5.0
CHORES_EVERY_S = 1.0  # and at once after any event, press or command
LONGEST_SWING_S = 2.0  # for which a command may wait, so as not to cut a throw in two


class Daemon:
    """Everything here runs on one thread, except `sampler.step` and `controls.poll`.

    Phones live by `real_now_s`, whatever the speed of a simulation.
    """

    def __init__(
        self,
        settings: Settings,
        hardware: Hardware,
        folder: Path,
        journal: Journal,
        guest: str | None = None,
        real_now_s: Callable[[], float] = time.monotonic,
    ) -> None:
        self.settings, self._hardware, self.journal = settings, hardware, journal
        self.listeners: list[Callable[[Event], None]] = []
        self.stopping = self._powering_off = False
        self._now_s = self._save_s = self._chores_s = self._listened_s = hardware.clock.now()
        self._real_now_s = real_now_s
        self._commands = 0
        self.game = Game(journal)
        self.workload = Workload(journal, settings.rules, self.game)
        self._debrief = Debrief(journal, self._tell)
        self._folder, self._access = folder, Access(journal)
        plan = _read_plan(settings.plan, journal) if settings.plan else []
        self._plan = TodaysPlan(journal, plan)
        display = hardware.display(settings)
        self.sampler = Sampler(hardware.imus(settings), display, hardware.clock, settings.rate_hz)
        self.controls = Controls(hardware, settings)
        self.health = Health(self.sampler, settings.display)
        self.battery = BatteryWatch(self.sampler, hardware, settings)
        self.push = Push(journal, settings, hardware.wifi)
        self.idle = IdleDetector()
        self.radio = RadioState()
        self._paired, self._welcome = self.radio.phones, Welcome(folder, self.radio)
        self.table_check = TableCheck(folder, self._note)
        self.ui = UserInterface(modes.PAGES, display, self.controls.beep)
        self.practice = LivePractice(
            settings, folder, journal, self.publish, lambda: round(self._now_s, 3), guest
        )
        self._roster = Roster(journal, folder, self.practice, self._debrief)
        self._returning = Returning(journal, self.practice, self.workload, self.publish)
        services = Services(
            journal=journal,
            folder=folder,
            access=self._access,
            rules=settings.rules,
            game=self.game,
            plan=plan,
            wifi=hardware.wifi,
            state=self.state,
            obey=self.obey,
            default_limits_deg=self.practice.standard.limits_deg,
            describe_push=self.push.describe,
            doctor=self._doctor,
            build_report=self._build_report,
        )
        self.phones = Phones(self.radio, services)
        segments = list(dict.fromkeys([*ARM_SEGMENTS, *settings.sensors]))
        self.aligner = Aligner(segments, self.table_check.calibration)
        self.workload.follow(self.practice.player)

    def step(self, look: Round) -> None:
        self._now_s = look.t
        for event in self.health.step(look, self.practice.wearing):
            self.publish(event)
        is_asked = bool(self.controls.presses) or self.phones.have_commands
        has_news = self._analyse(look, 0.0 if is_asked else self.practice.may_wait_s)
        if not (is_asked and self.practice.is_in_swing):
            self._listened_s = look.t
        listens = not 0.0 < look.t - self._listened_s < LONGEST_SWING_S
        while listens and self.controls.presses:
            self.idle.rouse()
            self._chores_s = -math.inf
            if command := self.ui.press(self.controls.presses.popleft(), self.state()):
                self.obey(command)
        self._roster.step()
        if chores_are_due := look.t >= self._chores_s:
            self._chores_s = look.t + CHORES_EVERY_S
            self._do_chores()
        self.phones.step(self._real_now_s(), chores_are_due, listens)
        if chores_are_due or has_news or self.radio.window_is_open:
            self.ui.draw(look.t, self.state())
        else:
            self.ui.keep_time(look.t)

    def state(self) -> State:
        radio, practice, now = self.radio, self.practice, self.journal.calendar.now()
        return State(
            now=now,
            player=practice.player,
            arm=practice.wearing.arm,
            players=self.journal.players.values(),
            analysis=practice.analysis,
            fit_check=practice.fit_check,
            idle=self.idle.asleep,
            today=self.workload.standing,
            game=self.game.state(now),
            counts_all_throws=self.settings.rules.count_all_throws,
            recent_throws=self.workload.verdicts,
            faults_today=self.workload.faults,
            practice_throws=self._debrief.tally.throws,
            focus=self._debrief.tally.focus.fault,
            steadiness=self._debrief.steadiness,
            plan=self._plan.progress,
            problems=self.health.problems,
            bluetooth=Bluetooth(
                enabled=self.settings.bluetooth,
                name=radio.name,
                phones=[each for each in radio.phones if each.address not in radio.to_forget],
                pairing=radio.window_is_open,
                confirmed=radio.window_is_spent,
                request=radio.request,
                owner=self._access.owner,
                page=self.settings.page,
            ),
            battery=self.battery.level,
            teaching=practice.teaching,
            programme=self._returning.programme,
            alerts=self.workload.alerts,
            table_check=self.table_check.prompt,
            table_results=self.table_check.results,
            revision=self._revision,
        )

    @property
    def _revision(self) -> int:
        if self._paired != self.radio.phones:  # the radio pairs and forgets in its own time
            self._paired, self._commands = self.radio.phones, self._commands + 1
        return self._commands + self.journal.revision + self.push.revision

    def publish(self, event: Event) -> None:
        """An event of the wearer's, and whatever follows from it."""
        player = self.practice.player
        news: Sequence[Event] = ()
        if event["type"] == "throw":
            self._debrief.follow(player, self._now_s)
            event, news = self._debrief.enter(event)
        if event["type"] == "throw" or event["type"] == "action":
            self.workload.follow(player)
            self.workload.enter(event)
        event = self._tell(event, player)
        if event["type"] == "throw" or event["type"] == "action":
            for later in [*self.workload.warnings(event), *news]:
                self._tell(later, player)
            self._returning.count(event)

    def _tell(self, event: Event, player: Player) -> Event:
        """Store it first: whatever has been shown must survive a power cut."""
        event, self._chores_s = self.journal.add(player, event), -math.inf
        self._plan.follow(self.practice.player, event)
        if event["type"] == "warning":
            logging.warning("%s. %s", event["title"], event["text"])
            self.idle.rouse()
        if notice := modes.notice(event, self.state()):
            self.ui.show(notice)
        for listener in self.listeners:
            listener(event)
        return event

    def obey(self, command: Command) -> None:
        lesson, stop_lesson = self.practice.teaching, commands.SetMode(self.practice.player.mode)
        with self.journal.in_one_write():
            self._carry_out(command)
            self._follow()
        now = self.practice.teaching
        is_lost = lesson and (not now or now.subject != lesson.subject or now.done < lesson.done)
        if is_lost and command != stop_lesson:
            self._note("Lesson ended", "It was not finished, so nothing was learned.")
        self._chores_s, self._commands = -math.inf, self._commands + 1

    def _note(self, title: str, text: str) -> None:
        self.publish({"type": "note", "t": round(self._now_s, 3), "title": title, "text": text})

    def _carry_out(self, command: Command) -> None:
        match command:
            case commands.AddPlayer(profile):
                self._roster.add(profile)
            case commands.DeletePlayer(name):
                wearer = self._roster.delete(name, self._now_s)
                self.push.drop_request()
                if rescue.copies_in(self._folder):
                    self._note(
                        "A copy is left", "A damaged history on the card may still have them."
                    )
                if wearer and not wearer.is_blank:
                    self._note("New wearer", "The last one was deleted. Check who has it on.")
            case commands.SetDate(unix_s, utc_offset_s):
                self.journal.tell_time(unix_s, utc_offset_s)
            case commands.SetGame(on, by):
                self.game.change(on, by)
            case commands.SetProgramme() | commands.GoToStep() | commands.AnswerProgramme():
                self._returning.obey(command, round(self._now_s, 3))
            case commands.GivePain(score):
                t, kind = round(self._now_s, 3), self._plan.progress.unrated
                self.publish({"type": "pain", "t": t, "score": score, "kind": kind})
            case commands.EndPractice():
                self._debrief.end(self._now_s, "asked")
            case commands.StartNewDay():
                self._debrief.end(self._now_s, "asked")
                self.game.change(False, "")
                self.journal.start_new_day()
                self.publish({"type": "new_day", "t": round(self._now_s, 3)})
            case commands.OpenPairing(classic):
                self._open_pairing(classic)
            case commands.ClosePairing():
                self._welcome.end()
                self.radio.close_window()
            case commands.AnswerPairing(request, accepted):
                request.answer(accepted)
            case commands.ForgetPhone(address):
                self.radio.forget(address)
                self._access.forget(address)
            case commands.LimitPhone(address, player_id):
                self._access.limit(address, player_id)
            case commands.MakeOwner(address):
                self._access.make_owner(address)
            case commands.SetPush():
                self.push.change(command)
            case commands.SetTableCheck("forget"):
                self.table_check.forget()
            case commands.SetTableCheck(what):
                self.table_check.start(list(self.settings.sensors) if what == "start" else [])
            case commands.SendTestPush():
                self.push.send_test()
            case commands.ShutDown():
                self._shut_down()
            case _:
                practice_commands.obey(self.practice, command)

    def stop(self) -> None:
        """Any thread may call it."""
        self.stopping = True

    def close(self) -> None:
        """Call it once the sampler has stopped."""
        self.practice.finish()
        summary = self._debrief.end(self._now_s, "shutdown")
        for event in self.health.finish():
            self.publish(event)
        self.phones.say_goodbye(self._real_now_s)
        self.push.close()
        if display := self.sampler.display:
            if self._powering_off:
                header = score_text(summary) if summary else "Shutting down"
                why = "Battery is empty" if self.battery.must_shut_down else "Goodbye"
                display.show(screens.message(header, why, "Wait until LED is off"))
            else:
                display.switch_off()
            display.send(self._hardware.clock.now() + 1.0)

    def _doctor(self) -> Callable[[], list[Record]]:
        from device.daemon.health import live_check

        return live_check.prepare(self.state(), self.sampler, self._folder)

    def _build_report(self, findings: Sequence[Record]) -> Record:
        from device.daemon.health.build_report import build_report

        return build_report(self.settings, self._folder, findings)

    def _open_pairing(self, classic: bool) -> None:
        if self.radio.name:
            self.radio.open_window(classic)
        else:
            view = screens.message, "Pairing", "Bluetooth is off", "See armcoach doctor"
            self.ui.show(Notice(view))

    def _shut_down(self) -> None:
        self.journal.save()
        try:
            self._hardware.power_off()
        except OSError as error:
            advice = f"Shutting down was refused ({error}). Run the installer again."
            self.health.report("power", Problem("no_shutdown", "Cannot shut down", advice, True))
        else:
            self.stopping = self._powering_off = True

    def _do_chores(self) -> None:
        """What changes too slowly to be worth a look in every round."""
        now_s = self._now_s
        if now_s >= self._save_s:
            self._save_s = now_s + SAVE_EVERY_S
            self.journal.save()
        self._follow()
        for event in self.workload.reminders(round(now_s, 3)):
            self.publish(event)
        self._returning.step(round(now_s, 3))
        self.push.step(self._real_now_s())
        self._welcome.step()
        self.battery.step(now_s)
        if self.battery.must_shut_down and not (self.stopping or "power" in self.health.problems):
            self._shut_down()
        most_hz = self.practice.mode.most_rate_hz
        self.sampler.wanted_rate_hz = min(self.settings.rate_hz, most_hz or self.settings.rate_hz)
        self._check_own_parts()

    def _follow(self) -> None:
        """The player, the date or the history may have changed."""
        self.practice.follow_history()
        self._debrief.follow(self.practice.player, self._now_s)
        self.workload.follow(self.practice.player)
        self._plan.follow(self.practice.player)
        self.practice.follow_plan(self._plan.progress)

    def _analyse(self, look: Round, wait_s: float) -> bool:
        """Returns whether any samples were analysed."""
        if self.table_check.prompt:  # a pod that is rolled on a table must count as nothing
            self.idle.rouse()
            self.aligner.restart()
            self.table_check.step(look)
            return True
        looks, skipped = self.idle.take(look, lambda: self.practice.needs_every_sample)
        if skipped:
            self.aligner.restart()
        batches = [batch for each in looks if (batch := self.aligner.feed(each, wait_s))]
        for batch in batches:
            self.practice.feed(batch)
        return bool(batches)

    def _check_own_parts(self) -> None:
        health, recorder = self.health, self.practice.recorder
        health.watch_bluetooth(self.radio.failure, self._real_now_s())
        health.watch_card(self.journal, recorder.failure if recorder else None)
        health.watch_pins(self.controls.lasting_failure)
        health.report("battery", self.battery.problem)
        health.report("calibration", self.table_check.problem)
        health.report("push", self.push.problem)
        health.report("reference", self.practice.problem)


def _read_plan(path: Path, journal: Journal) -> list[Prescription]:
    from device.store.plans.plan_file import read_plan  # most devices start sooner without it

    return read_plan(path, taught_by(journal.players.values()))
