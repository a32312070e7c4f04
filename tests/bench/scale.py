"""Time and memory as the recording and the history grow (synthetic): part of `make bench`."""

import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from device.cli import demo_practice
from device.daemon.playback import looped
from device.files.recording_writer import RecordingWriter
from device.files.setup import Setup
from device.store.dates import Stamp
from device.store.history.database import Store
from device.store.players import Player
from device.store.rows import Entry
from tests.helpers import coach

THROWS_A_DAY = 150


def cost(*arguments):
    """Of one command in a process of its own. A small parent keeps its peak honest."""
    spawn = (
        "import os, sys; child = os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]);"
        "print(*os.wait4(child, 0)[2][:3])"
    )
    command = [sys.executable, "-c", spawn, sys.executable, "-m", "device", *map(str, arguments)]
    user_s, system_s, peak_kb = subprocess.check_output(command).split()[-3:]
    return (
        f"{float(user_s) + float(system_s):.2f} s of processor, {int(peak_kb) * 1024 / 1e6:.1f} MB"
    )


def write_laps(path, motion, laps):
    with closing(RecordingWriter(path, list(motion.readings), Setup())) as writer:
        for _, batch in zip(range(laps), looped(lambda: [motion]), strict=False):
            writer.write(batch)
    return path


def a_verdict():
    return next(e for e in coach(demo_practice.practice().record()) if e["type"] == "throw")


def write_year(folder, verdict):
    return write_days(folder, verdict, 365)


def write_days(folder, verdict, days):
    folder.mkdir()
    body = verdict | {"count": 1, "game": False, "effort": 0.9}
    stamps = (
        Stamp("boot", 0.0, time.time() - 86400 * back, 0, True)
        for back in range(days, 0, -1)
        for _ in range(THROWS_A_DAY)
    )
    with closing(Store(folder / "history.db")) as store:
        player = Player("Player")
        store.write([Entry(n, player, s, body) for n, s in enumerate(stamps, 1)], [player], {})
    return folder


def main():
    motion = demo_practice.practice().record()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for laps in (1, 10, 100):
            path = write_laps(folder / f"{laps}.csv", motion, laps)
            print(f"analyze, {laps} min: {cost('analyze', path, '--json')}")
        write_year(folder / "year", a_verdict())
        for history in ("none", "year"):
            run = (
                "run",
                "--simulate",
                folder / "1.csv",
                "--speed",
                0,
                "--data-dir",
                folder / history,
            )
            print(f"run, 1 min, history: {history}: {cost(*run)}")
        run = "run", "--simulate", folder / "10.csv", "--speed", 0, "--data-dir", folder / "ten"
        print(f"run, 10 min, with a phone's socket: {cost(*run, '--control', folder / 'c')}")


if __name__ == "__main__":
    main()
