"""What goes into the analysis: batches of samples."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
Rows = slice | Indices
Arm = Literal["right", "left"]
Record = dict[str, Any]  # a truth row, a score or the like; events are typed in events.py

ARMS: tuple[Arm, ...] = ("right", "left")
SEGMENTS = ("forearm", "upperarm", "trunk")
ARM_SEGMENTS = ("forearm", "upperarm")
CHANNELS = ("ax", "ay", "az", "gx", "gy", "gz")
GRAVITY_M_S2 = 9.80665

# Multiplying readings by this turns a left arm's motion into a right arm's, and back.
MIRROR = np.array([1.0, -1.0, 1.0, -1.0, 1.0, -1.0])


class InputError(ValueError):
    """The user's input cannot be used. The message names the cause."""


@contextmanager
def naming(place: object) -> Iterator[None]:
    """Puts a file or a key in front of any InputError's message."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


@dataclass(frozen=True)
class Batch:
    """Samples on one clock.

    `t` holds rising times in seconds. `readings` maps a segment to one row per time:
    ax, ay, az in g, then gx, gy, gz in deg/s. A row with a NaN is a lost sample.
    """

    t: Array
    readings: Mapping[str, Array]

    def __len__(self) -> int:
        return len(self.t)

    def __getitem__(self, rows: slice | Mask) -> "Batch":
        return Batch(self.t[rows], {name: r[rows] for name, r in self.readings.items()})


def join(batches: Sequence[Batch]) -> Batch:
    """Put consecutive batches of the same segments end to end, in new arrays."""
    return Batch(
        np.concatenate([batch.t for batch in batches], dtype=float),
        {
            segment: np.concatenate([batch.readings[segment] for batch in batches], dtype=float)
            for segment in batches[0].readings
        },
    )
