import json
import re

import pytest

from device.modes import rehab, tasks
from device.store.plan import plan_for, read_plan
from device.store.players import Player
from models import InputError
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn
from tests.device.phone.test_protocol import Handset
from tests.device.store.test_workload import Season
from tests.helpers import as_csv

PLAN = "exercise,sets,reps,days\nabduction,2,10,mon wed fri\npendulum,1,20,daily\n"


@pytest.fixture
def plan(tmp_path):
    (tmp_path / "plan.csv").write_text(PLAN)
    return tmp_path / "plan.csv"


def test_a_spreadsheets_plan_reads_like_the_clean_one(plan, tmp_path):
    messy = "Shoulder plan\r\n\r\nDays;Reps; Exercise ;SETS\r\n"
    messy += "Monday, Wed., Fr;10,0;Abduction;2\r\nMon - Sun;20;PENDULUM;1\r\n"
    (tmp_path / "messy.csv").write_text(messy, encoding="utf-16")
    assert read_plan(tmp_path / "messy.csv") == read_plan(plan)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("squat,1,1,daily", "line 4: exercise is 'squat'"),
        ("upright row,1.5,1,daily", "whole numbers"),
        ("upright row,1,1,t", "days has 't'"),
        ("abduction,3,10,daily", "prescribed twice"),
    ],
)
def test_a_wrong_row_is_named(plan, row, message):
    plan.write_text(PLAN + row)
    with pytest.raises(InputError, match=re.escape(message)):
        read_plan(plan)


def test_a_players_own_row_takes_the_place_of_everyones(plan):
    plan.write_text("player,exercise,sets,reps\n,abduction,2,10\nplayer 7,abduction,1,5\n")
    players = Player("Player 7"), Player("Player 8")
    assert [plan_for(player, read_plan(plan))[0].reps for player in players] == [5, 10]


def test_the_screen_counts_toward_the_plan_and_the_phone_hears_of_the_set(plan, tmp_path):
    practice = Practice(2).rest(3).raises(10).rest(15)
    worn = Worn(tmp_path, practice.record(100), f'rehab.plan = "{plan}"')  # on a Friday
    phone = Handset(worn, "mode rehab").listen(4)
    assert worn.shows(rehab.waiting("abduction", 10, 0, 3))
    assert phone.listen(4.5 + 5.2 * 2.6).worn.words == ("abduction", 5, 10)
    assert "Abduction: 10 reps" in "".join(phone.listen(practice.duration_s - 1).lines)
    assert worn.shows(rehab.waiting("abduction", 10, 1, 3))


def test_a_task_is_shown_and_throws_still_count(tmp_path):
    practice = Practice(2).rest(3).task("high_shelf").throw().rest(2)
    worn = Worn(tmp_path, practice.record()).until(0.5).choose("Change mode", "Daily tasks")
    worn.until(practice.truth[0]["end_t"] + 1.5)
    assert worn.shows(tasks.task_done(worn.of_type("task")[0]))
    assert [event["type"] for event in worn.to_the_end().events] == ["task", "action"]


def test_adherence_by_week(plan, tmp_path, armcoach):
    season = Season(tmp_path)
    # From a Friday: all of it; then a half set on Monday, and too many on Tuesday.
    done = {
        0: [("abduction", 10), ("abduction", 9), ("pendulum", 20)],
        3: [("abduction", 5)],
        4: [("abduction", 10)] * 4,
    }
    for day, sets in done.items():
        season.on(day)
        for kind, reps in sets:
            season.worn.daemon.publish(
                {"type": "set", "kind": kind, "reps": reps, "range_deg": 100 + day, "tempo_s": 2}
            )
    command = "adherence", "--data-dir", tmp_path, "--plan", plan, "--until", "2026-06-24"
    first, second = json.loads(armcoach(*command, "--json").out)["weeks"]
    assert (first["week"], first["percent"]) == ("2026-06-15", 60)
    assert second["exercises"]["abduction"] == {"due": 4, "done": 2.5, "sets": 5, "range_deg": 104}
    assert "Pendulum: 0 of 3 sets" in armcoach(*command).out


def test_teach_takes_each_exercise_from_its_files_name(armcoach, tmp_path):
    for name in ("Forward Elevation.csv", "set1.csv"):
        (tmp_path / name).write_text(as_csv(Practice(2).raises(8).record(50)))
    teach = "teach", "--mode", "rehab", "-o", tmp_path / "me.npz"
    assert "its name must hold" in armcoach(*teach, tmp_path / "set1.csv").err
    assert armcoach(*teach, tmp_path / "Forward Elevation.csv").status == 0
    out = armcoach(
        "analyze", tmp_path / "set1.csv", "--mode", "rehab", "--model", tmp_path / "me.npz"
    ).out
    assert out.startswith("Forward elevation: 8 reps")
