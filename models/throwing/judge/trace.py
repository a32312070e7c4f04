"""One throw's angles over time, for drawing."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from models.samples import Array
from models.throwing.judge.landmarks import Landmark
from models.throwing.judge.motion import Motion

# Those that are drawn, with the step that each ends.
LANDMARKS = {"Forearm up": 2, "Layback": 3, "Release": 4, "Finish": 6}


class Trace(NamedTuple):
    t: Array
    upperarm_deg: Array  # elevation
    forearm_deg: Array
    flexion_deg: Array  # NaN before the stride
    landmarks_t: dict[str, float]


def trace_of(motion: Motion, marks: Sequence[Landmark]) -> Trace | None:
    """None unless both sensors were there."""
    if not motion.is_whole:
        return None
    flexion_deg, rows = np.full(len(motion.t), np.nan), motion.rows(marks[1].t, marks[-1].span[1])
    flexion_deg[rows] = motion.arm.flexion_deg(rows)
    last_t, elevation = float(motion.t[-1]), motion.elevation_deg
    landmarks_t = {name: min(marks[step].t, last_t) for name, step in LANDMARKS.items()}
    return Trace(motion.t, elevation["upperarm"], elevation["forearm"], flexion_deg, landmarks_t)
