"""Exercises that are none of the seven, each as two poses of the synthetic arm."""

CURL = {"pronation": -60}, {"pronation": -60, "flexion": 130}
FLY = (
    {"elevation": 90, "plane": 90, "external_rotation": 90},
    {"elevation": 90, "plane": 0, "external_rotation": 0},
)
REACH_BACK = (
    {"plane": 90, "external_rotation": 90, "elevation": 20},
    {"plane": 90, "external_rotation": 90, "elevation": -65},
)
TURN_PALM = {"flexion": 90, "pronation": -70}, {"flexion": 90, "pronation": 70}


def repeated(practice, poses, count, tempo_s=2.4):
    start, far = poses
    practice.hold(1.5, 1.0, **start)
    for _ in range(count):
        practice.hold(tempo_s / 2, 0.0, **far).hold(tempo_s / 2, 0.0, **start)
    return practice.rest(1.0).hold(1.5, 1.0)
