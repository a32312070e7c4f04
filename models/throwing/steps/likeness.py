"""How much each point is like each step, and like no throw: by the trees and the reference."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from models.learning.forest import Forest, Summed
from models.learning.model import Model
from models.samples import ARM_SEGMENTS, InputError
from models.throwing import thresholds as th
from models.throwing.faults import STEPS
from models.throwing.steps import labels, symbols
from models.throwing.steps.features import FEATURES, MEMORY, features
from models.throwing.steps.points import Point
from models.throwing.steps.reference import Reference

MODE, METHOD, TREES = "coach", "points", "arm"


@cache
def _shipped() -> Model:
    return Model.shipped(MODE).check(MODE, {METHOD: FEATURES})


class StepLikeness:
    """Takes one arm's points in their order."""

    def __init__(self, model: Model | None, reference: Reference) -> None:
        model = model.check(MODE, {METHOD: FEATURES}) if model else _shipped()
        trees = model.classifiers.get(TREES)
        if model.classes != labels.LABELS or not isinstance(trees, Forest):
            raise InputError("the model is damaged: it has no trees for the steps")
        self._trees, self._past = Summed(trees), np.empty((0, 0))
        self._merged = np.eye(len(labels.LABELS), labels.UNDERHAND)
        self._merged[labels.PUSH, labels.ACCELERATION] = 1.0
        underhand = labels.NO_THROW if reference.overhand else range(labels.STRIDE, labels.AFTER)
        self._merged[range(labels.UNDERHAND, len(labels.LABELS)), underhand] = 1.0
        self._merged[:, labels.NO_THROW] *= th.NO_THROW_ODDS
        # For each sensor and symbol, the steps whose patterns have it.
        self._spelled = np.zeros((len(ARM_SEGMENTS), len(symbols.LEVELS), len(STEPS)))
        for n, segment in enumerate(("upperarm", "forearm")):
            for step, name in enumerate(STEPS):
                used = "".join(reference.patterns[name][segment])
                self._spelled[n, :, step] = [each in used for each in symbols.ALPHABETS[segment]]
        self._spelled[0] *= th.REFERENCE_SAY * (1.0 - reference.neighbour_credit) ** 2

    def restart(self) -> None:
        """The next point follows on from none."""
        self._past = np.empty((0, 0))

    def of(self, points: Sequence[Point], asked: int | None = None) -> list[list[float]]:
        """For each point, by label. A step that was `asked` for is the more likely."""
        channels = np.array([point.channels for point in points])
        past = self._past if len(self._past) else channels[[0] * MEMORY]
        self._past = (way := np.concatenate((past, channels)))[-MEMORY:]
        likeness = self._trees.likeness(features(way)).dot(self._merged)
        if asked:
            likeness[:, asked] *= th.ASKED_ODDS
        likeness /= likeness[:, : labels.PUSH].sum(axis=1, keepdims=True)
        # A point that spells a step on both sensors is more like that step than like the others.
        upperarm, forearm = symbols.codes(np.reshape([point.up for point in points], (-1, 2, 3))).T
        steps = likeness[:, 1 : labels.AFTER]
        raised = steps + steps * self._spelled[0][upperarm] * self._spelled[1][forearm]
        steps[:] = raised * (steps.sum(axis=1) / (raised.sum(axis=1) + 1e-12))[:, None]
        by_point: list[list[float]] = likeness.tolist()
        return by_point
