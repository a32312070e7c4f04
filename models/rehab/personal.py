"""Adapts the exercise model to one player, with numpy alone, so it can be done on the device."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from models.learning.model import Model
from models.learning.network import Network, softmax
from models.motion.tracker import Frame
from models.rehab import exercise_features as features
from models.rehab import thresholds as th
from models.rehab.sets import Windows
from models.samples import Array, InputError


def describe_set(model: Model, frames: Iterable[Frame]) -> list[Array]:
    """The features of each window in which the arm moves."""
    windows = Windows()
    found = [window for frame in frames for window in windows.step(frame)] + windows.finish()
    describe = features.METHODS[model.method]
    return [describe(w.rows, w.hops[0].mirrored) for w in found if features.is_active(w.rows)]


def adapt(model: Model, sets: Mapping[str, list[Array]]) -> Model:
    """Refits the network's last layer to the player's windows, held close to what it was."""
    network = model.classifiers["forearm"]
    if not isinstance(network, Network):
        raise InputError("only a model made by the default method can be adapted")
    for kind, described in sets.items():
        if len(described) < th.TEACH_LEAST_WINDOWS:
            raise InputError(f"there is too little {kind.replace('_', ' ')}; record a whole set")
    hidden = np.array([network.hidden(x) for described in sets.values() for x in described])
    labels = [model.classes.index(kind) for kind, described in sets.items() for _ in described]
    wanted, change = np.eye(len(model.classes))[labels], np.zeros(network.output_weights.shape)
    step = 1.0 / (np.square(hidden).sum(axis=1).mean() / 2 + th.TEACH_PULL)  # cannot overshoot
    for _ in range(th.TEACH_STEPS):
        miss = softmax(hidden @ (network.output_weights + change)) - wanted
        change -= step * (hidden.T @ miss / len(hidden) + th.TEACH_PULL * change)
    adapted = replace(network, output_weights=(network.output_weights + change).astype(np.float32))
    return replace(
        model, classifiers={"forearm": adapted}, card={**model.card, "taught": list(sets)}
    )
