from device.modes.coach import steadiness
from device.modes.coach.steadiness import Measures


def practice(slots_deg, last=None, torque_nm=40.0, **more):
    measures = Measures()
    for deg in slots_deg:
        measures.add({"angles": {"arm_slot": deg}, "elbow_torque_nm": torque_nm, **more})
    return measures.steadiness(last or {})


def test_one_wild_throw_does_not_make_a_thrower_unsteady():
    assert steadiness.lines(practice([48, 50, 52, 50, 48, 52, 90])) == [
        "Arm slot: 50 deg, give or take 3"
    ]


def test_the_next_practice_is_set_against_the_usual_and_the_load_only_as_a_change():
    first = practice([48, 50, 52, 50, 48, 52, 50])
    assert steadiness.lines(practice([30, 36, 42, 48, 54], first, torque_nm=50.0)) == [
        "Arm slot: 42 deg, give or take 9 (usually 50, give or take 3)",
        "Elbow load of a throw: 25% above their usual",
    ]


def test_a_short_practice_says_nothing_and_keeps_the_usual():
    short = practice([10, 10], practice([50] * 5))
    assert steadiness.lines(short) == []
    assert practice([60] * 5, short)["arm_slot"]["usual_median"] == 50


def test_the_usual_follows_the_player_slowly():
    last = practice([60] * 5, practice([50] * 5))
    assert practice([60] * 5, last)["arm_slot"]["usual_median"] == 53


def test_walk_throughs_are_left_out():
    assert practice([50] * 5, tempo_s=4.0, peak_speed_dps=300) == {}
