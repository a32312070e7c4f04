"""`armcoach angles` on hours of three sensors, beside an earlier commit: `make bench-shoulder`."""

import argparse
import math
import os
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from device.files.recording import read_recording
from device.files.recording_writer import RecordingWriter
from device.files.setup import Setup
from models.samples import SEGMENTS, Batch, join
from models.synthetic import days
from tests.bench.shoulder import TURN_DEG, WANDER_DPS_PER_RTS, script

ROOT = Path(__file__).parents[2]
EARLIER = "57eaf03"  # the yardstick
# A child's ru_maxrss starts at its parent's, so it reports its own high-water mark.
COMMAND = (
    "import sys, device.cli; assert device.cli.main(sys.argv[1:]) == 0;"
    "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
)


def unpack_earlier(folder):
    """Returns False if git cannot supply it."""
    try:
        archive = subprocess.run(["git", "archive", EARLIER], cwd=ROOT, capture_output=True)
    except FileNotFoundError:
        return False
    if archive.returncode == 0:
        subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)
    return archive.returncode == 0


def repeated(path, seconds):
    recording = join(list(read_recording(path)))
    lap_s = recording.t[-1] + recording.t[1] - 2 * recording.t[0]
    for lap in range(math.ceil(seconds / lap_s)):
        yield Batch(recording.t + lap * lap_s, recording.readings)


def recordings(hours, rates_hz, data):
    """Each one's name, batches and set-up."""
    for rate_hz in rates_hz:
        practice = script(days.day, 3600 * hours, 0)
        batches = practice.batches(rate_hz, SEGMENTS, TURN_DEG, WANDER_DPS_PER_RTS)
        yield f"synthetic day at {rate_hz} Hz", batches, Setup(fit_check=True)
    if data and (paths := sorted((data / "shoulder").glob("*.csv.gz"))):
        yield f"{paths[0].name} over and over", repeated(paths[0], 3600 * hours), Setup()


def cost(code_folder, path):
    """Processor seconds and peak MB. One thread, or a spare core's spinning would count."""
    command = [sys.executable, "-c", COMMAND, "angles", path, "-o", path.with_name("out.csv")]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": str(code_folder)}
    before_s = sum(os.times()[2:4])
    done = subprocess.run(command, cwd=code_folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return sum(os.times()[2:4]) - before_s, int(done.stdout.split()[-1]) / 1024


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=float, default=4.0)
    parser.add_argument("--rates", type=int, nargs="*", default=[50, 100, 200], metavar="HZ")
    parser.add_argument("--data", type=Path, help="holds the labelled folder `shoulder`")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        earlier, path = Path(name, "earlier"), Path(name, "day.csv")
        earlier.mkdir()
        if not (has_earlier := unpack_earlier(earlier)):
            print(f"No comparison: commit {EARLIER} is not here. It needs a full git clone.")
        print(f"armcoach angles on {args.hours:g} h of three sensors, in processor time")
        for title, batches, setup in recordings(args.hours, args.rates, args.data):
            with closing(RecordingWriter(path, SEGMENTS, setup)) as writer:
                for batch in batches:
                    writer.write(batch)
            now_s, peak_mb = cost(ROOT, path)
            line = f"  {title}: {now_s:.1f} s, {peak_mb:.0f} MB"
            if has_earlier:
                earlier_s, peak_mb = cost(earlier, path)
                line += f"; {EARLIER}: {earlier_s:.1f} s, {peak_mb:.0f} MB"
                line += f"; ratio {now_s / earlier_s:.2f}"
            print(line, flush=True)
            path.unlink()


if __name__ == "__main__":
    main()
