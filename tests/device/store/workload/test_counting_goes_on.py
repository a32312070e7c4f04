"""The past does not move, and counting never stops in silence."""

from datetime import date

import pytest

from device import commands
from device.store.players import Player
from device.store.workload.days import overview
from tests.device.phone.handset import App
from tests.device.store.workload.test_game import HOUR_S, MORNING_UNIX_S, Boot
from tests.device.store.workload.test_workload import Season

DAY_S = 24 * HOUR_S


def pitch(boot, count, after_h=0.0):
    assert all([boot.is_pitch(after_h), *(boot.is_pitch() for _ in range(count - 1))])
    return boot


def days(worn, until=date(2026, 7, 30)):
    about = worn.daemon.practice.player, worn.daemon.settings.rules, until, 400
    load = worn.journal.read(lambda store: overview(store, *about))
    return {d["day"]: (d["game_pitches"], d["rest_days"]) for d in load["days"] if d["throws"]}


@pytest.fixture
def game(tmp_path):
    return Boot(tmp_path, "first", online_after_h=0).obey(commands.SetGame(True))


def test_the_game_goes_on_with_a_new_pitcher(game):
    pitch(game, 5).obey(commands.SetPlayer("Relief"))
    assert pitch(game, 68).today["game_pitches"] == 68


def test_a_game_across_midnight_is_one_on_the_day_it_began(tmp_path):
    boot = Boot(tmp_path, "only", online_after_h=14).obey(commands.SetGame(True))
    assert pitch(pitch(boot, 30), 40, after_h=1.5).today["toward_limit"] == 70
    boot.obey(commands.SetGame(False))
    assert days(boot.worn) == {"2026-06-19": (70, 4)}
    assert boot.today["rest_text"] == "Rest up to and including Tuesday 23 June"


def test_the_first_zone_that_is_told_dates_the_game_under_way(tmp_path):
    boot = pitch(Boot(tmp_path, "utc", online_after_h=15.5).obey(commands.SetGame(True)), 30)
    boot.obey(commands.SetDate(MORNING_UNIX_S + 15.5 * HOUR_S + 10, -4 * HOUR_S))
    assert days(pitch(boot, 6).worn) == {"2026-06-19": (36, 2)}


def test_a_phone_in_another_zone_moves_no_day(game):
    pitch(game.obey(commands.SetDate(MORNING_UNIX_S + 10, 0)), 40).obey(commands.SetGame(False))
    game.obey(commands.SetDate(MORNING_UNIX_S + 10, -10 * HOUR_S))
    assert days(game.worn) == {"2026-06-19": (40, 2)}
    assert {event["time"][:10] for event in game.worn.journal.after(0, 99)} == {"2026-06-19"}


@pytest.mark.parametrize("wrong_days", [-200, -1, 3])
def test_a_wrong_date_and_then_the_right_one_leave_one_game(game, wrong_days):
    pitch(game, 20).obey(commands.SetDate(MORNING_UNIX_S + wrong_days * DAY_S, 0))
    pitch(game, 20, after_h=0.5).obey(commands.SetDate(MORNING_UNIX_S + HOUR_S, 0))
    assert days(pitch(game, 20).worn) == {"2026-06-19": (60, 3)}
    assert "second_game" not in game.told


def test_an_edited_age_scores_the_game_under_way_again_but_no_earlier_one(tmp_path):
    season = Season(tmp_path).on(0, game=True).throw(25).on(3, game=True).throw(25)
    App(season.worn, "A", "age 16")
    assert days(season.worn) == {"2026-06-19": (25, 1), "2026-06-22": (25, 0)}


def test_an_age_advances_a_year_after_it_was_given(tmp_path):
    season = Season(tmp_path).on(0)
    season.worn.wait(1)
    limits = [season.on(day).worn.wait(1).daemon.workload.standing["limit"] for day in (360, 370)]
    assert limits == [85, 95]


def test_a_birthday_counts_once_its_month_is_over():
    child = Player("", born="2013-06")
    assert [child.age_at(date(2026, *day)) for day in ((6, 30), (7, 1))] == [12, 13]


def test_a_date_that_comes_late_makes_pitches_of_the_throws_in_doubt(game, tmp_path):
    pitch(game, 10).worn.close()
    second = Boot(tmp_path, "new battery")
    assert not any([second.is_pitch(), second.is_pitch(), second.is_pitch()])
    second.obey(commands.SetDate(MORNING_UNIX_S + 600, 0))
    assert days(pitch(second, 8).worn) == {"2026-06-19": (21, 1)}
    assert "second_game" not in second.told


def test_each_count_that_costs_a_rest_day_is_warned_of(game):
    pitch(game, 70)
    warnings = [e["text"] for e in game.worn.of_type("workload") if e["code"] == "near_rest"]
    assert warnings == [
        "18 pitches today. From pitch 21: 1 rest day.",
        "33 pitches today. From pitch 36: 2 rest days.",
        "48 pitches today. From pitch 51: 3 rest days.",
        "63 pitches today. From pitch 66: 4 rest days.",
    ]


def test_a_second_game_in_a_day_is_warned_of_but_a_slip_of_the_switch_is_none(game):
    for hours, told in ((0.01, []), (2, ["second_game"])):
        pitch(game, 2).obey(commands.SetGame(False))
        game.uptime_s += hours * HOUR_S
        assert pitch(game.obey(commands.SetGame(True)), 1).told == told
