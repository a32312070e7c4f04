import pytest

from models import Coach, Pipeline, Wearing
from models.motion.axes import UPSIDE_DOWN
from models.synthetic.practice import Practice
from tests.helpers import MISWORN, changed, coach, misworn


def problems(recording, arm="right"):
    check = coach(recording, arm, fit_check=True)[0]
    return [(problem["fault"], problem["sensor"]) for problem in check["problems"]]


@pytest.mark.parametrize("arm", ["right", "left"])
def test_turned_straps_are_measured_and_corrected_within_15_s(arm):
    practice = Practice(2, arm).fit_check().throw()
    recording = practice.record(turn_deg={"forearm": 20, "upperarm": -20})
    check, throw = coach(recording, arm, fit_check=True)
    assert (check["status"], check["t"] < 15) == ("ok", True)
    assert check["turn_deg"] == pytest.approx({"forearm": 20, "upperarm": -20}, abs=4)
    (straight,) = coach(practice.record(), arm)
    assert throw["faults"] == []
    assert throw["angles"]["layback"] == pytest.approx(straight["angles"]["layback"], abs=6)


@pytest.mark.parametrize("arm", ["right", "left"])
@pytest.mark.parametrize("segment", ["forearm", "upperarm"])
@pytest.mark.parametrize(
    ("turn_deg", "fault"), [(35, "worn_too_inside"), (-35, "worn_too_outside")]
)
def test_a_strap_turned_too_far_is_named(arm, segment, turn_deg, fault):
    recording = Practice(2, arm).fit_check().record(turn_deg={segment: turn_deg})
    assert problems(recording, arm) == [(fault, segment)]


def test_swapped_and_upside_down_sensors_are_named_by_where_they_sit():
    recording = Practice(2).fit_check().record()
    forearm, upperarm = recording.readings.values()
    assert problems(changed(recording, forearm=upperarm, upperarm=forearm)) == [
        ("sensors_swapped", "both")
    ]
    assert problems(changed(recording, upperarm=upperarm * UPSIDE_DOWN)) == [
        ("upside_down", "upperarm")
    ]
    assert problems(changed(recording, forearm=upperarm, upperarm=forearm * UPSIDE_DOWN)) == [
        ("sensors_swapped", "both"),
        ("upside_down", "forearm"),
    ]


def test_the_wrong_arm_setting_is_named():
    assert problems(Practice(2, "left").fit_check().record(), "right") == [("wrong_arm", "both")]


def test_a_check_that_is_ignored_gives_up_and_coaching_goes_on():
    check, throw = coach(Practice(2).rest(14).throw().record(), fit_check=True)
    assert (check["status"], check["missed_pose"], check["t"] < 15) == ("unknown", "bend", True)
    assert throw["faults"] == []


@pytest.mark.parametrize("worn", MISWORN)
def test_it_corrects_every_way_of_wearing_it_and_nothing_more_is_said(worn):
    pipeline = Pipeline([Coach()])
    pipeline.start_fit_check()
    recording = misworn(Practice(2, worn.arm).fit_check().throw("elbow_too_low"), worn)
    check, throw = pipeline.run([recording])
    assert (check["status"], check["corrected"]) == ("fault", True)
    assert throw["faults"] == ["elbow_too_low"]
    found = pipeline.wearing
    assert (found.arm, found.swapped, found.upside_down) == (
        worn.arm,
        worn.swapped,
        worn.upside_down,
    )
    for segment, turn_deg in check["turn_deg"].items():
        assert turn_deg == pytest.approx(worn.turn_deg.get(segment, 0), abs=5)


def test_a_repeated_check_that_times_out_keeps_the_earlier_corrections():
    worn = Wearing(turn_deg={"upperarm": 70}, swapped=True)
    recording = misworn(Practice(2).fit_check().rest(20), worn)
    pipeline = Pipeline([Coach()])
    pipeline.start_fit_check()
    pipeline.feed(recording[recording.t < 14])
    found = pipeline.wearing
    pipeline.start_fit_check()
    (check,) = pipeline.feed(recording[recording.t >= 14])
    assert (check["status"], check["corrected"]) == ("unknown", False)
    assert pipeline.wearing == found
    assert found.swapped
