import numpy as np
import pytest

from models.motion import rotation
from models.motion.rotation import X, Y, Z
from models.motion.wearing import turn_orientation, turn_vectors


@pytest.fixture
def q():
    return rotation.from_rotvec(np.random.default_rng(0).normal(size=(20, 3)))


def test_turns_are_right_handed():
    assert rotation.rotate(rotation.about(Z, 90.0), X) == pytest.approx(Y)


def test_matrix_and_quaternion_rotate_alike(q):
    v = np.array([0.3, -1.0, 2.0])
    assert rotation.matrix(q) @ v == pytest.approx(rotation.rotate(q, v))
    assert rotation.up_in_sensor(q) == pytest.approx(rotation.rotate(rotation.inverse(q), Z))


def test_rotation_vectors_survive_the_round_trip():
    rotvecs = np.array([[0, 0, 0], [1e-9, 0, 0], [0.5, -2.0, 1.0]])
    assert rotation.to_rotvec(rotation.from_rotvec(rotvecs)) == pytest.approx(rotvecs)


def test_chain_equals_repeated_multiplication(q):
    steps = np.random.default_rng(1).normal(size=(30, 3))
    expected = [q[0]]
    for step in steps:
        expected.append(rotation.multiply(expected[-1], rotation.from_rotvec(step)))
    assert rotation.chain(q[0], steps) == pytest.approx(np.array(expected))


@pytest.mark.parametrize("up", [[1, 2, -2], [0, 0, -3], [0, 0, 3]])
def test_levelling_points_any_vector_up(up):
    up = np.array(up, dtype=float)
    assert rotation.rotate(
        rotation.from_rotvec(rotation.levelling_rotvec(up)), up
    ) == pytest.approx(3 * Z)


def test_turning_a_strap_moves_readings_and_orientation_together(q):
    turned_up = turn_vectors(rotation.up_in_sensor(q), 20.0)
    assert rotation.up_in_sensor(turn_orientation(q, 20.0)) == pytest.approx(turned_up)
