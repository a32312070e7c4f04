"""Turning push on and off, and what a phone chooses."""

import re
import sqlite3
import subprocess
import sys

import pytest
import segno

from device.commands import SetPush
from device.phone.push import choices
from device.push_address import check_server, check_topic
from device.store.journal import Journal
from drivers.wifi import demand
from models.samples import InputError
from tests.push.rig import TOPIC, Rig, free_port

LOW = "elbow_too_low"


def test_it_is_off_until_turned_on_and_then_sends_no_old_history(tmp_path, server):
    rig = Rig(tmp_path, server.url, topic="")
    rig.throw(LOW)
    rig.settle()
    assert rig.push.describe() == {
        "type": "push",
        "on": False,
        "server": server.url,
        "kinds": ["faults"],
        "link": None,
        "app_link": None,
        "qr": None,
        "test": None,
        "waiting": False,
        "failure": None,
    }
    with pytest.raises(InputError, match="off"):
        rig.push.send_test()
    rig.push.change(SetPush(on=True))
    rig.throw(LOW)
    rig.settle()
    assert server.titles == ["Sam: Throw 2"]
    shown = rig.push.describe()
    assert shown["link"] == f"{server.url}/{server.messages[0]['topic']}"
    assert shown["app_link"] == shown["link"].replace("http:", "ntfy:") + "?secure=false"
    matrix = segno.make_qr(shown["app_link"], error="m").matrix
    assert [list(map(int, row)) for row in shown["qr"]] == [list(row) for row in matrix]


def test_the_settings_do_not_send_what_happened_while_it_was_off(rig, server):
    rig.start(topic="")
    rig.throw(LOW)
    rig.start()
    rig.throw(LOW)
    rig.settle()
    assert server.titles == ["Sam: Throw 2"]


def test_each_time_from_off_to_on_there_is_a_new_topic(rig):
    def topic_after(*switches):
        for on in switches:
            rig.push.change(SetPush(on=on))
        return rig.push.describe()["link"].rsplit("/")[-1]

    assert topic_after(True) == TOPIC
    first, second = topic_after(False, True), topic_after(False, True)
    assert first != second == topic_after(True)
    assert re.fullmatch("armcoach-[a-z2-9]{20}", first)


def test_a_phones_choices_outlast_a_kill_and_come_before_the_settings(rig, server):
    rig.push.change(SetPush(on=False, server=f"{server.url}/", kinds=frozenset(["summary"])))
    rig.start(f"http://127.0.0.1:{free_port()}", "another")
    shown = rig.push.describe()
    assert (shown["on"], shown["server"], shown["kinds"]) == (False, server.url, ["summary"])


def test_a_kind_starts_when_it_is_chosen(rig, server):
    rig.workload(title="Before")
    rig.push.change(SetPush(kinds=frozenset(["workload"])))
    rig.workload(title="After")
    rig.throw(LOW)
    rig.start()
    rig.settle()
    assert server.titles == ["Sam: After (earlier)"]


def test_turning_it_off_drops_what_is_waiting(rig, server):
    server.refusal = 503, ""
    rig.throw(LOW)
    rig.settle()
    server.refusal = None
    rig.push.change(SetPush(on=False))
    rig.push.change(SetPush(on=True))
    rig.push.send_test()
    rig.wait(300)
    assert server.titles == ["armcoach"]


@pytest.mark.parametrize("wrong", [{"server": "nonsense"}, {"kinds": frozenset(["gossip"])}])
def test_a_wrong_choice_changes_nothing(rig, wrong):
    before = rig.push.describe()
    with pytest.raises(InputError):
        rig.push.change(SetPush(on=False, **wrong))
    assert rig.push.describe() == before


@pytest.mark.parametrize("text", ["{", "[]", '{"format": 2}', '{"format": 1, "topic": 5}'])
def test_choices_that_cannot_be_read_leave_it_off(rig, text):
    rig.journal.remember(choices.KEY, text)
    rig.start()
    assert not rig.push.describe()["on"]


def test_it_waits_for_a_history_that_is_shut(rig, server, monkeypatch):
    def shut(journal):
        raise sqlite3.OperationalError("disk I/O error")

    rig.push.change(SetPush(on=False))
    with monkeypatch.context() as patch:
        patch.setattr(Journal, "_open", shut)
        rig.start()
        rig.throw(LOW)
        rig.settle()
        with pytest.raises(InputError, match="history"):
            rig.push.change(SetPush(on=True))
    rig.journal.save()
    rig.settle()
    assert server.requests == 0


def test_nothing_heavy_is_imported_while_it_is_off(tmp_path):
    code = """
import pathlib, sys
from device.phone.push import Push
from device.settings import parse_settings
from device.store.dates import HostClock
from device.store.journal import Journal
push = Push(Journal(pathlib.Path(sys.argv[1]), HostClock()), parse_settings(""))
push.step(0), push.describe(), push.close()
print(*{"ssl", "http.client", "segno"} & sys.modules.keys())
"""
    assert subprocess.check_output([sys.executable, "-c", code, tmp_path]).strip() == b""


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        (" HTTPS://Push.Example.org/ ", "https://push.example.org"),
        ("http://192.0.2.1:8080", "http://192.0.2.1:8080"),
        ("http://[2001:db8::1]:80", "http://[2001:db8::1]:80"),
        ("https://bücher.example", "https://xn--bcher-kva.example"),
    ],
)
def test_a_server_is_put_in_its_plain_form(text, plain):
    assert check_server(text) == plain


@pytest.mark.parametrize(
    "text",
    [
        "",
        "secret.example",
        "ftp://secret.example",
        "https://a.example/secret",
        "https://a.example?secret",
        "https://me:secret@a.example",
        "https://a.example:secret",
        "https://a.example:0",
        "https://a secret.example",
        "https://a\nsecret.example",
        "https://a..secret",
        "https://[secret",
    ],
)
def test_a_wrong_server_is_refused_without_being_quoted(text):
    with pytest.raises(InputError) as refusal:
        check_server(text)
    assert "secret" not in str(refusal.value)


@pytest.mark.parametrize("text", ["a secret", "secret/x", "secreté", "secret" * 11])
def test_a_wrong_topic_is_refused_without_being_quoted(text):
    with pytest.raises(InputError) as refusal:
        check_topic(text)
    assert "secret" not in str(refusal.value)


def test_wifi_is_held_on_for_as_long_as_push_is_on(tmp_path, server, monkeypatch):
    monkeypatch.setenv(demand.FOLDER_VARIABLE, str(tmp_path))
    held = tmp_path / "wifi-held"
    rig = Rig(tmp_path, server.url)
    assert held.exists()
    for on in (False, True):
        rig.push.change(SetPush(on=on))
        assert held.exists() == on
    rig.close()
