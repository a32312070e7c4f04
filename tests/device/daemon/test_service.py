"""The daemon as a process, with its real threads."""

import json
import signal
import socket
import subprocess
import sys
import tempfile
import threading
from dataclasses import replace
from types import SimpleNamespace

import pytest

from device.daemon.sampling.sampler import Round, Sampler
from device.daemon.service import Flag, sampling, stop_signal
from device.daemon.simulation import Simulation
from device.settings import parse_settings
from drivers.imu.batch import ImuBatch
from tests.device.daemon.worn import still
from tests.helpers import start_daemon


def events(text):
    return [json.loads(line) for line in text.splitlines()]


def test_a_simulated_run_stores_and_prints_the_same_events(armcoach, practice_file, tmp_path):
    run = armcoach(
        "run", "--simulate", practice_file, "--speed", 0, "--data-dir", tmp_path, "--json"
    )
    live, offline = events(run.out), events(armcoach("analyze", practice_file, "--json").out)
    assert [e.get("faults") for e in live] == [
        [],
        ["elbow_not_high_enough"],
        [],
        [],
        None,
        None,
        None,
    ]
    assert [e["type"] for e in live[-2:]] == ["exposure", "summary"]
    assert [e["t"] for e in live[:-2]] == pytest.approx([e["t"] for e in offline], abs=0.15)
    assert events(armcoach("history", "--data-dir", tmp_path, "--json").out) == live
    assert "Player: Throw 2\n  STEP1: OK" in armcoach("history", "--data-dir", tmp_path).out


def test_made_up_throws_stay_out_of_the_real_players_history(armcoach):
    assert "STEP4: Elbow is not high enough" in armcoach("run", "--simulate", "--speed", 0).out
    assert {event["player"] for event in events(armcoach("history", "--json").out)} == {
        "Simulation"
    }


def test_it_tells_systemd_can_be_read_meanwhile_and_ends_on_sigterm(
    armcoach, tmp_path, monkeypatch
):
    with (
        tempfile.TemporaryDirectory() as short,
        socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd,
    ):
        systemd.bind(f"{short}/notify")
        systemd.settimeout(60)
        monkeypatch.setenv("NOTIFY_SOCKET", f"{short}/notify")
        with start_daemon(tmp_path, "--loop", "--speed", 20) as daemon:
            assert [systemd.recv(999), systemd.recv(999)] == [
                b"READY=1\nSTATUS=Running",
                b"WATCHDOG=1",
            ]
            first = json.loads(daemon.stdout.readline())
            assert events(armcoach("history", "--data-dir", tmp_path, "--json").out)[0] == first
            second = armcoach("run", "--simulate", "--data-dir", tmp_path)
            assert (second.status, "another armcoach" in second.err) == (2, True)
            daemon.send_signal(signal.SIGTERM)
            while systemd.recv(999) != b"STOPPING=1":
                pass
            assert daemon.wait(60) == 0


def test_sampling_goes_on_while_the_analysis_is_stuck():
    parts = Simulation(parse_settings(""), [still(60)])
    sampler = Sampler(parts.hardware.imus(parts.settings), None, parts.clock, 200)
    ended = threading.Event()

    def has_ended():
        if parts.hardware.has_ended():
            ended.set()
        return ended.is_set()

    hardware = replace(parts.hardware, has_ended=has_ended, waits_for_analysis=False)
    with sampling(sampler, hardware, Flag()) as rounds:
        assert ended.wait(60)
        batches = [look.batches["forearm"] for look in rounds if look.batches]
    assert sum(len(batch.t) for batch in batches) > 60 * 200
    assert sum(batch.lost for batch in batches) == 0


def test_a_file_that_turns_out_bad_stops_the_run_with_its_line(armcoach, tmp_path, practice_text):
    (tmp_path / "bad.csv").write_text(practice_text + "99,x" + ",0" * 11 + "\n")
    result = armcoach("run", "--simulate", tmp_path / "bad.csv", "--speed", 0)
    assert (result.status, "which is not a number" in result.err) == (2, True)


HEAVY = {"scipy", "sklearn", "matplotlib", "jinja2", "torch", "tqdm", "segno", "importlib.metadata"}
COSTLY = {"asyncio", "ssl", "dbus_fast"}
# Notes the modules that are loaded by the time the daemon is ready, and then those at its end.
LIST_MODULES = """
import os, sys, sdnotify
from device.cli import main
assert "numpy" not in sys.modules

def notify(_, message):
    if "READY=1" in message:
        print("modules", *sys.modules)
        if "--simulate" not in sys.argv:
            os._exit(0)

sdnotify.SystemdNotifier.notify = notify
main(["run", *sys.argv[1:]])
print("modules", *sys.modules)
"""


def modules_loaded(*args):
    command = [sys.executable, "-c", LIST_MODULES, *map(str, args)]
    lines = subprocess.check_output(command, text=True).splitlines()
    return [set(line.split()) for line in lines if line.startswith("modules")]


def test_a_device_gets_ready_without_anything_heavy(tmp_path):
    parts = "sensors.forearm", "sensors.upperarm", "display", "battery"
    absent = "".join(f"{part}.bus = 98\n" for part in parts) + "buttons.enabled = false"
    (tmp_path / "settings.toml").write_text(absent)
    (ready,) = modules_loaded("--settings", tmp_path / "settings.toml")
    unused = {"device.files.table", "device.report", "drivers.simulated", "models.synthetic"}
    unused |= {"device.lesson", "device.phone.conversation", "models.rehab.sets"}
    unused |= {"difflib", "subprocess"}
    assert "numpy" in ready
    assert not ready & (HEAVY | COSTLY | unused)


def test_no_verdict_waits_for_the_projects_own_modules(practice_file, tmp_path):
    args = "--simulate", practice_file, "--speed", 0, "--json", "--control", tmp_path / "c"
    ready, at_end = modules_loaded(*args)
    assert not at_end & (HEAVY | COSTLY)
    assert not [name for name in at_end - ready if name.startswith(("device", "drivers", "models"))]


def test_rounds_that_a_full_queue_drops_are_told_as_lost(monkeypatch):
    monkeypatch.setattr("device.daemon.service.BACKLOG_ROUNDS", 5)
    overflowed, drained, steps = threading.Event(), threading.Event(), []

    def step():
        steps.append(ImuBatch(bytes(20 * 12), (1.0, 1.0), 0.0, 0.005, 0.005, 0))
        if len(steps) == 9:
            overflowed.set()
            drained.wait(30)
        return Round(0.0, 200, {"forearm": steps[-1]}, {})

    hardware = SimpleNamespace(waits_for_analysis=False, has_ended=lambda: len(steps) == 10)
    with sampling(SimpleNamespace(step=step), hardware, Flag()) as rounds:
        overflowed.wait(30)
        looks = [next(rounds) for _ in range(5)]
        drained.set()
        looks += rounds
    assert [look.batches["forearm"].lost for look in looks] == [0, 0, 0, 0, 0, 60, 0]


def test_a_signal_is_taken_even_in_the_middle_of_stopping():
    def interrupt(frame, event, arg):
        signal.raise_signal(signal.SIGTERM)  # at some calls, an Event would be holding its lock

    with stop_signal() as stop:
        sys.setprofile(interrupt)
        stop.set()
        sys.setprofile(None)
    assert stop.is_set
