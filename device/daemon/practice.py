"""Who wears the device and how, and the analysis and recording that follow from that."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from device.daemon import teaching
from device.daemon.recorder import Recorder
from device.files.references import load_reference
from device.files.setup import Setup
from device.files.trained import load_model
from device.modes import MODES
from device.modes.analyses import with_counter
from device.modes.coach import paper, steps_under_way
from device.modes.mode import Loader, Mode
from device.settings import Settings
from device.state import Problem, Teaching
from device.store.database import local_day
from device.store.dates import Stamp
from device.store.journal import Journal
from device.store.players import Player, clean_name, name_key
from models import Batch, Coach, InputError, Model, Wearing
from models.counting.exposure import Ceiling, Exposure, watched_segment
from models.events import (
    Event,
)
from models.pipeline import Analysis, is_guided
from models.samples import Arm
from models.throwing.fit_check import FitCheck

FIT_CHECK_REACH_DEG = 100  # its last pose is at shoulder height, give or take
EXPOSURE_EVERY_S = 300.0  # what a power cut can cost of the day's histograms


class LivePractice:
    """Each change starts a new pipeline and a new recording, so that a replay matches it."""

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
        self._standard = load_reference(settings.reference)
        self._shared_model = cache(lambda mode: load_model(mode, settings.models[mode]))
        self._recorder = Recorder(
            folder / "recordings",
            settings.quota_bytes,
            journal.today,
            self._note_recording,
            lambda: journal.last_seq + 1,
        )
        self.problem: Problem | None = None
        self._game_starts: dict[str, Stamp] = {}  # by player, of games begun in this run
        self._revision = journal.revision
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
    def fit_check(self) -> FitCheck | None:
        return self._pipeline.fit_check

    @property
    def wearing(self) -> Wearing:
        """Its arm is the one in use, which need not be the player's stored one."""
        return self._pipeline.wearing

    @property
    def teaching(self) -> Teaching | None:
        return teaching.progress(self.analysis)

    def default_limits_deg(self, player: Player) -> Mapping[str, float]:
        """Their reference's, before any that they have set."""
        with suppress(InputError):
            if player.reference:
                return load_reference(str(self._folder / player.reference)).limits_deg
        return self._standard.limits_deg

    def feed(self, batch: Batch) -> None:
        if self.recorder:
            busy = isinstance(self.analysis, Coach) and self.analysis.phase != "ready"
            idle = not busy and not self.fit_check
            self.recorder.write(batch, self._current_setup(), idle)
        for event in self._pipeline.feed(batch):
            self._publish(paper.marked(event, self._reference))
        if teaching.is_done(self.analysis):
            self._adopt()

    def finish(self) -> None:
        for event in self._pipeline.finish():
            if event["type"] != "fit_check":  # it was broken off, not failed
                self._publish(paper.marked(event, self._reference))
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
        self._change(limits_deg=limits_deg if deg is None else limits_deg | {angle: deg})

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
            setup, lesson = self._fresh_setup(self.player), ""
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

    def change_size(self, **changes: float | None) -> None:
        self._change(**changes)

    def change_ceiling(self, ceiling_deg: int) -> None:
        self._change(ceiling_deg=ceiling_deg)

    def change_mode(self, mode: str) -> None:
        setup = self._current_setup()
        if MODES[mode].records and self._fresh_setup(self.player).fit_check:
            setup = replace(setup, fit_check=True)  # it zeroes the shoulder's angles
        self._restart(replace(self.player, mode=mode), setup)

    def wear_as(self, setup: Setup) -> None:
        self._restart(replace(self.player, arm=setup.arm), setup)

    def redo_fit_check(self) -> None:
        """If it times out, the corrections so far still hold."""
        self._restart(self.player, replace(self._current_setup(), fit_check=True))

    def teach(self, what: str) -> None:
        """Their throw, or an exercise."""
        self._restart(self.player, self._current_setup(), what)

    def forget_exercises(self) -> None:
        old_file = self.player.exercise_model
        self._change(exercise_model="", taught_exercises=[])
        teaching.discard(self._folder, old_file)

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

    def _change(self, **changes: Any) -> None:
        """For what the analysis depends on. Any teaching starts again."""
        self._restart(replace(self.player, **changes), self._current_setup(), self._lesson)

    @property
    def _lesson(self) -> str:
        return self.teaching.what if self.teaching else ""

    def _model(self, mode: str) -> Model:
        if mode == "rehab" and self.player.exercise_model:
            try:
                return load_model(mode, str(self._folder / self.player.exercise_model))
            except InputError as error:
                advice = f"{error}. The standard ones are in use; teach them again."
                self.problem = Problem("bad_exercises", "Own exercises are lost", advice)
        return self._shared_model(mode)

    def _fresh_setup(self, player: Player) -> Setup:
        """For straps just put on. The fit check must not lead anyone over their ceiling."""
        may_raise = not 0 < player.ceiling_deg < FIT_CHECK_REACH_DEG
        return Setup(player.arm, fit_check=self._settings.fit_check_at_start and may_raise)

    def _current_setup(self) -> Setup:
        return replace(self._setup.worn_as(self.wearing), fit_check=bool(self.fit_check))

    def _restart(self, player: Player, setup: Setup, lesson: str = "") -> None:
        self.finish()
        self.player = player
        self._journal.keep(player)
        self._start(setup, lesson)

    def _start(self, setup: Setup, lesson: str = "") -> None:
        reference, name, self.problem = self._standard, self._settings.reference, None
        if self.player.reference:
            try:
                path = str((self._folder / self.player.reference).absolute())
                reference, name = load_reference(path), path
            except InputError as error:
                advice = f"{error}. The standard one is in use; teach again to replace it."
                self.problem = Problem("bad_reference", "Own reference is lost", advice)
        self._reference = reference = reference.with_limits(self.player.limits_deg)
        loader = Loader(lambda: reference, self._model, self.player.size)
        try:
            self.analysis = (
                teaching.teacher(lesson, loader) if lesson else self.mode.analysis(loader)
            )
        except InputError as error:  # a model is loaded only once its mode is chosen
            self.analysis = Coach(reference)
            self.problem = Problem(
                "bad_model", "Model is damaged", f"{error}. Coaching instead.", True
            )
        analyses = with_counter(self.analysis, loader)
        analyses.append(Exposure(watched_segment(self._settings.sensors), EXPOSURE_EVERY_S))
        if self.player.ceiling_deg:
            analyses.append(Ceiling(self.player.ceiling_deg))
        self._setup = replace(
            setup, reference=name, limits_deg=self.player.limits_deg, size=self.player.size
        )
        self._pipeline = self._setup.pipeline(analyses)

    def _adopt(self) -> None:
        old_model = self.player.exercise_model
        try:
            player, event = teaching.adopt(self.analysis, self.player, self._folder, self._now_s())
        except OSError as error:
            self._restart(self.player, self._current_setup())
            advice = f"What was taught could not be saved ({error.strerror}). Free some space."
            self.problem = Problem("not_taught", "Teaching is not saved", advice, True)
            return
        self._restart(player, self._current_setup())
        self._publish(event)
        if player.exercise_model != old_model:
            teaching.discard(self._folder, old_model)
