"""Typed counts and corrections, beside sensed ones and each other."""

import json
import random
from datetime import date

import pytest

from device import commands
from device.store.players import Player
from device.store.team import outings
from device.store.team.availability import availability
from tests.device.phone.handset import App
from tests.device.store.team.test_team import RULES
from tests.device.store.workload.test_game import MORNING_UNIX_S, Boot


class Field:
    """A device that Sam wears, who is 12 as Ana is, and a scorer's phone."""

    def __init__(self, folder):
        self.boot = Boot(folder, folder.name, online_after_h=0)
        self.app = App(self.boot.worn, "A", "name Sam", "player Ana", "age 12", "player Sam")

    def play(self, script):
        """`sense` is a game of its own, and `throw` goes on with the one that is on."""
        for word, _, amount in (step.partition(" ") for step in script.split(", ")):
            if word in ("sense", "throw"):
                self.boot.obey(commands.SetGame(True))
                for _ in range(int(amount)):
                    self.boot.uptime_s += 15
                    self.boot.is_pitch()
                self.boot.obey(commands.SetGame(word == "throw"))
            elif word == "wait":
                self.boot.uptime_s += 60 * int(amount)
            elif word == "date":
                unix_s = MORNING_UNIX_S + self.boot.uptime_s + 86_400 * int(amount)
                self.boot.obey(commands.SetDate(unix_s, 0))
            else:
                assert self.enter(word, int(amount or 0))["type"] == "count"
        return self

    def enter(self, kind, count, game=1):
        self.boot.uptime_s += 5
        sam, ana = self.app.status["player_ids"]
        entry = {"kind": kind, "player": sam, "count": count, "game": game, "other": ana}
        return self.app.ask(f"count {json.dumps(entry)}", "count")

    def records(self, name="Sam"):
        journal = self.boot.worn.journal
        return journal.records(journal.named(name), "1970", "2200")


def games(records):
    """Each game's pitches. They must all be of one day, and come out the same in any order."""
    (found,) = outings.by_day(records).values()
    assert outings.outing(random.Random(0).sample(records, len(records))) == found
    return [game.pitches for game in found.pitched]


@pytest.mark.parametrize(
    ("script", "pitches"),
    [
        ("pitch 40, wait 120, sense 30", [40, 30]),
        ("pitch 1, throw 30, pitch 30", [31]),
        ("total 34, missed 3", [37]),
        ("total 40, warm_up 10, missed 1", [31]),
        ("warm_up 20, total 40", [40]),
        ("sense 30, total 32, missed 2", [32]),
        ("sense 30, wait 20, sense 30, total 60", [60]),
        ("sense 30, wait 20, sense 30, total 32", [32, 30]),
        ("sense 10, wait 120, sense 30, total 40", [40, 30]),
        ("sense 30, pitch 30, wait 20, sense 30, pitch 30", [60]),
        ("total 40, wait 120, sense 30, total 41", [41, 30]),
        ("pitch 9, wait 20, throw 5, pitch 5, throw 5, pitch 5", [19]),
        ("throw 30, pitch 36, throw 25, moved 25", [36]),
        ("throw 5, total 30, throw 20", [50]),
        ("throw 5, total 30, pitch 20, throw 20", [50]),
        ("throw 5, total 30, throw 28, warm_up 8", [50]),
        ("sense 5, total 30, wait 2, sense 20", [50]),
        ("throw 5, total 30, throw 20, total 50", [50]),
        ("throw 20, date 3, throw 20, total 42, warm_up 5, date 0, total 41", [41]),
    ],
)
def test_each_pitch_is_counted_once_and_in_its_own_game(tmp_path, script, pitches):
    assert games(Field(tmp_path).play(script).records()) == pitches


@pytest.mark.parametrize(
    "script",
    ["sense 60, total 60, moved 25", "total 60, moved 25", "throw 60, date 2, moved 25, date 0"],
)
def test_moved_throws_leave_every_count_of_them(tmp_path, script):
    field = Field(tmp_path).play(script)
    assert (games(field.records()), games(field.records("Ana"))) == ([35], [25])
    assert {record["day"] for record in field.records("Ana")} == {"2026-06-19"}


@pytest.mark.parametrize(
    ("first", "second", "pitches"),
    [
        ("sense 30", "wait 30, sense 30, total 60", [60]),
        ("sense 30, wait 40, total 60", "wait 30, sense 30", [60]),
        ("sense 40", "wait 300, sense 30, warm_up 10, total 50", [40, 50]),
    ],
)
def test_an_entry_stays_with_its_game_through_a_merge(tmp_path, first, second, pitches):
    one, other = Field(tmp_path / "a").play(first), Field(tmp_path / "b").play(second)
    assert games(one.records() + other.records()) == pitches


@pytest.mark.parametrize(
    ("script", "charged"),
    [
        ("throw 10, batter, throw 2, total 24", 23),
        ("throw 30, batter, throw 2, missed 8", 39),
        ("pitch 34, batter, pitch 4, total 38", 35),
        ("throw 40, batter, throw 8, moved 8", 40),
        ("throw 40, batter, throw 8, warm_up 8", 40),
    ],
)
def test_a_correction_is_no_pitch_to_the_last_batter(tmp_path, script, charged):
    assert RULES.charged(outings.outing(Field(tmp_path).play(script).records())) == charged


def test_practice_has_no_warm_up_to_mark(tmp_path):
    assert "that is for a game" in Field(tmp_path).enter("warm_up", 10, game=0)["text"]


@pytest.mark.parametrize(("day", "in_doubt"), [(1, 60), (5, 60), (6, 0)])
def test_throws_in_doubt_are_told_for_as_long_as_they_would_call_for_rest(day, in_doubt):
    stint = {"kind": "stint", "day": "2026-06-01", "at": 0, "match": "m"}
    records = [stint | {"id": "a", "count": 10}, stint | {"id": "b", "count": 60, "doubt": True}]
    row = availability(Player("", age=12), records, RULES, date(2026, 6, day), 1e9)
    assert (row["in_doubt"], "in doubt" in row["reason"]) == (in_doubt, bool(in_doubt))


def test_a_total_on_an_old_copy_of_the_game_is_not_added_to(tmp_path):
    worn, other = Field(tmp_path / "a").play("throw 20"), Field(tmp_path / "b")
    sam = other.app.status["player_ids"][0]
    other.boot.worn.journal.merge_records(r | {"player": sam} for r in worn.records())
    worn.play("throw 25")
    totals = [r for r in other.play("wait 20, total 45").records() if r["kind"] == "total"]
    assert (len(totals), games(worn.records() + totals)) == (1, [45])
