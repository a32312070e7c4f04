import numpy as np
import pytest

from models.counting import features


def test_the_jolt_is_the_hardest_push_about_the_peak():
    window = np.tile([1.0, 0, 0, 0, 0, 0, 1, 0, 0], (len(features.GRID_S), 1))
    window[features.PEAK + 3, 1:3] = 3.0, -4.0
    window[features.PEAK - 30, 1] = 9.0
    assert features.arc_and_shape_features(window)[features.JOLT_G] == pytest.approx(5.0)
