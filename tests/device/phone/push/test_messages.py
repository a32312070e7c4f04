"""What is sent, in which words, and when."""

import json

import pytest

from device.commands import SetPush
from device.daemon.health.diagnosis import low_battery_problem
from device.phone.push.gathering import GATHER_S, MOST_BYTES
from device.phone.push.news import first_name
from tests.push.rig import TOPIC, Rig, judged

LOW, FLYOUT = "elbow_too_low", "forearm_flyout"
EVERYTHING = SetPush(kinds=frozenset(["faults", "workload", "summary"]))


def test_the_first_fault_goes_at_once_and_nothing_else_leaves(rig, server):
    rig.throw()
    rig.throw(LOW)
    rig.settle()
    (message,) = server.messages
    deg = judged(LOW)["angles"]["cocking_elevation"]
    assert message["title"] == "Sam: Throw 2"
    assert message["message"].startswith(f"Elbow is too low ({deg:.0f}°). Elbow up behind you.")
    sent_keys = message.keys() - {"id", "event"}
    assert sent_keys == {"topic", "sequence_id", "title", "message", "priority"}
    assert message["topic"] == TOPIC
    assert "Lee" not in json.dumps(message)


def test_forty_faults_in_ten_minutes_make_six_messages(rig, server):
    for _ in range(40):
        rig.throw(LOW)
        rig.wait(15)
    assert server.titles == [
        "Sam: Throw 1",
        "Sam: 7 throws with faults",
        *["Sam: 8 throws with faults"] * 4,
    ]
    assert "Elbow is too low: throws 33-40. Elbow up behind you." in server.messages[-1]["message"]


def test_a_fault_after_a_quiet_spell_or_of_another_player_goes_at_once(rig, server):
    rig.throw(LOW)
    rig.wait(GATHER_S + 1)
    rig.throw(LOW)
    rig.settle()
    rig.throw(LOW, player="Ana")
    rig.settle()
    assert server.titles == ["Sam: Throw 1", "Sam: Throw 2", "Ana: Throw 3"]


def test_a_run_names_each_throw_under_its_fault(rig, server):
    rig.throw(LOW)
    rig.settle()
    for faults in [[FLYOUT], [LOW], [FLYOUT], [FLYOUT], [], [FLYOUT], [FLYOUT], [FLYOUT]]:
        rig.throw(*faults)
    rig.throw(FLYOUT, tempo_s=5.0, peak_speed_dps=200)
    rig.wait(GATHER_S)
    lines = server.messages[1]["message"].splitlines()
    assert lines[0] == "Forearm flyout: throws 2, 4, 5, 7-9 and 1 walk-through. Keep elbow bent."
    assert "Elbow is too low: throw 3. Elbow up behind you." in lines


def test_a_warning_does_not_wait_and_does_not_overtake(rig, server):
    rig.push.change(EVERYTHING)
    for _ in range(3):
        rig.throw(LOW)
        rig.settle()
    rig.workload()
    rig.summary()
    rig.settle()
    assert server.titles == [
        "Sam: Throw 1",
        "Sam: 2 throws with faults",
        "Sam: Near the pitch limit",
        "Sam: Practice summary: 1 throw",
    ]
    assert [message["priority"] for message in server.messages] == [4, 4, 4, 3]


def test_pitches_over_the_limit_are_gathered_too(rig, server):
    rig.push.change(SetPush(kinds=frozenset(["workload"])))
    for pitches in range(76, 81):
        rig.workload("over_limit", "Over the pitch limit", f"{pitches} of 75.")
        rig.wait(15)
    rig.wait(GATHER_S)
    assert [(message["title"], message["message"]) for message in server.messages] == [
        ("Sam: Over the pitch limit", "76 of 75."),
        ("Sam: Over the pitch limit (4 warnings)", "80 of 75."),
    ]


def test_only_faults_and_a_low_battery_are_sent_by_default(rig, server):
    rig.workload()
    rig.summary()
    rig.warning("forearm", "sensor_lost", "Sensor lost")
    rig.warning("battery", "battery_unknown", "No battery level")
    low = low_battery_problem(urgent=True)
    rig.warning("battery", low.code, low.title)
    rig.settle()
    assert server.titles == ["Battery is low"]


def test_stale_cues_collapse_and_do_not_hold_up_a_fresh_one(rig, server):
    server.refusal = 503, ""
    for _ in range(30):
        rig.throw(LOW)
        rig.wait(20, stride_s=20)
    rig.wait(200, stride_s=200)
    server.refusal = None
    rig.wait(300, stride_s=300)
    rig.throw(LOW)
    rig.settle()
    assert server.titles == ["Sam: 30 throws with faults (earlier)", "Sam: Throw 31"]
    lines = server.messages[0]["message"].splitlines()
    assert "Elbow is too low: throws 1-30. Elbow up behind you." in lines
    assert lines[-1] == "From 2026-06-19 12:00 to 12:09."


def test_a_guessed_time_is_never_sent(tmp_path, server):
    rig = Rig(tmp_path, server.url, date_known=False)
    rig.throw(LOW)
    rig.start()
    rig.settle()
    assert server.messages[0]["message"].endswith("\nThe device did not know the time.")


@pytest.mark.parametrize("unix_s", [1e9, 4e9])
def test_a_jump_of_the_date_neither_ages_nor_hurries_a_run(rig, server, unix_s):
    for _ in range(2):
        rig.throw(LOW)
        rig.settle()
    rig.journal.tell_time(unix_s, 0)
    rig.wait(GATHER_S - 5)
    assert server.titles == ["Sam: Throw 1"]
    rig.wait(5)
    assert server.titles == ["Sam: Throw 1", "Sam: Throw 2"]


@pytest.mark.parametrize("most_bytes", [4095, 600])
def test_a_long_backlog_is_cut_to_fit_and_loses_no_throw(rig, server, most_bytes):
    server.most_bytes = most_bytes
    rig.journal._store.db.execute("PRAGMA synchronous = OFF")
    numbers = list(range(100_000, 101_200, 2))
    for number in numbers:
        rig.throw(LOW, count=number)
    rig.start()
    rig.wait(60)
    texts = [message["message"] for message in server.messages]
    assert max(len(text.encode()) for text in texts) <= MOST_BYTES
    lists = [text.split("Elbow is too low: throws ")[1].split(".")[0] for text in texts]
    assert [int(number) for found in lists for number in found.split(", ")] == numbers
    assert rig.push.problem is None


@pytest.mark.parametrize(
    ("name", "sent"),
    [
        ("Sam Lee", "Sam"),
        ("Lee, Sam", "Sam"),
        ("Sam Lee, Jr.", "Sam"),
        ("sam.lee@example.org", "sam"),
        ("Mary-Jo O'Neil", "Mary-Jo"),
        ("#12 Lee", "#12"),
        ("Player 12", "Player 12"),
        ("Sam\nLee", "Sam"),
        ("\u202eSam", "Sam"),
        ("Дима Иванов", "Дима"),
        ("**Sam**", "**Sam**"),
        ("=?UTF-8?Q?=0A?=", "="),
        ("...", "Player"),
    ],
)
def test_only_a_first_name_or_number_is_sent(name, sent):
    assert first_name(name) == sent
