import numpy as np
import pytest

from models import Batch, Coach, Counter, InputError, Pipeline, Wearing
from models.angles import track_angles
from models.counting.coach_and_counter import CoachAndCounter
from models.motion.axes import UPSIDE_DOWN
from models.synthetic.practice import Practice
from models.wear.watch import find_wearing
from tests.helpers import MISWORN, NAMED_FAULTS, changed, coach, misworn
from tests.strategies import in_batches


def problems_of(worn):
    found = {
        "sensors_swapped": worn.swapped,
        "upside_down": worn.upside_down,
        "turned": worn.turn_deg,
        "wrong_arm": worn.arm == "left",
    }
    return sorted(code for code, is_so in found.items() if is_so)


def told(events):
    return sorted(code for e in events if e["type"] == "wear" for code in e["problems"])


@pytest.mark.parametrize("worn", MISWORN)
@pytest.mark.parametrize("seed", [2, 3])
def test_each_problem_is_told_once_and_even_the_first_throw_is_judged_right(seed, worn):
    practice = Practice(seed, worn.arm).throw("elbow_too_low").throw().throw("inverted_w", pace=0.5)
    events = coach(misworn(practice, worn))
    assert told(events) == problems_of(worn)
    assert [e["faults"] for e in events if e["type"] == "throw"] == [
        row["faults"] for row in practice.truth
    ]


@pytest.mark.parametrize("worn", [w for w in MISWORN if "forearm" not in w.turn_deg])
def test_a_learner_who_never_swings_is_put_right_too(worn):
    practice = Practice(3, worn.arm).poses().poses("elbow_not_high_enough").rest(2)
    events = coach(misworn(practice, worn, 100))
    assert told(events) == problems_of(worn)
    assert [e["faults"] for e in events if e["type"] == "throw"] == [[], ["elbow_not_high_enough"]]


@pytest.mark.parametrize("seed", range(12))
def test_nothing_is_said_to_a_player_who_wears_it_properly(seed):
    practice = Practice(seed, ("right", "left")[seed % 2], casual=seed % 3 == 0)
    practice.raises(2).task("wash_head").throw(NAMED_FAULTS[seed % 5]).throw(pace=0.4).poses()
    assert told(coach(practice.record(100), practice.arm)) == []


def test_a_strap_is_followed_as_it_slips():
    pipeline, errors_deg = Pipeline([Coach()]), []
    for number in range(9):
        recording = Practice(2).throw().record(turn_deg={"upperarm": 8.0 * number})
        events = pipeline.feed(Batch(recording.t + 8.0 * number, recording.readings))
        assert [e["faults"] for e in events if e["type"] == "throw"] == [[]]
        errors_deg.append(8.0 * number - pipeline.wearing.turn_deg.get("upperarm", 0.0))
    assert max(map(abs, errors_deg)) < 35
    assert abs(errors_deg[-1]) < 20


def test_a_throw_that_gives_the_wear_away_is_counted_once():
    recording = Practice(2, "left").throw().throw().rest(2).record()
    events = Pipeline([CoachAndCounter(Coach(), Counter())]).run([recording])
    assert [e["type"] for e in events] == ["wear", "throw", "throw"]


def test_one_sensor_alone_is_found_upside_down():
    recording = Practice(2).throw().throw().throw().rest(2).record(segments=["forearm"])
    flipped = changed(recording, forearm=recording.readings["forearm"] * UPSIDE_DOWN)
    events = list(Pipeline([Counter()]).run([flipped]))
    assert told(events) == ["upside_down"]
    assert [e["kind"] for e in events if e["type"] == "action"] == ["throw"] * 3


def test_a_forearm_that_stays_raised_is_not_upside_down():
    practice = Practice(2).hold(1.0, 0.0, flexion=140, elevation=40, plane=80)
    for step in range(40):
        practice.hold(0.6, 0.0, flexion=150 - 30 * (step % 2), elevation=40, plane=80)
    for segments in (["forearm"], ["forearm", "upperarm"]):
        assert find_wearing([practice.record(50, segments)], Wearing())[1] == []


def test_angles_from_the_wearing_that_was_found_are_those_of_proper_wear():
    practice = Practice(2, "left").throw(pace=0.3).raises(2)
    worn = MISWORN[-1]
    recording = misworn(practice, worn, 100)
    found, _ = find_wearing([recording], Wearing())
    for column in ("upperarm_elevation", "forearm_elevation", "elbow_flexion"):
        proper, corrected = (
            np.concatenate([part[column] for part in track_angles([batch], wearing)])
            for batch, wearing in ((practice.record(100), Wearing("left")), (recording, found))
        )
        assert np.abs(proper - corrected).mean() < 4


def test_batch_size_changes_no_event():
    recording = misworn(Practice(3, "left").throw().throw("inverted_w"), MISWORN[-1])
    assert coach(in_batches(recording, [1, 333, 0, 17])) == coach(recording)


def test_a_wearing_that_cannot_be_is_refused():
    with pytest.raises(InputError, match="'wrist', which is no segment"):
        Wearing(upside_down={"wrist"})
    with pytest.raises(InputError, match="only if there are two"):
        Pipeline([Counter()], Wearing(swapped=True)).feed(Practice().record(segments=["forearm"]))


@pytest.mark.parametrize("gap_s", [0, 6])
@pytest.mark.parametrize("seed", range(3))
def test_swapped_sensors_that_are_put_right_cost_no_throw_and_give_no_wrong_cue(seed, gap_s):
    practice = Practice(seed).throw().throw().rest(12)
    changed_t = practice.duration_s - 2
    practice.throw().throw().throw().rest(2)
    swapped, proper = misworn(practice, Wearing(swapped=True)), practice.record()
    events = coach([swapped[swapped.t < changed_t - gap_s], proper[proper.t >= changed_t]])
    assert told(events) == ["sensors_swapped"]
    assert [e["faults"] for e in events if e["type"] == "throw"] == [[]] * 5
