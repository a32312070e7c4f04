"""Builds the analyses for one player, from the settings' files and those that they taught."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from device.files.references import load_reference
from device.files.trained import SHIPPED_MODELS, load_model
from device.modes import MODES
from device.modes.analyses import with_counter
from device.modes.mode import Loader
from device.settings import Settings
from device.state import Problem, Subject
from device.store.players import Player
from models import Coach, Counter, InputError, Model, Reference
from models.counting.exposure import Ceiling
from models.learning.model import shipped_on_demand
from models.pipeline import Analysis

if TYPE_CHECKING:
    from device.lesson import Lesson

Teach = tuple[Subject, str]  # and the exercise


class Standard:
    """The settings' reference and models. A model is loaded only once its mode is chosen."""

    def __init__(self, settings: Settings, folder: Path) -> None:
        self.settings, self.folder = settings, folder
        self.reference = load_reference(settings.reference)
        self.model = cache(self._load_model)

    def _load_model(self, mode: str) -> Model:
        name = self.settings.models.get(mode, "default")  # the steps have no setting
        # The counter runs beside every mode, and has nothing to do until a swing goes unjudged.
        if mode == "count" and name in SHIPPED_MODELS:
            return shipped_on_demand(mode, name)
        return load_model(mode, name)

    def reference_of(self, player: Player) -> tuple[Reference, str]:
        """With its name, and without the limits that they have set. Raises InputError."""
        if not player.reference:
            return self.reference, self.settings.reference
        path = str((self.folder / player.reference).absolute())
        return load_reference(path), path

    def limits_deg(self, player: Player) -> Mapping[str, float]:
        try:
            return self.reference_of(player)[0].limits_deg
        except InputError:
            return self.reference.limits_deg


class PlayerAnalyses:
    """`main` is the mode's or the lesson's. A lost file has a stand-in, and `problem` says so."""

    def __init__(self, standard: Standard, player: Player, teach: Teach | None) -> None:
        self._standard, self._player = standard, player
        self.problem: Problem | None = None
        self._own, self.reference_name = self._own_reference()
        self.reference = self._own.with_limits(player.limits_deg)
        loader = Loader(lambda: self.reference, cache(self._model), player.size, player.sport)
        self.main: Analysis
        self.lesson: Lesson | None = None
        try:
            self.lesson = _lesson(teach, loader) if teach else None
            self.main = self.lesson.teacher if self.lesson else MODES[player.mode].analysis(loader)
        except InputError as error:
            self.main = Coach(self.reference, player.size)
            advice = f"{error}. Coaching instead."
            self.problem = Problem("bad_model", "Model is damaged", advice, True)
        main = self.main
        self.counter = (
            main if isinstance(main, Counter) else Counter(loader.model("count"), player.sport)
        )
        self._ceiling = Ceiling(player.ceiling_deg)
        self.all = [*with_counter(main, self.counter), self._ceiling]

    def follow(self, player: Player) -> None:
        """Takes up their limits, size, sport and ceiling, and leaves what is under way alone."""
        self.reference = self._own.with_limits(player.limits_deg)
        if isinstance(self.main, Coach):
            self.main.judge_by(self.reference.limits_deg, player.size)
        self.counter.set_sport(player.sport)
        self._ceiling.limit_deg = player.ceiling_deg

    def _own_reference(self) -> tuple[Reference, str]:
        try:
            return self._standard.reference_of(self._player)
        except InputError as error:
            advice = f"{error}. The standard one is in use; teach again to replace it."
            self.problem = Problem("bad_reference", "Own reference is lost", advice)
            return self._standard.reference, self._standard.settings.reference

    def _model(self, mode: str) -> Model:
        file = self._player.taught_models.get(mode)
        try:
            if file:
                return load_model(mode, str(self._standard.folder / file))
        except InputError as error:
            advice = f"{error}. The standard one is in use; teach again to replace it."
            self.problem = Problem("bad_own_model", "Own model is lost", advice)
        return self._standard.model(mode)


def _lesson(teach: Teach, loader: Loader) -> "Lesson":
    from device.lesson import Lesson  # a start need not wait for it

    return Lesson(teach[0], loader, teach[1])
