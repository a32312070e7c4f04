"""Each change to the store is killed at each of its writes, and is then whole or not begun.

A kill leaves the folder as it stands, so a copy taken at each write stands for a kill there.
SQLite itself keeps a single statement whole; tests/soak kills the real process.
"""

import json
import os
import shutil
import sqlite3
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path

import pytest

from device.store import deletion
from device.store.folder import changing
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn, still
from tests.device.phone.handset import App
from tests.device.phone.test_upkeep import MOTION, RECORDS, VERDICTS_T, on_the_card
from tests.device.report.test_merge import RELEASED

FILE_WRITES = "link", "rename", "replace", "unlink", "rmdir", "mkdir", "fsync"


class Kills:
    def __init__(self, folder, monkeypatch):
        self.folder, self._copies, self._is_on = folder, {}, False
        connect = sqlite3.connect

        def traced(*args, **options):
            db = connect(*args, **options)
            db.set_trace_callback(lambda sql: sql.startswith(("INSERT", "SELECT")) or self._copy())
            return db

        monkeypatch.setattr(sqlite3, "connect", traced)
        for name in FILE_WRITES:
            monkeypatch.setattr(os, name, self._copying(getattr(os, name)))

    def _copying(self, write):
        def copied(*args, **options):
            self._copy()
            return write(*args, **options)

        return copied

    def _copy(self):
        if self._is_on:
            paths = (p for p in self.folder.rglob("*") if p.is_file() and p.suffix != ".db-shm")
            self._copies[frozenset((p.relative_to(self.folder), p.read_bytes()) for p in paths)] = 1

    @contextmanager
    def during(self):
        self._is_on = True
        self._copy()
        yield
        self._copy()
        self._is_on = False

    def folders(self):
        """In order: the first is from before the change, and the last from after it."""
        for number, files in enumerate(self._copies):
            folder = self.folder.with_name(f"kill-{number}")
            folder.mkdir()
            for name, data in files:
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(data)
            yield folder


@pytest.fixture
def kills(tmp_path, monkeypatch):
    return Kills(tmp_path / "device", monkeypatch)


def held(folder):
    """Each player's profile, throws and counts, as the next start finds them."""
    with changing(folder) as journal:
        return {
            player.name: (
                {key: value for key, value in asdict(player).items() if key != "id"},
                [e["t"] for e in journal.since_day(player, ["throw", "action", "set"], "1970")],
                sorted(r.get("count", 0) for r in journal.records(player, "1970", "2200")),
            )
            for player in journal.players.values()
        }


def two_players(folder):
    app = App(Worn(folder, MOTION, RECORDS), "A", "name Ann").listen(VERDICTS_T[0])
    app.say("player Zebedee")
    app.listen(VERDICTS_T[1]).worn.close()
    return App(Worn(folder, still(60)))


@pytest.mark.parametrize(
    "command",
    [
        'profile {"name": "Zeb", "age": 12, "arm": "left", "weight": "40"}',
        'profile new {"name": "Cy", "age": 9}',
        'count {"kind": "total", "count": 40, "player": "PLAYER_ID"}',
        "plan set abduction 3 10",
        "limit release_elevation 50",
        "delete Zebedee",
    ],
)
def test_a_phones_change_is_whole_or_not_begun(kills, command):
    app = two_players(kills.folder)
    with kills.during():
        app.say(command.replace("PLAYER_ID", app.status["player_id"]))
        app.worn.wait(2)
    before, *between, after = map(held, kills.folders())
    assert before != after
    assert [each for each in between if each not in (before, after)] == []


def test_a_typed_game_adds_its_player_with_it_or_not_at_all(kills, armcoach):
    kills.folder.mkdir()
    words = "pitches", "add", "Sam", 40, "--date", "2026-06-01", "--age", 12
    with kills.during():
        assert armcoach(*words, "--data-dir", kills.folder).status == 0
    counts = [[each[2] for each in held(folder).values()] for folder in kills.folders()]
    assert {str(each) for each in counts} == {"[]", "[[40]]"}


def test_a_deletion_leaves_all_of_a_player_or_no_byte(kills, monkeypatch):
    monkeypatch.setattr(deletion, "SLICE_EVENTS", 2)
    app = two_players(kills.folder)
    with kills.during():
        app.say("delete Zebedee")
        app.worn.wait(10)
    outcomes = {
        (
            "Zebedee" in held(folder),
            b"Zebedee" in on_the_card(folder),
            len(list(folder.glob("recordings/*.csv.gz"))),
        )
        for folder in kills.folders()
    }
    assert outcomes == {(True, True, 2), (False, False, 1)}


def test_a_lesson_is_learned_or_not_and_leaves_nothing_that_a_deletion_misses(kills):
    motion = Practice(2).rest(4).raises(9).rest(25).record(50)
    app = App(Worn(kills.folder, motion), "A", "name Ann", "mode rehab", "teach exercise Wings")
    with kills.during():
        app.listen(motion.t[-1] - 1)
    taught = set()
    for folder in kills.folders():
        profile = held(folder)["Ann"][0]
        taught.add((*profile["taught_exercises"], *profile["taught_models"]))
        assert all((folder / file).exists() for file in profile["taught_models"].values())
        with changing(folder) as journal:
            deletion.Deletion(journal, folder).begin(journal.named("Ann"), {})
        assert list(folder.glob("models/*")) == []
    assert taught == {(), ("wings", "rehab")}


def test_a_forgotten_exercises_file_stays_while_the_profile_names_it(kills):
    motion = Practice(2).rest(4).raises(9).rest(30).record(50)
    app = App(Worn(kills.folder, motion), "A", "name Ann", "mode rehab", "teach exercise Wings")
    app.listen(motion.t[-1] - 5)
    with kills.during():
        app.say("teach forget exercises")
    found = {
        tuple((folder / file).exists() for file in held(folder)["Ann"][0]["taught_models"].values())
        for folder in kills.folders()
    }
    assert found == {(True,), ()}


def test_a_merge_is_completed_by_doing_it_again(kills, armcoach):
    exports = sorted((RELEASED / "2").glob("*.zip"))
    kills.folder.mkdir()
    with kills.during():
        assert armcoach("merge", *exports, "--data-dir", kills.folder).status == 0
    outcomes = []
    for folder in kills.folders():
        assert armcoach("merge", *exports, "--data-dir", folder).status == 0
        files = sorted(path.relative_to(folder) for path in folder.glob("merged/**/*"))
        outcomes.append((held(folder), files))
    assert len(outcomes) > len(exports)
    assert all(each == outcomes[-1] for each in outcomes)


@pytest.mark.parametrize("is_damaged", [False, True], ids=["upgrade", "rescue"])
@pytest.mark.parametrize("release", ["1", "2"])
def test_an_upgrade_or_a_rescue_ends_as_if_it_had_not_been_killed(
    kills, armcoach, release, is_damaged
):
    kills.folder.mkdir()
    path = Path(shutil.copy(RELEASED / release / "history.db", kills.folder))
    if is_damaged:
        path.write_bytes(path.read_bytes().replace(b'"angles"', b'"bngles"', 1))
    with kills.during(), changing(kills.folder) as journal:
        assert bool(journal.set_aside) == is_damaged
    outcomes = []
    for folder in kills.folders():
        players = held(folder)
        history = armcoach("history", "--json", "--data-dir", folder).out
        outcomes.append((players, [json.loads(line)["seq"] for line in history.splitlines()]))
    assert len(outcomes) > 2
    assert all(outcomes[-1])
    assert all(each == outcomes[-1] for each in outcomes)
