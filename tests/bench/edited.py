"""How the coach does on real pitches that are edited into other ways of throwing.

    python -m tests.bench.edited DATA

Each pitcher's slow recording is turned into orientations, edited, played at another pace and
recorded again. Nothing is trained on these. They share no motion with the synthetic throwers.
"""

import csv
import sys
from pathlib import Path

import numpy as np
from joblib import Parallel, delayed
from scipy.ndimage import gaussian_filter1d

from device.files.labelled import read_folder
from device.files.recording import read_recording
from models import Batch, Wearing
from models.angles import track_angles
from models.motion import rotation
from models.motion.rotation import X, Z, along, multiply, rotate
from models.samples import ARM_SEGMENTS
from models.synthetic.sensor import Sensor
from models.synthetic.throwers.deliveries import wander
from models.synthetic.throwers.people import exact_readings, true_faults
from tests.bench.families import line, scored

RATE_HZ, SOURCE_PACE = 200, 0.15
# Each way's pace, as a share of full pace.
WAYS = {
    "uneven": 0.3, "hitch": 0.6, "pump": 0.5, "odd_stops": 0.12, "crawl": 0.05, "sidearm": 0.7,
    "overhead": 0.7, "stiff": 0.45, "square": 0.5, "short_arm": 0.6, "lob": 0.25,
}  # fmt: skip
_MARKS = "forearm_upright_t", "max_external_rotation_t", "t"


def _source(path, arm):
    """Times, both orientations, and each throw's landmarks."""
    parts = list(track_angles(read_recording(path), Wearing(arm)))
    column = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    q = [np.column_stack([column[f"{s}_q{c}"] for c in "wxyz"]) for s in ("upperarm", "forearm")]
    with (path.parent / "truth.csv").open() as file:
        rows = [r for r in csv.DictReader(file) if (r["file"], r["kind"]) == (path.name, "throw")]
    t, throws = column["t"], []
    for row in rows:
        after = np.flatnonzero((t > float(row["t"])) & (t < float(row["t"]) + 3))
        elevation_deg = column["upperarm_elevation"][after]
        lowest_deg = max(float(row["finish_elevation"]) + 3, elevation_deg.min())
        finish_t = t[after[np.argmax(elevation_deg <= lowest_deg)]]
        throws.append([*(float(row[mark]) for mark in _MARKS), finish_t])
    return t, *q, throws


def _bump(t, *times):
    """Rises between the first two times, and falls between the last two."""
    return gaussian_filter1d(np.interp(t, times, [0, 1, 1, 0]), 15)


def _turn(axis, deg):
    return rotation.from_rotvec(axis * np.radians(deg)[:, None])


def _edit(way, t, upperarm, forearm, marks, rng):
    upright_t, layback_t, release_t, _ = marks
    at_release = np.searchsorted(t, release_t)
    throwing = _bump(t, upright_t - 3, upright_t - 0.5, release_t + 0.5, release_t + 3)
    turn = _turn(Z, 0 * t)
    if way in ("sidearm", "overhead"):
        level = np.cross(Z, along(upperarm[at_release]))
        lean_deg = rng.uniform(12, 22) * (1 if way == "sidearm" else -1)
        turn = _turn(-level / np.linalg.norm(level), lean_deg * throwing)
    if way in ("stiff", "lob"):
        laid_back = _bump(t, upright_t, layback_t, release_t, release_t + 0.2)
        turn = _turn(along(upperarm), rng.uniform(40, 65) * laid_back)
    if way in ("square", "lob"):  # the trunk never turns away from the target
        turn_deg = 50 * _bump(t, upright_t - 8, upright_t - 4, upright_t, release_t)
        turn_deg -= 35 * _bump(t, release_t, release_t + 1, release_t + 2, release_t + 4)
        turn = multiply(_turn(Z, turn_deg), turn)
    if way == "short_arm":
        flexion_deg = rotation.angle_between_deg(along(upperarm), along(forearm))
        swinging = _bump(t, upright_t - 7, upright_t - 5, upright_t - 1.5, upright_t - 0.3)
        more_deg = np.maximum(100 - flexion_deg, 0) * swinging
        forearm = multiply(_turn(rotate(upperarm, Z), more_deg), forearm)
    return multiply(turn, upperarm), multiply(turn, forearm)


def _retimed(way, t, throws, rng):
    """The source's time at each new sample."""
    near = sum(_bump(t, m[0] - 7, m[0] - 6, m[2] + 2, m[2] + 3) for m in throws)
    pace = WAYS[way] * np.exp(0.9 * (way == "uneven") * wander(rng, t, (0.1, 0.6), 1)[:, 0])
    speed = (np.minimum(pace, 1.0) / SOURCE_PACE) ** near
    for upright_t, _, release_t, _ in throws:
        stops = {
            "hitch": rng.uniform(upright_t - 1.5, upright_t + 0.3, 1),
            "odd_stops": rng.uniform(upright_t - 2, release_t + 0.3, 3),
        }
        for stop_t in stops.get(way, ()):
            speed *= np.minimum(np.abs(t - stop_t) / 0.15, 1.0) ** 0.5
            speed[np.searchsorted(t, stop_t)] = 1 / RATE_HZ / rng.uniform(0.4, 1.2)
    new_t = np.cumsum(1 / RATE_HZ / np.maximum(speed, 1e-3))
    source_t = np.interp(np.arange(0, new_t[-1], 1 / RATE_HZ), new_t, t)
    for upright_t, *_ in throws if way == "pump" else ():
        back = rng.uniform(1, 2.5) * np.sin(np.linspace(0, np.pi, round(1.4 * RATE_HZ))) ** 2
        source_t = np.insert(source_t, np.searchsorted(source_t, upright_t), upright_t - back)
    return gaussian_filter1d(source_t, 12 if way == "pump" else 2, mode="nearest")


def _truth(t, upperarm, forearm, marks):
    upright, layback, release, end = np.searchsorted(t, marks)
    upper_deg, fore_deg = map(rotation.elevation_deg, (upperarm, forearm))
    flexion_deg = rotation.angle_between_deg(along(upperarm), along(forearm))
    stride = slice(upright - 5 * RATE_HZ, upright)
    angles_deg = {
        "stride_elevation": upper_deg[stride][fore_deg[stride] < 90].max(initial=0),
        "cocking_elevation": upper_deg[upright:layback].mean(),
        "cocking_flexion": flexion_deg[upright:layback].mean(),
        "release_elevation": upper_deg[release],
        "finish_elevation": upper_deg[release : end + 1].min(),
    }
    return {"kind": "throw", **angles_deg, **true_faults(angles_deg)}


def edited(one, source, way):
    """A labelled recording's wearing, batches and truth, after the edit."""
    t, upperarm, forearm, throws = source
    rng, truth = np.random.default_rng([int(one.person), list(WAYS).index(way)]), []
    for marks in throws:
        upperarm, forearm = _edit(way, t, upperarm, forearm, marks, rng)
        truth.append(_truth(t, upperarm, forearm, marks))
    source_t = _retimed(way, t, throws, rng)
    new_t, q = np.arange(len(source_t)) / RATE_HZ, {}
    shake_rad = np.radians(1.2 * (way in ("crawl", "odd_stops")) * wander(rng, new_t, (4, 9), 3))
    for name, old in (("upperarm", upperarm), ("forearm", forearm)):
        signs = np.cumprod(np.sign((old * np.roll(old, 1, axis=0)).sum(axis=1)))
        smooth = gaussian_filter1d(old * signs[:, None], 3, axis=0)
        new = np.column_stack([np.interp(source_t, t, part) for part in smooth.T])
        q[name] = multiply(rotation.from_rotvec(shake_rad), new / rotation.norm(new)[:, None])
    upper_m, fore_m = (-rotate(q[name], X) for name in ("upperarm", "forearm"))
    places_m = {"upperarm": 0.2 * upper_m, "forearm": 0.33 * upper_m + 0.22 * fore_m}
    readings = {s: Sensor(rng).read(exact_readings(q[s], places_m[s])) for s in ARM_SEGMENTS}
    for row, marks in zip(truth, throws, strict=True):
        row["t"] = marks[2]
    truth += [row for row in one.truth if row["kind"] == "aborted"]
    truth = [row | {"t": new_t[np.argmax(source_t >= row["t"])]} for row in truth]
    return Wearing(), [Batch(new_t, readings)], truth


def main(data):
    pitchers = [one for one in read_folder(data / "pitches") if one.pace == "drill"]
    sources = [(one, _source(one.path, one.arm)) for one in pitchers]
    jobs = (delayed(scored)(None, [edited(*each, way) for each in sources]) for way in WAYS)
    for way, score in zip(WAYS, Parallel(n_jobs=-1)(jobs), strict=True):
        print(f"{way}: {line(score)}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
