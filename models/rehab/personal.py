"""Teaches the exercise model one player's sets, with numpy alone, so the device can do it."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from models.events import Event, NoteEvent, SetEvent
from models.learning.model import Model
from models.learning.network import Network, softmax
from models.learning.stream import HOP_S
from models.motion.frame import Frame
from models.rehab import exercise_features as features
from models.rehab import thresholds as th
from models.rehab.exercises import Exercises
from models.rehab.names import EXERCISES, OTHER
from models.rehab.names import exercise_kind as exercise_kind
from models.rehab.outline import Way, outline
from models.rehab.repertoire import Repertoire, reminders_of
from models.rehab.sets import SetFinder, Window, Windows, is_akin
from models.samples import Array, InputError

_MOVING = np.array([0.0, 1.0])  # the shares of `none` and of the exercise


@dataclass(frozen=True)
class Example:
    """One set that is known to be of this exercise."""

    kind: str
    described: list[Array]  # each window's features
    outline: Array


class ExerciseTeacher:
    """An analysis that takes every evenly paced set for an example of the `wanted` exercise."""

    segments = ("forearm",)
    of = th.TEACH_REPS

    def __init__(self, model: Model, kind: str = "", is_live: bool = False) -> None:
        """Live, the player may be doing anything, so a short set or another exercise's waits."""
        _network_of(model)  # refused now, and not after the player has done the set
        self._model, self._namer = model, Exercises(model) if is_live else None
        self._named: list[SetEvent] = []
        self.like = ""  # another exercise, for which the last set would have been taken
        self.movement = ""  # what the joints made of the last set
        self.examples: list[Example] = []
        self.begin_recording(kind)

    def begin_recording(self, kind: str = "", labels_t: Sequence[float] = ()) -> None:
        self.wanted, self._windows = kind and exercise_kind(kind), Windows()
        self._sets = SetFinder(Repertoire(("none", self.wanted)))
        self._described: deque[tuple[float, Array]] = deque(maxlen=round(th.LONGEST_SET_S / HOP_S))

    @property
    def done(self) -> int:
        """The repetitions so far."""
        return (self._sets.so_far() or ("", 0))[1]

    @property
    def is_done(self) -> bool:
        return bool(self.examples)

    def model(self) -> Model:
        return adapt(self._model, self.examples)

    def step(self, frame: Frame) -> list[Event]:
        self._note_names(self._namer.step(frame) if self._namer else [])
        events = self._take(self._windows.step(frame))
        return events + self._keep(self._sets.wait_until(float(frame.t[-1])))

    def finish(self) -> list[Event]:
        return self._take(self._windows.finish()) + self._keep(self._sets.finish())

    def _take(self, windows: list[Window]) -> list[Event]:
        events: list[Event] = []
        for window in windows:
            if active := features.is_active(rows := window.rows):
                self._described.append((window.hops[0].t, features.gravity_features(rows)))
            events += self._keep(self._sets.add(window, _MOVING if active else None))
        return events

    def _note_names(self, events: list[Event]) -> None:
        self._named += [event for event in events if event["type"] == "set"]

    def _objection(self, shown: SetEvent) -> NoteEvent | None:
        if not self._namer:
            return None
        self._note_names(self._namer.finish())
        named, self._named = [each for each in self._named if each["end_t"] > shown["t"]], []
        note: NoteEvent = {"type": "note", "t": shown["end_t"], "title": "", "text": ""}
        if shown["reps"] < th.TEACH_LEAST_REPS:
            text = f"{shown['reps']} repetitions are too few to learn from. Do a set of {self.of}."
            return note | {"title": "Do a full set", "text": text}
        kind = max(named, key=lambda each: each["reps"])["kind"] if named else OTHER
        self.movement = named[-1].get("movement", "") if named else ""
        was_like, self.like = self.like, "" if kind in (self.wanted, OTHER) else kind
        is_unlike = self.wanted in EXERCISES and not is_akin(self.like, self.wanted)
        if self.like and is_unlike and self.like != was_like:
            like, wanted = (each.replace("_", " ") for each in (self.like, self.wanted))
            text = f"That set looked like {like}. If it was {wanted}, do it once more."
            return note | {"title": "Looks like another", "text": text}
        return None

    def _keep(self, events: list[SetEvent]) -> list[Event]:
        for event in events:
            if event["type"] == "set" and self._sets.last_set:
                if objection := self._objection(event):
                    return [objection]
                last_t = event["end_t"] - th.WINDOW_S
                described = [x for t, x in self._described if event["t"] <= t <= last_t]
                if len(described) >= th.TEACH_LEAST_WINDOWS:
                    figures = outline(*self._sets.last_set)
                    self.examples.append(Example(self.wanted, described, figures))
        return list(events)


def adapt(model: Model, examples: Sequence[Example]) -> Model:
    """Refits the last layer to the examples, while it keeps its answers to the stored windows."""
    network = _network_of(model)
    # An earlier release stored neither outlines nor windows, and its features are the same.
    source = model if model.method == features.OUTLINED else Model.shipped("rehab")
    ways = {kind: list(its) for kind, its in Repertoire.of(source).ways.items()}
    if source is not model:  # how these were taught is not known, so no outline may refuse them
        ways = {kind: its for kind, its in ways.items() if kind not in model.card.get("taught", ())}
    kinds = list(dict.fromkeys(example.kind for example in examples))
    classes = tuple(dict.fromkeys([*model.classes, OTHER, *kinds]))
    reminders = reminders_of(source)
    weights = _refitted(network, reminders, examples, classes)
    for example in examples:
        ways.setdefault(example.kind, []).append(Way.of([example.outline]))
        step = 1 + (len(example.described) - 1) // th.TEACH_REMINDERS
        reminders = np.vstack([reminders, example.described[::step]])
    taught = list(dict.fromkeys([*model.card.get("taught", ()), *kinds]))
    card = {**model.card, **Repertoire(classes, ways).as_card(reminders), "taught": taught}
    adapted = replace(network, output_weights=weights.astype(np.float32))
    return Model(model.mode, features.OUTLINED, classes, {"forearm": adapted}, card)


def without(model: Model, kind: str, standard: Model) -> Model:
    """The standard model, taught the other exercises anew from the windows that this one kept."""
    network, taught = _network_of(model), list(model.card.get("taught", ()))
    ways = Repertoire.of(model).ways
    if not (standard.method == features.OUTLINED and ways.keys() >= set(taught)):
        raise InputError("these exercises were taught to an older model, and go only all together")
    kept = reminders_of(model)[len(reminders_of(standard)) :]
    shares = np.array([network.probabilities(x) for x in kept])
    shares = shares[:, [model.classes.index(each) for each in taught]]
    examples = []
    for number, each in enumerate(taught):
        is_its = shares.argmax(axis=1) == number
        is_its[shares[:, number].argmax()] = True
        own_ways = ways[each][len(Repertoire.of(standard).ways.get(each, ())) :]
        examples += [Example(each, list(kept[is_its]), way.centre) for way in own_ways]
    return adapt(standard, [example for example in examples if example.kind != kind])


def _network_of(model: Model) -> Network:
    Repertoire.of(model)
    network = model.classifiers["forearm"]
    if not isinstance(network, Network) or model.method == "paper":
        raise InputError("only a model made by the default method can be taught")
    return network


def _refitted(
    network: Network, reminders: Array, examples: Sequence[Example], classes: Sequence[str]
) -> Array:
    """The last layer's weights, with a column for each new class."""
    shown = [(x, classes.index(each.kind)) for each in examples for x in each.described]
    hidden = np.array([network.hidden(x) for x in (*reminders, *(x for x, _ in shown))])
    labels, added = [label for _, label in shown], len(classes) - network.output_weights.shape[1]
    answers = softmax(hidden[: len(reminders)] @ network.output_weights)
    wanted = np.vstack([np.pad(answers, ((0, 0), (0, added))), np.eye(len(classes))[labels]])
    counts = np.append(
        np.full(len(reminders), 1 / len(reminders)), th.TEACH_WEIGHT / np.bincount(labels)[labels]
    )
    start = np.pad(network.output_weights, ((0, 0), (0, added)))
    # Boehning's bound on the curvature: its steps cannot overshoot, so few are needed.
    curvature = hidden.T @ (hidden * counts[:, None]) / 2 + th.TEACH_PULL * np.eye(len(start))
    step, change, last = np.linalg.inv(curvature), np.zeros(start.shape), np.zeros(start.shape)
    for number in range(th.TEACH_STEPS):
        ahead = change + number / (number + 3) * (change - last)  # Nesterov's momentum
        miss = (softmax(hidden @ (start + ahead)) - wanted) * counts[:, None]
        last, change = change, ahead - step @ (hidden.T @ miss + th.TEACH_PULL * ahead)
    return start + change
