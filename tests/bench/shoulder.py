"""The shoulder tracker on synthetic motion, each aid off in turn: `make bench-shoulder`."""

import sys
import time

import numpy as np

from models import Wearing
from models.angles import track_angles
from models.samples import SEGMENTS
from models.shoulder.chain import Aids
from models.shoulder.convention import NAMES, shoulder_angles_deg
from models.synthetic import days
from models.synthetic.practice import Practice

VARIANTS = {
    "all aids": Aids(),
    "no bias model": Aids(bias=False),
    "no limits": Aids(limits=False),
    "no zero-velocity updates": Aids(zero_velocity=False),
    "no joint": Aids(joint=False),
}
TURN_DEG = {"upperarm": 15.0, "forearm": -10.0}
WANDER_DPS_PER_RTS = 0.002


def script(routine, seconds, seed):
    return routine(Practice(seed).fit_check(), seconds, np.random.default_rng(seed))


def errors_deg(practice, batches, aids=None):
    """The times after the fit check, and the error of each of NAMES at each."""
    times, errors = [], []
    for columns in track_angles(batches, Wearing(), 0.0, fit_check=True, aids=aids):
        t = columns["t"][::10]
        q = practice.body.pose(practice.motion.at(t)).q
        said = np.column_stack([columns[name][::10] for name in NAMES])
        errors.append((said - shoulder_angles_deg(q["trunk"], q["upperarm"]) + 180) % 360 - 180)
        times.append(t)
    t = np.concatenate(times)
    return t[t > 12], np.concatenate(errors)[t > 12]


def rmse(errors):
    return np.sqrt(np.mean(errors**2, axis=0)).round(1)


def main(variants, hours=4.0, robots=3):
    print("RMSE in degrees of elevation, flexion, abduction and rotation (synthetic)")
    routines = [script(days.robot, 900, seed) for seed in range(robots)]
    recorded = [list(p.batches(200, SEGMENTS, TURN_DEG)) for p in routines]
    for name in variants if robots else ():
        each = [
            rmse(errors_deg(p, b, VARIANTS[name])[1])
            for p, b in zip(routines, recorded, strict=True)
        ]
        mean, worst = np.mean(each, axis=0).round(1), np.max(each, axis=0)
        print(f"  robot, 15 min, {name}: mean {mean}, worst {worst}", flush=True)
    practice = script(days.day, 3600 * hours, 0)
    batches = list(practice.batches(50, SEGMENTS, TURN_DEG, WANDER_DPS_PER_RTS))
    for name in variants if hours else ():
        start_s = time.perf_counter()
        t, errors = errors_deg(practice, batches, VARIANTS[name])
        first, last = rmse(errors[t < 600]), rmse(errors[t > t[-1] - 600])
        seconds = time.perf_counter() - start_s
        figures = f"first 10 min {first}, last {last}, all {rmse(errors)}"
        print(f"  day, {hours:g} h, {name}: {figures}; {seconds:.0f} s", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or VARIANTS)
