"""A return to throwing."""

import json

import pytest

from device.store.plans.programme import Programme, Step
from device.store.plans.programme_file import read_example
from tests.device.phone.handset import App
from tests.device.store.plans.test_prescribing import upload
from tests.device.store.workload.test_workload import Season

STEPS = (Step(45, 2), Step(60, 2), Step(90, 2, times=2))


@pytest.mark.parametrize(
    ("at", "throws", "after", "next_day", "offer", "free_day"),
    [
        (1, 2, "none", "none", (2, 0), "03"),
        (2, 2, "none", "none", (2, 1), "03"),
        (1, 1, "none", "none", (1, 0), "03"),
        (1, 2, "passed", "none", (1, 0), "03"),
        (1, 2, "none", "lasted", (1, 0), "04"),
        (1, 1, "stayed", "none", (0, 0), "04"),
    ],
)
def test_the_soreness_rules(at, throws, after, next_day, offer, free_day):
    programme = Programme(STEPS, at=at)
    for _ in range(throws):
        programme = programme.with_throw("2026-06-01", 0.0, False)
    programme = programme.with_answer(after, "2026-06-01")
    assert programme.answers("2026-06-01") == []
    programme = programme.with_answer(next_day, "2026-06-02")
    assert (programme.offer, programme.free_day) == (offer, f"2026-06-{free_day}")


def test_the_examples():
    adult, youth = read_example("adult"), read_example("youth")
    assert (len(adult), adult[-1].distance_ft, len(youth), youth[0].times) == (12, 180, 8, 2)


def test_from_a_spreadsheet_to_the_next_step(tmp_path, armcoach):
    def told():
        return [event["code"] for event in season.worn.of_type("programme")]

    def team():
        return json.loads(armcoach("team", "--data-dir", tmp_path, "--json").out)

    season = Season(tmp_path).on(-60).throw(5, swing_dps=2000).on(0)
    app = upload(
        App(season.worn), "distance_ft,throws,sets,rest_min,effort\n45,3,2,1,50%\n60,3,2,1,\n"
    )
    app.say("programme load", "mode return")
    assert (team()["may_pitch"], team()["next_date"]) == (False, None)
    season.throw(2, swing_dps=900).throw(1, swing_dps=1400)
    assert season.worn.wait(1).words[1] == "Too hard"
    assert season.worn.wait(6).words[1] == "Rest 1 min"
    season.worn.wait(55)
    season.throw(4, swing_dps=900)
    assert told() == ["set", "too_hard", "rested", "workout", "not_now"]
    season.worn.choose("Is the arm sore?", "Not sore")
    season.on(1).worn.wait(1).choose("Is the arm sore?", "Not sore").choose(
        "On to step 2", "On to step 2"
    )
    assert season.worn.words[:3] == ("Step 2: 60 ft", "No more today", "Next: Sun 21 Jun")
    assert season.on(2).throw(1).worn.wait(1).words[1:3] == ("1 of 3", "Set 1 of 2")
    App(season.on(3).worn, "A", "programme end")
    assert team()["may_pitch"]


def test_a_wrong_row_is_refused_and_the_old_programme_stays(tmp_path):
    app = App(Season(tmp_path).on(0).worn, "A", "programme example youth")
    refusal = upload(app, "distance_m,throws\n15,25\n20,2.5\n").ask("programme load")
    assert refusal["text"] == "the file, line 3: throws takes a whole number from 1 to 200"
    assert len(app.ask("programme", "programme_steps")["steps"]) == 8


def place(app):
    reply = app.ask("programme", "programme_steps")
    return reply["steps"][reply["step"] - 1]["distance_ft"], reply["now"]["title"]


def at_90_ft(folder):
    season = Season(folder).on(0)
    app = upload(App(season.worn), "distance_ft,throws,days_off\n45,2,1\n90,2,3\n120,2,1\n")
    app.say("programme load", "mode return", "programme step 2")
    return season, app


@pytest.mark.parametrize(
    ("change", "distance_ft"),
    [
        ("remove 1", 90),
        ("remove 2", 90),
        ("remove 3", 90),
        ("set 1 30 5", 90),
        ("45,2,1\n90,2,3\n150,2,1\n", 90),
        ("60,2,1\n180,2,1\n", 60),
    ],
)
def test_a_change_of_steps_never_moves_the_player_on(tmp_path, change, distance_ft):
    _, app = at_90_ft(tmp_path)
    if "," in change:
        upload(app, f"distance_ft,throws,days_off\n{change}").say("programme load")
    else:
        app.say(f"programme {change}")
    assert place(app) == (distance_ft, "0 of 2")


def test_days_off_hold_when_another_step_is_chosen(tmp_path):
    season, app = at_90_ft(tmp_path)
    season.throw(2)
    app.say("programme step 1")
    assert place(app) == (45, "No more today")
    assert [place(App(season.on(day).worn))[1] for day in (3, 4)] == ["No more today", "0 of 2"]


def test_days_off_hold_when_their_step_is_edited():
    thrown = Programme((Step(45, 1, days_off=3),)).with_throw("2026-06-01", 0.0, False)
    edited = thrown.with_steps("2026-06-01", (Step(45, 1, days_off=0),), 0)
    answered = edited.with_answer("none", "2026-06-01").with_answer("lasted", "2026-06-02")
    assert answered.free_day == "2026-06-05"


def test_a_finished_programme_goes_on_with_a_new_step():
    done = Programme(STEPS, at=2, stage="done")
    assert done.with_steps("2026-06-01", STEPS[1:], 1).stage == "done"
    longer = done.with_steps("2026-06-01", (*STEPS, Step(120, 2)), 2)
    assert (longer.at, longer.may_throw("2026-06-01")) == (3, True)


@pytest.mark.parametrize(("days_off", "answered", "free"), [(0, 2, 3), (1, 2, 4), (1, 6, 7)])
def test_soreness_costs_one_more_day_and_never_allows_a_throw_that_day(days_off, answered, free):
    programme = Programme((Step(45, 1, days_off=days_off),)).with_throw("2026-06-01", 0.0, False)
    sore = programme.with_answer("none", "2026-06-01").with_answer("lasted", f"2026-06-0{answered}")
    assert sore.free_day == f"2026-06-0{free}"


def test_an_arm_that_is_sore_before_any_throw_steps_back():
    sore = Programme(STEPS, at=1).with_answer("stayed", "2026-06-01")
    assert (sore.offer, sore.free_day) == ((0, 0), "2026-06-04")


def test_a_throw_that_waits_on_an_answer_says_so(tmp_path):
    season, _ = at_90_ft(tmp_path)
    (told,) = season.throw(2).on(4).throw(1).worn.of_type("programme")
    assert told["text"].startswith("Answer the programme first")
