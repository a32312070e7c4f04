import json
from datetime import date, timedelta

import pytest

from device.modes import count as screens
from device.settings import parse_settings
from models import InputError
from models.counting import workload
from models.synthetic.practice import Practice
from tests.device.daemon.worn import NOON_UNIX_S, Worn, still
from tests.device.modes.gallery import throw as verdict
from tests.device.phone.test_protocol import Handset

TABLE = parse_settings("").rules.table
TODAY = date(2026, 6, 19)


class Season:
    """Each day the device is switched on afresh."""

    def __init__(self, folder, settings="player.age = 12"):
        self.folder, self.settings, self.worn = folder, settings, None

    def on(self, day, game=False):
        if self.worn:
            self.worn.close()
        self.worn = Worn(self.folder, still(600), self.settings)
        self.worn.journal.tell_time(NOON_UNIX_S + 86400 * day, 0)
        if game:
            self.worn.until(1).choose("Start a game")
        return self

    def throw(self, count, kind="throw", swing_dps=1000):
        for _ in range(count):
            action = {"type": "action", "kind": kind, "sensor": "forearm", "swing_dps": swing_dps}
            self.worn.daemon.publish(action | {"t": 0.0})
        return self

    @property
    def told(self):
        codes = [event["code"] for event in self.worn.of_type("workload")]
        return [code for code in codes if code != "near_rest"]  # those have a test of their own


@pytest.mark.parametrize(
    ("age", "most", "pitches", "rest_days"),
    [
        (7, 50, 20, 0),
        (8, 50, 21, 1),
        (10, 75, 66, 4),
        (12, 85, 65, 3),
        (15, 95, 30, 0),
        (18, 105, 80, 3),
    ],
)
def test_the_table_is_pitch_smarts(age, most, pitches, rest_days):
    limit = workload.limit_for(age, TABLE)
    assert (limit.daily_pitches, limit.rest_days(pitches)) == (most, rest_days)


def test_the_table_is_editable_and_checked():
    assert workload.limit_for(30, TABLE) is None
    assert parse_settings("workload.limits = [[40, 9, 5]]").rules.table[0].daily_pitches == 9
    with pytest.raises(InputError, match=r"workload.limits has \[12, 85, 50, 20\]"):
        parse_settings("workload.limits = [[12, 85, 50, 20]]")


def test_warnings_come_near_at_and_over_the_limit_across_a_restart(tmp_path):
    season = Season(tmp_path).on(0).throw(60)
    assert season.on(0, game=True).throw(74).throw(9, "serve").told == []
    phone = Handset(season.worn.wait(20), "since 999")
    assert season.throw(1).told == ["near_limit"]
    assert (
        "75 of 85 pitches today: 4 rest days due."
        in phone.listen(season.worn.clock.now() + 3).lines
    )
    assert season.worn.shows(
        screens.warning("Near the pitch limit", season.worn.daemon.workload.standing)
    )
    assert season.on(0).throw(12).told == ["limit_reached", "over_limit", "over_limit"]
    today = season.worn.daemon.workload.standing
    assert (today["throws"], today["game_pitches"], today["serves"]) == (147, 87, 9)


def test_all_throws_can_be_held_against_the_limit(tmp_path):
    settings = "player.age = 8\nworkload.count_all_throws = true"
    assert Season(tmp_path, settings).on(0).throw(50).told == ["near_limit", "limit_reached"]


def test_rest_days_are_whole_calendar_days(tmp_path):
    season = Season(tmp_path).on(0, game=True).throw(36)
    assert season.on(1).throw(5).told == ["rest_day"]
    assert season.on(2, game=True).throw(5).told == ["rest_day_pitch"]
    assert season.on(3, game=True).throw(5).told == []
    assert season.on(4, game=True).throw(5).told == ["rest_day_pitch"]  # a third day running


def test_effort_is_against_the_players_own_recent_hard_throws(tmp_path):
    season = Season(tmp_path).on(0).throw(6, swing_dps=1200).throw(6, "serve", 3000)
    assert ["effort" in event for event in season.worn.events[:6]] == [False] * 4 + [True] * 2
    assert season.on(14).throw(1, swing_dps=600).worn.events[0]["effort"] == 0.5
    assert "effort" not in season.on(15).throw(6, swing_dps=600).worn.events[-1]
    assert season.on(60).throw(6, swing_dps=1100).worn.events[-1]["effort"] == 1.0


@pytest.mark.parametrize(
    ("last_week", "days", "words", "ratio"),
    [
        (10, 27, "not enough history", None),
        (10, 28, "steady", 1.0),
        (20, 28, "rising", 2.0),
        (0, 40, "falling", 0.0),
    ],
)
def test_the_trend(last_week, days, words, ratio):
    load = {TODAY - timedelta(back): last_week if back < 7 else 10 for back in range(days)}
    assert workload.trend(TODAY, load, min(load)) == workload.Trend(words, ratio)


def test_the_command_and_the_phone_show_the_days_and_the_trend(tmp_path, armcoach):
    season = Season(tmp_path)
    for day in (0, 7, 14, 21):
        season.on(day).throw(10)
    season.on(27, game=True).throw(22)
    assert "2026-07-16: 22 throws (22 hard), 22 of 85 pitches, rest 1 day" in Handset(
        season.worn
    ).say("load")
    load = json.loads(
        armcoach("workload", "--data-dir", tmp_path, "--until", "2026-07-17", "--json").out
    )
    assert (load["trend"], load["days"][-1]["resting"]) == ("rising", True)
    assert armcoach("workload", "--data-dir", tmp_path, "--player", "nobody").status == 2


@pytest.mark.parametrize(("late_deg", "told"), [(47, []), (38, ["arm_slot_drift"])])
def test_a_slot_that_drops_late_in_a_practice_is_noted_once(tmp_path, late_deg, told):
    season = Season(tmp_path).on(0)
    for number in range(35):
        angles = {
            "arm_slot": (50 if number < 22 else late_deg) + number % 3,
            "release_elevation": 90,
        }
        season.worn.daemon.publish(
            verdict() | {"t": 0.0, "angles": angles, "sensor": "forearm", "swing_dps": 9}
        )
    assert season.told == told


def test_counting_has_a_mode_of_its_own_and_goes_on_while_teaching(tmp_path):
    practice = Practice(3).rest(4).throw().rest(6).throw().rest(2)
    worn = Worn(tmp_path, practice.record()).until(0.5).choose("Change mode", "Count only")
    worn.until(practice.truth[0]["t"] + 2)
    assert worn.shows(screens.counts("Player", worn.daemon.workload.standing, False))
    worn.choose("Teach my throw").to_the_end()
    assert [event["count"] for event in worn.of_type("action")] == [1, 2]


def test_a_ceiling_set_from_the_phone_warns_on_the_screen(tmp_path):
    worn = Worn(tmp_path, Practice(3).rest(3).hold(1.0, 2.0, elevation=110).record())
    lines = Handset(worn, "ceiling 90").listen(6.5).lines
    assert (worn.words[1], lines[-1][3:]) == ("Arm is too high", "WARNING: Arm above 90 deg")
