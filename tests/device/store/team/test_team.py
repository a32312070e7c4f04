"""Typed counts, corrections and the rules."""

import json
import random
from datetime import date, timedelta

import pytest

from device import commands
from device.settings import parse_settings
from device.store.players import Player
from device.store.team.availability import availability
from tests.device.phone.handset import App
from tests.device.store.workload.test_workload import Season

RULES = parse_settings("").rules
JUNE = date(2026, 6, 1)


def typed(day, count, number=0):
    when = (JUNE + timedelta(day)).isoformat()
    return {"id": f"{day}-{number}", "kind": "total", "day": when, "count": count, "at": number}


def may_pitch_by_the_book(pitches, day):
    """Pitch Smart for a 12-year-old, written out apart from the product's own."""
    rest = {d: sum(n >= least for least in (21, 36, 51, 66)) for d, n in pitches.items()}
    is_resting = any(d < day <= d + due for d, due in rest.items())
    return not (is_resting or day in pitches or {day - 1, day - 2} <= pitches.keys())


@pytest.mark.parametrize("seed", range(20))
def test_the_rules_agree_with_the_book_in_any_order(seed):
    rng = random.Random(seed)
    pitches = {day: rng.choice([1, 20, 21, 35, 36, 65, 66, 85]) for day in rng.sample(range(25), 9)}
    records = [typed(day, count) for day, count in pitches.items()]
    for day in range(30):
        rng.shuffle(records)
        row = availability(Player("", age=12), records, RULES, JUNE + timedelta(day), 1e9)
        so_far = {d: n for d, n in pitches.items() if d <= day}
        free = next(d for d in range(day, 99) if may_pitch_by_the_book(so_far, d))
        assert row["next_date"] == (JUNE + timedelta(free)).isoformat()
        assert (row["may_pitch"], row["pitches_left"]) == (
            (True, 85) if free == day else (False, 0)
        )


def test_a_league_can_replace_the_rules():
    rules = parse_settings("workload = {most_games_a_day = 2, most_days_running = 0}").rules
    records = [typed(day, 10) for day in range(3)]
    row = availability(Player("", age=12), records, rules, JUNE + timedelta(2), 1e9)
    assert (row["may_pitch"], row["pitches_left"]) == (True, 75)


def test_a_player_with_no_age_gets_the_longest_rest():
    row = availability(Player(""), [typed(0, 70)], RULES, JUNE + timedelta(1), 1e9)
    assert (row["may_pitch"], row["next_date"]) == (False, "2026-06-06")


def test_the_commands(tmp_path, armcoach):
    def run(*words):
        result = armcoach(*words, "--data-dir", tmp_path)
        assert result.status == 0, result.err
        return result.out

    def sam():
        return json.loads(run("team", "--on", "2026-06-02", "--json"))

    run("pitches", "add", "D\u2019Ace", "40", "--date", "2026-06-01", "--age", "12")
    run("pitches", "add", "d'ace", "26", "--date", "2026-06-01")
    assert (sam()["may_pitch"], sam()["pitches_left"], sam()["next_date"]) == (
        False,
        0,
        "2026-06-06",
    )
    last_id = run("pitches", "list", "d'ace", "--date", "2026-06-01").splitlines()[-1].split()[0]
    run("pitches", "undo", "d'ace", last_id, "--date", "2026-06-01")
    assert sam()["next_date"] == "2026-06-04"
    assert "40 game pitches on Monday 1 June." in run("team", "--on", "2026-06-02", "--week")


class Scorer:
    """A phone at a game in which the device has sensed 30 pitches."""

    def __init__(self, folder):
        self.season = Season(folder).on(0, game=True).throw(30)
        self.app = App(self.season.worn)

    def enter(self, kind, **more):
        entry = {"kind": kind, "player": self.app.status["player_ids"][0], **more}
        return self.app.ask(f"count {json.dumps(entry)}", "count")

    def row(self, at=0):
        return self.app.ask("team", "team")["players"][at]


@pytest.mark.parametrize(
    ("entries", "pitches", "throws"),
    [
        ([("total", 32)], 32, 32),
        ([("total", 32), ("total", 31)], 31, 31),
        ([("pitch", 1)] * 3, 30, 30),
        ([("missed", 2)], 32, 32),
        ([("warm_up", 8)], 22, 30),
        ([("total", 23), ("warm_up", 8)], 23, 31),
    ],
)
def test_typed_and_sensed_pitches_are_never_added_twice(tmp_path, entries, pitches, throws):
    scorer = Scorer(tmp_path)
    for kind, count in entries:
        scorer.enter(kind, count=count, game=1)
    assert (scorer.row()["pitches_today"], scorer.row()["throws_today"]) == (pitches, throws)
    assert scorer.app.status["today"]["toward_limit"] == pitches


def test_throws_move_to_who_made_them_once_and_can_move_back(tmp_path):
    scorer = Scorer(tmp_path)
    scorer.app.say("player Relief")
    for _ in range(2):  # as when the reply was lost
        scorer.enter("moved", id="m", count=12, other=scorer.app.status["player_id"])
    assert [scorer.row(at)["pitches_today"] for at in (0, 1)] == [18, 12]
    assert (
        "18 to move"
        in scorer.enter("moved", count=19, other=scorer.app.status["player_id"])["text"]
    )
    scorer.enter("undo", of="m")
    assert [scorer.row(at)["pitches_today"] for at in (0, 1)] == [30, 0]
    (entry,) = scorer.app.ask("games 2026-06-19 Player", "games")["entries"]
    assert (entry["text"], entry["by"], entry["undone"]) == (
        "12 throws moved to Relief",
        "Phone A",
        True,
    )


@pytest.mark.parametrize(("before", "more", "rest_days"), [(4, 4, 1), (5, 1, 2), (4, 20, 3)])
def test_rest_goes_by_the_first_pitch_to_the_last_batter(tmp_path, before, more, rest_days):
    scorer = Scorer(tmp_path)
    scorer.season.throw(before)
    scorer.enter("batter")
    assert scorer.season.throw(more).worn.daemon.workload.standing["rest_days"] == rest_days


def test_a_pitcher_is_free_until_the_game_is_over(tmp_path):
    scorer = Scorer(tmp_path)
    assert (scorer.row()["may_pitch"], scorer.row()["pitches_left"]) == (True, 55)
    scorer.season.worn.daemon.obey(commands.SetGame(False))
    assert (scorer.row()["may_pitch"], scorer.row()["next_date"]) == (False, "2026-06-21")


def test_a_reader_gets_one_players_counts_and_changes_none(tmp_path):
    scorer = Scorer(tmp_path)
    parent = App(scorer.season.worn, "B")
    scorer.app.say("player Other", "allow B read Other")
    assert [row["player"] for row in parent.ask("team", "team")["players"]] == ["Other"]
    assert parent.ask("records", "records")["records"] == []
    for line in ("count {}", "put {}", "backup", "upload 0 AA=="):
        assert "may only read" in parent.ask(line)["text"]
