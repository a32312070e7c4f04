"""Who wears the device and how, and the analysis and recording that follow from that."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from device.daemon.practice.analyses import PlayerAnalyses, Standard, Teach
from device.daemon.practice.recorder import Recorder
from device.files.recording_writer import as_recorded
from device.files.setup import Setup
from device.modes import MODES
from device.modes.coach import paper, steps_under_way
from device.modes.mode import Mode
from device.settings import Settings
from device.state import Problem, Teaching
from device.store import card
from device.store.history.upgrade import WEARER_KEY
from device.store.journal import Journal
from device.store.plans.plan import with_plan_noted
from device.store.plans.today import PlanProgress
from device.store.players import SIMULATED, UNNAMED, Player, clean_name
from models import Batch, Coach, Wearing
from models.counting.exposure import Exposure, watched_segment
from models.events import Event
from models.pipeline import Analysis, waits
from models.samples import Arm
from models.wear.fit_check import FitCheck

FIT_CHECK_REACH_DEG = 100  # its last pose is at shoulder height, give or take

GATHER_S = 0.25  # less than the time from a burst until its verdict is worked out
EXPOSURE_EVERY_S = 300.0  # what a power cut can cost of the day's histograms


class LivePractice:
    """A new wearer, mode or lesson starts a new pipeline. Any change starts a new recording."""

    def __init__(
        self,
        settings: Settings,
        folder: Path,
        journal: Journal,
        publish: Callable[[Event], None],
        now_s: Callable[[], float],
        guest: str | None = None,
    ) -> None:
        """A `guest` wears it for this run only, and is not there at the next start."""
        self._settings, self._folder = settings, folder
        self._journal, self._publish, self._now_s = journal, publish, now_s
        self.standard = Standard(settings, folder)
        self._recorder = Recorder(
            folder / "recordings",
            settings.quota_bytes,
            journal.today,
            self._note_recording,
            lambda: journal.last_seq + 1,
        )
        self._revision = journal.revision
        self._followed: PlanProgress | None = None
        self._exposure: Exposure
        self._setup: Setup
        self.player = self._find(guest) if guest else self._last_wearer()
        self._start(self._fresh_setup(self.player))

    @property
    def mode(self) -> Mode:
        return MODES[self.player.mode]

    @property
    def recorder(self) -> Recorder | None:
        return self._recorder if self._settings.recording or self.mode.records else None

    @property
    def analyses(self) -> list[Analysis]:
        return self._pipeline.analyses

    @property
    def needs_every_sample(self) -> bool:
        """A recording does, and so do a test that waits for the player and a pose being held."""
        holding = steps_under_way(self.analysis)
        return bool(self.recorder or self.fit_check or holding or waits(self.analysis))

    @property
    def may_wait_s(self) -> float:
        """Three rounds cost little more to analyse than one, so they wait while no cue is due."""
        coach = self.analysis
        if self.needs_every_sample or not isinstance(coach, Coach):
            return 0.0
        return min(coach.quiet_s, GATHER_S)

    @property
    def fit_check(self) -> FitCheck | None:
        return self._pipeline.fit_check

    @property
    def wearing(self) -> Wearing:
        """Its arm is the one in use, which need not be the player's stored one."""
        return self._pipeline.wearing

    @property
    def teaching(self) -> Teaching | None:
        return self._built.lesson.progress if self._built.lesson else None

    @property
    def is_in_swing(self) -> bool:
        """Whether a new pipeline would now lose a throw, or count it twice."""
        coach = self.analysis
        is_judging = (
            isinstance(coach, Coach) and coach.quiet_s < math.inf and not steps_under_way(coach)
        )
        return is_judging or self._built.counter.is_busy

    def feed(self, batch: Batch) -> None:
        if self.recorder:
            busy = isinstance(self.analysis, Coach) and self.analysis.phase != "ready"
            idle = not busy and not self.fit_check
            batch = as_recorded(batch)  # so that a replay sees the same numbers
            self.recorder.write(batch, self._current_setup(), idle)
        for event in self._pipeline.feed(batch):
            self._publish(paper.marked(event, self._built.reference))
        if self._built.lesson and self._built.lesson.teacher.is_done:
            self._adopt()

    def finish(self) -> None:
        for event in self._pipeline.finish():
            if event["type"] != "fit_check":  # it was broken off, not failed
                self._publish(paper.marked(event, self._built.reference))
        if self.recorder:
            self.recorder.close()

    def follow_history(self) -> None:
        """Call it whenever the date may have been corrected, or the history opened late."""
        if self._revision != self._journal.revision:
            self._revision = self._journal.revision
            journal, worn = self._journal, self.player
            stored = journal.players.get(journal.stood_for.get(worn.id, worn.id), worn)
            if (stored.id, stored.arm) == (worn.id, worn.arm):  # another device edited the card
                self.player = _runnable(stored)
            else:
                self._restart(_runnable(stored), self._fresh_setup(stored))
        player = self.player
        if player.age and not player.age_on and self._journal.calendar.now().known:
            self.update(age_on=self._journal.today())  # from when the age advances

    def follow_plan(self, progress: PlanProgress) -> None:
        """Notes each change of it, so that a past week keeps the plan that it had."""
        today = date.fromisoformat(self._journal.today())
        if progress is not self._followed:
            self._followed, past = progress, with_plan_noted(self.player, progress.plan, today)
            if past != self.player.past_plans:
                self.update(past_plans=past)
        if hasattr(self.analysis, "wanted") and not self._lesson:
            self.analysis.wanted = progress.wanted

    def update(self, **changes: Any) -> None:
        """For what in the profile the analysis does not depend on."""
        self.player = self._journal.keep(replace(self.player, **changes))

    def change(self, **changes: Any) -> None:
        """For the limits, size, sport and ceiling. Whatever is under way goes on."""
        self.update(**changes)
        self._built.follow(self.player)
        self._setup = self._for_player(self._setup)
        self._recorder.split()

    def change_player(self, name: str) -> None:
        self.hand_to(self._find(name))

    def hand_to(self, player: Player) -> None:
        if player != self.player:
            self._restart(player, self._fresh_setup(player))
        self._journal.remember(WEARER_KEY, player.id)

    def change_profile(self, changes: Mapping[str, Any]) -> None:
        """In one write. A practice or a lesson goes on, unless the arm is another."""
        arm = changes.get("arm", self.player.arm)
        moves = arm not in (self.player.arm, self.wearing.arm)
        self.change(**changes)
        if moves:
            self._restart(self.player, self._fresh_setup(self.player))

    def change_arm(self, arm: Arm) -> None:
        if arm != self.wearing.arm:
            player = replace(self.player, arm=arm)
            self._restart(player, self._fresh_setup(player))
        elif arm != self.player.arm:  # it is on that arm already, so the corrections hold
            self.update(arm=arm)

    def change_limit(self, angle: str, deg: float | None) -> None:
        limits_deg = {a: d for a, d in self.player.limits_deg.items() if a != angle}
        self.change(limits_deg=limits_deg if deg is None else limits_deg | {angle: deg})

    @contextmanager
    def leaving(self, successor: Player) -> Iterator[None]:
        """For deleting the wearer. Afterward the successor wears it, if that worked."""
        setup, lesson = self._current_setup(), self._lesson
        self.finish()
        try:
            yield
            self.player = _runnable(successor)
            self._journal.keep(self.player)
            setup, lesson = self._fresh_setup(self.player), None
        finally:
            self._start(setup, lesson)

    def change_mode(self, mode: str) -> None:
        if mode == self.player.mode and not (self._lesson or self.mode.records or self.problem):
            return
        setup = self._current_setup()
        if MODES[mode].records and self._fresh_setup(self.player).fit_check:
            setup = replace(setup, fit_check=True)  # it zeroes the shoulder's angles
        before = self.player.mode_before if self.player.mode == "drill" else self.player.mode
        self._restart(replace(self.player, mode=mode, mode_before=before), setup)

    def wear_as(self, setup: Setup) -> None:
        self._restart(replace(self.player, arm=setup.arm), setup)

    def redo_fit_check(self) -> None:
        """If it times out, the corrections so far still hold."""
        self._restart(self.player, replace(self._current_setup(), fit_check=True))

    def teach(self, lesson: Teach) -> None:
        self._restart(self.player, self._current_setup(), lesson)

    def _with_lessons_noted(self) -> Player:
        """So that a plan can drop what is forgotten, though an earlier release was taught it."""
        noted = dict.fromkeys(self.player.taught_exercises, "") | {**self.player.taught_movements}
        return replace(self.player, taught_movements=noted)

    def forget_model(self, mode: str) -> None:
        before = self._with_lessons_noted()
        models = {each: file for each, file in before.taught_models.items() if each != mode}
        kinds = [] if mode == "rehab" else before.taught_exercises
        player = replace(before, taught_models=models, taught_exercises=kinds)
        self._restart(player, self._current_setup(), self._lesson)
        self._discard_models(before)

    def forget_exercise(self, kind: str) -> None:
        """Raises InputError if the others cannot be kept."""
        from device.lesson import unlearn

        before = self._with_lessons_noted()
        if list(before.taught_exercises) == [kind]:
            self.forget_model("rehab")
            return
        player = unlearn(before, kind, self._folder, self.standard.model("rehab"))
        self._restart(player, self._current_setup(), self._lesson)
        self._discard_models(before)

    def use_reference(self, file: str) -> None:
        """A taught one, or "" for that of the settings. Either ends any teaching."""
        self._restart(replace(self.player, reference=file), self._current_setup())

    def _note_recording(self, path: Path) -> None:
        """The history says whose each recording is, so that it can go with them."""
        file = str(path.relative_to(self._folder))
        self._publish({"type": "recording", "t": self._now_s(), "file": file})

    def _last_wearer(self) -> Player:
        journal, name = self._journal, self._settings.player_name
        if last := journal.players.get(journal.state.get(WEARER_KEY, "")):
            return _runnable(last)
        real = (each.name for each in journal.players.values() if each.name != SIMULATED)
        if WEARER_KEY in journal.state:  # deleted since, and the settings may name that child
            return self._find(next(real, UNNAMED), from_settings=False)
        return self._find(next(real, name) if name == UNNAMED and not journal.named(name) else name)

    def _find(self, name: str, from_settings: bool = True) -> Player:
        journal, settings = self._journal, self._settings
        if (player := journal.named(clean_name(name))) is None:
            player = Player(clean_name(name), settings.arm)
            if from_settings and not journal.players:
                player = replace(player, age=settings.age, ceiling_deg=settings.ceiling_deg)
            journal.keep(player)
        return _runnable(player)

    def _fresh_setup(self, player: Player) -> Setup:
        """For straps just put on. The fit check must not lead anyone over their ceiling."""
        may_raise = not 0 < player.ceiling_deg < FIT_CHECK_REACH_DEG
        return Setup(player.arm, fit_check=self._settings.fit_check_at_start and may_raise)

    def _current_setup(self) -> Setup:
        return replace(self._setup.worn_as(self.wearing), fit_check=bool(self.fit_check))

    def _restart(self, player: Player, setup: Setup, lesson: Teach | None = None) -> None:
        # A lesson or a fit check does not end the stretch of wear.
        going_on = (player.id, player.mode) == (self.player.id, self.player.mode)
        if going_on:
            self._pipeline.analyses.remove(self._exposure)
        self.finish()
        self.player = self._journal.keep(player)
        self._start(setup, lesson, going_on)

    def _start(self, setup: Setup, lesson: Teach | None = None, going_on: bool = False) -> None:
        if not going_on:
            self._exposure = Exposure(watched_segment(self._settings.sensors), EXPOSURE_EVERY_S)
        player, self._lesson = self.player, lesson
        built = self._built = PlayerAnalyses(self.standard, player, lesson)
        self.analysis, self.problem = built.main, built.problem
        self._setup = self._for_player(replace(setup, reference=built.reference_name))
        self._pipeline = self._setup.pipeline([*built.all, self._exposure])

    def _for_player(self, setup: Setup) -> Setup:
        player = self.player
        return replace(setup, limits_deg=player.limits_deg, size=player.size, sport=player.sport)

    def _discard_models(self, before: Player) -> None:
        """Unlike a reference, an outdated model has no recording that points at it."""
        self._journal.save_changes()  # first, or a kill leaves a profile that names a lost file
        for file in set(before.taught_models.values()) - set(self.player.taught_models.values()):
            with suppress(OSError):
                (self._folder / file).unlink()

    def _adopt(self) -> None:
        assert self._built.lesson
        before = self.player
        try:
            player, event = self._built.lesson.adopt(before, self._folder, self._now_s())
        except OSError as error:
            self._restart(before, self._current_setup())
            why = card.cause(error, self._folder)
            advice = f"What was taught could not be saved ({why}). {card.advice(why)}"
            self.problem = Problem("not_taught", "Teaching is not saved", advice, True)
            return
        self._restart(player, self._current_setup())
        self._publish(event)
        self._discard_models(before)


def _runnable(player: Player) -> Player:
    return player if player.mode in MODES else replace(player, mode=Player.mode)
