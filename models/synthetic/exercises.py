"""Sets of made-up exercises, to show the exercise model what lies outside its seven."""

from collections.abc import Mapping

import numpy as np

from models.motion import rotation
from models.samples import Array
from models.synthetic.body import Body
from models.synthetic.joints import STANDING, Choreography
from models.synthetic.sensor import Sensor

REPS = 4
TEMPO_S = (1.3, 5.0)
# How far each joint goes. A negative elevation is behind the body, or across it.
_LIMITS_DEG = {
    "elevation": (-60.0, 170.0),
    "plane": (-20.0, 130.0),
    "external_rotation": (-80.0, 100.0),  # from where the plane alone leaves the arm
    "flexion": (0.0, 140.0),
    "pronation": (-80.0, 90.0),
}
_MOVED_SHARES = (0.4, 0.12, 0.22, 0.2, 0.06)  # how often each of those is an exercise's point
_LEAST_MOVE_DEG = 40.0
_OVERHEAD_DEG = 130.0
_WOBBLE_DEG = 3.0  # nobody repeats a pose exactly
Pose = Mapping[str, float]
# What clinics often prescribe besides the seven. Each has the span from which a joint is drawn at
# the start, and then the same for the joints that move. The rest are as in standing.
_Spans = Mapping[str, tuple[float, float]]
_SQUARE, _ANY_ROLL = (75.0, 105.0), (-30.0, 90.0)
COMMON: Mapping[str, tuple[_Spans, _Spans]] = {
    "extension": (
        {"plane": (70, 100), "elevation": (-5, 30), "flexion": (0, 25), "pronation": (-30, 40)},
        {"elevation": (-75, -45)},
    ),
    "rotation at 90 degrees": (
        {"elevation": (65, 100), "plane": (0, 35), "flexion": _SQUARE, "pronation": (30, 100),
         "external_rotation": (-90, 0)},
        {"external_rotation": (60, 110)},
    ),
    "scaption, thumb up": (
        {"plane": (30, 60), "pronation": (-20, 15), "flexion": (0, 25)}, {"elevation": (75, 115)},
    ),
    "curl": ({"pronation": (-80, 80)}, {"flexion": (100, 140)}),
    "overhead press": (
        {"elevation": (40, 90), "plane": (10, 80), "external_rotation": (20, 80),
         "flexion": (90, 130), "pronation": _ANY_ROLL},
        {"elevation": (145, 170), "flexion": (5, 25)},
    ),
    "horizontal abduction": (
        {"elevation": _SQUARE, "plane": (80, 110), "pronation": _ANY_ROLL}, {"plane": (-10, 20)},
    ),
    "row or punch": (
        {"plane": (70, 95), "elevation": (-25, 5), "flexion": (85, 115), "pronation": _ANY_ROLL},
        {"elevation": (55, 90), "flexion": (5, 25)},
    ),
    "side-lying rotation": (
        {"side_tilt": (80, 95), "flexion": _SQUARE, "external_rotation": (-75, -40)},
        {"external_rotation": (15, 60)},
    ),
}  # fmt: skip


def common_exercise(name: str, rng: np.random.Generator) -> tuple[Pose, Pose]:
    start, moved = ({j: rng.uniform(*span) for j, span in each.items()} for each in COMMON[name])
    return start, start | moved


def any_exercise(rng: np.random.Generator) -> tuple[Pose, Pose]:
    """Two poses, one or two joints apart. Clinics favour hanging, straight and square joints."""
    start = {
        "elevation": rng.choice([5.0, 5.0, 90.0, rng.uniform(0.0, 150.0)]),
        "plane": rng.choice([0.0, 90.0, rng.uniform(0.0, 110.0)]),
        "external_rotation": rng.choice([0.0, rng.uniform(-70.0, 90.0)]),
        "flexion": rng.choice([10.0, 90.0, rng.uniform(0.0, 130.0)]),
        "pronation": rng.choice([0.0, rng.uniform(-80.0, 90.0)]),
        "bend": rng.choice([0.0, 80.0, -90.0], p=[0.8, 0.1, 0.1]),  # upright, bent over, lying
    }
    far = dict(start)
    for joint in rng.choice(list(_LIMITS_DEG), rng.integers(1, 3), False, _MOVED_SHARES):
        while abs(far[joint] - start[joint]) < _LEAST_MOVE_DEG:
            far[joint] = rng.uniform(*_LIMITS_DEG[joint])
    return start, far


def a_raise(forward: bool, rng: np.random.Generator) -> tuple[Pose, Pose]:
    """An abduction or a forward elevation, perhaps only as far as a sore arm goes."""
    plane = rng.normal(85.0 if forward else 10.0, 8.0)
    start = {"plane": plane, "external_rotation": 0.0, "pronation": rng.normal(90.0 * forward, 15)}
    far = start | {"elevation": rng.uniform(65.0, 180.0)}
    if far["elevation"] > _OVERHEAD_DEG and not forward:  # many turn the thumb up to get there
        far["external_rotation"] = rng.uniform(0.0, 90.0)
    return start, far


def perform(poses: tuple[Pose, Pose], rate_hz: float, rng: np.random.Generator) -> Array:
    """Each sample of one set: the forearm's six readings, and up in its sensor's axes."""
    motion, out_share = Choreography(), rng.uniform(0.4, 0.6)
    tempo_s = float(np.exp(rng.uniform(*np.log(TEMPO_S))))
    now_s = -tempo_s * (1.0 - out_share)
    for number in range(2 * REPS + 1):
        pose = {**STANDING, **poses[number % 2]}
        pose |= {joint: rng.normal(pose[joint], _WOBBLE_DEG) for joint in _LIMITS_DEG}
        pose["external_rotation"] += pose["plane"]
        move_s = tempo_s * (out_share if number % 2 else 1.0 - out_share)
        motion.move(now_s, now_s + move_s * rng.uniform(0.85, 1.2), **pose)
        now_s += move_s
    for joint in ("flexion", "pronation", "elevation"):
        motion.shake(0.0, now_s, joint, rng.uniform(0.0, 0.3), rng.uniform(2.0, 7.0), 0.0)
    body, t = Body(rng.uniform(1.4, 1.95)), np.arange(0.0, now_s, 1 / rate_hz)
    sensor = Sensor(rng)
    readings = sensor.read(body.readings(motion, t)["forearm"]) - sensor.offset
    return np.hstack([readings, rotation.up_in_sensor(body.pose(motion.at(t)).q["forearm"])])
