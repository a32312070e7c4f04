"""Lessons: the player teaches the device, and what it learns is kept in the data folder."""

from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from device.files.output import write_bytes
from device.modes.mode import Loader
from device.state import Teaching
from device.store.players import Player
from models.events import Event
from models.pipeline import Analysis
from models.rehab.personal import ExerciseTeacher
from models.rehab.thresholds import TEACH_REPS
from models.throwing.teach import Teacher

THROW, THROWS = "throw", 5


def teacher(what: str, loader: Loader) -> Analysis:
    return Teacher() if what == THROW else ExerciseTeacher(loader.model("rehab"), what)


def progress(analysis: Analysis) -> Teaching | None:
    if isinstance(analysis, Teacher):
        return Teaching(THROW, analysis.throws, THROWS)
    if isinstance(analysis, ExerciseTeacher):
        return Teaching(analysis.kind, analysis.reps, TEACH_REPS)
    return None


def is_done(analysis: Analysis) -> bool:
    if isinstance(analysis, Teacher):
        return analysis.throws >= THROWS
    return isinstance(analysis, ExerciseTeacher) and analysis.taught is not None


def adopt(done: Analysis, player: Player, folder: Path, t: float) -> tuple[Player, Event]:
    """Saves the lesson. Returns the profile that uses it, and the event to tell. Raises OSError."""
    if isinstance(done, Teacher):
        text = done.reference(player.name).to_toml()
        file = _save(folder, "references/taught-{}.toml", text.encode())
        return replace(player, reference=file), {"type": "taught", "t": t, "reference": file}
    assert isinstance(done, ExerciseTeacher)
    assert done.taught
    file = _save(folder, "models/taught-{}.npz", done.taught.to_bytes())
    kinds = list(dict.fromkeys([*player.taught_exercises, done.kind]))
    player = replace(player, exercise_model=file, taught_exercises=kinds)
    return player, {"type": "taught_exercise", "t": t, "kind": done.kind}


def discard(folder: Path, model_file: str) -> None:
    """Unlike a reference, an outdated model has no recording that points at it."""
    with suppress(OSError):
        if model_file:
            (folder / model_file).unlink()


def _save(folder: Path, pattern: str, data: bytes) -> str:
    file = next(file for file in map(pattern.format, count(1)) if not (folder / file).exists())
    (folder / file).parent.mkdir(exist_ok=True)
    write_bytes(folder / file, data)
    return file
