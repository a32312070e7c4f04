import os
import shutil
import sqlite3
from contextlib import closing
from datetime import datetime
from pathlib import Path

import pytest

from device.store.dates import HostClock
from device.store.journal import Journal
from device.store.players import Player
from models import InputError

PLAYER = Player("Robert'); DROP TABLE events;--")
SAVED_UNIX_S = 1_700_000_000  # 2023-11-14: what an offline Pi boots into
JUNE_UNIX_S = 1_781_870_400  # 2026-06-19 12:00 UTC


class Pi:
    def __init__(self, folder, boot_id="a", online=False):
        self.uptime_s, self.boot_unix_s, self.online = 30.0, SAVED_UNIX_S, online
        host = HostClock(
            boot_id,
            lambda: self.uptime_s,
            lambda: self.boot_unix_s + self.uptime_s,
            lambda: self.online,
        )
        self.journal = Journal(folder, host)
        self.journal.keep(PLAYER)

    def add(self, count=1):
        for _ in range(count):
            self.uptime_s += 60
            self.journal.add(PLAYER, {"type": "throw", "t": self.uptime_s, "filler": "x" * 500})
        return self

    def events(self):
        return self.journal.after(0, 10_000)


def test_a_phone_dates_this_boot_but_cannot_date_the_one_before(tmp_path):
    Pi(tmp_path, "a").add().journal.close()
    pi = Pi(tmp_path, "b").add(2)
    assert [event["time"] for event in pi.events()] == sorted(e["time"] for e in pi.events())
    pi.journal.tell_time(JUNE_UNIX_S, -4 * 3600)
    old, *new = pi.add().events()
    assert (old["time"][:7], old["date_known"], old["player"]) == ("2023-11", False, PLAYER.name)
    assert [(event["time"], event["date_known"]) for event in new] == [
        (f"2026-06-19T{time}:00-04:00", True) for time in ("07:59", "08:00", "08:01")
    ]
    assert len(pi.journal.since_day(PLAYER, ["throw"], "2026-06-19")) == 3


def test_the_date_outlasts_a_restart_and_a_reboot_never_goes_back_before_it(tmp_path):
    pi = Pi(tmp_path)
    pi.journal.tell_time(JUNE_UNIX_S, 3600)
    pi.add().journal.close()
    Pi(tmp_path).add(2).journal.close()
    *_, restarted, rebooted = Pi(tmp_path, "b").add().events()
    assert (restarted["time"], restarted["date_known"]) == ("2026-06-19T13:02:00+01:00", True)
    assert (rebooted["time"], rebooted["date_known"]) == ("2026-06-19T13:03:30+01:00", False)


def test_a_network_that_sets_the_clock_dates_this_boot(tmp_path):
    pi = Pi(tmp_path).add()
    pi.boot_unix_s, pi.online = JUNE_UNIX_S, True
    pi.journal.save()
    assert [(e["time"][:7], e["date_known"]) for e in pi.events()] == [("2026-06", True)]


def test_a_phones_zone_outlasts_a_reboot_of_a_pi_whose_clock_is_set(tmp_path):
    pi = Pi(tmp_path)
    pi.journal.tell_time(JUNE_UNIX_S, -16_200)
    pi.journal.close()
    pi = Pi(tmp_path, "b", online=True)
    assert pi.add().events()[0]["time"].endswith("-04:30")


def test_a_new_zone_leaves_other_boots_and_earlier_days_as_they_were(tmp_path):
    Pi(tmp_path, online=True).add().journal.close()
    pi = Pi(tmp_path, "b", online=True).add()
    pi.uptime_s += 2 * 86_400
    before = pi.add().events()
    pi.journal.tell_time(pi.boot_unix_s + pi.uptime_s, -16_200)
    *earlier, last = pi.events()
    assert earlier == before[:2]
    assert last["time"].endswith("-04:30")
    assert datetime.fromisoformat(last["time"]) == datetime.fromisoformat(before[2]["time"])


def test_a_power_cut_in_mid_write_keeps_all_before_it(tmp_path):
    (tmp_path / "live").mkdir()
    pi = Pi(tmp_path / "live").add(5)
    shown, size = pi.events(), (tmp_path / "live/history.db-wal").stat().st_size
    pi.add()
    for written in (1, 2000, 5000):
        card = shutil.copytree(tmp_path / "live", tmp_path / f"cut{written}")
        with (card / "history.db-wal").open("r+b") as log:
            log.truncate(size + written)
        after = Pi(card, "b")
        assert (after.events(), after.journal.set_aside) == (shown, None)


def test_commits_wait_for_the_card(tmp_path):
    db = Pi(tmp_path).journal._store.db
    assert [db.execute(f"PRAGMA {p}").fetchone()[0] for p in ("journal_mode", "synchronous")] == [
        "wal",
        2,
    ]


@pytest.mark.parametrize("damage", ["page", "cut"])
def test_a_damaged_file_is_kept_as_found_and_its_sound_rows_are_rescued(tmp_path, damage):
    pi = Pi(tmp_path).add(200)
    before, history_id = pi.events(), pi.journal.state["id"]
    pi.journal.close()
    data = bytearray((tmp_path / "history.db").read_bytes())
    if damage == "page":
        data[20 * 4096 : 21 * 4096] = b"\x55" * 4096
    else:
        del data[-3 * 4096 :]
    (tmp_path / "history.db").write_bytes(data)
    (tmp_path / "history.damaged-1.db").write_text("an older one")
    pi = Pi(tmp_path, "b")
    rescued = pi.events()
    assert 175 <= len(rescued) < 200
    assert all(event in before for event in rescued)
    assert pi.journal.set_aside.read_bytes() == data
    assert (tmp_path / "history.damaged-1.db").read_text() == "an older one"
    assert pi.journal.state["id"] != history_id


def test_events_from_while_the_file_could_not_be_opened_follow_those_in_it(tmp_path):
    Pi(tmp_path).add(3).journal.close()
    (tmp_path / "history.db").rename(tmp_path / "away")
    (tmp_path / "history.db").mkdir()
    pi = Pi(tmp_path, "b").add(2)
    assert pi.journal.failure
    (tmp_path / "history.db").rmdir()
    (tmp_path / "away").rename(tmp_path / "history.db")
    assert [event["seq"] for event in pi.add().events()] == [1, 2, 3, 4, 5, 6]


def test_a_newer_history_is_refused_untouched(tmp_path, armcoach):
    with closing(sqlite3.connect(tmp_path / "history.db")) as db:
        db.execute("PRAGMA user_version = 99")
    before = (tmp_path / "history.db").read_bytes()
    with pytest.raises(InputError, match="format 99 is newer"):
        Pi(tmp_path)
    assert armcoach("history", "--data-dir", tmp_path).status == 2
    assert (tmp_path / "history.db").read_bytes() == before


@pytest.mark.parametrize(("old", "new"), [(b'"name"', b'"oame"'), (b'"t":90.0', b'"u":90.0')])
def test_one_garbled_byte_in_a_cell_is_damage(tmp_path, old, new):
    Pi(tmp_path).add(3).journal.close()
    path = tmp_path / "history.db"
    path.write_bytes(path.read_bytes().replace(old, new))
    pi = Pi(tmp_path, "b")
    assert pi.journal.set_aside
    assert len(pi.events()) >= 2


@pytest.mark.parametrize("step", ["device.store.history.rescue._salvage", "os.rename"])
def test_a_rescue_that_is_cut_off_is_finished_at_the_next_start(tmp_path, monkeypatch, step):
    Pi(tmp_path).add(3).journal.close()
    path = tmp_path / "history.db"
    path.write_bytes(path.read_bytes().replace(b'"t":90.0', b'"u":90.0'))

    def fail(source, target, real=os.rename):
        if Path(source).name != "sound":
            raise OSError("No space left on device")
        real(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(step, fail)
        assert Pi(tmp_path, "b").journal.failure
    assert [event["t"] for event in Pi(tmp_path, "c").events()] == [150.0, 210.0]


def test_a_new_day_can_be_started_while_the_date_is_unknown(tmp_path):
    pi = Pi(tmp_path).add(2)
    pi.journal.start_new_day()
    pi.add().journal.close()
    journal = Pi(tmp_path, "b").journal
    assert len(journal.since_day(PLAYER, ["throw"], journal.today())) == 1


@pytest.mark.parametrize(("minutes_later", "moves"), [(1, True), (11, False)])
def test_a_mistyped_date_can_be_typed_again_at_once(tmp_path, minutes_later, moves):
    pi = Pi(tmp_path).add(3)
    pi.journal.tell_time(JUNE_UNIX_S + 30 * 86400, 0)
    pi.add(minutes_later).journal.tell_time(JUNE_UNIX_S, 0)
    assert {event["time"][:10] for event in pi.events()} == {
        "2026-06-19" if moves else "2026-07-19"
    }
