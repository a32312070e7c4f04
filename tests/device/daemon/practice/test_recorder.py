import json
import shutil
from types import SimpleNamespace

import numpy as np
import pytest

from device import read_recording
from device.daemon.practice.recorder import Recorder
from device.files.setup import Setup
from device.store import card
from models import Batch
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn

DAEMON_KEYS = {"seq", "player", "player_id", "time", "date_known", "count", "game", "effort"}


def test_recordings_replay_to_the_very_same_events(tmp_path, armcoach):
    practice = Practice(3, "left").fit_check().throw("inverted_w").rest(2).abandon().throw(pace=0.5)
    motion = practice.record(turn_deg={"forearm": 15, "upperarm": -12})
    worn = Worn(tmp_path, motion, 'player.arm = "left"\nrecording.enabled = true', fit_check=True)
    worn.bus.fail(0x68, 121, 16.0, 16.2)
    worn.until(practice.truth[0]["t"] + 3).daemon.practice.use_reference("")
    live = [e for e in worn.to_the_end().events if e["type"] not in ("gap", "recording")]
    files = sorted((tmp_path / "recordings").iterdir())
    replayed = "".join(armcoach("analyze", path, "--json").out for path in files).splitlines()
    assert (len(files), sum(e["type"] != "step" for e in live)) == (2, 4)
    assert list(map(json.loads, replayed)) == [
        {key: event[key] for key in event.keys() - DAEMON_KEYS} for event in live
    ]


def record(folder, seconds, quota_bytes):
    writer, noise = Recorder(folder, quota_bytes, lambda: "2026-06-19"), np.random.default_rng(0)
    for second in range(seconds):
        readings = noise.normal([1, 0, 0, 0, 0, 0], 0.1, (200, 6))
        writer.write(Batch(second + np.arange(200) / 200, {"forearm": readings}), Setup(), True)
        yield writer


def test_the_oldest_recordings_make_room_and_nothing_else_does(tmp_path):
    (tmp_path / "mine.csv.gz").write_text("keep")
    for _ in record(tmp_path, 600, 1_000_000):
        assert sum(path.stat().st_size for path in tmp_path.iterdir()) <= 1_000_000
    names = sorted(path.name for path in tmp_path.iterdir())
    assert (names[0] > "000003", names[-1]) == (True, "mine.csv.gz")


def test_a_power_cut_costs_only_the_last_seconds(tmp_path):
    writers = list(record(tmp_path, 33, 10**9))
    (path,) = tmp_path.iterdir()
    assert list(read_recording(path))[-1].t[-1] == pytest.approx(31, abs=2)
    writers[-1].close()


def test_recording_stops_to_leave_room_for_the_history(tmp_path, monkeypatch):
    full = SimpleNamespace(free=card.KEEP_FREE_BYTES - 1)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: full)
    *_, writer = record(tmp_path, 3, 10**9)
    assert (writer.failure, list(tmp_path.iterdir())) == ("the card is nearly full", [])
