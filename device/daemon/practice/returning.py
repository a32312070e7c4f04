"""Follows the wearer's return-to-throw programme: counts its sets and times its rests."""

from collections.abc import Callable
from dataclasses import replace

from device import commands
from device.daemon.practice.live import LivePractice
from device.store.history.walk_through import is_walk_through
from device.store.journal import Journal
from device.store.plans.programme import SORENESS, Programme
from device.store.workload.today import Workload
from device.wording import plural
from models.events import ActionEvent, Event, ThrowEvent
from models.samples import ARM_SEGMENTS, InputError, Record


class Returning:
    def __init__(
        self,
        journal: Journal,
        practice: LivePractice,
        workload: Workload,
        publish: Callable[[Event], None],
    ) -> None:
        self._journal, self._practice, self._workload = journal, practice, workload
        self._publish = publish
        self._read: tuple[Record | None, Programme | None] = None, None

    @property
    def programme(self) -> Programme | None:
        if (stored := self._practice.player.programme) is not self._read[0]:
            self._read = stored, Programme.from_stored(stored) if stored else None
        return self._read[1]

    def count(self, throw: ThrowEvent | ActionEvent) -> None:
        if not (before := self.programme) or (throw["type"] == "throw" and is_walk_through(throw)):
            return
        today, now_s, t = self._journal.today(), self._journal.calendar.now().unix_s, throw["t"]
        if not before.may_throw(today):
            is_asking = before.stage != "done" and before.day < today >= before.free_day
            why = "Answer the programme first" if is_asking else "The programme has none due"
            self._tell(t, "not_now", "No throws now", f"{why}. It was not counted toward a step.")
            return
        hard_dps, cap = before.hard_dps.get(throw["sensor"]), before.step.effort_percent
        percent = round(100 * throw["swing_dps"] / hard_dps) if hard_dps else 0
        self._keep(now := before.with_throw(today, now_s, 0 < cap < percent))
        if now.is_complete:
            text = (
                f"{plural(now.thrown, 'throw')}, of which {now.too_hard} too hard. Is the arm sore?"
            )
            self._tell(t, "workout", "Done for today", text)
        elif now.rest_until_unix_s:
            self._tell(t, "set", "Set done", f"Rest for {plural(now.step.rest_min, 'minute')}.")
        # The warnings come last, since each notice takes the screen from the one before.
        if now_s < before.rest_until_unix_s:
            self._tell(t, "too_soon", "Rest was cut short", "The next set has begun early.")
        if 0 < cap < percent:
            self._tell(
                t, "too_hard", "Too hard", f"That was {percent} % effort. The cap is {cap} %."
            )

    def step(self, t: float) -> None:
        programme = self.programme
        if programme and 0 < programme.rest_until_unix_s <= self._journal.calendar.now().unix_s:
            self._keep(replace(programme, rest_until_unix_s=0.0))
            if programme.step.rest_min and programme.day == self._journal.today():
                self._tell(t, "rested", "Next set", "The rest is over.")

    def obey(self, command: commands.ProgrammeCommand, t: float) -> None:
        old, today = self.programme, self._journal.today()
        if isinstance(command, commands.SetProgramme):
            self._keep(self._with_steps(command) if command.steps else None)
            return
        if old is None:
            raise InputError("this player has no programme")
        if isinstance(command, commands.GoToStep):
            self._keep(old.going_to(today, command.number - 1))
        elif command.word in SORENESS:
            self._keep(old.with_answer(command.word, today))
            self._tell(t, "sore", "Soreness", f"{SORENESS[command.word]}.")
            return
        elif old.stage != "offered":
            raise InputError("the programme offers nothing now")
        else:
            at, passes = old.offer
            if command.word == "repeat" and at > old.at:
                at, passes = old.at, old.passes
            self._keep(old.going_to(today, at, passes))
        now = self.programme or old
        self._tell(
            t,
            "step",
            "Programme",
            "All steps are done." if now.stage == "done" else f"Next: {now.step.text}.",
        )

    def _with_steps(self, command: commands.SetProgramme) -> Programme:
        marks_dps = {s: round(dps) for s in ARM_SEGMENTS if (dps := self._workload.hard_dps(s))}
        old = self.programme or Programme(command.steps, marks_dps)
        new = old.with_steps(self._journal.today(), command.steps, command.at)
        return replace(new, is_example=command.is_example)

    def _keep(self, programme: Programme | None) -> None:
        self._practice.update(
            programme=programme and programme.as_stored(), returning=bool(programme)
        )

    def _tell(self, t: float, code: str, title: str, text: str) -> None:
        step = self.programme.at + 1 if self.programme else 0
        self._publish(
            {"type": "programme", "t": t, "code": code, "step": step, "title": title, "text": text}
        )
