"""Lessons: the player teaches the device, and what it learns is kept in the data folder."""

from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import NamedTuple

from device.files.output import write_bytes
from device.modes.mode import Loader
from device.state import Subject, Teaching
from device.store.players import Player
from models import Model
from models.counting.personal import CounterTeacher
from models.counting.thresholds import SPORTS
from models.events import Event
from models.pipeline import Analysis
from models.rehab.personal import ExerciseTeacher
from models.rehab.thresholds import TEACH_REPS
from models.throwing.teach import Teacher

THROWS = 5


class Lesson(NamedTuple):
    subject: Subject
    exercise: str = ""


def teacher(lesson: Lesson, loader: Loader) -> Analysis:
    if lesson.subject == "exercise":
        return ExerciseTeacher(loader.model("rehab"), lesson.exercise)
    if lesson.subject == "counter":
        kinds = [SPORTS[loader.sport]] if loader.sport else ["throw", "serve"]
        return CounterTeacher(loader.model("count"), kinds)
    return Teacher()


def progress(analysis: Analysis) -> Teaching | None:
    if isinstance(analysis, Teacher):
        return Teaching("throw", "throw", analysis.throws, THROWS)
    if isinstance(analysis, ExerciseTeacher):
        return Teaching("exercise", analysis.kind, analysis.reps, TEACH_REPS)
    if isinstance(analysis, CounterTeacher):
        return Teaching("counter", analysis.wanted, analysis.done, analysis.of)
    return None


def is_done(analysis: Analysis) -> bool:
    if isinstance(analysis, Teacher):
        return analysis.throws >= THROWS
    return isinstance(analysis, ExerciseTeacher | CounterTeacher) and analysis.taught is not None


def adopt(done: Analysis, player: Player, folder: Path, t: float) -> tuple[Player, Event]:
    """Saves the lesson. Returns the profile that uses it, and the event to tell. Raises OSError."""
    if isinstance(done, Teacher):
        text = done.reference(player.name).to_toml()
        file = _save(folder, "references/taught-{}.toml", text.encode())
        return replace(player, reference=file), {"type": "taught", "t": t, "reference": file}
    assert isinstance(done, ExerciseTeacher | CounterTeacher)
    assert done.taught
    player = _with_model(player, done.taught, folder)
    if isinstance(done, CounterTeacher):
        return player, {"type": "taught_counter", "t": t}
    kinds = list(dict.fromkeys([*player.taught_exercises, done.kind]))
    event: Event = {"type": "taught_exercise", "t": t, "kind": done.kind}
    return replace(player, taught_exercises=kinds), event


def without_model(player: Player, mode: str) -> Player:
    models = {each: file for each, file in player.taught_models.items() if each != mode}
    kinds = [] if mode == "rehab" else player.taught_exercises
    return replace(player, taught_models=models, taught_exercises=kinds)


def discard_models(before: Player, after: Player, folder: Path) -> None:
    """Unlike a reference, an outdated model has no recording that points at it."""
    for file in set(before.taught_models.values()) - set(after.taught_models.values()):
        with suppress(OSError):
            (folder / file).unlink()


def _with_model(player: Player, model: Model, folder: Path) -> Player:
    file = _save(folder, "models/taught-{}.npz", model.to_bytes())
    return replace(player, taught_models={**player.taught_models, model.mode: file})


def _save(folder: Path, pattern: str, data: bytes) -> str:
    file = next(file for file in map(pattern.format, count(1)) if not (folder / file).exists())
    (folder / file).parent.mkdir(exist_ok=True)
    write_bytes(folder / file, data)
    return file
