"""The history through an upgrade, with shell functions in place of systemd and the releases."""

import os
import shlex
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from device.store.dates import HostClock
from device.store.history.database import Store
from device.store.journal import Journal
from device.store.players import Player

# It dies without closing the file, so its work is in the write-ahead log.
CRASHING_WRITER = """
import os, sqlite3, sys
db = sqlite3.connect(sys.argv[1])
db.executescript(sys.argv[2])
os._exit(0)
"""
MIGRATION = "DELETE FROM events; INSERT INTO state VALUES ('new', '1'); PRAGMA user_version = 99;"


def write(state, sql):
    return shlex.join([sys.executable, "-c", CRASHING_WRITER, str(state / "history.db"), sql])


def read(state):
    with closing(Store(state / "history.db", read_only=True)) as store:
        return [entry.body["t"] for entry in store.entries()], set(store.state()) - {"id"}


@pytest.fixture
def state(tmp_path):
    folder = tmp_path / "state"
    with closing(Journal(folder, HostClock())) as journal:
        journal.keep(ana := Player("Ana"))
        for t in (1.0, 2.0):
            journal.add(ana, {"type": "new_day", "t": t})
    return folder


@pytest.fixture
def upgrade(installer_step, state, tmp_path):
    def run(new_version, on_stop=":", setup=""):
        script = f"""
            cd {shlex.quote(str(tmp_path))}; STATE=state UNIT=unit
            systemctl() {{ [[ -e stopped ]] || {on_stop}; touch stopped; }}
            switch_to() {{
                if [[ $1 == old ]]; then cp -a state at_old_start; else {new_version}; fi
            }}
            {setup}"""
        return installer_step("switch_or_go_back", "old", "new", setup=script)

    return run


@pytest.mark.parametrize("end", ["false", "kill -TERM $$"])
def test_the_old_version_starts_on_all_that_it_ever_stored(upgrade, state, tmp_path, end):
    last_words = write(state, "INSERT INTO state VALUES ('at_stop', '1');")
    result = upgrade(f"{write(state, MIGRATION)}; {end}", on_stop=last_words)
    assert "The previous version is running again" in result.stderr
    assert result.returncode != 0
    assert read(tmp_path / "at_old_start") == ([1.0, 2.0], {"at_stop"})


def test_what_each_failed_version_wrote_is_kept(upgrade, state):
    for _ in range(2):
        upgrade(f"{write(state, MIGRATION)}; false")
    for number in (1, 2):
        with closing(sqlite3.connect(state / f"history.failed-upgrade-{number}.db")) as db:
            assert db.execute("SELECT value FROM state WHERE key = 'new'").fetchall() == [("1",)]


def test_a_failure_that_never_touched_the_history_leaves_no_copy(upgrade, state):
    assert upgrade("false").returncode == 3
    assert os.listdir(state) == ["history.db"]


def test_a_history_that_the_failed_version_began_is_set_aside(upgrade, state):
    (state / "history.db").unlink()
    upgrade(f"{write(state, 'PRAGMA user_version = 99;')}; false")
    assert os.listdir(state) == ["history.failed-upgrade-1.db"]


def test_a_good_upgrade_keeps_its_own_history_and_no_copy(upgrade, state):
    assert upgrade(write(state, "INSERT INTO state VALUES ('new', '1');")).returncode == 0
    assert read(state) == ([1.0, 2.0], {"new"})
    assert not list(state.glob("*upgrade*"))


def test_with_no_room_for_a_copy_the_new_version_never_runs(upgrade, state, tmp_path):
    full = 'cp() { [[ $2 == state ]] && command cp "$@"; }'
    result = upgrade(write(state, MIGRATION), setup=full)
    assert (result.returncode, "Free some space" in result.stderr) == (3, True)
    assert read(tmp_path / "at_old_start") == ([1.0, 2.0], set())


def test_a_copy_left_by_a_power_cut_is_never_restored(upgrade, state):
    subprocess.run(["cp", "-a", state, state.parent / "stale"], check=True)
    (state.parent / "stale").rename(state / "before-upgrade")
    subprocess.run(write(state, "INSERT INTO state VALUES ('since', '1');"), shell=True, check=True)
    upgrade(f"{write(state, MIGRATION)}; false")
    assert read(state) == ([1.0, 2.0], {"since"})
