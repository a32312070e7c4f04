"""Long stretches of motion for the shoulder tracker: a robot's routine, and an ordinary day."""

import numpy as np

from models.synthetic import tasks
from models.synthetic.practice import Practice

# Kirking et al. 2016: the robot's joints averaged 225 to 360 deg/s, and peaked at 450.
ROBOT_PEAK_DPS = (300.0, 450.0)
_PEAK_PER_MEAN = 1.875  # of a minimum-jerk move
_HUMAN_RANGE_DEG = {
    "plane": (0, 100),
    "elevation": (10, 140),
    "flexion": (5, 130),
    "pronation": (-70, 70),
}


def robot(practice: Practice, seconds: float, rng: np.random.Generator) -> Practice:
    """All the arm's joints at once, without a pause, on a trunk that never moves."""
    end_s, pose = practice.duration_s + seconds, np.zeros(len(_HUMAN_RANGE_DEG) + 1)
    while practice.duration_s < end_s:
        joints = {joint: float(rng.uniform(*span)) for joint, span in _HUMAN_RANGE_DEG.items()}
        joints["external_rotation"] = joints["plane"] + float(rng.uniform(-70, 70))
        before, pose = pose, np.array(list(joints.values()))
        move_s = _PEAK_PER_MEAN * np.abs(pose - before).max() / rng.uniform(*ROBOT_PEAK_DPS)
        practice.hold(max(float(move_s), 0.3), 0.0, **joints)
    return practice


def day(practice: Practice, seconds: float, rng: np.random.Generator) -> Practice:
    """Desk work, walks, chores and rests, each for up to a few minutes."""
    end_s = practice.duration_s + seconds
    while practice.duration_s < end_s:
        until_s = min(practice.duration_s + rng.uniform(30, 150), end_s)
        activity = (_desk, _walk, _chores, _desk, _rest)[rng.integers(5)]
        while practice.duration_s < until_s:
            activity(practice, rng)
    return practice


def _rest(practice: Practice, rng: np.random.Generator) -> None:
    """Nobody is ever quite still."""
    sway = {joint: float(rng.normal(0, 0.7)) for joint in ("yaw", "bend", "side_tilt")}
    practice.hold(float(rng.uniform(1.5, 3)), float(rng.uniform(0, 5)), **sway)


def _desk(practice: Practice, rng: np.random.Generator) -> None:
    spans = {
        "bend": (0, 15),
        "yaw": (-12, 12),
        "plane": (40, 80),
        "elevation": (15, 45),
        "flexion": (60, 105),
    }
    joints = {joint: float(rng.uniform(*span)) for joint, span in spans.items()}
    joints["external_rotation"] = joints["plane"] - float(rng.uniform(0, 35))
    practice.hold(float(rng.uniform(0.7, 2)), float(rng.uniform(0, 4)), pronation=70.0, **joints)


def _walk(practice: Practice, rng: np.random.Generator) -> None:
    """A few steps out and back. The pelvis surges and bobs with each."""
    for way, steps in ((1, range(1, 7)), (-1, range(5, -1, -1))):
        for step in steps:
            start_s, swing = practice.duration_s, float((-1) ** step * rng.uniform(10, 20))
            practice.motion.move(start_s, start_s + 1.1, forward_m=0.65 * step)
            practice.motion.move(
                start_s,
                start_s + 0.55,
                up_m=0.02 * (step % 2),
                yaw=way * swing / 3,
                plane=80.0,
                external_rotation=75.0,
                elevation=swing + 5,
            )
            practice.rest(0.55)
        practice.rest(0.6)


def _chores(practice: Practice, rng: np.random.Generator) -> None:
    trunk = {"yaw": float(rng.uniform(-70, 70)), "bend": float(rng.uniform(0, 25))}
    practice.hold(float(rng.uniform(1, 2)), 0.3, **trunk)
    practice.task(str(rng.choice([*tasks.TASKS, *tasks.OTHERS])), 0.0, trunk)
