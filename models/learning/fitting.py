"""Fits forests and networks with scikit-learn. Only training imports this."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.ensemble import ExtraTreesClassifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

from models.learning.forest import Forest
from models.learning.network import MOST_DEVIATIONS, Network

NETWORK_UNITS = 128
NETWORK_EXAMPLES = 400_000  # seen in all; with more, it learns its people by heart
ROWS_BETWEEN_LOOKS = 4000  # at the weights: 20 batches, in which they wander a little


def fit_trees(
    x: NDArray[Any], label: NDArray[Any], classes: int, trees: int, seed: int, leaf: int = 3
) -> Forest:
    extra = ExtraTreesClassifier(
        trees, max_features=min(40, x.shape[1]), min_samples_leaf=leaf, random_state=seed, n_jobs=-1
    )
    return Forest.from_sklearn(extra.fit(x, label), classes)


def fit_network(
    x: NDArray[Any],
    label: NDArray[Any],
    classes: int,
    seed: int,
    units: int = NETWORK_UNITS,
    seen: int = NETWORK_EXAMPLES,
    decay: float = 0.3,
    steadied: bool = False,
) -> Network:
    mean, spread = x.mean(axis=0), x.std(axis=0) + 1e-6
    z = np.clip((x - mean) / spread, -MOST_DEVIATIONS, MOST_DEVIATIONS)
    epochs = max(round(seen / len(x)), 1)
    network = MLPClassifier((units,), alpha=decay, max_iter=epochs, random_state=seed)
    if steadied:
        hidden, output = _steady_weights(network, z, label, epochs, seed)
    else:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)  # stopping early is the point
            hidden, output = _weights(network.fit(z, label))
    # A class that nobody showed is never said. With two classes, the one output is the second's.
    every = np.zeros((len(output), classes))
    every[-1] = -100.0
    every[:, network.classes_] = (
        output if output.shape[1] > 1 else output * [0.0, 1.0][: len(network.classes_)]
    )
    return Network(*(array.astype(np.float32) for array in (mean, spread, hidden, every)))


def _weights(network: MLPClassifier) -> list[NDArray[Any]]:
    return [np.vstack(layer) for layer in zip(network.coefs_, network.intercepts_, strict=True)]


def _steady_weights(
    network: MLPClassifier, z: NDArray[Any], label: NDArray[Any], epochs: int, seed: int
) -> list[NDArray[Any]]:
    """Their mean over the later half of training, so that the last few batches decide nothing."""
    rng, classes, seen = np.random.default_rng(seed), np.unique(label), []
    for _ in range(epochs):
        for rows in np.array_split(rng.permutation(len(z)), max(len(z) // ROWS_BETWEEN_LOOKS, 1)):
            seen.append(_weights(network.partial_fit(z[rows], label[rows], classes=classes)))
    return [np.mean(layer, axis=0) for layer in zip(*seen[len(seen) // 2 :], strict=True)]
