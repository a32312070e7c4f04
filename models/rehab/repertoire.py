"""What an exercise model knows besides its classifier. It is kept in the model's card."""

import base64
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from models.learning.model import Model
from models.rehab import exercise_features as features
from models.rehab.outline import LEAST_SPREADS, Way
from models.samples import Array, InputError


@dataclass(frozen=True)
class Repertoire:
    """`classes` starts with `none`. An exercise with no ways is named on the votes alone."""

    classes: tuple[str, ...]
    ways: Mapping[str, Sequence[Way]] = field(default_factory=dict)

    @classmethod
    def of(cls, model: Model) -> "Repertoire":
        model.check("rehab", features.SIZES)
        seven = model.classes[: len(features.CLASSES)] == features.CLASSES
        names = all(isinstance(kind, str) for kind in model.classes)
        if not (seven and names and "forearm" in model.classifiers):
            raise InputError("the model is damaged: it does not know the seven exercises")
        if model.method != features.OUTLINED:
            return cls(model.classes)
        try:
            stored = {
                kind: np.array(ways, float).reshape(-1, 2, len(LEAST_SPREADS))
                for kind, ways in model.card["ways"].items()
            }
            if not all(np.isfinite(ways).all() and ways[:, 1].all() for ways in stored.values()):
                raise ValueError
        except (KeyError, AttributeError, TypeError, ValueError):
            raise InputError("the model is damaged: its exercises' outlines are unsound") from None
        return cls(model.classes, {k: [Way(*way) for way in ways] for k, ways in stored.items()})

    def distance(self, kind: str, figures: Array) -> float:
        return min((way.distance(figures) for way in self.ways.get(kind, ())), default=0.0)

    def as_card(self, reminders: Array) -> dict[str, Any]:
        """`reminders` are the features of some windows of each class, for teaching to rehearse."""
        ways = {
            kind: [np.round([way.centre, way.spread], 4).tolist() for way in its]
            for kind, its in self.ways.items()
        }
        # As one string, which a Zero loads at once; as numbers, they would take it seconds.
        most = np.finfo(np.float16).max
        packed = np.clip(reminders, -most, most).astype("<f2").tobytes()
        return {"ways": ways, "reminders": base64.b64encode(packed).decode()}


def reminders_of(model: Model) -> Array:
    try:
        values = np.frombuffer(base64.b64decode(model.card["reminders"]), "<f2")
        return values.reshape(-1, features.SIZES[model.method]).astype(float)
    except (KeyError, TypeError, ValueError):
        raise InputError("the model is damaged: its example windows are unsound") from None
