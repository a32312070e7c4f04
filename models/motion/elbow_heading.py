"""Follows the heading between the two arm sensors through slow movement."""

import math
from itertools import pairwise

import numpy as np

from models.motion import heading
from models.motion import thresholds as th
from models.motion.frame import Frame, edges_every
from models.motion.linked_arm import heading_cost
from models.motion.repair.smoothing import Smoothed
from models.samples import Array

_FADE = math.exp(-th.HEADING_STRETCH_S / th.HEADING_MEMORY_S)


class ElbowHeading:
    """The heading between the two arm sensors, from evidence that fades as they drift."""

    def __init__(self) -> None:
        self._cost = np.zeros(len(heading.HEADINGS_RAD))

    def update(self, block: Frame) -> Array:
        """The heading in degrees at each sample. It is set once for each stretch."""
        lost = np.isnan(block.tracks["upperarm"].q[:, 0] + block.tracks["forearm"].q[:, 0])
        upperarm, forearm = (Smoothed.as_tracked(block.tracks[s]) for s in ("upperarm", "forearm"))
        # A joint's force needs the samples on either side.
        usable = np.flatnonzero(np.convolve(lost, np.ones(3))[1:-1] == 0)
        edges, headings_deg = edges_every(th.HEADING_STRETCH_S, block.t), []
        for start, stop in pairwise(edges.tolist()):
            # Clipping throws both headings off, so only what follows it counts.
            clipped = np.flatnonzero(upperarm.clipped[start:stop] | forearm.clipped[start:stop])
            self._cost *= 0.0 if len(clipped) else _FADE
            first, last = usable.searchsorted([start + clipped.max(initial=-1) + 1, stop])
            if last - first >= th.SMOOTH_MIN_SAMPLES:
                picks = usable[first : last : max(1, (last - first) // th.HEADING_SAMPLES)]
                self._cost += heading_cost(block.t, upperarm, forearm, picks, slow=True)
                wobble = heading.wobble_cost(upperarm.q[picks], forearm.q[picks])
                self._cost += th.HEADING_WOBBLE_WEIGHT * wobble
            headings_deg.append(heading.best_deg(self._cost))
        return np.repeat(headings_deg, np.diff(edges))
