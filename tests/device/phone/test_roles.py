"""The owner, a coach, and a phone that may read one player."""

import json
import logging

import pytest

from device.phone.conversation import HELP
from drivers.bluetooth.state import Phone
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn, still
from tests.device.phone.handset import App

PRACTICE = Practice(3).rest(8).throw().rest(6).throw("elbow_not_high_enough").rest(60)
VERDICTS_T = [row["t"] + 1.2 for row in PRACTICE.truth]
WIFI = 'wifi {"ssid": "Field  2", "password": " pass  word "}'


@pytest.fixture
def worn(tmp_path):
    return Worn(tmp_path, still(300))


def test_the_first_phone_to_pair_is_the_owner_even_if_another_connects_first(worn, tmp_path):
    worn.daemon.radio.phones = (Phone("A", "First"),)
    worn.wait(0.2)
    assert App(worn, "B").status["role"] == "coach"
    worn.close()
    again = Worn(tmp_path, still(20))
    again.daemon.radio.phones = worn.daemon.radio.phones
    assert [App(again, address).status["role"] for address in "BA"] == ["coach", "owner"]


def test_phones_paired_by_an_earlier_release_keep_every_command_and_the_buttons_pick_an_owner(worn):
    worn.daemon.radio.phones = Phone("A", "First"), Phone("B", "Second")
    first, second = App(worn, "A"), App(worn, "B", "player Ann", "age 9", "game on")
    assert (first.status["role"], second.status["role"]) == ("coach", "coach")
    assert (second.status["age"], second.status["in_game"]) == (9, True)
    worn.choose("Paired phones", "Second", "Make it the owner")
    assert second.ask("status", "status")["role"] == "owner"


@pytest.mark.parametrize(
    "command", ["delete Player", WIFI, "wifi forget", "phones", "allow A read Player", "forget A"]
)
def test_only_the_owner_deletes_sets_the_wifi_or_manages_phones(worn, command):
    App(worn, "A")
    refusal = App(worn, "B").ask(command)
    assert (refusal["command"], "owner" in refusal["text"]) == (command.split()[0], True)
    assert worn.parts.wifi.network() == ""


def test_a_password_reaches_the_network_whole_and_nothing_else(worn, tmp_path, caplog, monkeypatch):
    caplog.set_level(logging.DEBUG)
    joined = []
    monkeypatch.setattr(worn.parts.wifi, "join", lambda *given: joined.append(given))
    owner = App(worn)
    assert owner.ask(WIFI, "wifi")["type"] == "wifi"
    assert joined == [("Field  2", " pass  word ")]
    for broken in (WIFI[:-1], WIFI.replace("ssid", "name"), WIFI.replace('"Field  2"', "7")):
        assert "wifi takes" in owner.ask(broken)["text"]
    worn.close()
    stored = b"".join(path.read_bytes() for path in tmp_path.iterdir() if path.is_file())
    assert b"pass  word" not in owner.received + stored + caplog.text.encode()


def test_a_reader_learns_nothing_of_another_player(tmp_path):
    worn = Worn(tmp_path, PRACTICE.record())
    owner, parent = App(worn, "A", "name Ann"), App(worn, "B")
    assert owner.ask("allow B read ann", "phones")["phones"][1]["player"] == "Ann"
    parent.received = b""
    parent.say("since 0")
    parent.listen(VERDICTS_T[0])
    owner.say("player Zed", "age 12")
    parent.listen(VERDICTS_T[1])
    assert [throw["player"] for throw in worn.of_type("throw")] == ["Ann", "Zed"]
    for command in ("history", "load", "since today", "status", "plan", "limits"):
        parent.say(command)
    assert parent.ask("progress", "progress")["weeks"][0]["throws"] == 1
    for command in ("progress 4 zed", "days zed", "csv 2026-06-19 zed", "export zed", "limits zed"):
        assert "only one player" in parent.ask(command)["text"]
    status = parent.status
    assert (status["wearing"], status["age"], status["today"]["throws"]) == (False, None, 1)
    assert b"Zed" not in parent.received + parent.fetch("csv 2026-06-19")[1]


def test_a_reader_changes_nothing(worn):
    owner, parent = App(worn, "A"), App(worn, "B")
    owner.say("allow B read Player")
    before = json.dumps(owner.ask("status", "status") | {"time": 0})
    for line in HELP:
        if (word := line.split()[0]) in ("player", "name", "delete"):
            assert "only read" in parent.ask(f"{word} Player")["text"]
        elif word in ("push", "wifi", "doctor", "shutdown", "fit", "game", "mode", "teach", "age"):
            assert "only read" in parent.ask(word)["text"]
    assert "only read" in parent.ask("plan set abduction 1 1")["text"]
    assert parent.ask("date 2030-01-01 10:00", "status")["time"].startswith("2026")
    assert json.dumps(owner.ask("status", "status") | {"time": 0}) == before


def test_a_reader_follows_a_new_name_but_not_a_new_player_of_the_old_one(worn):
    owner, parent = App(worn, "A"), App(worn, "B")
    owner.say("allow B read Player", "name Ann")
    assert parent.ask("status", "status")["player"] == "Ann"
    owner.say("delete Ann", "player Ann")
    assert (parent.ask("status", "status")["player"], parent.status["role"]) == ("", "reader")
    assert worn.daemon.radio.limited == {"B"}
    owner.say("allow B all")
    assert not worn.daemon.radio.limited
    assert parent.ask("status", "status")["role"] == "coach"


def test_a_reader_never_inherits_the_device(worn):
    owner, parent = App(worn, "A"), App(worn, "B")
    assert "this phone" in owner.ask("forget a")["text"]
    owner.say("allow B read Player")
    worn.choose("Paired phones", "Phone A", "Forget this phone")
    worn.daemon.radio.phones = worn.daemon.radio.phones[1:]
    assert (parent.ask("status", "status")["role"], App(worn, "B").status["role"]) == (
        "reader",
    ) * 2
