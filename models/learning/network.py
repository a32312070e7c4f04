"""A trained network with one hidden layer, as plain arrays."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from models.samples import Array

# A feature this many deviations out is beyond anything trained on, and must not decide alone.
MOST_DEVIATIONS = 5.0


@dataclass(frozen=True)
class Network:
    mean: NDArray[np.float32]
    spread: NDArray[np.float32]
    hidden_weights: NDArray[np.float32]  # features by units; the last row is the bias
    output_weights: NDArray[np.float32]  # units by classes; the same

    def hidden(self, features: Array) -> Array:
        """The units' outputs, and a 1 for the bias."""
        z = np.clip(
            (np.nan_to_num(features) - self.mean) / self.spread, -MOST_DEVIATIONS, MOST_DEVIATIONS
        )
        units = z.astype(np.float32) @ self.hidden_weights[:-1] + self.hidden_weights[-1]
        return np.append(np.maximum(units, 0.0), 1.0)

    def probabilities(self, features: Array) -> Array:
        return softmax(self.hidden(features) @ self.output_weights)

    def fault(self, features: int, classes: int) -> str | None:
        units = self.hidden_weights.shape[-1] if self.hidden_weights.ndim else 0
        shapes = [(features,), (features,), (features + 1, units), (units + 1, classes)]
        arrays = list(vars(self).values())
        if [a.shape for a in arrays] != shapes or any(a.dtype.kind != "f" for a in arrays):
            return "its arrays do not fit together"
        sound = all(np.isfinite(array).all() for array in arrays) and self.spread.all()
        return None if sound else "a weight is no number"


def softmax(scores: Array) -> Array:
    odds = np.exp(scores - scores.max(axis=-1, keepdims=True))
    return odds / odds.sum(axis=-1, keepdims=True)
