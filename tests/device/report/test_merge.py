"""Exports and backups merge in any order, any number of times, and through cuts."""

import base64
import json
import random
import shutil
import zipfile
from collections import Counter
from contextlib import closing
from itertools import islice
from pathlib import Path

import pytest

from device.report import merge
from device.report.export_reader import open_exports
from device.store.dates import HostClock
from device.store.journal import Journal
from tests.device.daemon.worn import Worn, still
from tests.device.phone.handset import App
from tests.device.store.workload.test_workload import Season

RELEASED = Path(__file__).parents[2] / "released"


class Device:
    def __init__(self, armcoach, folder):
        self.armcoach, self.folder = armcoach, folder

    def run(self, *words, status=0):
        result = self.armcoach(*words, "--data-dir", self.folder)
        assert result.status == status, result.err
        return result.out + result.err

    def add(self, name, count, day, age=12):
        self.run("pitches", "add", name, count, "--date", f"2026-06-{day:02}", "--age", age)
        return self

    def export(self, name):
        self.run("player", name, "--export", path := self.folder.with_suffix(".zip"))
        return path

    def team(self, day):
        lines = self.run("team", "--on", f"2026-06-{day:02}", "--json").splitlines()
        keys = "pitches_today", "throws_today", "next_date", "age"
        return [[json.loads(line)[key] for key in keys] for line in lines]

    @property
    def events(self):
        events = map(json.loads, self.run("history", "--json").splitlines())
        return Counter(json.dumps(e | {"seq": 0, "player": 0, "player_id": 0}) for e in events)


@pytest.fixture
def device(armcoach, tmp_path):
    return lambda name: Device(armcoach, tmp_path / name)


@pytest.mark.parametrize("seed", range(4))
def test_three_devices_agree_after_merges_in_any_order_with_cuts(device, seed, monkeypatch):
    monkeypatch.setattr(merge, "SLICE", 7)
    rng, devices, pitches = random.Random(seed), [device(name) for name in "abc"], Counter()
    for each, name in zip(devices, ("D'Ace", "d\u2019ace", "D'ACE"), strict=True):
        day, sensed, typed = devices.index(each), rng.randint(1, 40), rng.randint(1, 40)
        season = Season(each.folder, f'player = {{age = 12, name = "{name}"}}')
        season.on(day, game=True).throw(sensed, swing_dps=900 + day).worn.close()
        each.add(name, typed, other_day := rng.randint(1, 5))
        pitches.update({19 + day: sensed, other_day: typed})
    events = sum((each.events for each in devices), Counter())
    for source, target in (rng.sample(devices, 2) for _ in range(4)):
        wrong_clock = HostClock("cut", unix_s=lambda: rng.uniform(1e9, 3e9))
        with (
            source.export("d'ace").open("rb") as file,
            closing(Journal(target.folder, wrong_clock)) as journal,
        ):
            exports = open_exports(file)[0]
            steps = merge.merge(
                journal, target.folder, *exports, *merge.plan(journal, exports, max, set())
            )
            list(islice(steps, rng.randint(1, 6)))
    for target in devices:
        target.run("merge", *(each.export("d'ace") for each in rng.sample(devices * 2, 6)))
    for each in devices:
        assert {day: each.team(day)[0][0] for day in pitches} == pitches
        assert (each.events, each.team(22)) == (events, devices[0].team(22))


def test_two_children_of_one_name_stay_two(device):
    here, export = (
        device("a").add("Sam", 70, 1, age=9),
        device("b").add("Sam", 5, 1, 14).export("Sam"),
    )
    assert "aged 9, not 14" in here.run("merge", export, status=2)
    assert "Sam (2): 0 new events and 1 new count" in here.run("merge", export, "--apart", "sam")
    assert "nothing new" in here.run("merge", export)
    assert [row[0] for row in here.team(1)] == [70, 5]


def test_a_deleted_player_comes_back_only_if_asked_for(device):
    here, export = device("a").add("Sam", 9, 1), device("b").add("Sam", 5, 2).export("Sam")
    here.run("merge", export)
    here.run("player", "Sam", "--delete", "--yes")
    assert "was deleted" in here.run("merge", export)
    assert here.team(2) == []
    here.run("merge", export, "--deleted-too")
    assert (here.team(1)[0][0], here.team(2)[0][0]) == (0, 5)


@pytest.mark.parametrize("release", ["1", "2"])
def test_an_earlier_releases_export_is_the_same_player_as_its_history(device, release):
    old, fresh = device("old"), device("fresh")
    old.folder.mkdir()
    shutil.copy(RELEASED / release / "history.db", old.folder)
    events = old.events
    for each in (old, fresh):
        each.run("merge", *(RELEASED / release).glob("*.zip"))
    assert fresh.events == old.events == events
    assert "nothing new" in fresh.run("merge", old.export(old.run("player").split(":")[0]))


@pytest.mark.parametrize(
    ("member", "old", "new", "cause"),
    [
        ("player.json", b'"format": 2', b'"format": 9', "newer"),
        ("player.json", b'"right"', b"7", "arm is missing or wrong"),
        ("records.jsonl", b'"count":5', b'"count":-5', "below 0"),
        ("records.jsonl", b"2026-06-02", b"2026-06-32", "day is missing or wrong"),
        ("events.jsonl", b"", b'{"type": "throw"}', "events.jsonl, line 1 is damaged"),
    ],
)
def test_a_damaged_file_is_refused_and_nothing_is_merged(device, tmp_path, member, old, new, cause):
    here, sound = device("a").add("Ana", 9, 1), device("b").add("Sam", 5, 2).export("Sam")
    with zipfile.ZipFile(sound) as source, zipfile.ZipFile(tmp_path / "bad.zip", "w") as bad:
        for name in source.namelist():
            data = source.read(name)
            bad.writestr(name, data.replace(old, new) if name == member else data)
    assert cause in here.run("merge", sound, tmp_path / "bad.zip", status=2)
    assert len(here.team(1)) == 1


def test_a_backup_by_phone_survives_a_dead_card(tmp_path):
    season = (
        Season(tmp_path / "old", 'player = {age = 12, name = "Sam"}').on(0, game=True).throw(40)
    )
    owner = App(season.worn)
    App(season.worn, "B")
    owner.say("weight 41", "allow B read Sam", "player Ana")
    data = owner.fetch("backup")[1]
    owner = App(Worn(tmp_path / "new", still(600)))
    for at in range(0, len(data), 400):
        owner.say(f"upload {at} {base64.b64encode(data[at : at + 400]).decode()}")
    assert len(owner.ask("merge", "merge")["lines"]) == 2
    rows = owner.ask("team", "team")["players"]
    assert [(row["player"], row["pitches_today"]) for row in rows] == [("Sam", 40), ("Ana", 0)]
    assert (owner.status["player"], owner.status["weight_kg"]) == ("Sam", 41)
    assert App(owner.worn, "B").status["role"] == "reader"
    assert not [message for message in owner.objects if message["type"] == "action"]


def test_children_who_are_said_to_be_two_stay_two_however_alike(device):
    here = device("here").add("Max", 70, 1, age=11)
    here.run("merge", device("there").add("Max", 60, 1).export("Max"), "--apart", "max")
    assert [row[0] for row in here.team(1)] == [70, 60]


@pytest.mark.parametrize("order", [1, -1])
def test_an_older_backup_beside_a_newer_brings_no_deleted_player_back(device, tmp_path, order):
    dead, backups = device("dead").add("Sam", 70, 1).add("Ana", 9, 1), []
    for name in ("old", "new"):
        dead.run("player", "--backup", path := tmp_path / f"{name}.zip")
        dead.run("player", "Sam", "--delete", "--yes", status=2 * (name == "new"))
        backups.append(path)
    device("fresh").run("merge", *backups[::order])
    assert [row[0] for row in device("fresh").team(1)] == [9]
