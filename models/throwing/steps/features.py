"""What the trees see of each point: the arm's state, and the way that led there."""

import numpy as np
from numpy.typing import NDArray

from models.samples import Array
from models.throwing.steps.points import CHANNELS, STATES

MEMORY = 40  # points, which reach from a finish back to its stride
_STATE_LAGS = (0, 3, 6, 10, 15, 22, 32)
_CHANGE_LAGS = (1, 3, 6, 10, 16, 25, 40)
# Extremes do not depend on just how many points ago something happened.
_NEAR, _FAR = 8, 22
FEATURES = len(_STATE_LAGS) * STATES + (len(_CHANGE_LAGS) + 4) * len(CHANNELS)
_ROWS = MEMORY - np.array([*range(_FAR + 1), *_STATE_LAGS, *_CHANGE_LAGS])[:, None]


def features(channels: Array) -> NDArray[np.float32]:
    """A row for each point after the first `MEMORY`, which are only looked back on."""
    now = channels[MEMORY:]
    past = channels.take(_ROWS + np.arange(len(now)), axis=0)  # by lag, point and channel
    near, far = past[: _NEAR + 1], past[: _FAR + 1]
    extremes = np.array([near.max(axis=0), far.max(axis=0), near.min(axis=0), far.min(axis=0)])
    # A running sum counts only by its change since then.
    extremes[..., STATES:] = now[:, STATES:] - extremes[[2, 3, 0, 1], :, STATES:]
    states, changes = (
        past[_FAR + 1 : -len(_CHANGE_LAGS), :, :STATES],
        now - past[-len(_CHANGE_LAGS) :],
    )
    parts = [part.swapaxes(0, 1).reshape(len(now), -1) for part in (states, changes, extremes)]
    return np.concatenate(parts, axis=1, dtype=np.float32)
