"""What once needed a shell, done through the protocol against the whole daemon."""

import csv
import io
import json
import zipfile

import pytest

from device.daemon.health import live_check
from device.store import deletion
from models.synthetic.practice import Practice
from tests.device.daemon.worn import NOON_UNIX_S, Worn, still
from tests.device.phone.handset import App
from tests.helpers import without

PRACTICE = Practice(3).rest(6).throw().throw("elbow_not_high_enough").rest(120)
VERDICTS_T = [row["t"] + 1.2 for row in PRACTICE.truth]
MOTION = PRACTICE.record()
RECORDS = "[recording]\nenabled = true"


@pytest.fixture
def worn(tmp_path):
    return Worn(tmp_path, MOTION)


def on_the_card(folder):
    return b"".join(path.read_bytes() for path in folder.rglob("*") if path.is_file())


def test_set_up_names_the_first_profile_and_keeps_the_throws_made_before_it(worn, tmp_path):
    app = App(worn).listen(VERDICTS_T[0])
    assert app.status["needs_setup"]
    app.say("name Zoë O'Neil", "age 11", "height 146,5", "weight 38")
    app.listen(VERDICTS_T[1])
    worn.close()
    status = App(Worn(tmp_path, still(5))).status
    assert (status["players"], status["needs_setup"]) == (["Zoë O'Neil"], False)
    assert (status["height_cm"], status["weight_kg"], status["today"]["throws"]) == (146.5, 38, 2)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("height 1.5", "centimetres"),
        ("weight nan", "kilograms"),
        ("name player", "another player"),
        ("name", "1 to 40"),
        ("sport chess", "sport takes"),
        ("teach exercise other", "cannot be called"),
        ("limit layback 50", "angle must be"),
        ("limit release_elevation 200", "0 to 180"),
        ("plan set juggling 3 10", "exercise must be"),
        ("plan set abduction 0 10", "sets takes"),
        ("plan set abduction 3 10 someday", "days has"),
        ("plan remove abduction", "not in the plan"),
        ("csv yesterday", "takes a day"),
        ("csv 2020-01-01", "nothing is stored"),
        ("export Nobody", "no player"),
        ("delete", "name of a player"),
        ("progress 0", "1 to 53"),
        ("shutdown later", "nothing after"),
        ("allow Z all", "no paired phone"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(worn, command, cause):
    app = App(worn, "A", "player Ann")
    before = dict(worn.journal.players)
    assert cause in app.ask(command)["text"]
    assert (worn.journal.players, worn.daemon.stopping) == (before, False)


def test_a_limit_changes_the_verdict_and_a_replay_agrees(tmp_path, armcoach):
    worn = Worn(tmp_path, MOTION, RECORDS)
    app = App(worn, "A", "limit release_elevation 20")
    row = app.ask("limits", "limits")["limits"][3]
    assert (row["deg"], row["default_deg"]) == (20, 68)
    app.listen(VERDICTS_T[1])
    assert "elbow_not_high_enough" not in worn.close().of_type("throw")[1]["faults"]
    last = tmp_path / worn.of_type("recording")[-1]["file"]
    events = map(json.loads, armcoach("analyze", last, "--json").out.splitlines())
    assert [e["limits"]["release_elevation"] for e in events if e["type"] == "throw"] == [20, 20]


def test_progress_gives_each_weeks_shares_and_medians(worn):
    app = App(worn).listen(VERDICTS_T[1])
    good, low = (dict(throw) for throw in worn.of_type("throw"))
    unseen = good | {"steps": [s | {"status": "unknown"} for s in good["steps"]], "angles": {}}
    worn.journal.tell_time(NOON_UNIX_S + 7 * 86_400, 0)
    for throw in (low, low, low, good, unseen):
        worn.daemon.publish(dict(throw))
    progress = app.ask("progress 3", "progress")
    first, second = progress["weeks"]
    assert (first["week"], first["faults"]["elbow_not_high_enough"]) == ("2026-06-15", 50)
    assert (second["throws"], second["faults"]["elbow_not_high_enough"]) == (5, 75)
    assert second["angles"]["release_elevation"] == low["angles"]["release_elevation"]
    assert [(day["day"], day["throws"]) for day in progress["days"]] == [
        ("2026-06-19", 2),
        ("2026-06-26", 5),
    ]
    assert [day for day, _ in app.ask("days", "days")["days"]] == ["2026-06-26", "2026-06-19"]


def test_a_day_comes_as_csv_and_a_player_as_a_zip_without_recordings(tmp_path):
    app = App(Worn(tmp_path, MOTION, RECORDS), "A", "name =Ann/..").listen(VERDICTS_T[1])
    header, data = app.fetch("csv 2026-06-19")
    rows = [r for r in csv.DictReader(io.StringIO(data.decode("utf-8-sig"))) if r["count"]]
    assert header["name"] == "armcoach-Ann-2026-06-19.csv"
    assert [(r["player"], r["faults"]) for r in rows][1] == ("'=Ann/..", "elbow_not_high_enough")
    header, data = app.fetch("export")
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        assert {*archive.namelist()} == {
            "player.json",
            "events.jsonl",
            "events.csv",
            "records.jsonl",
            "origins.jsonl",
        }
    assert header["left_out"] == len(list((tmp_path / "recordings").iterdir())) > 0


def test_a_verdict_overtakes_a_file_and_cancel_ends_it(worn):
    app = App(worn)
    for number in range(300):
        event = {"type": "recording", "t": 0, "file": str(hash(str(number)))}
        worn.journal.add(worn.daemon.practice.player, event)
    app.listen(VERDICTS_T[0] - 3).say(f"since {worn.journal.last_seq}")
    app.connection.feed(b"export\n")
    while not app.connection.waiting:
        worn.daemon.phones.step(worn.clock.now())
    worn.until(VERDICTS_T[0])  # the link has stalled
    app.connection.feed(b"cancel\n")
    types = [json.loads(line)["type"] for line in app.say()]
    assert types[:3] == ["file", "chunk", "throw"]
    assert "chunk" not in types[2:] + [json.loads(line)["type"] for line in app.say()]


def test_deleting_the_wearer_leaves_no_byte_of_them_and_everyone_else_whole(tmp_path):
    worn = Worn(tmp_path, MOTION, RECORDS)
    app = App(worn, "A", "name Ann").listen(VERDICTS_T[0])
    app.say("player Zebedee")
    app.listen(VERDICTS_T[1])
    theirs = tmp_path / worn.of_type("recording")[-1]["file"]
    assert b"Zebedee" in on_the_card(tmp_path)
    assert app.ask("delete zebedee", "status")["players"] == ["Ann"]
    assert (app.status["today"]["throws"], theirs.exists()) == (1, False)
    assert b"zebedee" not in on_the_card(tmp_path).lower()
    worn.close()
    assert b"zebedee" not in on_the_card(tmp_path).lower()


def test_a_long_deletion_goes_on_after_a_power_cut_and_spares_a_namesake(tmp_path, monkeypatch):
    monkeypatch.setattr(deletion, "SLICE_EVENTS", 2)
    worn = Worn(tmp_path, still(20))
    app = App(worn, "A", "player Ann", "player Player")
    for _ in range(200):
        worn.journal.add(worn.journal.named("Ann"), {"type": "new_day", "t": 0})
    app.say("delete Ann", "player Ann")
    worn.journal.add(worn.journal.named("Ann"), {"type": "new_day", "t": 1})

    def days(store):
        return store.db.execute("SELECT body ->> 't' FROM events WHERE type = 'new_day'").fetchall()

    assert 1 < len(worn.journal.read(days)) < 200
    assert Worn(tmp_path, still(30)).wait(25).journal.read(days) == [(1,)]


def test_a_plan_set_from_the_phone_starts_from_the_file_and_reaches_the_reports(tmp_path, armcoach):
    (tmp_path / "plan.csv").write_text("exercise,sets,reps\npendulum,1,10\nupright_row,2,8\n")
    motion = Practice(2).rest(8).raises(8).rest(30).record(50)
    worn = Worn(tmp_path, motion, f"[rehab]\nplan = '{tmp_path}/plan.csv'")
    app = App(worn, "A", "mode rehab", "plan remove upright_row")
    plan = app.ask("plan set abduction 1 8 mon-tue, fri", "plan")["plan"]
    assert [(row["exercise"], len(row["days"])) for row in plan] == [
        ("pendulum", 7),
        ("abduction", 3),
    ]
    assert app.listen(40).status["plan"] == {"done": 1, "due": 2}
    assert app.ask("progress", "progress")["rehab"][0]["percent"] == 50
    said = armcoach("adherence", "--data-dir", tmp_path, "--until", "2026-06-19").out
    assert "50 % of the plan" in said


def test_an_exercise_is_taught_from_one_set_and_forgotten(tmp_path):
    """This player's forward elevation is what others do for an abduction."""
    motion = Practice(2).rest(4).raises(9).rest(14).raises(7, 0, 140, 3.0).rest(25).record(50)
    worn = Worn(tmp_path, motion)
    app = App(worn, "A", "mode rehab", "teach exercise Forward elevation")
    assert app.listen(20).status["teaching"]["done"] >= 4
    assert app.listen(84).status["taught"]["exercises"] == ["forward_elevation"]
    assert [(e["kind"], e["reps"]) for e in worn.of_type("set")] == [
        ("forward_elevation", 9),
        ("forward_elevation", 7),
    ]
    assert app.ask("teach forget exercises", "status")["taught"]["exercises"] == []
    assert list((tmp_path / "models").iterdir()) == []


def test_a_lesson_waits_for_a_full_set_and_takes_a_look_alike_only_the_second_time(tmp_path):
    practice = Practice(2).rest(4).raises(4).rest(14).raises(9).rest(14).raises(9).rest(20)
    worn = Worn(tmp_path, practice.record(50))
    app = App(worn, "A", "mode rehab", "teach exercise Pendulum")
    assert app.listen(practice.truth[2]["t"]).status["taught"]["exercises"] == []
    short, alike = (note["text"] for note in worn.of_type("note"))
    assert "too few" in short
    assert "looked like abduction" in alike
    assert app.listen(practice.duration_s - 1).status["taught"]["exercises"] == ["pendulum"]


def test_one_taught_exercise_is_forgotten_and_the_other_is_still_named(tmp_path):
    practice = Practice(2).rest(4).raises(9).rest(16).raises(9, 90).rest(18)
    practice.raises(8).rest(14).raises(7, 90).rest(20)
    worn = Worn(tmp_path, practice.record(50))
    app = App(worn, "A", "mode rehab", "teach exercise Wings")
    app.listen(practice.truth[1]["t"] - 2).say("teach exercise Reach")
    app.listen(practice.truth[2]["t"] - 2)
    assert app.ask("teach forget exercise wings", "status")["taught"]["exercises"] == ["reach"]
    app.listen(practice.duration_s - 1)
    assert [done["kind"] for done in worn.of_type("set")][-2:] == ["abduction", "reach"]


def test_doctor_names_what_is_wrong_and_what_is_sound(worn):
    app = App(worn)
    del worn.bus.parts[0x69]
    worn.wait(3)
    found = {each["part"]: each["status"] for each in app.ask("doctor", "doctor")["findings"]}
    assert (found["Forearm sensor"], found["History"]) == ("ok", "ok")
    assert [part for part, status in found.items() if status == "failed"] == [
        worn.daemon.health.problems["upperarm"].title
    ]


@pytest.mark.parametrize(("percent", "status"), [(60, "ok"), (12, "warning")])
def test_the_status_and_doctor_give_the_battery_and_a_sagging_supply(
    tmp_path, monkeypatch, percent, status
):
    (flag := tmp_path / "hwmon/hwmon0").mkdir(parents=True)
    (flag / "name").write_text("rpi_volt\n")
    (flag / "in0_lcrit_alarm").write_text("1\n")
    monkeypatch.setattr(live_check, "HWMON_FOLDER", flag.parent)
    worn = Worn(tmp_path, still(60), prepare=lambda p: p.fit_battery(p.settings.battery, percent))
    app = App(worn).listen(5)
    battery = app.status["battery"]
    assert battery == {"percent": pytest.approx(percent, abs=3), "charging": False}
    findings = app.ask("doctor", "doctor")["findings"]
    (found,) = [each for each in findings if each["part"].startswith("Battery")]
    assert (found["status"], found["text"].startswith(f"{battery['percent']} %")) == (status, True)
    assert [each["part"] for each in findings if each["status"] == "failed"] == ["Power"]
    assert f"Battery: {battery['percent']} %." in app.say("text")


@pytest.mark.parametrize(
    "command", ["progress", "days", "limits", "plan", "doctor", "push", "wifi", "phones"]
)
def test_a_terminal_gets_each_reply_as_text(worn, command):
    app = App(worn).listen(VERDICTS_T[1])
    app.say("text")
    start = len(app.lines)
    app.say(command)
    for _ in range(200):
        if not app.lines[start:]:
            app.say()
    assert app.lines[start:]
    assert not app.lines[start].startswith(("{", "ERROR"))


def test_a_profiles_size_gives_the_days_elbow_load_and_a_replay_agrees(tmp_path, armcoach):
    worn = Worn(tmp_path, MOTION, RECORDS)
    app = App(worn, "A", "height 150", "weight 40").listen(VERDICTS_T[1] + 12)
    torques_nm = [throw["elbow_torque_nm"] for throw in worn.of_type("throw")]
    load_nm = round(sum(torques_nm))
    assert app.status["today"]["elbow_load_nm"] == load_nm > 0
    assert "Nm" not in str(worn.words) + str([m["say"] for m in app.objects if "say" in m])
    assert "layback" not in app.ask("progress", "progress")["weeks"][0]["angles"]
    recording = tmp_path / worn.close().of_type("recording")[-1]["file"]
    said = armcoach("analyze", recording).out
    assert f" {load_nm} Nm in all" in said
    assert "layback" not in said
    assert App(Worn(tmp_path, still(5))).status["today"]["elbow_load_nm"] == load_nm


def test_the_sport_names_each_swing_on_the_device_and_in_a_replay(tmp_path, armcoach):
    worn = Worn(tmp_path, MOTION, RECORDS)
    app = App(worn, "A", "mode count", "sport Volleyball").listen(VERDICTS_T[1] + 1)
    assert (app.status["today"]["serves"], app.status["today"]["throws"]) == (2, 0)
    recording = tmp_path / worn.close().of_type("recording")[-1]["file"]
    assert armcoach("analyze", recording, "--mode", "count").out.endswith("2 serves.\n")
    said = armcoach("analyze", recording, "--mode", "count", "--sport", "baseball").out
    assert "serve" not in said.lower()


def test_the_counter_is_taught_with_the_buttons_and_goes_with_its_player(tmp_path):
    practice = Practice(4, casual=True).rest(20)
    for _ in range(4):
        practice.throw(pace=0.4)
    worn = Worn(tmp_path, practice.rest(20).record())
    app = App(worn, "A", "mode count", "sport baseball")
    assert worn.choose("Teach the counter").words[:2] == ("Teaching: 0 of 3", "Now throw")
    status = app.listen(practice.truth[-1]["t"] + 3).status
    assert (status["taught"]["counter"], status["teaching"]) == (True, None)
    assert worn.everything[-1]["type"] == "action"
    app.say("delete Player")
    assert list((tmp_path / "models").iterdir()) == []


def test_no_part_of_a_name_starts_a_formula(worn):
    app = App(worn, "A", "name Al;=1+1").listen(VERDICTS_T[0])
    assert "Al;'=1+1" in app.fetch("csv 2026-06-19")[1].decode()


def test_a_file_that_has_been_sent_leaves_the_phone_idle(worn):
    app = App(worn).listen(VERDICTS_T[0])
    app.fetch("export")
    app.listen(worn.clock.now() + 0.2)
    (conversation,) = worn.daemon.phones._conversations
    assert not conversation.is_busy


def test_a_faults_rate_is_the_same_on_the_card_in_progress_and_in_the_report(tmp_path, armcoach):
    practice = Practice(3).throw("elbow_not_high_enough").throw().rest(4)
    release_t = practice.truth[1]["t"]
    worn = Worn(tmp_path, without(practice.record(), release_t - 0.03, release_t + 0.1, "forearm"))
    app = App(worn).listen(release_t + 3)
    assert [throw["steps"][3]["status"] for throw in worn.of_type("throw")] == ["fault", "unknown"]
    (today,), (week,) = app.status["faults_today"], app.ask("progress", "progress")["weeks"]
    worn.close()
    armcoach("report", "--data-dir", tmp_path, "--until", "2026-06-19", "-o", tmp_path / "out.html")
    assert (today["throws"], today["of"], week["faults"]["elbow_not_high_enough"]) == (1, 1, 100)
    assert "1 of 1 (100%)" in (tmp_path / "out.html").read_text()


def test_an_age_and_a_birth_that_disagree_are_refused(worn):
    app = App(worn, "A", "age 9 years", "height 4 ft, 9 in")
    refusal = app.ask('profile {"age": 8, "born": "2008-3"}')
    assert (refusal["field"], refusal["text"]) == ("born", "that makes them 18, not 8")
    assert (app.status["age"], round(app.status["height_cm"])) == (9, 145)


def test_a_lesson_that_another_replaces_says_so(worn):
    App(worn, "A", "teach throw", "teach counter")
    assert [event["title"] for event in worn.of_type("note")] == ["Lesson ended"]


def test_a_deletion_tells_of_a_damaged_copy_that_it_cannot_reach(tmp_path):
    (tmp_path / "history.db").write_bytes(b"S")
    app = App(Worn(tmp_path, still(9)), "A", "name Ann", "player Ben", "delete Ann")
    assert [event["title"] for event in app.worn.of_type("note")] == ["A copy is left"]
