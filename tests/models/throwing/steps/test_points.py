import numpy as np
import pytest

from models.synthetic.practice import Practice
from models.throwing.steps.features import FEATURES, MEMORY, features
from models.throwing.steps.points import CHANNELS, Points
from models.wear.wearing import frames_of


def points_of(practice, rate_hz=200):
    sampler, frames = Points(), frames_of([practice.record(rate_hz)], practice.wearing)
    return [point for frame in frames for point in sampler.step(frame)]


def raised(move_s):
    return Practice(1).hold(move_s, 1.0, elevation=125.0, flexion=10.0)


@pytest.mark.parametrize(("move_s", "rate_hz"), [(0.25, 200), (1, 200), (4, 200), (1, 20)])
def test_a_movement_has_the_same_points_at_any_pace_and_rate(move_s, rate_hz):
    moving = [point for point in points_of(raised(move_s), rate_hz) if not point.held]
    assert len(moving) in (9, 10)
    assert np.diff([point.upperarm_deg for point in moving]) == pytest.approx(12, abs=2.5)


def test_a_hold_is_one_point_however_long_and_shaky():
    practice = Practice(1).hold(1.0, 8.0, elevation=90.0, flexion=90.0)
    practice.motion.shake(2.5, 10.5, "elevation", 3.0, 7.0, 0.0)
    (hold,) = (point for point in points_of(practice) if point.t > 2.2 and point.held)
    assert hold.upperarm_deg == pytest.approx(90, abs=4)
    assert not [point for point in points_of(practice) if point.t > 3.0]


def test_features_look_back_only_so_far_and_do_not_depend_on_the_batch():
    channels = np.random.default_rng(0).normal(size=(MEMORY + 30, len(CHANNELS)))
    whole = features(channels)
    assert whole.shape == (30, FEATURES)
    assert np.array_equal(features(channels[-MEMORY - 1 :]), whole[-1:])


def test_features_do_not_depend_on_where_the_running_sums_began():
    channels = np.array([point.channels for point in points_of(Practice(1).throw())])
    later = channels + 1000.0 * (np.arange(len(CHANNELS)) >= CHANNELS.index("twist_deg"))
    assert features(later) == pytest.approx(features(channels), abs=1e-3)
