"""Against inverse dynamics of the synthetic arm's exact motion."""

import numpy as np
import pytest

from models import BodySize, Coach, InputError, Pipeline
from models.motion import rotation
from models.samples import GRAVITY_M_S2, SEGMENTS
from models.synthetic.practice import Practice
from models.throwing.judge.elbow_torque import moments

PACES = (0.3, 0.45, 0.6, 0.7, 0.8, 0.9, 1.0)


def size_of(practice):
    return BodySize(practice.body.height_m, 24 * practice.body.height_m**2)


def throws_of(practice, size=None, **recording):
    events = Pipeline([Coach(size=size)], practice.wearing).run(practice.batches(**recording))
    return [event for event in events if event["type"] == "throw"]


def exact_nm(practice, release_t, pace):
    """Newton and Euler about the elbow, from positions alone."""
    t = release_t + np.arange(-0.13, -0.015, 0.0005) / pace
    pose = practice.body.pose(practice.motion.at(t))
    upperarm, forearm = (rotation.rotate(pose.q[s], rotation.X) for s in ("upperarm", "forearm"))
    elbow_m = pose.hand_m + 0.19 * practice.body.height_m * forearm

    def twice_derived(values):
        return np.gradient(np.gradient(values, t, axis=0), t, axis=0)

    first, second = moments(size_of(practice))
    force = twice_derived(elbow_m) + GRAVITY_M_S2 * rotation.Z
    moment = np.cross(-forearm, first * force - second * twice_derived(forearm))
    varus = upperarm - forearm * (upperarm * forearm).sum(axis=1)[:, None]
    return ((moment * varus).sum(axis=1) / rotation.norm(varus))[3:-3].max()


@pytest.mark.parametrize(("seed", "arm"), [(0, "right"), (5, "left"), (7, "right")])
def test_it_follows_one_players_effort_through_the_clipping(seed, arm):
    practice = Practice(seed, arm)
    for pace in PACES:
        practice.throw(pace=pace)
    throws = throws_of(practice, size_of(practice))
    found = np.array([throw["elbow_torque_nm"] for throw in throws])
    exact = [exact_nm(practice, row["t"], p) for row, p in zip(practice.truth, PACES, strict=True)]
    assert np.corrcoef(found, exact)[0, 1] > 0.95
    assert found[:3] == pytest.approx(exact[:3], rel=0.1)
    assert found == pytest.approx(exact, rel=0.25)
    assert [throws[n]["elbow_torque_clipped"] for n in (0, -1)] == [False, True]


def test_a_turned_strap_changes_it_little():
    practice = Practice(1).fit_check().throw(pace=0.6)
    found = []
    for turn_deg in ({}, {"forearm": 50.0, "upperarm": -30.0}):
        pipeline = Pipeline([Coach(size=size_of(practice))])
        pipeline.start_fit_check()
        found.append(list(pipeline.run(practice.batches(turn_deg=turn_deg)))[-1]["elbow_torque_nm"])
    assert found[1] == pytest.approx(found[0], rel=0.12)


def test_a_throw_pose_by_pose_has_little_more_than_the_arms_weight():
    practice = Practice(2).poses()
    (throw,) = throws_of(practice, size_of(practice))
    weight_nm = moments(size_of(practice))[0] * GRAVITY_M_S2
    assert 0.7 * weight_nm < throw["elbow_torque_nm"] < 2.5 * weight_nm


def test_it_is_left_out_without_a_size_and_changes_nothing_else():
    practice = Practice(2).throw()
    (plain,), (sized,) = throws_of(practice), throws_of(practice, BodySize(1.5, 40))
    assert sized.keys() - plain.keys() == {"elbow_torque_nm", "elbow_torque_clipped"}
    assert plain.items() <= sized.items()


@pytest.mark.parametrize(("size", "cause"), [((152, 40), "height_m"), ((1.5, np.nan), "mass_kg")])
def test_an_impossible_size_is_refused(size, cause):
    with pytest.raises(InputError, match=cause):
        BodySize(*size)


@pytest.mark.parametrize(("seed", "arm"), [(0, "right"), (1, "left"), (5, "right")])
def test_with_a_trunk_sensor_layback_is_the_shoulders_own_turn(seed, arm):
    practice = Practice(seed, arm).throw()
    (throw,), (without,) = throws_of(practice, segments=SEGMENTS), throws_of(practice)
    assert throw["angles"]["layback"] == pytest.approx(practice.style.layback, abs=6)
    assert (throw["layback_against"], "layback_against" in without) == ("trunk", False)


def test_layback_does_not_depend_on_how_far_the_upper_arms_strap_is_turned():
    practice = Practice(0).throw()
    found = [throws_of(practice, turn_deg={"upperarm": deg})[0] for deg in (0.0, 15.0)]
    assert found[1]["angles"]["layback"] == pytest.approx(found[0]["angles"]["layback"], abs=5)
