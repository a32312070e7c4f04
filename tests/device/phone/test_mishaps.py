"""Renames, deletions and files at awkward moments, through the protocol."""

import errno
import io
import sqlite3
import time
import zipfile

import pytest

from device.phone import transfer
from device.report import player_export
from device.store import deletion
from device.store.dates import HostClock
from device.store.folder import reading
from device.store.history import rescue
from device.store.history.database import Store
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn, still
from tests.device.phone.handset import App
from tests.device.phone.test_upkeep import MOTION, VERDICTS_T, on_the_card

NEW_DAY = {"type": "new_day", "t": 0}


class PowerCutError(Exception):
    pass


@pytest.fixture
def worn(tmp_path):
    return Worn(tmp_path, MOTION)


def refuse_deleting(action, *_):
    return sqlite3.SQLITE_DENY if action == sqlite3.SQLITE_DELETE else sqlite3.SQLITE_OK


def cut_the_power_after(monkeypatch, method):
    usual = getattr(Store, method)

    def last_act(*args):
        usual(*args)
        monkeypatch.setattr(Store, method, usual)
        raise PowerCutError

    monkeypatch.setattr(Store, method, last_act)


def test_a_namesake_does_not_inherit_a_deleted_players_pitches(worn):
    app = App(worn, "A", "player Ann")
    app.say(
        f'count {{"kind": "total", "count": 9, "player": "{app.status["player_id"]}"}}', "status"
    )
    app.say("status")
    assert app.status["today"]["game_pitches"] == 9
    app.say("delete Ann", "player Ann")
    assert app.status["today"]["game_pitches"] == 0


def test_a_game_follows_a_new_name_when_the_date_is_corrected(tmp_path):
    host = HostClock("boot", lambda: 5.0, lambda: 1_750_000_000, lambda: False)
    app = App(Worn(tmp_path, still(20), host=host), "A", "game on", "name Ann")
    app.say("date 2026-06-19 16:30")
    assert app.status["in_game"]


def test_a_lesson_outlasts_a_new_name(worn):
    assert App(worn, "A", "teach throw", "name Ann").status["teaching"]["what"] == "throw"


def test_deleting_the_only_player_does_not_bring_them_back_from_the_settings(tmp_path):
    worn = Worn(tmp_path, still(20), '[player]\nname = "Zebedee"\nage = 11')
    status = App(worn, "A", "delete Zebedee").status
    assert (status["players"], status["age"], status["needs_setup"]) == (["Player"], None, True)


@pytest.mark.parametrize(
    ("command", "method", "name"),
    [("name Ann", "write", "Ann"), ("delete Player", "delete_profile", "")],
)
def test_a_power_cut_leaves_a_reader_with_its_own_player(
    worn, tmp_path, monkeypatch, command, method, name
):
    owner, _ = App(worn, "A"), App(worn, "B")
    owner.say("allow B read Player")
    cut_the_power_after(monkeypatch, method)
    with pytest.raises(PowerCutError):
        owner.say(command)
    again = Worn(tmp_path, still(20))
    assert App(again, "B").status["player"] == name
    assert again.daemon.practice.player.name == (name or "Player")


def test_what_is_still_to_be_deleted_is_not_read_or_summed_up(worn, tmp_path, monkeypatch):
    app = App(worn, "A", "name Zebedee").listen(VERDICTS_T[1])
    app.say("player Ann")
    monkeypatch.setattr(deletion, "SLICE_EVENTS", 0)  # it never gets any further
    app.say("delete Zebedee")
    with worn.journal.read(lambda store: store.db) as db:
        db.execute("DELETE FROM events WHERE type = 'summary'")  # as the first slice may
    again = Worn(tmp_path, still(20))  # after a power cut
    app = App(again, "A", "since 0", "history")
    assert b"zebedee" not in app.received.lower()
    assert again.of_type("summary") == []
    app.say("player Zebedee")
    assert app.status["today"]["throws"] == 0
    assert app.ask("progress", "progress")["weeks"] == app.ask("days", "days")["days"] == []


def test_a_deletion_does_not_wait_for_a_reading_and_is_overwritten_after_it(worn, tmp_path):
    app = App(worn, "A", "name Zebedee").listen(VERDICTS_T[0])
    with reading(tmp_path) as store:
        store.db.execute("BEGIN")  # as another phone's export does
        store.players()
        began_s = time.monotonic()
        app.connection.feed(b"delete Zebedee\n")
        worn.step()
        assert time.monotonic() - began_s < 1.9  # SQLite would wait for 2 s
    app.say()
    assert b"zebedee" not in on_the_card(tmp_path).lower()


def test_an_export_that_a_deletion_overtakes_is_refused_and_not_sent_empty(worn):
    app = App(worn, "A", "name Bob").listen(VERDICTS_T[0])
    assert "has been deleted" in app.ask("export\ndelete Bob", "file").get("text", "")


def test_an_export_under_way_is_whole_though_the_player_is_deleted(worn, tmp_path, monkeypatch):
    def delete_first(*args):
        other = Store(tmp_path / "history.db")
        other.delete_events(worn.daemon.practice.player.key, other.last_seq())
        other.close()
        return []

    app = App(worn).listen(VERDICTS_T[0])
    monkeypatch.setattr(player_export, "files_of", delete_first)
    with zipfile.ZipFile(io.BytesIO(app.fetch("export")[1])) as archive:
        assert b'"throw"' in archive.read("events.jsonl")


def test_a_card_that_cannot_be_read_ends_the_file_and_not_the_daemon(worn, monkeypatch):
    class Unreadable(io.BytesIO):
        def read(self, size):
            raise OSError(errno.EIO, "Input/output error")

    monkeypatch.setattr(transfer.card, "outgoing_file", lambda _: Unreadable())
    error = App(worn).ask("export")
    assert (error["command"], "Input/output error" in error["text"]) == ("export", True)


def test_a_card_that_takes_nothing_refuses_a_deletion_and_the_lesson_goes_on(worn):
    app = App(worn, "A", "name Ann", "teach throw")
    worn.journal.read(lambda store: store.db.set_authorizer(refuse_deleting))
    assert "could not be" in app.ask("delete Ann")["text"]
    app.say("status")
    assert (app.status["players"], app.status["teaching"]["what"]) == (["Ann"], "throw")


def test_a_reader_stays_one_when_a_damaged_history_is_set_aside(worn, monkeypatch):
    owner, parent = App(worn, "A"), App(worn, "B")
    owner.say("allow B read Player")
    errors = [sqlite3.DatabaseError("database disk image is malformed")]
    monkeypatch.setattr(rescue, "is_damage", lambda error: True)
    with worn.journal.read(lambda store: store.db) as db:
        db.execute("DELETE FROM state WHERE key LIKE '%phone%'")  # the damaged page

    def damaged(store):
        if errors:
            raise errors.pop()

    worn.journal.read(damaged)
    assert worn.journal.set_aside
    owner.say("status")
    parent.say("status")
    assert (owner.status["role"], parent.status["role"]) == ("owner", "reader")


def test_a_reader_is_not_told_the_wearers_own_problems(worn):
    owner, parent = App(worn, "A", "name Ann", "player Zed"), App(worn, "B")
    owner.say("allow B read Ann")
    worn.daemon.practice.use_reference("references/gone.toml")
    worn.wait(1)
    owner.say()
    assert [problem["title"] for problem in owner.status["problems"]] == ["Own reference is lost"]
    parent.say("status")
    assert parent.status["problems"] == []


def test_a_reading_terminal_sees_the_throws_of_a_turn_that_is_over(tmp_path):
    worn = Worn(tmp_path, Practice(3).rest(10).throw().rest(20).record())
    owner, parent = App(worn, "A", "name Ann", "player Zed"), App(worn, "B", "text")
    owner.say("allow B read Ann")
    assert "0 throws today" in parent.say("status")[0]
    owner.say("player Ann")
    parent.listen(20)
    owner.say("player Zed")
    parent.say()
    assert "1 throw today" in parent.say("status")[0]


def test_a_readers_news_does_not_wait_behind_the_teams(worn):
    owner, parent = App(worn, "A", "name Ann", "player Zed"), App(worn, "B")
    owner.say("allow B read Ann")
    worn.journal.save = lambda: None  # one write for them all
    numbers = []
    for name in (["Zed"] * 999 + ["Ann"]) * 4:
        if (event := worn.journal.add(worn.journal.named(name), NEW_DAY))["player"] == "Ann":
            numbers.append(event["seq"])
    del worn.journal.save
    worn.journal.save()
    parent.say("since 0")
    assert parent.listen(worn.clock.now() + 1).numbers == numbers
    assert parent.ask("history 1", "past")["event"]["seq"] == numbers[-1]
