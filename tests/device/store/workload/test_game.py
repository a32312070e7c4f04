"""When a game ends by itself, and what is said while none is on."""

import json
import sqlite3
from contextlib import closing

import pytest

from device import commands
from device.store.dates import HostClock
from tests.device.daemon.worn import NOON_UNIX_S, Worn, still
from tests.device.phone.test_protocol import Handset
from tests.device.store.workload.test_workload import Season

HOUR_S = 3600
MORNING_UNIX_S = NOON_UNIX_S - 3 * HOUR_S


class Boot:
    """One time switched on. Offline, its clock starts from the same morning every time."""

    def __init__(self, folder, boot_id, online_after_h=None):
        self.uptime_s = 10.0
        start_s = MORNING_UNIX_S + HOUR_S * (online_after_h or 0)
        online = online_after_h is not None
        host = HostClock(
            boot_id, lambda: self.uptime_s, lambda: start_s + self.uptime_s, lambda: online
        )
        self.worn = Worn(folder, still(60), "player.age = 12", host=host).until(0.2)

    def obey(self, command):
        self.worn.daemon.obey(command)
        return self

    def is_pitch(self, after_h=0.0):
        self.uptime_s += HOUR_S * after_h
        action = {"type": "action", "kind": "throw", "sensor": "forearm", "swing_dps": 900}
        self.worn.daemon.publish(action | {"t": 0.0})
        return self.worn.of_type("action")[-1]["game"]

    @property
    def today(self):
        return self.worn.wait(0.6).daemon.workload.standing

    @property
    def told(self):
        return [event["code"] for event in self.worn.of_type("workload")]


def leave_a_game_on(folder, online_after_h=None):
    boot = Boot(folder, "first", online_after_h).obey(commands.SetGame(True))
    assert boot.is_pitch()
    boot.worn.close()


def test_a_night_switched_off_makes_no_pitches_of_the_warm_up(tmp_path):
    leave_a_game_on(tmp_path)
    boot = Boot(tmp_path, "next morning")
    assert not boot.is_pitch()
    assert boot.told == ["game_paused"]
    assert (boot.today["in_doubt"], boot.today["toward_limit"]) == (1, 1)


def test_after_a_change_of_battery_the_menu_opens_on_resuming(tmp_path):
    leave_a_game_on(tmp_path)
    boot = Boot(tmp_path, "second")
    assert not any([boot.is_pitch(), boot.is_pitch(), boot.is_pitch()])
    assert boot.worn.wait(15).words[-1] == "Paused, 3 in doubt"  # the home screen's footer
    assert boot.worn.press("select").words[0] == "Resume the game"
    boot.worn.press("select")
    assert boot.is_pitch()
    assert (boot.today["toward_limit"], boot.today["in_doubt"]) == (5, 0)


@pytest.mark.parametrize(("hours", "goes_on"), [(0.2, True), (5, False), (24, False)])
def test_dates_from_a_phone_settle_it(tmp_path, hours, goes_on):
    first = Boot(tmp_path, "first").obey(commands.SetGame(True))
    first.obey(commands.SetDate(MORNING_UNIX_S, 0)).worn.close()
    second = Boot(tmp_path, "second").obey(commands.SetDate(MORNING_UNIX_S + HOUR_S * hours, 0))
    assert second.is_pitch() == goes_on
    assert "game_paused" not in second.told


def test_with_a_time_source_a_change_of_battery_goes_unremarked(tmp_path):
    leave_a_game_on(tmp_path, online_after_h=0)
    boot = Boot(tmp_path, "second", online_after_h=0.2)
    assert (boot.is_pitch(), boot.told) == (True, [])


def test_left_running_a_game_lasts_until_four_hours_after_its_last_pitch(tmp_path):
    boot = Boot(tmp_path, "only").obey(commands.SetGame(True))
    assert [boot.is_pitch(hours) for hours in (3, 3, 4.1, 0)] == [True, True, False, False]
    assert boot.told == ["game_ended"]


@pytest.mark.parametrize(("online_after_h", "goes_on"), [(None, False), (0.2, True)])
def test_a_game_that_an_older_release_began(tmp_path, online_after_h, goes_on):
    first = Boot(tmp_path, "first", online_after_h)
    first.is_pitch()
    first.worn.close()
    with closing(sqlite3.connect(tmp_path / "history.db")) as db:
        db.executescript(
            "UPDATE players SET profile = json_set(profile, '$.game_day', '2026-06-19');"
            "DELETE FROM state WHERE key = 'player'; DROP TABLE records; PRAGMA user_version = 1"
        )
    assert Boot(tmp_path, "second", online_after_h).is_pitch() == goes_on


@pytest.mark.parametrize(("settings", "most"), [("player.age = 12", 85), ("", 120)])
def test_a_heavy_day_with_no_game_on_is_told_once(tmp_path, settings, most):
    season = Season(tmp_path, settings).on(0).throw(most)
    assert season.told == []
    assert season.throw(1).told == ["heavy_day"]
    assert season.throw(5).told == ["heavy_day"]
    assert season.on(0).throw(5).told == []


@pytest.mark.parametrize(("usual", "most"), [(10, 50), (40, 60), (90, 100)])
def test_heavy_follows_the_players_habit_between_one_and_two_daily_limits(tmp_path, usual, most):
    season = Season(tmp_path, "player.age = 8")
    for day in range(3):
        season.on(day).throw(usual)
    assert season.on(3).throw(most).told == []
    assert season.throw(1).told == ["heavy_day"]


@pytest.mark.parametrize("counts_all", [False, True])
def test_throws_that_the_limit_watches_draw_no_second_warning(tmp_path, counts_all):
    settings = f"player.age = 8\nworkload.count_all_throws = {json.dumps(counts_all)}"
    season = Season(tmp_path, settings).on(0, game=not counts_all).throw(51)
    assert season.told == ["near_limit", "limit_reached", "over_limit"]


@pytest.mark.parametrize(
    ("settings", "line", "is_said"),
    [
        ("", "age 12", True),
        ("player.age = 12", "game on", False),
        ("workload.count_all_throws = true", "age 12", False),
    ],
)
def test_the_phone_says_when_the_limit_awaits_a_game(tmp_path, settings, line, is_said):
    reply = Handset(Worn(tmp_path, still(30), settings)).say(line)
    last_status = reply[max(n for n, text in enumerate(reply) if text.startswith("armcoach")) :]
    assert any("only during a game" in text for text in last_status) == is_said
