"""A lesson: the player teaches a throw, their own swings or an exercise, live or from files."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

from device.files.output import write_bytes
from device.files.setup import Setup
from device.files.trained import load_model
from device.modes.mode import Loader
from device.state import Subject, Teaching
from device.store.players import Player
from models.counting.personal import CounterTeacher
from models.counting.thresholds import SPORTS
from models.events import Event, TaughtEvent, TaughtExerciseEvent
from models.learning.model import Model
from models.pipeline import Analysis
from models.rehab.personal import ExerciseTeacher, without
from models.samples import InputError, naming
from models.throwing.teach import ThrowTeacher


class Lesson:
    """`teacher` is the analysis that collects the examples."""

    def __init__(
        self, subject: Subject, loader: Loader, exercise: str = "", overhand: bool = True
    ) -> None:
        self.subject = subject
        self.teacher: ThrowTeacher | ExerciseTeacher | CounterTeacher
        if subject == "exercise":
            self.teacher = ExerciseTeacher(loader.model("rehab"), exercise, bool(exercise))
        elif subject == "counter":
            kinds = [SPORTS[loader.sport]] if loader.sport else ["throw", "serve"]
            self.teacher = CounterTeacher(loader.model("count"), kinds)
        else:
            self.teacher = ThrowTeacher(overhand)

    @property
    def progress(self) -> Teaching:
        return Teaching(self.subject, self.teacher.wanted, self.teacher.done, self.teacher.of)

    def take(
        self,
        path: Path,
        setup: Setup,
        kind: str = "",
        labels_t: Sequence[float] = (),
        beside: Sequence[Analysis] = (),
    ) -> Iterator[Event]:
        """Learns from a recording of this `kind`: from all of it, or at the labelled times."""
        from device.files.recording import read_recording  # the daemon reads none

        self.teacher.begin_recording(kind, labels_t)
        pipeline = setup.pipeline([self.teacher, *beside])
        for batch in read_recording(path, self.teacher.segments):
            with naming(path):
                events = pipeline.feed(batch)
            yield from events
        yield from pipeline.finish()

    def adopt(self, player: Player, folder: Path, t: float) -> tuple[Player, Event]:
        """Saves it. Returns the profile that uses it, and the event to tell. Raises OSError."""
        teacher = self.teacher
        if isinstance(teacher, ThrowTeacher):
            text = teacher.reference(player.name).to_toml()
            file = _save(folder, "references/taught-{}.toml", text.encode())
            taught: TaughtEvent = {"type": "taught", "t": t, "reference": file}
            if would_move := teacher.would_move():
                taught["would_move"] = would_move
            return replace(player, reference=file), taught
        model = teacher.model()
        file = _save(folder, "models/taught-{}.npz", model.to_bytes())
        player = replace(player, taught_models={**player.taught_models, model.mode: file})
        if isinstance(teacher, CounterTeacher):
            return player, {"type": "taught_counter", "t": t}
        kinds = list(dict.fromkeys([*player.taught_exercises, teacher.wanted]))
        event: TaughtExerciseEvent = {"type": "taught_exercise", "t": t, "kind": teacher.wanted}
        if teacher.like:
            event["like"] = teacher.like
        movements = {**player.taught_movements, teacher.wanted: teacher.movement}
        return replace(player, taught_exercises=kinds, taught_movements=movements), event


def unlearn(player: Player, kind: str, folder: Path, standard: Model) -> Player:
    """Their profile without one of several taught exercises. Raises InputError."""
    model = without(
        load_model("rehab", str(folder / player.taught_models["rehab"])), kind, standard
    )
    try:
        file = _save(folder, "models/taught-{}.npz", model.to_bytes())
    except OSError as error:
        raise InputError(f"the other exercises cannot be saved: {error.strerror}") from None
    models = {**player.taught_models, "rehab": file}
    return replace(player, taught_models=models, taught_exercises=model.card["taught"])


def _save(folder: Path, pattern: str, data: bytes) -> str:
    file = next(file for file in map(pattern.format, count(1)) if not (folder / file).exists())
    (folder / file).parent.mkdir(exist_ok=True)
    write_bytes(folder / file, data)
    return file
