import numpy as np
import pytest

from models.motion import rotation
from models.samples import GRAVITY_M_S2, SEGMENTS
from models.synthetic.body import Body
from models.synthetic.joints import Choreography
from models.synthetic.practice import Practice
from models.synthetic.throws import Style
from tests.helpers import NAMED_FAULTS


@pytest.mark.parametrize(
    ("joints", "segment", "reads"),
    [
        ({}, "trunk", [1, 0, 0]),
        ({}, "upperarm", [1, 0, 0]),
        ({"bend": -90}, "trunk", [0, 0, 1]),  # on its back, the chest faces up
        ({"elevation": 90}, "upperarm", [0, 0, 1]),  # raised sideways, the outer side does
        ({"flexion": 90}, "forearm", [0, -1, 0]),
        ({"flexion": 90, "pronation": 90}, "forearm", [0, 0, 1]),  # palm down
    ],
)
def test_still_poses_read_as_the_axes_are_defined(joints, segment, reads):
    motion = Choreography()
    motion.move(0, 1, **{"elevation": 0, "flexion": 0, **joints})
    assert Body().readings(motion, np.array([2.0]))[segment][0] == pytest.approx(
        [*reads, 0, 0, 0], abs=1e-4
    )


@pytest.mark.parametrize("segment", SEGMENTS)
def test_integrating_the_readings_retraces_a_pitch(segment):
    practice = Practice(4).throw()
    dt = 2e-4
    t = np.arange(2.9, practice.truth[0]["t"] + 0.3, dt)
    pose = practice.body.pose(practice.motion.at(t))
    readings = practice.body.readings(practice.motion, t)[segment]
    rate = np.radians(readings[:, 3:])
    q = rotation.chain(pose.q[segment][0], (rate[1:] + rate[:-1]) / 2 * dt)
    accel = (rotation.rotate(q, readings[:, :3]) - rotation.Z) * GRAVITY_M_S2
    position = pose.position_m[segment][0] + np.cumsum(np.cumsum(accel, axis=0), axis=0) * dt**2
    assert abs(q[-1] @ pose.q[segment][-1]) == pytest.approx(1, abs=1e-6)
    assert position[-1] == pytest.approx(pose.position_m[segment][-1], abs=0.01)


def test_the_average_pitcher_lies_within_published_ranges():
    practice = Practice()
    practice.style = Style()
    truth = practice.throw().truth[0]
    t = truth["t"] + np.arange(-0.2, 0.1, 0.001)
    joints = practice.motion.at(t)
    assert 4006 < -np.gradient(joints["external_rotation"], t).min() < 5038
    assert 2000 < -np.gradient(joints["flexion"], t).min() < 2872
    assert 151 < joints["external_rotation"].max() < 185
    assert 0.09 < truth["t"] - truth["forearm_upright_t"] < 0.16
    assert 0.02 < truth["t"] - truth["max_external_rotation_t"] < 0.05


@pytest.mark.parametrize("seed", range(6))
def test_each_fault_put_in_shows_in_the_exact_motion(seed):
    practice = Practice(seed, casual=seed == 5).throw()
    for fault in NAMED_FAULTS:
        practice.throw(fault)
    assert [row["faults"] for row in practice.truth] == [[]] + [[fault] for fault in NAMED_FAULTS]
