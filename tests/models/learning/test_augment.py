import numpy as np

from models.learning import augment
from models.learning.window import ACCEL, GYRO, UP


def hanging(rows=100):
    return np.tile([1.0, 0, 0, 0, 0, 0, 1, 0, 0], (rows, 1))


def test_a_tilt_moves_up_and_leaves_the_readings():
    tilted = augment.tilt(hanging(), np.array([0.0, 0.0, 60.0]))
    assert np.allclose(tilted[:, UP][:, 0], 0.5)
    assert np.array_equal(tilted[:, :6], hanging()[:, :6])


def test_a_strap_rings_only_under_a_jolt_and_the_tilt_stays_wrong():
    rows = hanging()
    rows[45:55, 0] += 10.0
    shaken = augment.shake(rows, 16.5, 100.0, 0.5, np.random.default_rng(0))
    assert np.allclose(shaken[:40], rows[:40])
    assert np.abs(shaken[45:55, GYRO]).max() > 300
    assert np.abs(shaken[45:55, ACCEL][:, 1:]).max() > 1
    assert np.allclose(shaken[60:, :6], rows[60:, :6])
    assert shaken[-1, UP][0] < 0.99
    assert np.allclose(np.linalg.norm(shaken[:, UP], axis=1), 1.0)
