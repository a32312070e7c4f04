"""Movements that share something with a throw, and are none."""

import numpy as np

from models.samples import Array
from models.synthetic import exercises, tasks
from models.synthetic.casual import Casual
from models.synthetic.joints import STANDING
from models.synthetic.practice import Practice
from models.synthetic.throwers.deliveries import JOINTS, overhand, sampled
from models.synthetic.throwers.timing import RATE_HZ, Script
from models.throwing.steps.labels import NO_THROW


def add_look_alike(script: Script) -> None:
    moves = [_gesture] * 5 + [_exercise] * 2 + [_band_rotations] * 2 + [_task, _poses, _poses]
    moves += [_wave] * 2 + [_draw_in_the_air]
    moves[script.rng.integers(len(moves))](script)
    script.stand()


def walk(script: Script, seconds: float) -> None:
    """With turns, and a ball perhaps carried in front."""
    t, draw = np.arange(1, seconds * RATE_HZ) / RATE_HZ, script.draw
    script.stand()
    start, fade = script.whole()[0][-1], np.sin(np.pi * t / seconds) ** 2
    swing = np.sin(2 * np.pi * draw((0.8, 1.4)) * t) * fade
    changes = {
        "forward_m": np.cumsum(fade) / RATE_HZ * draw((-2.0, 2.0)),
        "up_m": swing**2 * draw((0.02, 0.08)),
        "yaw": fade * draw((-170, 170)) + 6 * swing,
        "plane": 80 * fade**0.3,
        "external_rotation": 80 * fade**0.3,
        "elevation": swing * draw((8, 35)),
        "flexion": fade * draw((0, 90)) + 10 * swing,
    }
    script.add(start + np.column_stack([changes.get(j, 0 * t) for j in JOINTS]), NO_THROW)


def _gesture(script: Script) -> None:
    """A wave, a knock, a basketball shot, a bat swing, a punch or a swimmer's stroke."""
    practice = Practice(int(script.rng.integers(2**31)))
    Casual(practice, script.rng).other()
    _play(script, practice, script.draw((0.5, 1.1)))


def _task(script: Script) -> None:
    practice = Practice(int(script.rng.integers(2**31)))
    if script.rng.random() < 0.25:
        practice.fit_check()
    else:
        practice.task(script.rng.choice([*tasks.TASKS, *tasks.OTHERS]), script.draw((0.0, 0.6)))
    _play(script, practice, script.draw((1.0, 2.0)))


def _play(script: Script, practice: Practice, pace: float) -> None:
    joints = sampled(practice.motion, np.arange(1.5, practice.duration_s, pace / RATE_HZ))
    script.go(joints[0], 0.5)
    script.add(joints, NO_THROW)


def _exercise(script: Script) -> None:
    rng = script.rng
    poses = exercises.any_exercise(rng)
    if rng.random() < 0.6:
        poses = exercises.common_exercise(rng.choice(list(exercises.COMMON)), rng)
    start, far = (_pose(**pose) for pose in poses)
    for pose in (start, far):
        pose[JOINTS.index("external_rotation")] += pose[JOINTS.index("plane")]
    _repeat(script, start, far)


def _band_rotations(script: Script) -> None:
    """A thrower's daily exercise: the arm turns out and in, and the elbow stays where it is."""
    draw = script.draw
    arm = {"elevation": draw((50, 110)), "plane": draw((-15, 45)), "flexion": draw((65, 115))}
    inward, outward = (_pose(external_rotation=draw(s), **arm) for s in ((-70, 30), (60, 135)))
    _repeat(script, *((inward, outward) if script.rng.random() < 0.7 else (outward, inward)))


def _wave(script: Script) -> None:
    """The hand goes up as a beginner's does to throw, and then waves or knocks."""
    draw = script.draw
    lifted = overhand(
        int(script.rng.integers(2**31)), ["no_backswing", "elbow_in_front", "wind_up"]
    )
    script.go(lifted.joints[0], draw((0.4, 0.8)))
    script.add(lifted.joints[: lifted.ends[1] : 2].repeat(3, axis=0), NO_THROW)
    middle = _pose(plane=draw((10, 90)), elevation=draw((60, 135)), flexion=draw((45, 105)))
    middle[JOINTS.index("external_rotation")] = draw((70, 110))
    beat = np.zeros(len(JOINTS))
    beat[[JOINTS.index("flexion"), JOINTS.index("external_rotation")]] = (
        draw((-30, 30)),
        draw((-25, 25)),
    )
    for number in range(script.rng.integers(3, 8)):
        script.go(middle + beat * (-1) ** number, draw((0.18, 0.35)))


def _draw_in_the_air(script: Script) -> None:
    """A circle, a cross or a swipe, with the arm out in front."""
    draw = script.draw
    for _ in range(script.rng.integers(2, 6)):
        arm = {"plane": draw((10, 130)), "elevation": draw((45, 145)), "flexion": draw((5, 75))}
        script.go(_pose(external_rotation=draw((20, 100)), **arm), draw((0.3, 0.7)))


def _repeat(script: Script, start: Array, far: Array) -> None:
    move_s, hold_s = script.draw((0.3, 1.4)), script.draw((0.0, 1.0)) * script.rng.integers(2)
    wobble = np.array([0, 0, 3, 1, 2, 4, 4, 5, 5, 8]) * script.draw((0.3, 2.0))
    script.go(start, script.draw((0.7, 1.5)))
    for number in range(script.rng.integers(2, 8)):
        script.hold(hold_s)
        script.go((far, start)[number % 2] + wobble * script.rng.normal(size=len(JOINTS)), move_s)


def _poses(script: Script) -> None:
    """Any reach or stretch."""
    draw = script.draw
    for _ in range(script.rng.integers(1, 5)):
        plane = draw((-30, 130))
        turn = {
            "plane": plane,
            "external_rotation": plane + draw((-90, 60)),
            "yaw": draw((-50, 50)),
        }
        reach = {"elevation": draw((0, 165)), "flexion": draw((0, 140)), "bend": draw((-10, 40))}
        script.go(_pose(**turn, **reach), draw((0.4, 1.3)))
        script.hold(draw((0.0, 1.0)) * script.rng.integers(2))


def _pose(**joints: float) -> Array:
    return np.array(list({**STANDING, **joints}.values()))
