"""A prescription that says how, and the record of it."""

import base64
import csv
import io
import json

import pytest

from device.modes import rehab
from device.ui.notices import FAULT_BEEPS, GOOD_BEEPS
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn, still
from tests.device.phone.handset import App
from tests.device.store.workload.test_workload import Season
from tests.models.rehab.test_joint_sets import add_set


def upload(app, text):
    app.say(f"upload 0 {base64.b64encode(text.encode()).decode()}")
    return app


def test_a_long_hold_is_timed_and_its_set_ends_though_the_arm_is_still(tmp_path):
    practice = add_set(Practice(2).rest(2), "abduction", [80, 80], hold_s=30).rest(25)
    worn = Worn(tmp_path, practice.record(50))
    App(worn, "A", "mode rehab")
    (done,) = worn.until(practice.record(50).t[-1] - 3).of_type("set")
    assert (done["reps"], done["hold_s"]) == (2, pytest.approx(30, abs=0.5))


def test_a_described_exercise_is_guided_judged_and_rated(tmp_path):
    practice = add_set(Practice(2).rest(2), "scaption", [100, 46, 100], hold_s=4).rest(20)
    worn, beeps, words = Worn(tmp_path, practice.record(50)), [], []
    worn.daemon.ui._beep = beeps.append
    app = App(
        worn, "A", "mode rehab", "plan set full_can 2 2 like=scaption target=95 hold=3 rest=30"
    )
    while not worn.of_type("set"):
        words += worn.wait(0.2).words[2:3]
    assert {"Hold 3", "Hold 1", "And back", "Not far enough", "Set done"} <= set(words)
    held = [GOOD_BEEPS, rehab.HELD_BEEPS]
    assert beeps[:6] == [*held, FAULT_BEEPS, *held, rehab.SET_BEEPS]
    assert worn.wait(5).words[1].startswith("Rest 2")
    worn.choose("Rate pain", "Pain 3")
    assert app.listen(worn.clock.now() + 2).status["plan"] == {"done": 1, "due": 2}
    rows = list(csv.DictReader(io.StringIO(app.fetch("reps 2026-06-01 2026-06-30")[1].decode())))
    assert [(r["exercise"], r["short"], r["pain"]) for r in rows] == [
        ("full_can", short, "3") for short in ("no", "yes", "no")
    ]
    figures = app.ask("progress", "progress")["rehab"][0]["exercises"]["full_can"]
    assert (figures["worst_pain"], figures["short_reps"]) == (3, 1)
    assert (figures["hold_s"], figures["range_deg"]) == (
        pytest.approx(4, abs=0.5),
        pytest.approx(100, abs=5),
    )


def test_a_set_that_falls_short_earns_nothing(tmp_path, armcoach):
    (plan := tmp_path / "plan.csv").write_text(
        "Exercise,Sets,Reps,Target (deg)\nabduction,1,5,120°\n"
    )
    worn = Worn(tmp_path, add_set(Practice(2), "abduction", [46] * 5).record(50))
    App(worn, "A", "mode rehab").worn.to_the_end()
    said = armcoach(
        "adherence", "--data-dir", tmp_path, "--plan", plan, "--until", "2026-06-19"
    ).out
    assert "Abduction: 0 of 1 set, range 4" in said


def test_a_week_keeps_the_plan_that_it_had(tmp_path, armcoach):
    def do(kind):
        season.worn.daemon.publish(
            {"type": "set", "kind": kind, "reps": 10, "range_deg": 9, "tempo_s": 2}
        )

    def weeks():
        out = armcoach("adherence", "--data-dir", tmp_path, "--until", "2026-07-01", "--json").out
        return [week["percent"] for week in json.loads(out)["weeks"]]

    season = Season(tmp_path).on(3)  # a Monday
    do("pendulum")  # before it is prescribed
    App(season.on(4).worn, "A", "plan set abduction 1 10 tue", "plan set pendulum 1 10 tue")
    do("abduction")
    for change in ("plan set abduction 2 10 daily", "plan remove pendulum"):
        App(season.on(10).worn, "A", change)
        assert weeks()[0] == 50


def test_a_forgotten_exercise_is_no_longer_due(tmp_path):
    worn = Worn(tmp_path, still(30))
    worn.daemon.practice.update(taught_exercises=["wall_slide"])
    app = App(worn, "A", "plan set wall_slide 1 8")
    app.say("teach forget exercises")
    assert app.status["plan"]["due"] == 0


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("120,90,", "above the ceiling"),
        ("far,,", "target is 'far'"),
        (",,2 min", "0.5 to 60 seconds"),
    ],
)
def test_a_wrong_row_is_refused_and_the_old_plan_stays(tmp_path, cells, cause):
    app = App(Worn(tmp_path, still(30)), "A", "plan set pendulum 1 20")
    upload(app, f"exercise,sets,reps,target,ceiling,hold\nscaption,1,5,,,\nabduction,1,5,{cells}\n")
    refusal = app.ask("plan load", "plan")["text"]
    assert refusal.startswith("the file, line 3")
    assert cause in refusal
    assert [row["exercise"] for row in app.ask("plan", "plan")["plan"]] == ["pendulum"]


@pytest.mark.parametrize(
    ("columns", "cells", "text"),
    [
        ("Never above (°),Rest (min),hold_min", "110,2,0.5", "110 deg, hold 30 s, rest 120 s"),
        ("Rest (min),Target (deg),range", "45 s,90,", "to 90 deg, rest 45 s"),
        ("start", "2030-01-01", "from 2030-01-01"),
        ("Link,Range (min),rest_s,rest", "x,90,30,", "to 90 deg, rest 30 s"),
        ("Player (name)", "Bo", "no row for Player"),
        ("celing", "110", "did you mean ceiling?"),
        ("target,range", "90,120", "line 2: range disagrees with another column"),
    ],
)
def test_no_cell_of_a_spreadsheet_is_lost_unseen(tmp_path, columns, cells, text):
    app = App(Worn(tmp_path, still(20)))
    upload(app, f"exercise,sets,reps,{columns}\nabduction,1,5,{cells}\n")
    reply = app.ask("plan load", "plan")
    assert text in reply.get("plan", [reply])[0]["text"]


def test_a_phone_is_told_of_unknown_columns_and_not_of_other_players_rows(tmp_path):
    text = "exercise,sets,reps,player,Max angle\nabduction,1,5,,90\nwall slide,1,5,Ana,\n"
    reply = upload(App(Worn(tmp_path, still(20))), text).ask("plan load", "plan")
    assert (len(reply["plan"]), reply["ignored"]) == (1, ["max_angle"])


def test_a_misspelt_exercise_from_a_phone_is_refused(tmp_path):
    app = upload(App(Worn(tmp_path, still(20))), "exercise,sets,reps\nabducton,1,5\n")
    assert "line 2: abducton" in app.ask("plan load")["text"]
    assert app.ask("plan", "plan")["plan"] == []


def test_stepping_a_plan_up_does_not_undo_that_days_set(tmp_path):
    practice = add_set(Practice(2).rest(4), "abduction", [92] * 4).rest(10)
    app = App(Worn(tmp_path, practice.record(50)), "A", "mode rehab")
    app.say("plan set abduction 1 4 target=90")
    app.listen(practice.duration_s - 2).say("plan set abduction 1 8 target=120")
    assert app.status["plan"]["done"] == 1


def test_a_column_that_earlier_releases_ignored_does_not_stop_the_device(tmp_path, caplog):
    (path := tmp_path / "plan.csv").write_text(
        "exercise,sets,reps,hold,max,target\nabduction,2,10,yes,x,90\n"
    )
    app = App(Worn(tmp_path, still(20), f'rehab.plan = "{path}"'))
    assert app.ask("plan", "plan")["plan"][0]["text"] == "2 sets of 10, to 90 deg"
    assert "line 2: hold is 'yes'" in caplog.text
