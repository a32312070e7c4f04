import sqlite3
from contextlib import closing
from datetime import UTC, date, datetime, timedelta
from statistics import median

import pytest

from device.report.progress import progress
from device.settings import parse_settings
from device.store.dates import HostClock, Stamp
from device.store.deletion import Deletion
from device.store.history import digest_table, upgrade
from device.store.history.database import Store
from device.store.journal import Journal
from device.store.players import Player
from device.store.rows import Entry
from device.store.workload.days import fastest_swings, overview

ANA, TODAY = Player("Ana", age=12), date(2026, 6, 21)  # a Sunday
NOON_S = datetime(2026, 6, 21, 12, tzinfo=UTC).timestamp()
RULES = parse_settings("").rules


def throw(number):
    is_low = number % 4 == 0
    return {
        "type": "throw",
        "t": 1.0,
        "steps": [{"status": "fault" if is_low and step == 2 else "ok"} for step in range(6)],
        "faults": ["elbow_too_low"] if is_low else [],
        "angles": {"cocking_elevation": 50 + number * 0.4, "layback": 150.0},
        "swing_dps": 1000.0 + number,
        "sensor": "forearm",
        "effort": 0.5,
    }


def add(store, days_back, throws=8):
    entries = []
    for back in days_back:
        stamp = Stamp("boot", 0.0, NOON_S - 86400 * back, 0, True)
        entries += [(ANA, stamp, throw(number)) for number in range(throws)]
    store.write([Entry(n, *e) for n, e in enumerate(entries, store.last_seq() + 1)], [ANA], {})
    with store.db:
        upgrade.give_stints(store.db)


def view(store, player=ANA):
    return progress(store, player, RULES, [], {}, TODAY, 2)


def up_to_date(store):
    return [day for (day,) in store.db.execute("SELECT day FROM digests WHERE recipe ORDER BY day")]


def journal_in(folder):
    return Journal(folder, HostClock("later", lambda: 1.0, lambda: NOON_S, lambda: True))


def forget_digests(store):
    """As in a history that an older release wrote."""
    drops = [f"DROP TRIGGER digest_{name};" for name in ("added", "deleted", "changed")]
    store.db.executescript("".join(drops) + "DROP TABLE digests")


@pytest.fixture
def store(tmp_path):
    with closing(Store(tmp_path / "history.db")) as opened:
        add(opened, [3, 2, 1])
        yield opened


def test_a_digest_gives_what_the_events_do(store):
    digested, swings = view(store), fastest_swings(store, ANA, TODAY - timedelta(1), TODAY)
    days = overview(store, ANA, RULES, TODAY, 2)["days"]
    assert len(up_to_date(store)) == 3
    middle_deg = round(median(50 + number * 0.4 for number in range(8)), 1)
    (week,) = digested["weeks"]
    assert (week["throws"], week["faults"]["elbow_too_low"]) == (24, 25)
    assert week["angles"] == {"cocking_elevation": middle_deg}
    assert [swing.swing_dps for swing in swings] == [1003, 1004, 1005, 1006, 1007]
    assert [(day["throws"], day["load"]) for day in days] == [(8, 4.0), (0, 0)]
    forget_digests(store)
    assert view(store) == digested


def test_the_work_does_not_grow_with_the_throws(tmp_path):
    def sqlite_steps(throws):
        steps = []
        with closing(Store(tmp_path / f"{throws}.db")) as store:
            add(store, range(30, 0, -1), throws)
            store.db.set_progress_handler(lambda: steps.append(1), 1)
            view(store)
            fastest_swings(store, ANA, TODAY - timedelta(14), TODAY)
        return len(steps)

    assert sqlite_steps(100) == sqlite_steps(2)


@pytest.mark.parametrize(
    ("change", "throws"),
    [
        ("DELETE FROM events WHERE seq = 1", [7, 8, 8]),
        ("UPDATE events SET day = '2026-06-19' WHERE seq <= 3", [5, 11, 8]),
        ("UPDATE events SET player = 'bo' WHERE seq <= 8", [8, 8]),
        ("UPDATE digests SET packed = x'00'", [8, 8, 8]),
        ("UPDATE digests SET recipe = 5, packed = x'', crc = 0", [8, 8, 8]),
    ],
)
def test_no_digest_is_used_that_is_out_of_date_or_damaged(store, tmp_path, change, throws):
    with closing(sqlite3.connect(tmp_path / "history.db")) as other, other:
        other.execute(change)
    digests = digest_table.read(store, ANA, "0", "9")
    assert [digests[day].totals.throws for day in sorted(digests)] == throws


def test_a_later_throw_of_a_digested_day_counts(store):
    add(store, [1], throws=1)
    assert view(store)["weeks"][0]["throws"] == 25


def test_an_older_history_is_digested_a_day_at_a_time_and_today_at_the_end(store, tmp_path):
    forget_digests(store)
    journal = journal_in(tmp_path)
    journal.add(ANA, throw(0))
    assert up_to_date(store) == ["2026-06-20"]
    for _ in range(5):
        journal.save()
    assert up_to_date(store) == ["2026-06-18", "2026-06-19", "2026-06-20"]
    journal.close()
    assert len(up_to_date(store)) == 4


def test_a_card_that_refuses_a_digest_is_no_failure(store, tmp_path, monkeypatch):
    def refuse(*_):
        raise sqlite3.OperationalError("database or disk is full")

    monkeypatch.setattr(digest_table, "fill", refuse)
    with closing(journal_in(tmp_path)) as journal:
        assert journal.failure is None


@pytest.mark.parametrize(
    "garbling",
    [
        "day = '2026-06-2)'",
        "body = replace(body, '0.5', 'q.5')",
        "body = replace(body, '1007.0', '[1007]')",
    ],
)
def test_a_garbled_day_stops_neither_a_start_nor_the_other_digests(
    store, tmp_path, monkeypatch, garbling
):
    monkeypatch.setattr("device.store.history.rescue.CHECK_UP_TO_BYTES", 0)  # as for a long history
    forget_digests(store)
    with store.db:
        store.db.execute(f"UPDATE events SET {garbling} WHERE seq = 16")
    with closing(journal_in(tmp_path)) as journal:
        for _ in range(3):
            journal.save()
        assert (journal.failure, journal.set_aside) == (None, None)
    assert {"2026-06-18", "2026-06-20"} < set(up_to_date(store))


def test_a_deleted_player_leaves_nothing_to_a_namesake(store, tmp_path, monkeypatch):
    monkeypatch.setattr("device.store.deletion.SLICE_EVENTS", 5)
    with closing(journal_in(tmp_path)) as journal:
        deletion = Deletion(journal, tmp_path)
        deletion.begin(ANA, {})
        while deletion.is_under_way:
            assert view(store, Player("Ana"))["weeks"] == []
            deletion.step()
    assert store.db.execute("SELECT * FROM digests").fetchall() == []
