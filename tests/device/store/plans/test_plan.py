import json
import re

import pytest

from device.modes import rehab, tasks
from device.store.plans.plan import plan_for
from device.store.plans.plan_file import read_plan
from device.store.players import Player
from models import InputError
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn
from tests.device.phone.test_protocol import Handset
from tests.device.store.workload.test_workload import Season
from tests.helpers import as_csv
from tests.models.rehab.movements import CURL, repeated

PLAN = "exercise,sets,reps,days\nabduction,2,10,mon wed fri\npendulum,1,20,daily\n"


@pytest.fixture
def plan(tmp_path):
    (tmp_path / "plan.csv").write_text(PLAN)
    return tmp_path / "plan.csv"


def test_a_spreadsheets_plan_reads_like_the_clean_one(plan, tmp_path):
    messy = "Shoulder plan\r\n\r\nDays;Reps; Exercise ;SETS\r\n"
    messy += "Monday, Wed., Fr;10,0;Abduction;2\r\nMon - Sun;20;PENDULUM;1\r\n;30;Total;3\r\n"
    (tmp_path / "messy.csv").write_text(messy, encoding="utf-16")
    assert read_plan(tmp_path / "messy.csv") == read_plan(plan)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Other,1,1,daily", "line 4: an exercise cannot be called 'other'"),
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
    assert phone.listen(4.5 + 5.2 * 2.6).worn.words[:2] == ("abduction", "5/10")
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


def starts(plan, *cells):
    rows = [f'pendulum,1,20,p{n},"{cell}"\n' for n, cell in enumerate(cells)]
    plan.write_text("exercise,sets,reps,player,start\n" + "".join(rows))
    return [row.start.isoformat() for row in read_plan(plan)]


@pytest.mark.parametrize(
    "cell",
    [
        "19/06/2026", "6/19/26", "19.6.26", "19. 06. 2026", "19-06-2026", "19-Jun-26", "20260619",
        "46192", "46192.75", "46192,5", "46,192", "2026-06-19 00:00:00", "2026-06-19T08:30:00Z",
        "6/19/2026 12:00:00 AM", "Friday, June 19th, 2026", "2026年6月19日", "'2026/6/19",
    ],
)  # fmt: skip
def test_a_date_is_read_as_spreadsheets_save_it(plan, cell):
    assert starts(plan, cell) == ["2026-06-19"]


def test_one_plain_date_settles_day_against_month_for_the_file(plan):
    assert starts(plan, "01/06/26", "19/06/26")[0] == "2026-06-01"
    assert starts(plan, "01/06/26", "06/19/26")[0] == "2026-01-06"
    assert starts(plan, "06/06/26", "01.06.26", "26/06/01") == ["2026-06-06", *["2026-06-01"] * 2]


@pytest.mark.parametrize("others", [[], ["2026-06-19", "06/06/2026"], ["19/6/26", "6/19/26"]])
def test_a_date_that_the_file_leaves_open_is_asked_about(plan, others):
    with pytest.raises(InputError, match=r"line 2: .* is it 1 June 2026 or 6 January 2026\?"):
        starts(plan, "01/06/2026", *others)


@pytest.mark.parametrize(
    "cell", ["31/02/2026", "12", "June 2026", "soon", "99999", "1/2/3", "1 Foo 2026"]
)
def test_what_is_no_date_is_refused(plan, cell):
    with pytest.raises(InputError, match="line 2: start is"):
        starts(plan, cell)


def test_an_exercise_that_is_not_taught_is_warned_of(plan, caplog):
    plan.write_text(PLAN + "Wall slide,1,8,daily\nupright rows,1,8,daily\n")
    assert read_plan(plan, ["wall_slide"])[2].exercise == "wall_slide"
    (warning,) = caplog.messages
    assert re.search("line 5: upright_rows .* did you mean upright_row", warning)


def test_an_unknown_set_counts_toward_the_plan_only_once_it_is_taught(plan, tmp_path, armcoach):
    plan.write_text("exercise,sets,reps\n" + "Сгибание,1,8\n")
    practice, ends_s = Practice(4).rest(3), []
    for _ in range(3):
        ends_s.append(repeated(practice, CURL, 8).rest(28).duration_s)
    worn = Worn(tmp_path, practice.record(50), f'rehab.plan = "{plan}"')
    phone = Handset(worn, "mode rehab").listen(ends_s[0] - 7)
    assert "Elbow flexion: 8 reps" in "".join(phone.lines)
    assert worn.shows(rehab.waiting("сгибание", 8, 0, 1))
    worn.choose("Teach an exercise", "Сгибание").to_the_end()
    assert [event["kind"] for event in worn.of_type("set")] == [
        "elbow_flexion",
        "сгибание",
        "сгибание",
    ]
    said = armcoach("adherence", "--data-dir", tmp_path, "--plan", plan, "--until", "2026-06-19")
    assert "Сгибание: 1 of 1 set" in said.out
    assert "Elbow flexion: 1 set, range" in said.out


def test_an_unknown_set_does_not_start_the_plan(plan, tmp_path, armcoach):
    season = Season(tmp_path)
    for day, kind in ((0, "other"), (10, "pendulum")):
        season.on(day)
        done = {"type": "set", "kind": kind, "reps": 20, "range_deg": 40, "tempo_s": 2}
        season.worn.daemon.publish(done)
    command = "adherence", "--data-dir", tmp_path, "--plan", plan, "--until", "2026-06-29", "--json"
    assert [week["percent"] for week in json.loads(armcoach(*command).out)["weeks"]] == [None, 33]


def test_teach_adds_an_exercise_under_its_own_name(armcoach, tmp_path):
    (file := tmp_path / "set.csv").write_text(as_csv(repeated(Practice(4), CURL, 8).record(50)))
    (still := tmp_path / "still.csv").write_text(as_csv(Practice(4).rest(9).record(50)))
    teach = "teach", "--mode", "rehab", "-o", tmp_path / "me.npz", "--name"
    assert "cannot be called" in armcoach(*teach, "none", file).err
    assert "still.csv: it holds no set" in armcoach(*teach, "Curl", still).err
    assert armcoach(*teach, "Biceps curl", file).status == 0
    out = armcoach("analyze", file, "--mode", "rehab", "--model", tmp_path / "me.npz").out
    assert out.startswith("Biceps curl: 8 reps")


def test_a_row_that_starts_with_a_number_sign_is_a_comment_only_if_it_is_no_value(plan):
    plan.write_text("player,exercise,sets,reps\n# a note,,,\n#12,abduction,2,10\n")
    assert [row.player for row in read_plan(plan, [])] == ["#12"]
    plan.write_text("sets,exercise,reps\n#DIV/0!,abduction,10\n2,pendulum,10\n")
    with pytest.raises(InputError, match="line 2"):
        read_plan(plan, [])
