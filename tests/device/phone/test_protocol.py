"""The protocol against the whole daemon, with the test in the radio's place."""

import json
import random
from dataclasses import replace

import pytest

from device.daemon.health.watch import BLUETOOTH_GRACE_S
from device.phone import conversation
from device.store.dates import HostClock
from device.ui import screens
from drivers.bluetooth.state import PairingRequest, Phone
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn, still
from tests.device.phone.handset import Handset

PRACTICE = Practice(3).rest(3).throw().throw("elbow_not_high_enough").throw().throw().rest(5)
MOTION = PRACTICE.record()
VERDICTS_T = [row["t"] + 1.2 for row in PRACTICE.truth]


@pytest.fixture
def worn(tmp_path):
    return Worn(tmp_path, MOTION)


def test_a_terminal_gets_plain_lines_whole_at_the_smallest_mtu(worn):
    lines = Handset(worn).listen(VERDICTS_T[1]).lines
    assert (
        lines[0] == "armcoach 1: Player, right arm, coach. 0 throws today. Type help for commands."
    )
    assert lines[9:11] == ["#2 Throw 2", "STEP1: OK"]
    assert lines[13].startswith("STEP4: Elbow is not high enough (")


def test_json_has_the_stored_event_with_its_words_and_the_status_as_it_changes(worn):
    *_, throw, status = Handset(worn, "JSON").listen(VERDICTS_T[1]).objects
    say = throw.pop("say")
    assert throw == worn.events[1]
    assert (say["fault"], say["cue"], say["steps"][0]) == (
        "Elbow is not high enough",
        "Elbow up at release",
        "OK",
    )
    assert (status["type"], status["today"]["throws"]) == ("status", 2)


@pytest.mark.parametrize("restart", [False, True])
def test_a_phone_that_returns_gets_what_it_missed_once(worn, tmp_path, restart):
    first = Handset(worn).listen(VERDICTS_T[0])
    first.connection.close()
    worn.until(VERDICTS_T[2])
    if restart:
        worn.close()
        worn = Worn(tmp_path, MOTION)
    second = Handset(worn)
    assert first.numbers + second.listen(worn.clock.now() + 9).numbers[:3] == [1, 2, 3, 4]


def test_what_was_sent_into_a_dying_link_is_sent_again(worn):
    first = Handset(worn).listen(VERDICTS_T[1])
    first.connection.close(doubt_s=2.0)
    assert Handset(worn).listen(VERDICTS_T[2]).numbers == [2, 3]


def test_since_overrides_what_the_device_believes(worn):
    worn.until(VERDICTS_T[2])
    assert Handset(worn, "json", "since 1").listen(VERDICTS_T[3]).numbers == [2, 3, 4]
    assert Handset(worn, "since today", name="classic/2").numbers == [1, 2, 3, 4]
    assert Handset(worn, "since 99", name="classic/3").numbers == []


def test_history_is_marked_as_past(worn):
    lines = Handset(worn.until(VERDICTS_T[2])).say("history 2")
    titles = [line.partition(") ")[2] for line in lines if line.startswith("(2026-06-19 ")]
    assert titles == ["Throw 2", "Throw 3"]


def test_a_phone_that_never_reads_holds_nothing_up_and_loses_nothing(worn):
    silent = Handset(worn)
    for _ in range(500):
        worn.daemon.publish({"type": "interrupted", "t": 0.0})
        silent.connection.feed(b"status\n")
        worn.step()
    assert len(worn.of_type("throw")) == 4
    assert silent.connection.waiting <= conversation.MOST_WAITING
    assert silent.listen(worn.clock.now() + 10).numbers == list(range(1, 505))


def test_the_phone_changes_player_age_arm_and_mode_for_good(worn, tmp_path):
    name = "Zoë <b>=1+1"
    phone = Handset(worn, "json", f"player  {name} ", "AGE 12", "arm Left", "mode coach")
    worn.close()
    for status in (phone.objects[-1], Handset(Worn(tmp_path, MOTION), "json").objects[-1]):
        assert [status[key] for key in ("player", "age", "arm")] == [name, 12, "left"]
        assert status["players"] == ["Player", name]


def test_the_phones_date_reaches_events_that_came_before_it(tmp_path):
    offline = HostClock("boot", lambda: 100.0, lambda: 1.7e9, lambda: False)
    phone = Handset(Worn(tmp_path, MOTION, host=offline).until(VERDICTS_T[0]))
    assert phone.lines[1].startswith("The date is not known")
    phone.say("json", "date 2026-06-19T16:30:00-04:00", "since 0")
    (throw,) = [message for message in phone.objects if "seq" in message]
    assert (throw["time"], throw["date_known"]) == ("2026-06-19T16:30:00-04:00", True)
    assert phone.objects[-2]["today"]["throws"] == 1


# It is noon in Greenwich. Wherever the Pi thinks it is, one of these has another date.
@pytest.mark.parametrize("now", ["2026-06-20T02:00+14:00", "2026-06-18T23:00-13:00"])
def test_the_phones_zone_keeps_the_day_and_the_game_whole(worn, now):
    worn.daemon.game.change(True, "")
    phone = Handset(worn.until(VERDICTS_T[0]), "json", f"date {now}", "since today")
    phone.listen(VERDICTS_T[1])
    assert phone.numbers == [1, 2]
    assert {event["time"][:10] for event in worn.journal.after(0, 9)} == {now[:10]}
    status = json.loads(phone.say("status")[0])
    assert (status["today"]["game_pitches"], status["in_game"]) == (2, True)


def test_the_phones_date_does_not_resume_a_game_that_had_none(tmp_path):
    offline = HostClock("boot", lambda: 100.0, lambda: 1.7e9, lambda: False)
    Handset(Worn(tmp_path, still(5), host=offline), "game on").worn.close()
    worn = Worn(tmp_path, still(5), host=replace(offline, boot_id="next"))
    Handset(worn, "date 2026-06-19 16:30")
    assert worn.daemon.state().game == "paused"


BAD = [
    "launch", "age", "age -1", "age 1000", "age ²", "arm both", "mode golf", "player",
    "player a\x1b[2J",
    "player " + "x" * 41, "date tomorrow", "date 1970-01-01 00:00", "date 2026-06-19", "since x",
    "date 2026-06-19T16:30:00+23:59:59.9",
    "history 9999", "json please", b"\xff\xfe", "age 12" + " " * 5000,
]  # fmt: skip


@pytest.mark.parametrize("line", BAD, ids=range(len(BAD)))
def test_a_bad_line_gets_one_short_error_and_changes_nothing(worn, line):
    phone = Handset(worn)
    before = dict(worn.journal.players), worn.journal.calendar.boot_unix_s
    (reply,) = phone.say(line)
    assert (reply[:7], len(reply) < 80) == ("ERROR: ", True)
    assert (worn.journal.players, worn.journal.calendar.boot_unix_s) == before
    assert phone.say("status") == phone.lines[:1]


def test_a_flood_is_cut_short_and_random_bytes_change_nothing(worn):
    phone, noise = Handset(worn), random.Random(0)
    replies = phone.say(*["status"] * 10_000)
    assert len(replies) == conversation.COMMAND_BURST + 1
    assert "too many commands" in replies[-1]
    while worn.clock.now() < VERDICTS_T[-1]:
        phone.say(noise.randbytes(3000))
    assert (phone.numbers, len(worn.journal.players)) == ([1, 2, 3, 4], 1)


@pytest.mark.parametrize(("button", "answer"), [("select", True), ("next", False)])
def test_six_digits_are_shown_and_answered_with_a_button(tmp_path, button, answer):
    worn = Worn(tmp_path, still(60)).until(1)
    radio, answers = worn.daemon.radio, []
    radio.name = "armcoach-1A2B"
    assert not radio.window_is_open
    assert worn.choose("Pair a phone", "Coach page").words[1] == radio.name
    assert (radio.window_is_open, radio.window_is_classic) == (True, False)
    radio.request = PairingRequest("004217", answers.append)
    assert worn.wait(0.3).shows(screens.pairing_digits("004217"))
    worn.press(button)
    assert answers == [answer]


def test_a_phone_is_forgotten_from_the_menu(tmp_path):
    worn = Worn(tmp_path, still(60)).until(1)
    radio = worn.daemon.radio
    radio.phones = (Phone("AA:00", "Phone A"), Phone("BB:00", "Phone B"))
    worn.choose("Paired phones", "Phone B", "Forget this phone")
    assert list(radio.to_forget) == ["BB:00"]


@pytest.mark.parametrize(
    ("kind", "advice"),
    [("blocked", "rfkill unblock"), ("off", "restart bluetooth"), ("advertising", "kernels")],
)
def test_coaching_goes_on_without_bluetooth_and_says_why(worn, kind, advice):
    worn.daemon.radio.failure = kind, "the cause"
    worn.until(max(VERDICTS_T[-1], BLUETOOTH_GRACE_S + 1))
    assert len(worn.of_type("throw")) == 4
    assert advice in worn.warnings()["bluetooth", f"bluetooth_{kind}"]["text"]
    worn.daemon.radio.failure = None
    assert worn.wait(1).daemon.health.problems == {}


def test_one_refusal_to_advertise_after_a_long_block_is_not_blamed_on_the_kernel(worn):
    radio = worn.daemon.radio
    radio.failure = "blocked", "it is blocked by rfkill"
    worn.wait(BLUETOOTH_GRACE_S + 1)
    radio.failure = "advertising", "Failed to register advertisement"
    worn.wait(3)
    radio.failure = None
    assert list(worn.wait(1).warnings()) == [("bluetooth", "bluetooth_blocked")]
