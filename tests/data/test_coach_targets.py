import json

import pytest

pytestmark = pytest.mark.data

_FIELD = {}


@pytest.fixture
def evaluate(armcoach, data):
    return lambda name, *flags: json.loads(armcoach("evaluate", data / name, "--json", *flags).out)


@pytest.fixture
def field(evaluate):
    """It is scored once, for all the tests."""
    if not _FIELD:
        _FIELD.update(evaluate("field", "--mode", "coach")["coach"])
    return _FIELD


def test_real_pitches_are_judged_right_and_in_time(evaluate):
    score = evaluate("pitches")["coach"]
    assert score["judged"]["all"]["percent"] >= 97
    assert min(score["judged"][pace]["percent"] for pace in ("full", "half", "drill")) >= 95
    assert score["angle_error_deg"]["all"] <= 4
    assert score["judged"]["full"]["longest_delay_s"] <= 0.5
    assert score["false_throws"] == score["wear_files"] == 0
    assert score["false_fault_percent"] <= 1
    assert 80 <= score["inside_uncertainty_percent"] <= 95
    assert score["abandoned_noticed"] >= 0.9 * score["abandoned"] > 0


@pytest.mark.parametrize(("name", "throws"), [("lab", 3), ("shoulder", 0), ("daily_tasks", 0)])
def test_pitches_are_found_among_other_movements_and_nothing_else_is(evaluate, name, throws):
    score = evaluate(name)["coach"]
    assert (score["found"], score["false_throws"], score["false_interruptions"]) == (throws, 0, 0)
    assert score["false_steps"]["per_ten_minutes"] <= 1


def unmet(*values, reason):
    return pytest.param(*values, marks=pytest.mark.xfail(strict=True, reason=reason))


@pytest.mark.parametrize(
    "name",
    [
        *("poses", "quick", "misworn", "slip", "flesh", "child"),
        unmet("moving", reason="with no rest, a crooked strap hides faults that are near a limit"),
    ],
)
def test_each_condition_is_judged_right(field, name):
    assert field["conditions"][name]["judged"]["all"]["percent"] >= 95


@pytest.mark.parametrize(
    ("name", "error_deg"),
    [
        *(("poses", 3), ("quick", 4), ("misworn", 3), ("child", 3)),
        unmet("moving", 4, reason="with no rest, a crooked strap is not corrected"),
        unmet("slip", 3, reason="a strap that has just crept is taken to lie as before"),
        unmet("flesh", 3, reason="skin that lags the bone bends the elbow's hinge"),
    ],
)
def test_each_conditions_angles_are_true(field, name, error_deg):
    assert field["conditions"][name]["angle_error_deg"]["all"] <= error_deg


def test_a_learner_is_found_and_judged_right_and_told_each_step_in_time(field):
    score = field["conditions"]["learner"]
    assert score["found"] >= 0.95 * score["throws"]
    assert score["judged"]["all"]["percent"] >= 90
    assert min(field["conditions"][name]["steps"]["percent"] for name in ("poses", "learner")) >= 90


# The shipped model has met these four people. `make models SCORE=1` holds them out.
@pytest.mark.parametrize(
    "with_serves", [False, unmet(True, reason="a mimed serve is the same movement as a throw")]
)
def test_a_novices_throws_get_a_verdict_and_their_other_gestures_do_not(evaluate, with_serves):
    score = evaluate("novices", "--mode", "coach")["coach"]
    assert score["found"] >= 0.85 * score["throws"]
    others = 19 * score["files"] - (0 if with_serves else score["serves"])
    false = score["false_throws"] - (0 if with_serves else score["serves_as_throws"])
    assert false <= 0.03 * others


def test_misworn_sensors_are_named_and_corrected(field):
    score = field["conditions"]["misworn"]
    assert score["found"] >= 0.95 * score["throws"]
    assert score["misworn_named"] >= 7 / 8 * score["misworn_files"] > 0


def test_a_fault_that_is_not_there_is_seldom_named_and_the_uncertainty_is_honest(field):
    assert field["false_fault_percent"] <= 1
    assert 80 <= field["inside_uncertainty_percent"] <= 95


@pytest.mark.parametrize("name", ["poses", "flesh", "child", "moving", "quick"])
def test_proper_wear_gives_no_wear_event(field, name):
    assert field["conditions"][name]["wear_files"] == 0


def test_a_serve_is_seldom_judged_as_a_throw(evaluate):
    assert evaluate("tennis", "--mode", "coach")["coach"]["serves_as_throws_percent"] <= 10


def test_inclination_beats_vqf(evaluate):
    """vqf gets 0.79 degrees when its output is timed as ours is; `make bench` measures that."""
    assert evaluate("orientation")["angles"]["inclination"]["mean_deg"] < 0.79


def test_shoulder_and_elbow_need_no_magnetometer(evaluate):
    angles = evaluate("shoulder")["angles"]
    assert angles["shoulder_elevation"]["mean_deg"] <= 4
    assert angles["elbow_flexion"]["mean_deg"] <= 6
