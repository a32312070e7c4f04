"""Pitch counts and their warnings through wrong dates, a bad card and a busy screen."""

import sqlite3
from unittest import mock

from device import commands, modes
from device.store.dates import HostClock
from device.store.history.database import Store
from device.store.journal import Journal
from tests.device.daemon.worn import NOON_UNIX_S, Worn, still
from tests.device.modes.gallery import throw as verdict
from tests.device.phone.test_protocol import Handset
from tests.device.store.workload.test_workload import Season

WEEK_S = 7 * 86400
CARD_FAULT = sqlite3.OperationalError("disk I/O error")


class Pi:
    """It boots into the day it last knew. Its player is 8, so the limit is 50."""

    def __init__(self, folder, boot_id="a", online=False):
        self.unix_s, self.online = NOON_UNIX_S, online
        host = HostClock(boot_id, lambda: 10.0, lambda: self.unix_s, lambda: self.online)
        self.worn = Worn(folder, still(60), "player.age = 8", host=host).until(0.2)
        self.daemon = self.worn.daemon

    def throw(self, count):
        for _ in range(count):
            action = {"type": "action", "kind": "throw", "sensor": "forearm", "swing_dps": 900}
            self.daemon.publish(action | {"t": 0.0})
        return self

    def pitch(self, count):
        self.daemon.obey(commands.SetGame(True))
        return self.throw(count)

    @property
    def today(self):
        self.worn.wait(0.2)
        return self.daemon.workload.standing


def test_warnings_drawn_under_a_guessed_date_come_again_when_they_are_true(tmp_path):
    Pi(tmp_path, online=True).pitch(38).worn.close()
    pi = Pi(tmp_path, "a week later").pitch(12)  # the old game's pitches still seem to be today's
    assert pi.today["toward_limit"] == 50
    pi.daemon.obey(commands.SetDate(NOON_UNIX_S + WEEK_S, 0))
    pi.worn.everything.clear()
    told = [event["code"] for event in pi.pitch(38).worn.of_type("workload")]
    assert [code for code in told if code != "near_rest"] == ["near_limit", "limit_reached"]


def test_a_game_goes_on_when_a_network_sets_the_date(tmp_path):
    pi = Pi(tmp_path).pitch(5)
    pi.unix_s, pi.online = NOON_UNIX_S + WEEK_S, True
    pi.worn.wait(6)
    assert pi.throw(5).today["toward_limit"] == 10


def test_a_history_that_opens_late_keeps_its_profile_and_its_count(tmp_path):
    before = Pi(tmp_path, online=True).throw(7)
    before.daemon.practice.update(age=10)
    before.daemon.practice.change_arm("left")
    before.worn.close()
    with mock.patch.object(Journal, "_open", side_effect=CARD_FAULT):
        pi = Pi(tmp_path, "b", online=True).throw(1)
    pi.worn.wait(6)
    assert (pi.today["throws"], pi.today["limit"], pi.daemon.practice.player.arm) == (8, 75, "left")
    pi.worn.close()
    assert Pi(tmp_path, "c").daemon.practice.player.age == 10


def test_a_new_day_starts_from_nothing_though_the_card_is_full(tmp_path):
    pi = Pi(tmp_path)
    with mock.patch.object(Store, "write", side_effect=CARD_FAULT):
        pi.pitch(40).daemon.obey(commands.StartNewDay())
        assert (pi.today["throws"], pi.daemon.workload.in_game) == (0, False)
    pi.worn.wait(6)
    assert (pi.today["throws"], pi.today["resting"]) == (0, True)


def test_a_warning_that_a_throw_swept_away_unseen_comes_back_once(tmp_path):
    pi = Pi(tmp_path, online=True).pitch(50)
    pi.daemon.ui.show(modes.notice(verdict() | {"count": 50}, pi.daemon.state()))
    titles = [pi.worn.wait(1).words[0] for _ in range(30)]
    assert isinstance(titles[0], dict)
    assert 6 <= titles.count("Pitch limit reached") <= 9


def test_a_rest_day_is_told_before_the_first_pitch(tmp_path):
    season = Season(tmp_path).on(0, game=True).throw(70).on(1, game=True)
    assert season.worn.words[0] == "resting"
    assert "Today is a rest day. Rest up to and including Tuesday 23 June." in Handset(
        season.worn
    ).say("status")
