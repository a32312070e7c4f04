"""A lesson under way: its analysis, how far it has come, and saving what it has learned."""

from dataclasses import replace
from itertools import count
from pathlib import Path

from device.daemon.teaching import Lesson
from device.files.output import write_bytes
from device.modes.mode import Loader
from device.state import Teaching
from device.store.players import Player
from models import Model
from models.counting.personal import CounterTeacher
from models.counting.thresholds import SPORTS
from models.events import Event, TaughtEvent
from models.rehab.personal import ExerciseTeacher
from models.rehab.thresholds import TEACH_REPS
from models.throwing.teach import Teacher as ThrowTeacher

THROWS = 5


class Teacher:
    def __init__(self, lesson: Lesson, loader: Loader) -> None:
        self.analysis: ThrowTeacher | ExerciseTeacher | CounterTeacher
        if lesson.subject == "exercise":
            self.analysis = ExerciseTeacher(loader.model("rehab"), lesson.exercise)
        elif lesson.subject == "counter":
            kinds = [SPORTS[loader.sport]] if loader.sport else ["throw", "serve"]
            self.analysis = CounterTeacher(loader.model("count"), kinds)
        else:
            self.analysis = ThrowTeacher()

    @property
    def progress(self) -> Teaching:
        analysis = self.analysis
        if isinstance(analysis, ThrowTeacher):
            return Teaching("throw", "throw", analysis.throws, THROWS)
        if isinstance(analysis, ExerciseTeacher):
            return Teaching("exercise", analysis.kind, analysis.reps, TEACH_REPS)
        return Teaching("counter", analysis.wanted, analysis.done, analysis.of)

    @property
    def is_done(self) -> bool:
        if isinstance(self.analysis, ThrowTeacher):
            return self.analysis.throws >= THROWS
        return self.analysis.taught is not None

    def adopt(self, player: Player, folder: Path, t: float) -> tuple[Player, Event]:
        """Saves it. Returns the profile that uses it, and the event to tell. Raises OSError."""
        done = self.analysis
        if isinstance(done, ThrowTeacher):
            text = done.reference(player.name).to_toml()
            file = _save(folder, "references/taught-{}.toml", text.encode())
            taught: TaughtEvent = {"type": "taught", "t": t, "reference": file}
            if would_move := done.would_move():
                taught["would_move"] = would_move
            return replace(player, reference=file), taught
        assert done.taught
        player = _with_model(player, done.taught, folder)
        if isinstance(done, CounterTeacher):
            return player, {"type": "taught_counter", "t": t}
        kinds = list(dict.fromkeys([*player.taught_exercises, done.kind]))
        event: Event = {"type": "taught_exercise", "t": t, "kind": done.kind}
        return replace(player, taught_exercises=kinds), event


def _with_model(player: Player, model: Model, folder: Path) -> Player:
    file = _save(folder, "models/taught-{}.npz", model.to_bytes())
    return replace(player, taught_models={**player.taught_models, model.mode: file})


def _save(folder: Path, pattern: str, data: bytes) -> str:
    file = next(file for file in map(pattern.format, count(1)) if not (folder / file).exists())
    (folder / file).parent.mkdir(exist_ok=True)
    write_bytes(folder / file, data)
    return file
