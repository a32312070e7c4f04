"""One player's own examples, kept as windows so that new swings can be laid beside them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from models.learning.window import COLUMNS


@dataclass(frozen=True)
class Examples:
    windows: NDArray[np.float32]  # examples by rows by columns
    labels: NDArray[np.int16]  # of the model's classes

    def fault(self, rows: int, classes: int) -> str | None:
        if (
            (self.windows.dtype.kind, self.labels.dtype.kind, self.labels.ndim) != ("f", "i", 1)
            or self.windows.shape != (len(self.labels), rows, COLUMNS)
            or not len(self.labels)
        ):
            return "its examples do not fit together"
        known = ((self.labels >= 0) & (self.labels < classes)).all()
        return None if known and np.isfinite(self.windows).all() else "an example is unreadable"
