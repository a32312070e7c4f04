"""A slow throw that spells Table 2 of Lian et al. 2020, and the errors of their Table 3.

The paper gives symbols, not joint angles. These poses put gravity near the middle of each symbol.
Together they make a throw with a high elbow, in which the hand drops behind the head.
"""

from collections.abc import Sequence

import numpy as np

from models.motion import rotation
from models.samples import Record
from models.synthetic.body import Body
from models.synthetic.joints import STANDING, Choreography
from models.synthetic.route import HOLD_S, STAND_S, Route
from models.throwing.faults import FAULT_BY_CODE, STEPS

_JOINTS = ("plane", "elevation", "external_rotation", "flexion", "pronation")
_MOVE_S = (0.8, 1.1)  # any faster, and the hand's own acceleration changes the symbols

Way = Sequence[tuple[float, ...]]  # poses to pass, each the degrees of _JOINTS

# fmt: off
_SOUND: dict[int, Way] = {
    1: [(90, 38, 90, 5, 0),          # P p
        (90, 42, 90, 50, 0)],        # E p
    2: [(10, 48, 8, 142, -28),       # Y k
        (5, 50, 5, 142, 25),         # M k
        (0, 88, 0, 90, 0)],          # A a
    3: [(0, 130, -3, 90, 5),         # G m
        (5, 130, 48, 130, 30),       # B y
        (10, 138, 95, 132, 40)],     # H r
    4: [(20, 143, 95, 135, 85),      # D r
        (30, 148, 92, 158, 85),      # L r
        (40, 138, 85, 40, 40),       # F r
        (50, 125, 45, 25, 25)],      # M y
    5: [(60, 90, 0, 20, 0)],         # A a
    6: [(95, 45, 0, 20, 20)],        # K k
}
# Each keeps its angles within their limits, and is placed so that the way on to the next step
# does not spell the missed symbols after all.
_OFF_SEQUENCE: dict[str, Way] = {
    "error_1": [(0, 5, 0, 5, -85), (0, 8, 0, 140, -85)],     # a curl, palm up
    "error_2": [(10, 85, 90, 90, 30)],                       # the hand goes up, not out flat
    "error_3": [(10, 90, 100, 90, 0)],                       # the elbow stays level
    "error_4": [(20, 90, 95, 135, 10), (40, 90, 45, 130, 40)],  # a push with a bent elbow
    "error_5": [(60, 90, 80, 10, -10)],                      # the arm does not turn in
    "error_6": [(110, 33, 95, 15, 0)],                       # it comes down thumb up
}
# fmt: on
_FAULTY_JOINTS: dict[str, dict[str, float]] = {
    "inverted_w": {"elevation": 130, "external_rotation": -60, "flexion": 85},
    "elbow_too_low": {"elevation": 42},
    "forearm_flyout": {"flexion": 35},
    "elbow_not_high_enough": {"elevation": 45},
    "no_follow_through": {"elevation": 88},
}
ERRORS = (*_OFF_SEQUENCE, *_FAULTY_JOINTS)
# These last through their step. The others show only in its last pose.
_THROUGHOUT = ("elbow_too_low", "forearm_flyout")


def add_throw(
    motion: Choreography,
    body: Body,
    start_s: float,
    errors: Sequence[str],
    stops: bool,
    rng: np.random.Generator,
) -> tuple[Record, float]:
    """Returns the truth row, without its fault codes, and the time of standing again."""
    if unknown := set(errors) - set(ERRORS):
        raise ValueError(f"the paper has no errors called {sorted(unknown)}")
    way, arrive_s = Route(motion, start_s), {}
    for step in _SOUND:
        *passed, last = poses(step, errors)
        for pose in passed:
            way.go(pose, rng.uniform(*_MOVE_S))
        # An arm that flowed on downward would have followed through.
        held = stops or (step == 6 and "no_follow_through" in errors)
        arrive_s[step] = way.go(last, rng.uniform(*_MOVE_S), held * rng.uniform(*HOLD_S)).arrive_s
    end_s = way.go(STANDING, STAND_S, hold_s=0.1).leave_s
    arrivals = {f"step{step}_t": t for step, t in arrive_s.items()}
    angles_deg = _measure(motion, body, list(arrive_s.values()))
    return {"kind": "throw", "t": arrive_s[4], **arrivals, **angles_deg}, end_s


def poses(step: int, errors: Sequence[str]) -> list[dict[str, float]]:
    way = _OFF_SEQUENCE[f"error_{step}"] if f"error_{step}" in errors else _SOUND[step]
    found = [dict(zip(_JOINTS, pose, strict=True)) for pose in way]
    for code in errors:
        if code in _FAULTY_JOINTS and FAULT_BY_CODE[code].step == STEPS[step - 1]:
            for pose in found if code in _THROUGHOUT else found[-1:]:
                pose.update(_FAULTY_JOINTS[code])
    return found


def _measure(motion: Choreography, body: Body, arrive_s: Sequence[float]) -> dict[str, float]:
    """Each angle at the end of its step, since this throw has no upright forearm to start from."""
    pose = body.pose(motion.at(np.array(arrive_s)))
    _, stride, cocking, release, _, finish = rotation.elevation_deg(pose.q["upperarm"]).tolist()
    return {
        "stride_elevation": stride,
        "cocking_elevation": cocking,
        "cocking_flexion": float(pose.elbow_flexion_deg()[2]),
        "release_elevation": release,
        "finish_elevation": finish,
    }
