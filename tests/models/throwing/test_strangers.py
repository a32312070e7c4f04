"""The coach on synthetic people that it was not trained on."""

from collections import Counter

import pytest

from models import Coach, InputError, Model, Pipeline
from models.scoring.coach import CoachScore
from models.scoring.timing import run_timed
from models.synthetic.practice import Practice
from models.synthetic.throwers.people import person
from tests.helpers import BEGINNER, coach


def scored(families, people=8):
    score = CoachScore()
    for seed in range(people):
        one = person(seed, families, only_throws=True)
        score.add("", None, run_timed(Pipeline([Coach()]), [one.recording])[0], one.truth)
    return score.result()


@pytest.mark.parametrize("family", ["stops", "layback", "no_backswing", "no_lag"])
def test_a_way_of_throwing_is_judged_right(family):
    score = scored([family])
    assert score["judged"]["all"]["percent"] >= 80
    assert score["false_fault_throws"] <= 1


@pytest.mark.xfail(strict=True, reason="the gentlest are too like a wave or a reach")
def test_synthetic_beginners_get_a_verdict():
    score = scored(BEGINNER)
    assert score["found"] >= 0.85 * score["throws"]


def test_a_beginner_who_never_reaches_back_has_left_out_the_stride():
    throws = [e for seed in range(6) for e in coach(person(seed, BEGINNER, True).recording)]
    steps = [step for throw in throws for step in throw.get("steps", ())]
    left_out = Counter((s["name"], *s["faults"]) for s in steps if "left_out" in s)
    assert left_out["stride", "off_pattern"] >= len(throws) / 2


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("move_s", [0.5, 1.2])
def test_shoulder_rotations_at_90_degrees_are_nothing(seed, move_s):
    practice = Practice(seed)
    for rotation in (0, 100) * 6:
        practice.hold(move_s, 0.2 * seed, elevation=85, flexion=90, external_rotation=rotation)
    assert coach(practice.hold(1.2, 2.0).record(50)) == []


def test_another_modes_model_is_refused():
    with pytest.raises(InputError, match="model for --mode count, not coach"):
        Coach(model=Model.shipped("count"))
