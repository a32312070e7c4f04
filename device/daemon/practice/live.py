"""Who wears the device and how, and the analysis and recording that follow from that."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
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
from device.store.dates import Stamp
from device.store.journal import Journal
from device.store.players import Player, clean_name, name_key
from device.store.rows import local_day
from models import Batch, Coach, Wearing
from models.counting.exposure import Exposure, watched_segment
from models.events import Event
from models.pipeline import Analysis, is_guided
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
        self._game_starts: dict[str, Stamp] = {}  # by player, of games begun in this run
        self._revision = journal.revision
        self._exposure: Exposure
        self._setup: Setup
        self.player = self._find(guest or journal.state.get("player") or settings.player_name)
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
        return bool(self.recorder or self.fit_check or holding or is_guided(self.analysis))

    @property
    def may_wait_s(self) -> float:
        """Three rounds cost little more to analyse than one, so they wait while no cue is due."""
        coach = self.analysis
        is_due = self.needs_every_sample or not isinstance(coach, Coach) or coach.is_busy
        return 0.0 if is_due else GATHER_S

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
        is_judging = isinstance(coach, Coach) and coach.is_busy and not steps_under_way(coach)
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
            if (stored := self._find(self.player.name)) != self.player:
                self._restart(stored, self._fresh_setup(stored))
        if start := self._game_starts.get(self.player.name):
            day = local_day(self._journal.calendar.revise(start))
            if day != self.player.game_day:  # the game goes on, though its date is another
                self.update(game_day=day)
        calendar, active = self._journal.calendar, self.player.game_active
        if active and active.boot_id == calendar.now().boot_id:
            dated = calendar.revise(active)
            if dated != active:  # the next boot measures the break from it
                self.update(game_active=dated)

    def update(self, **changes: Any) -> None:
        """For what in the profile the analysis does not depend on."""
        self.player = replace(self.player, **changes)
        self._journal.keep(self.player)

    def change(self, **changes: Any) -> None:
        """For the limits, size, sport and ceiling. Whatever is under way goes on."""
        self.update(**changes)
        self._built.follow(self.player)
        self._setup = self._for_player(self._setup)
        self._recorder.split()

    def change_player(self, name: str) -> None:
        player = self._find(name)
        if player != self.player:
            self._restart(player, self._fresh_setup(player))
        self._journal.remember("player", player.name)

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
    def renaming(self, name: str) -> Iterator[None]:
        """Nothing is stored meanwhile. Afterward the player of this name wears it, if it worked."""
        setup, lesson, wearer = self._current_setup(), self._lesson, self.player.name
        self.finish()
        try:
            yield
            if start := self._game_starts.pop(wearer, None):
                self._game_starts[name] = start
            wearer = name
        finally:
            self.player = self._find(wearer)
            self._start(setup, lesson)

    @contextmanager
    def leaving(self, next_name: str) -> Iterator[None]:
        """For deleting the wearer. Afterward the player of this name wears it, if it worked."""
        setup, lesson = self._current_setup(), self._lesson
        self.finish()
        try:
            yield
            if not self._journal.players:
                self._journal.keep(Player(next_name, self._settings.arm))
            self.player = self._find(next_name)
            setup, lesson = self._fresh_setup(self.player), None
        finally:
            self._start(setup, lesson)

    def forget_game(self, name: str) -> None:
        """Whoever has this name next is someone else."""
        self._game_starts.pop(name, None)

    def change_game(self, on: bool) -> None:
        """It ends by itself too; see `game_state`."""
        now = self._journal.calendar.now()
        self._game_starts.pop(self.player.name, None)
        if on:
            self._game_starts[self.player.name] = now
        self.update(game_day=local_day(now) if on else "", game_active=now if on else None)

    def note_pitch(self) -> None:
        self.update(game_active=self._journal.calendar.now())

    def change_mode(self, mode: str) -> None:
        if mode == self.player.mode and not (self._lesson or self.mode.records or self.problem):
            return
        setup = self._current_setup()
        if MODES[mode].records and self._fresh_setup(self.player).fit_check:
            setup = replace(setup, fit_check=True)  # it zeroes the shoulder's angles
        self._restart(replace(self.player, mode=mode), setup)

    def wear_as(self, setup: Setup) -> None:
        self._restart(replace(self.player, arm=setup.arm), setup)

    def redo_fit_check(self) -> None:
        """If it times out, the corrections so far still hold."""
        self._restart(self.player, replace(self._current_setup(), fit_check=True))

    def teach(self, lesson: Teach) -> None:
        self._restart(self.player, self._current_setup(), lesson)

    def forget_model(self, mode: str) -> None:
        before = self.player
        models = {each: file for each, file in before.taught_models.items() if each != mode}
        kinds = [] if mode == "rehab" else before.taught_exercises
        player = replace(before, taught_models=models, taught_exercises=kinds)
        self._restart(player, self._current_setup(), self._lesson)
        self._discard_models(before)

    def use_reference(self, file: str) -> None:
        """A taught one, or "" for that of the settings. Either ends any teaching."""
        self._restart(replace(self.player, reference=file), self._current_setup())

    def _note_recording(self, path: Path) -> None:
        """The history says whose each recording is, so that it can go with them."""
        file = str(path.relative_to(self._folder))
        self._publish({"type": "recording", "t": self._now_s(), "file": file})

    def _find(self, name: str) -> Player:
        name = clean_name(name)
        if name_key(name) not in self._journal.players:
            settings, new = self._settings, Player(name, self._settings.arm)
            first = replace(new, age=settings.age, ceiling_deg=settings.ceiling_deg)
            self._journal.keep(new if self._journal.players else first)
        player = self._journal.players[name_key(name)]
        return player if player.mode in MODES else replace(player, mode=Player.mode)

    def _fresh_setup(self, player: Player) -> Setup:
        """For straps just put on. The fit check must not lead anyone over their ceiling."""
        may_raise = not 0 < player.ceiling_deg < FIT_CHECK_REACH_DEG
        return Setup(player.arm, fit_check=self._settings.fit_check_at_start and may_raise)

    def _current_setup(self) -> Setup:
        return replace(self._setup.worn_as(self.wearing), fit_check=bool(self.fit_check))

    def _restart(self, player: Player, setup: Setup, lesson: Teach | None = None) -> None:
        # A lesson or a fit check does not end the stretch of wear.
        going_on = (player.name, player.mode) == (self.player.name, self.player.mode)
        if going_on:
            self._pipeline.analyses.remove(self._exposure)
        self.finish()
        self.player = player
        self._journal.keep(player)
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
            advice = f"What was taught could not be saved ({error.strerror}). Free some space."
            self.problem = Problem("not_taught", "Teaching is not saved", advice, True)
            return
        self._restart(player, self._current_setup())
        self._publish(event)
        self._discard_models(before)
