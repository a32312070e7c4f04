"""Short ways to run the product in a test."""

import subprocess
import sys
from contextlib import contextmanager

import numpy as np

from models import Batch, Coach, Pipeline, Wearing
from models.motion.axes import UPSIDE_DOWN
from models.samples import CHANNELS
from models.synthetic.practice import Practice
from models.synthetic.throwers.people import person

NAMED_FAULTS = [
    "inverted_w",
    "elbow_too_low",
    "forearm_flyout",
    "elbow_not_high_enough",
    "no_follow_through",
]
BEGINNER = ("no_backswing", "elbow_in_front", "no_lag")
MISWORN = [
    Wearing(swapped=True),
    Wearing(upside_down={"forearm"}),
    Wearing(upside_down={"upperarm"}),
    Wearing(upside_down={"forearm", "upperarm"}),
    Wearing(turn_deg={"upperarm": 60}),
    Wearing(turn_deg={"upperarm": -100}),
    Wearing(turn_deg={"forearm": -90}),
    Wearing(turn_deg={"forearm": 70, "upperarm": -55}),
    Wearing("left"),
    Wearing("left", {"upperarm": 50}, swapped=True, upside_down={"forearm"}),
]


def beginners_throw():
    """A recording of one throw with no backswing and then a rest, and the time of its release."""
    for seed in range(20):
        one = person(seed, BEGINNER, only_throws=True)
        release_t = one.truth[0]["t"]
        still = np.flatnonzero((one.recording.t > release_t) & (one.labels == 0))[0]
        rows = np.append(np.arange(still), np.full(15 * 200, still))
        recording = Batch(np.arange(len(rows)) / 200, one.recording[rows].readings)
        for readings in recording.readings.values():
            readings[still:, 3:] = readings[:200, 3:].mean(axis=0)
        if [event.get("faults") for event in coach(recording)] == [["off_pattern"]]:
            return recording, release_t
    raise AssertionError("no beginner was told of the backswing alone")


def misworn(practice, worn, rate_hz=200):
    """The practice as sensors that are worn so would record it. Its own arm must be `worn.arm`."""
    recording = practice.record(rate_hz, turn_deg=worn.turn_deg)
    return Batch(
        recording.t,
        {
            worn.sensor_on(segment): readings * (UPSIDE_DOWN if segment in worn.upside_down else 1)
            for segment, readings in recording.readings.items()
        },
    )


def overflowing(practice, kind):
    """The practice on faultless gyros of 2,000 deg/s that clip, flip or wrap past their range."""
    t = np.arange(0, practice.duration_s, 1 / 200)
    readings = {s: practice.body.readings(practice.motion, t)[s] for s in ("forearm", "upperarm")}
    for gyro in (both[:, 3:] for both in readings.values()):
        past = np.abs(gyro) > 2000
        rail = np.sign(gyro) * 1999.94
        gyro[past] = {"clips": rail, "flips": -rail, "wraps": (gyro + 2000) % 4000 - 2000}[kind][
            past
        ]
    return Batch(t, readings)


def coach(recording, arm="right", reference=None, fit_check=False, steps=False):
    """The events of a recording, given whole or as a list of batches; `step` ones if asked for."""
    pipeline = Pipeline([Coach(reference)], Wearing(arm))
    if fit_check:
        pipeline.start_fit_check()
    events = pipeline.run([recording] if isinstance(recording, Batch) else recording)
    return [event for event in events if steps or event["type"] != "step"]


def statuses(throw):
    return [step["status"] for step in throw["steps"]]


def changed(recording, **readings):
    return Batch(recording.t, {**recording.readings, **readings})


def without(recording, start_t, end_t, segment=None):
    """The recording with a span missing: as lost samples of one sensor, or as no rows at all."""
    inside = (recording.t > start_t) & (recording.t < end_t)
    if segment is None:
        return recording[~inside]
    lost = np.where(inside[:, None], np.nan, recording.readings[segment])
    return changed(recording, **{segment: lost})


@contextmanager
def start_daemon(folder, *args):
    """`armcoach run --json --simulate ...` as a process of its own."""
    command = [sys.executable, "-m", "device", "run", "--data-dir", folder, "--json", "--simulate"]
    with subprocess.Popen(map(str, [*command, *args]), stdout=subprocess.PIPE, text=True) as daemon:
        try:
            yield daemon
        finally:
            daemon.kill()


def as_csv(recording):
    header = ["t"] + [f"{s}_{c}" for s in recording.readings for c in CHANNELS]
    rows = np.column_stack([recording.t, *recording.readings.values()])
    lines = [",".join(header)] + [",".join(f"{v:.4f}" for v in row) for row in rows]
    return "\n".join(lines) + "\n"


def range_test():
    practice, out = Practice(2).rest(2), {"elevation": 90, "flexion": 90}
    practice.hold(2, 1, elevation=150, plane=90, external_rotation=90).hold(2, 1)
    practice.hold(2, 1, elevation=120, side_tilt=20).hold(2, 1).hold(1.5, 1, **out)
    for turn_deg in (100, -55):
        practice.hold(1.5, 1, external_rotation=turn_deg, **out).hold(1.5, 1, **out)
    return practice
