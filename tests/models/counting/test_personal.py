from dataclasses import replace

import pytest

from models import Counter, InputError, Model, Pipeline
from models.counting.personal import CounterTeacher
from models.synthetic.practice import Practice

MODEL = Model.shipped("count")


def run(analysis, practice):
    return list(Pipeline([analysis]).run(practice.batches(100)))


def kinds(practice, model=MODEL, sport=None):
    return [event["kind"] for event in run(Counter(model, sport), practice)]


def flicks(practice, count):
    """A toss from the elbow alone, under the shipped trigger."""
    for _ in range(count):
        practice.hold(1.2, 0.2, plane=80, elevation=70, external_rotation=80, flexion=120)
        practice.hold(0.5, 0.4, plane=80, elevation=60, external_rotation=80, flexion=35)
        practice.hold(1.5, 1.0)
    return practice


def throws(practice, count):
    for _ in range(count):
        practice.throw(pace=0.6)
    return practice


@pytest.fixture(scope="module")
def taught():
    """This player's flicks are throws, and what looks like a throw is their serve."""
    teacher = CounterTeacher(MODEL, ("throw", "serve"))
    events = run(teacher, throws(flicks(Practice(3), 3), 4))
    assert [event["count"] for event in events] == [1, 2, 3, 4, 5, 6]
    return Model.from_bytes(teacher.model().to_bytes())


def test_a_taught_model_counts_what_the_shipped_one_misses_or_misnames(taught):
    practice = flicks(throws(Practice(3), 1), 1).raises(2)
    assert kinds(practice) == ["throw"]
    assert kinds(practice, taught) == ["serve", "throw"]


def test_the_sport_names_the_swing(taught):
    practice = flicks(throws(Practice(3), 1), 1)
    assert kinds(practice, taught, "baseball") == ["throw", "throw"]
    assert kinds(practice, MODEL, "volleyball") == ["serve"]
    assert kinds(practice, taught, "volleyball") == ["serve", "throw"]
    with pytest.raises(InputError, match="curling"):
        Counter(MODEL, "curling")


def test_the_teacher_says_what_is_wanted_and_waits_through_other_movement():
    teacher = CounterTeacher(MODEL, ("throw", "serve"))
    assert (teacher.wanted, teacher.done, teacher.of) == ("throw", 0, 6)
    practice = Practice(3).task("wash_head").task("drink").task("wave").raises(2)
    practice.hold(0.3, 0.1, flexion=100).hold(0.3, 1.0)
    run(teacher, throws(practice, 3))
    assert (teacher.wanted, teacher.done, teacher.is_done) == ("serve", 3, False)


def test_damaged_examples_are_refused(taught):
    examples = taught.examples["forearm"]
    cut = replace(examples, windows=examples.windows[:, :50])
    with pytest.raises(InputError, match="damaged"):
        Counter(replace(taught, examples={"forearm": cut}))
