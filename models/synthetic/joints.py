"""Joint angles over time, written as a choreography of smooth moves."""

from collections.abc import Mapping

import numpy as np

from models.samples import Array

# A right arm hanging beside an upright trunk. Angles are in degrees, the rest in metres.
STANDING: Mapping[str, float] = {
    "forward_m": 0.0,  # the pelvis, toward the target
    "up_m": 0.0,
    "yaw": 0.0,  # the chest turns to the left
    "side_tilt": 0.0,  # the trunk leans to the glove side
    "bend": 0.0,  # the trunk leans toward the target
    "plane": 0.0,  # where the arm is raised: 0 to the side, 90 to the front
    "elevation": 5.0,
    "external_rotation": 0.0,
    "flexion": 10.0,
    "pronation": 0.0,  # 0 is thumb up when the elbow is bent
}


class Choreography:
    """Each joint is a sum of minimum-jerk moves. They may overlap, and stay twice smooth."""

    def __init__(self) -> None:
        self._targets = dict(STANDING)
        self._moves: dict[str, list[tuple[float, float, float]]] = {j: [] for j in STANDING}

    def move(self, start_s: float, end_s: float, **targets: float) -> None:
        """Take joints from where their previous move left them to these values."""
        for joint, target in targets.items():
            self._moves[joint].append((start_s, end_s, target - self._targets[joint]))
            self._targets[joint] = target

    def at(self, t: Array) -> dict[str, Array]:
        """Every joint's value at the rising times `t`."""
        first_s, last_s = t[0], t[-1]
        values = {}
        for joint, moves in self._moves.items():
            done = sum(change for _, end_s, change in moves if end_s <= first_s)
            value = np.full(len(t), STANDING[joint] + done)
            for start_s, end_s, change in moves:
                if end_s > first_s and start_s < last_s:
                    start, stop = np.searchsorted(t, [start_s, end_s])
                    u = (t[start:stop] - start_s) / (end_s - start_s)
                    value[start:stop] += change * u**3 * (10.0 - 15.0 * u + 6.0 * u * u)
                    value[stop:] += change
            values[joint] = value
        return values
