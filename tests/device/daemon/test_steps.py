"""A throw made pose by pose, as the player and the phone are told of it."""

import io
from itertools import groupby

import pytest

from device import commands
from device.modes import coach
from device.modes.coach import screens
from device.modes.drill import screens as drill_screens
from device.report.spreadsheet import write_csv
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn, still
from tests.device.phone.test_protocol import Handset

LOW = "elbow_too_low"
PAPER = 'coaching.reference = "paper"'


def watch(worn):
    """Each screen in turn, as its function and arguments."""
    views = []
    while not worn.parts.hardware.has_ended():
        worn.step()
        views.append(worn.daemon.ui.view)
    return [view for view, _ in groupby(views) if view]


def last_steps(views):
    return [view[1][-1]["step"] for view in views if view[0] is screens.steps]


def drilling(folder, practice):
    worn = Worn(folder, practice.record(), "buzzer.enabled = true")
    worn.daemon.obey(commands.SetMode("drill"))
    return worn


def test_each_held_pose_is_on_the_panel_before_the_next(tmp_path):
    practice = Practice(1).poses("elbow_not_high_enough")
    worn = Worn(tmp_path, practice.record())
    for step in (2, 3, 4):
        worn.until(practice.truth[0][f"step{step}_t"] + 0.9)
        assert worn.shows(screens.steps(worn.of_type("step")[:step], 0))
    assert worn.of_type("step")[-1]["faults"] == ["elbow_not_high_enough"]


def test_a_learner_sees_the_first_step_too_and_steps_replace_the_last_verdict(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(coach, "VERDICT_S", 10.0)  # so that it outlasts the next throw's start
    views = watch(Worn(tmp_path, Practice(1).poses().rest(10).poses().poses().record()))
    shown = [
        step for step, _ in groupby(last_steps(views)) if step < 6
    ]  # 6 gives way to the verdict
    assert shown == [2, 3, 4, 5, 1, 2, 3, 4, 5, 2, 3, 4, 5]


def test_a_pitcher_who_gets_set_keeps_the_focus_cue_and_sees_no_step(tmp_path):
    practice = Practice(3).throw(LOW).throw(LOW).rest(8)
    set_t = practice.duration_s + 2.5
    practice.hold(1.0, 3.0, elevation=20.0, flexion=100.0).hold(1.0, 1.0).throw()
    worn = Worn(tmp_path, practice.record()).until(set_t)
    assert (worn.words[0], worn.words[-1]) == ("ready", "Elbow up behind you")
    assert last_steps(watch(worn)) == []


def test_the_drill_holds_at_a_wrong_pose_with_a_gauge_and_beeps_each_one(tmp_path):
    worn = drilling(tmp_path, Practice(1).poses(LOW, put_right=True).rest(4))
    views = watch(worn)
    kinds = [{drill_screens.pose: v[-2]}.get(v[0], v[0].__name__) for v in views]
    assert [kind for kind, _ in groupby(kinds)] == [1, 2, 3, "gauge", 4, 5, 6, "verdict", 1]
    gauge_deg = [view[-1] for view in views if view[0] is drill_screens.gauge]
    assert (gauge_deg[0], gauge_deg[-1]) == (20, 5)
    beeps_t = [t for t, _, level in worn.parts.gpio.changes if level]
    beeps = [sum(0 < t - step["t"] < 1.2 for t in beeps_t) for step in worn.of_type("step")]
    assert (beeps, len(beeps_t)) == ([1, 1, 2, 1, 1, 1, 1], 8)


def test_the_drill_sends_an_inverted_w_back(tmp_path):
    views = watch(drilling(tmp_path, Practice(1).poses("inverted_w")))
    assert [view[-1] for view in views if view[0] is drill_screens.again] == ["inverted_w"]


def test_the_menu_and_the_phone_choose_the_drill_and_it_is_kept(tmp_path):
    worn = Worn(tmp_path, still(30)).until(0.5).choose("Change mode", "Pose drill").wait(4)
    assert worn.shows(drill_screens.pose((), 1, "right"))
    Handset(worn, "mode coach", "arm left", "mode drill").worn.close()
    assert Worn(tmp_path, still(30)).until(2).shows(drill_screens.pose((), 1, "left"))


def test_a_walk_through_is_no_pitch_but_a_slow_throw_is(tmp_path):
    worn = Worn(tmp_path, Practice(1).poses().throw(pace=0.15).poses().record())
    worn.daemon.obey(commands.SetGame(True))
    worn.to_the_end()
    assert [(e["count"], e["game"]) for e in worn.of_type("throw")] == [
        (0, False),
        (1, True),
        (1, False),
    ]
    restarted = Worn(tmp_path, still(10))
    assert restarted.daemon.workload.standing == worn.daemon.workload.standing
    phone = Handset(restarted, "json", "load")
    (load,) = (message for message in phone.objects if message["type"] == "load")
    for day in (load["days"][-1], phone.objects[0]["today"]):
        assert (day["throws"], day["game_pitches"], day["load"]) == (1, 1, 1.0)


def test_the_phone_gets_each_step_live_but_history_and_spreadsheets_do_not(tmp_path):
    practice = Practice(1).poses(LOW)
    worn = Worn(tmp_path, practice.rest(5).record())
    phone = Handset(worn, "since 0").listen(practice.truth[0]["step3_t"] + 0.7)
    assert phone.lines[1:3] == ["#1 S1: OK", "#2 S2: OK"]
    assert phone.lines[3].startswith("#3 S3: Elbow is too low (")
    phone.say("json")
    assert phone.objects[0]["under_way"]
    phone.listen(practice.duration_s - 3).say("history 2")
    assert not [m for m in phone.objects if m["type"] == "status"][-1]["under_way"]
    past = [m["event"]["say"]["title"] for m in phone.objects if m["type"] == "past"]
    assert past == ["Walk-through (not counted)"]
    write_csv(worn.events, sheet := io.StringIO())
    assert sheet.getvalue().count(LOW) == 1


def test_a_client_of_the_first_release_finds_no_gap_in_the_numbers(tmp_path):
    practice = Practice(1).poses(LOW).throw()
    phone = Handset(Worn(tmp_path, practice.record()), "json", "since 0")
    events = [m for m in phone.listen(practice.duration_s).objects if "seq" in m]
    assert [event["seq"] for event in events] == list(range(1, phone.worn.journal.last_seq + 1))
    assert all(event["say"].keys() >= {"title", "lines"} for event in events)
    assert events[2]["say"]["cue"] == events[6]["say"]["cue"] == "Elbow up behind you"
    assert phone.objects[0]["protocol"] == 1


@pytest.mark.parametrize("step", range(1, 7))
def test_the_papers_reference_names_its_errors_on_the_phone_and_the_screen(tmp_path, step):
    practice = Practice(0).table_2(f"error_{step}").rest(2)
    worn = Worn(tmp_path, practice.record(), PAPER)
    phone = Handset(worn, "since 0").listen(practice.duration_s - 2)
    said = [line.split(": ")[:2] for line in phone.lines if "Error-" in line]
    assert [(where.split()[-1], error) for where, error in said] == [
        (f"S{step}", f"Error-{step}"),
        (f"STEP{step}", f"Error-{step}"),
    ]
    (throw,) = worn.of_type("throw")
    assert worn.shows(screens.verdict(throw, throw["count"]))
    assert not worn.shows(screens.verdict(throw | {"reference": ""}, throw["count"]))
