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
_SHAKE_FADE_S = 0.5


def eased(u: Array) -> Array:
    u = np.clip(u, 0.0, 1.0)
    return u**3 * (10.0 - 15.0 * u + 6.0 * u * u)


class Choreography:
    """Each joint is a sum of minimum-jerk moves. They may overlap, and stay twice smooth."""

    def __init__(self) -> None:
        self._targets = dict(STANDING)
        self._moves: dict[str, list[tuple[float, float, float]]] = {j: [] for j in STANDING}
        self._tables: dict[str, Array] = {}
        self._shakes: list[tuple[float, float, str, float, float, float]] = []

    def move(self, start_s: float, end_s: float, **targets: float) -> None:
        """Take joints from where their previous move left them to these values."""
        for joint, target in targets.items():
            self._moves[joint].append((start_s, end_s, target - self._targets[joint]))
            self._targets[joint] = target

    def shake(
        self, start_s: float, end_s: float, joint: str, size: float, hz: float, phase_rad: float
    ) -> None:
        """Lay a sine of amplitude `size` over a joint's moves. It fades in and out."""
        self._shakes.append((start_s, end_s, joint, size, hz, phase_rad))

    def at(self, t: Array) -> dict[str, Array]:
        """Every joint's value at the rising times `t`."""
        first_s, last_s = t[0], t[-1]
        values = {}
        for joint, moves in self._moves.items():
            # Hours hold thousands of moves, so leave out those that are long over or still to come.
            start_s, end_s, change = self._table(joint).T
            value = np.full(len(t), STANDING[joint] + change[end_s <= first_s].sum())
            for begin_s, finish_s, step in (
                moves[n] for n in np.flatnonzero((end_s > first_s) & (start_s < last_s))
            ):
                start, stop = np.searchsorted(t, [begin_s, finish_s])
                u = (t[start:stop] - begin_s) / (finish_s - begin_s)
                value[start:stop] += step * u**3 * (10.0 - 15.0 * u + 6.0 * u * u)
                value[stop:] += step
            values[joint] = value
        for begin_s, finish_s, joint, size, hz, phase_rad in self._shakes:
            if begin_s < last_s and finish_s > first_s:
                fade = eased(np.minimum(t - begin_s, finish_s - t) / _SHAKE_FADE_S)
                values[joint] += size * fade * np.sin(2 * np.pi * hz * (t - begin_s) + phase_rad)
        return values

    def _table(self, joint: str) -> Array:
        if len(self._tables.get(joint, ())) != len(self._moves[joint]) or joint not in self._tables:
            self._tables[joint] = np.array(self._moves[joint]).reshape(-1, 3)
        return self._tables[joint]
