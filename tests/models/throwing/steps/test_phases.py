"""The phase checker on made-up likenesses: a digit is a point of that label, and `[3]` a hold."""

import re

import pytest

from models.throwing.steps import labels
from models.throwing.steps.attempt import Attempt
from models.throwing.steps.phases import PhaseChecker
from models.throwing.steps.points import Point

THROW = "111" + "222222" + "33333" + "44444" + "55555" + "66666"


def attempt(text):
    checker = PhaseChecker()
    for t, token in enumerate(re.findall(r"\[\d\]|\d", text)):
        likeness = [float(label == int(token.strip("[]"))) for label in range(labels.UNDERHAND)]
        checker.feed(Point(t, len(token) > 1, (), ()), likeness)
    return checker.last and Attempt(checker.last)


def phases(text):
    return "".join(str(match.phase) for match in attempt(text).matches)


def test_steps_in_their_order_are_a_throw():
    assert phases("0000" + THROW) == THROW
    assert attempt("0000" + THROW).is_thrown


def test_a_stray_point_changes_no_step():
    assert phases("111" + "225222" + "30333" + "44244" + "55555" + "66166") == THROW


@pytest.mark.parametrize("text", [THROW[::-1], "55555" + "66666", "222222" + "33333"])
def test_other_orders_and_parts_are_no_throw(text):
    assert not attempt(text).is_thrown


def test_a_step_that_is_skipped_gets_at_most_one_point_and_the_throw_goes_on():
    found = attempt(THROW.replace("3", "").replace("2", "22"))
    assert (len(found.of(labels.COCKING)) <= 1, found.is_thrown) == (True, True)


def test_going_back_takes_the_later_steps_back():
    found = attempt("222222[2]33333[3]44444[4]999[3]")
    assert (found.reached, found.of(labels.ACCELERATION)) == (labels.COCKING, [])


def test_a_step_is_reached_at_its_pose_or_once_the_next_is_under_way():
    texts = "222222", "222222[2]", "2222223", "22222233", "22222233[9]"
    assert [attempt(text).reached for text in texts] == [1, 2, 1, 2, 2]


def test_lowering_the_arm_before_release_gives_up_at_the_last_hold():
    found = attempt("111222222[2]9998888")
    assert (found.is_given_up, found.is_thrown, found.stop_t) == (True, False, 9)


def test_a_movement_that_turns_out_to_be_no_throw_is_dropped():
    assert attempt("222222" + "000000") is None
