"""Sets by the joint's own angle, on the synthetic arm."""

import numpy as np
import pytest

from models import Batch, Exercises, Pipeline
from models.rehab.goals import Goal, Wanted
from models.samples import ARM_SEGMENTS, SEGMENTS
from models.synthetic.practice import Practice

AT_90 = {"elevation": 90, "flexion": 90}
# The start, the joint that moves, and how far it may go.
MOVES = {
    "abduction": ({}, "elevation", (60, 165)),
    "scaption": ({"plane": 45, "external_rotation": 45}, "elevation", (60, 120)),
    "forward_elevation": ({"plane": 90, "external_rotation": 90}, "elevation", (60, 165)),
    "extension": ({"plane": -90, "external_rotation": -90}, "elevation", (45, 65)),
    "external_rotation": ({"flexion": 90}, "external_rotation", (45, 80)),
    "internal_rotation": ({"flexion": 90}, "external_rotation", (-70, -45)),
    "rotation_at_90": (AT_90, "external_rotation", (55, 95)),
    "elbow_flexion": ({}, "flexion", (90, 140)),
}


def add_set(practice, kind, tops_deg, move_s=1.3, hold_s=0.0, pause=(None, 0.0), **also):
    start, joint, _ = MOVES[kind]
    practice.hold(1.5, 1.5, **start)
    for number, top_deg in enumerate(tops_deg):
        practice.hold(move_s, hold_s, **start | {joint: top_deg} | also)
        practice.hold(move_s, pause[1] if number == pause[0] else 0.3, **start)
    return practice.hold(1.5, 1.0)


def sets_in(practice, segments=ARM_SEGMENTS, wanted=()):
    analysis = Exercises()
    analysis.wanted = wanted
    events = Pipeline([analysis], practice.wearing).run(practice.batches(50, segments))
    return [event for event in events if event["type"] == "set"]


def drawn_set(seed):
    """Held, slow, partial or with a pause, with a tremor and a sway."""
    rng, kind = np.random.default_rng(seed), list(MOVES)[seed % len(MOVES)]
    hold_s = rng.choice([0.0, rng.uniform(2, 8), rng.uniform(8, 30)])
    tops_deg = np.full(
        rng.integers(3, 5) if hold_s > 8 else rng.integers(5, 9), rng.uniform(*MOVES[kind][2])
    )
    tops_deg[rng.integers(1, len(tops_deg))] *= rng.choice([1.0, rng.uniform(0.55, 0.8)])
    practice = Practice(seed, rng.choice(["left", "right"])).rest(2)
    add_set(
        practice,
        kind,
        tops_deg,
        rng.uniform(0.9, 4.0),
        hold_s,
        (1, rng.choice([0.3, rng.uniform(4, 10)])),
    )
    for size_deg, hz in ((0.3, 7.0), (0.7, 0.25)):
        practice.motion.shake(4.0, practice.duration_s, MOVES[kind][1], size_deg, hz, seed)
    return practice, kind, len(tops_deg), hold_s


def score(seeds):
    """The sets counted exactly and named rightly, and each hold's error."""
    right, errors_s = 0, []
    for seed in seeds:
        practice, kind, reps, hold_s = drawn_set(seed)
        found = sets_in(practice, SEGMENTS if seed % 3 == 0 else ARM_SEGMENTS)
        right += [(each["kind"], each["reps"]) for each in found] == [(kind, reps)]
        errors_s += [abs(r["hold_s"] - hold_s) for e in found for r in e["repetitions"] if hold_s]
    return right, np.array(errors_s)


@pytest.mark.parametrize("count", [8, pytest.param(120, marks=pytest.mark.data)])
def test_held_slow_partial_and_paused_sets(count):
    right, errors_s = score(range(count))
    assert right >= 0.95 * count
    assert np.mean(errors_s <= 0.5) >= 0.95


def test_exercises_that_follow_each_other_closely_are_told_apart():
    practice, kinds = Practice(1), ["abduction", "forward_elevation", "elbow_flexion", "extension"]
    for kind in kinds:
        add_set(practice, kind, [MOVES[kind][2][1]] * 5)
    assert [(e["kind"], e["reps"]) for e in sets_in(practice)] == [(kind, 5) for kind in kinds]


def test_a_repetition_is_judged_against_what_was_described():
    goal = Goal(movement="abduction", target_deg=90, ceiling_deg=110, hold_s=2)
    practice = add_set(Practice(2), "abduction", [92, 46, 125, 90], hold_s=2)
    (found,) = sets_in(practice, wanted=[Wanted("snow_angel", 4, goal)])
    assert (found["kind"], found["joint"]) == ("snow_angel", "shoulder_elevation")
    assert [rep.get("faults") for rep in found["repetitions"]] == [
        None,
        ["range"],
        ["ceiling"],
        None,
    ]
    assert [rep["peak_deg"] for rep in found["repetitions"]] == pytest.approx(
        [92, 46, 125, 90], abs=4
    )


def test_a_lean_is_named_and_adds_nothing_to_the_range():
    (found,) = sets_in(add_set(Practice(3).rest(2), "abduction", [80] * 4, side_tilt=22), SEGMENTS)
    assert found["peak_deg"] == pytest.approx(80, abs=4)
    assert all(rep["faults"] == ["lean"] for rep in found["repetitions"])


def test_a_forearm_alone_says_whose_range_it_is():
    (found,) = sets_in(Practice(2).rest(2).raises(8), ["forearm"])
    assert (found["kind"], found["range_of"], "joint" in found) == ("abduction", "forearm", False)


def test_throws_make_no_set():
    practice = Practice(4)
    for _ in range(6):
        practice.throw()
    assert sets_in(practice) == []


@pytest.mark.parametrize("rest_s", [0, 6, 30])
@pytest.mark.parametrize("hold_s", [0, 10])
@pytest.mark.parametrize("second", ["external_rotation", "internal_rotation"])
def test_a_set_of_turns_does_not_change_the_next_ones_direction(second, hold_s, rest_s):
    practice = add_set(Practice(3).rest(3), "external_rotation", [60] * 4, hold_s=hold_s)
    top_deg = 60 if second == "external_rotation" else -60
    found = sets_in(add_set(practice.rest(rest_s), second, [top_deg] * 4, hold_s=hold_s).rest(20))
    is_one_set = second == "external_rotation" and rest_s < 12
    expected = [(second, 8)] if is_one_set else [("external_rotation", 4), (second, 4)]
    assert [(each["kind"], each["reps"]) for each in found] == expected
    assert all(abs(rep["peak_deg"] - 60) < 8 for each in found for rep in each["repetitions"])


@pytest.mark.parametrize("from_deg", [-60, -25, 30])
def test_turning_into_the_starting_position_is_no_repetition(from_deg):
    practice = Practice(2).rest(4).hold(1.5, 3, flexion=90, external_rotation=from_deg)
    practice.hold(1.5, 3, flexion=90)
    (found,) = sets_in(add_set(practice, "external_rotation", [45] * 5).rest(20))
    assert (found["kind"], found["reps"]) == ("external_rotation", 5)
    assert [rep["peak_deg"] for rep in found["repetitions"]] == pytest.approx([45] * 5, abs=8)


@pytest.mark.parametrize("move_s", [0.4, 0.5])
def test_hurried_repetitions_are_counted_and_marked(move_s):
    practice = add_set(Practice(2).rest(4), "abduction", [90] * 10, move_s)
    (found,) = sets_in(practice, wanted=[Wanted("abduction", 10, Goal(tempo_s=4))])
    assert [rep["faults"] for rep in found["repetitions"]] == [["fast"]] * 10


def test_a_set_that_is_joined_with_the_arm_up_is_still_named():
    whole = add_set(Practice(2).rest(4), "abduction", [100] * 5, hold_s=2).rest(15).record(50)
    late = whole.t > 9.5
    joined = Batch(whole.t[late], {s: rows[late] for s, rows in whole.readings.items()})
    (found,) = [e for e in Pipeline([Exercises()]).run([joined]) if e["type"] == "set"]
    assert (found["kind"], found["reps"]) == ("abduction", 4)


@pytest.mark.parametrize(
    ("stages", "peaks_deg"),
    [
        ([[(35, 2.5), (65, 1)]] * 4, [65] * 4),
        ([[(60, 5)], [(60, 1)], [(60, 1)], [(60, 0)]], [60] * 4),
        ([[(30, 0)], [(60, 0)], [(60, 0)], [(60, 0)]], [30, 60, 60, 60]),
    ],
    ids=["in two stages", "first held longest", "first one partial"],
)
def test_uneven_turns_keep_their_direction_and_their_whole_range(stages, peaks_deg):
    practice = Practice(2).rest(4).hold(1.5, 1.5, flexion=90)
    for repetition in stages:
        for deg, hold_s in [*repetition, (0, 0.3)]:
            practice.hold(1.3, hold_s, flexion=90, external_rotation=deg)
    (found,) = sets_in(practice.hold(1.5, 20))
    assert found["kind"] == "external_rotation"
    assert [rep["peak_deg"] for rep in found["repetitions"]] == pytest.approx(peaks_deg, abs=6)


@pytest.mark.parametrize("seed", [2, 14, 19])
def test_turns_at_the_side_are_no_sign_of_a_turned_strap(seed):
    practice = add_set(Practice(seed).rest(3), "internal_rotation", [-55] * 6).rest(14)
    add_set(practice, "extension", [60] * 4)
    events = Pipeline([Exercises()], practice.wearing).run(practice.batches(50, ARM_SEGMENTS))
    assert [event.get("kind", "wear") for event in events] == ["internal_rotation", "extension"]


@pytest.mark.parametrize(("kind", "top_deg"), [("internal_rotation", -55), ("rotation_at_90", 70)])
def test_a_set_that_begins_at_once_and_ends_in_position_is_one_whole_set(kind, top_deg):
    start = MOVES[kind][0]
    practice = Practice(3).rest(3).hold(1.5, 0.3, **start)
    for _ in range(6):
        practice.hold(1.3, 0, external_rotation=top_deg, **start).hold(1.3, 1, **start)
    found = sets_in(practice.hold(1, 20, **start).hold(1.5, 5))
    assert [(each["kind"], each["reps"]) for each in found] == [(kind, 6)]
