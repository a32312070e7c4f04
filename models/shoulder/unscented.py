"""The unscented transform, for an error state whose mean is folded away after every step."""

from collections.abc import Callable

import numpy as np

from models.samples import Array

# Points this many deviations out. The textbook's root of the dimension would put them where
# angles are no longer small; with the centre point left out, the weights still sum rightly.
SPREAD = 1.7


class Unscented:
    """Functions take the errors as rows, and give one row of results for each."""

    def __init__(self, sd: Array) -> None:
        self.covariance = np.diag(sd**2)

    def predict(self, move: Callable[[Array], Array], added_var: Array) -> None:
        moved = move(self._points())
        moved -= moved.mean(axis=0)
        self.covariance = moved.T @ moved / (2 * SPREAD**2) + np.diag(added_var)

    def update(self, miss: Callable[[Array], Array], sd: Array) -> tuple[Array, Array]:
        """`miss` should be zero within `sd`. Returns the best error, and the miss in deviations."""
        points = self._points()
        misses = miss(points)
        mean = misses.mean(axis=0)
        misses -= mean
        miss_covariance = misses.T @ misses / (2 * SPREAD**2) + np.diag(sd**2)
        gain = np.linalg.solve(miss_covariance, misses.T @ points / (2 * SPREAD**2)).T
        self.covariance = self.covariance - gain @ miss_covariance @ gain.T
        return -gain @ mean, mean / np.sqrt(np.diag(miss_covariance))

    def forget(self, rows: slice, sd: Array) -> None:
        self.covariance[rows] = self.covariance[:, rows] = 0.0
        self.covariance[rows, rows] = np.diag(sd**2)

    def _points(self) -> Array:
        # The jitter lets a state be known exactly, as one that is switched off is.
        root = np.linalg.cholesky(self.covariance + 1e-13 * np.eye(len(self.covariance))).T
        return SPREAD * np.vstack([root, -root])
