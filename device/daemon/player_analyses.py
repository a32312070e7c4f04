"""Builds the analyses for one player, from the settings' files and those that they taught."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from device.daemon.teaching import Lesson
from device.files.references import load_reference
from device.files.trained import SHIPPED_MODELS, load_model
from device.modes import MODES
from device.modes.analyses import with_counter
from device.modes.mode import Loader
from device.settings import Settings
from device.state import Problem
from device.store.players import Player
from models import Coach, InputError, Model, Reference
from models.counting.exposure import Ceiling
from models.learning.model import shipped_on_demand
from models.pipeline import Analysis

if TYPE_CHECKING:
    from device.daemon.teacher import Teacher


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

    def __init__(self, standard: Standard, player: Player, lesson: Lesson | None) -> None:
        self._standard, self._player = standard, player
        self.problem: Problem | None = None
        reference, self.reference_name = self._own_reference()
        self.reference = reference.with_limits(player.limits_deg)
        loader = Loader(lambda: self.reference, cache(self._model), player.size, player.sport)
        self.main: Analysis
        self.teacher: Teacher | None = None
        try:
            if lesson:
                self.teacher = _teacher(lesson, loader)
            self.main = (
                self.teacher.analysis if self.teacher else MODES[player.mode].analysis(loader)
            )
        except InputError as error:
            self.main = Coach(self.reference, player.size)
            advice = f"{error}. Coaching instead."
            self.problem = Problem("bad_model", "Model is damaged", advice, True)
        self.all = with_counter(self.main, loader)
        if player.ceiling_deg:
            self.all.append(Ceiling(player.ceiling_deg))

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


def _teacher(lesson: Lesson, loader: Loader) -> "Teacher":
    from device.daemon.teacher import Teacher  # a start need not wait for it

    return Teacher(lesson, loader)
