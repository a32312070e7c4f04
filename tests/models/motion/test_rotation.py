import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from models.motion import rotation
from models.motion.axes import turn_orientation, turn_vectors
from models.motion.rotation import X, Y, Z
from tests.strategies import orientations, vectors


def near(expected):
    return pytest.approx(expected, abs=1e-9)


def test_turns_are_right_handed():
    assert rotation.rotate(rotation.about(Z, 90.0), X) == near(Y)


@given(st.lists(orientations, min_size=1, max_size=5).map(np.array), vectors(10.0))
def test_matrix_and_quaternion_rotate_alike(q, v):
    assert rotation.matrix(q) @ v == near(rotation.rotate(q, v))
    assert rotation.up_in_sensor(q) == near(rotation.rotate(rotation.inverse(q), Z))


@given(vectors(1.8, st.integers(1, 5)))  # under half a turn
@example(np.array([[0, 0, 0], [1e-9, 0, 0], [0.5, -2.0, 1.0]]))
def test_rotation_vectors_survive_the_round_trip(rotvecs):
    assert rotation.to_rotvec(rotation.from_rotvec(rotvecs)) == pytest.approx(rotvecs)


@given(orientations, vectors(3.0, st.integers(1, 30)))
def test_chain_equals_repeated_multiplication(start, steps):
    expected = [start]
    for step in steps:
        expected.append(rotation.multiply(expected[-1], rotation.from_rotvec(step)))
    assert rotation.chain(start, steps) == near(np.array(expected))


@given(vectors(10.0))
@example(np.array([0.0, 0.0, -3.0]))
@example(np.array([0.0, 0.0, 3.0]))
def test_levelling_points_any_vector_up(up):
    levelling = rotation.from_rotvec(rotation.levelling_rotvec(up))
    assert rotation.rotate(levelling, up) == near(np.linalg.norm(up) * Z)


@given(orientations, st.floats(-180, 180))
def test_turning_a_strap_moves_readings_and_orientation_together(q, turn_deg):
    turned_up = turn_vectors(rotation.up_in_sensor(q), turn_deg)
    assert rotation.up_in_sensor(turn_orientation(q, turn_deg)) == near(turned_up)


@given(st.lists(orientations, min_size=2, max_size=5).map(np.array))
def test_the_short_cuts_agree_with_the_general_products(q):
    assert rotation.along(q) == near(rotation.rotate(q, X))
    first = np.tile(q[0], (len(q), 1))
    assert rotation.multiply(q[0], q) == near(rotation.multiply(first, q))
    assert rotation.multiply(q, q[0]) == near(rotation.multiply(q, first))
