"""Training windows of exercises that nobody recorded."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from models.learning import augment
from models.learning.window import ACCEL, GYRO, RATE_HZ, UP
from models.motion import rotation
from models.rehab import exercise_features as features
from models.rehab.exercise_features import RAISES
from models.rehab.names import OTHER
from models.rehab.outline import outline
from models.rehab.repetitions import repetitions
from models.samples import Array
from models.synthetic import exercises

WINDOWS_A_SET = 8
COMMON_SHARE = 0.45
RAISES_SHARE = 0.2  # with none, the model would learn that whatever is smooth is unknown
# On a rigid arm the two raises read almost alike, so one must be the likelier, or chance decides.
ABDUCTION_SHARE = 0.75
TIPPED_DEG = (60.0, 120.0)  # further than anyone leans


@dataclass(frozen=True)
class MadeUp:
    kind: str
    outline: Array
    described: list[Array]


def synthetic_sets(count: int, known: Collection[str], rng: np.random.Generator) -> list[MadeUp]:
    raises, made = [kind for kind in RAISES if kind in known], []
    for _ in range(count):
        draw, kind = rng.random(), OTHER
        if draw < COMMON_SHARE:
            poses = exercises.common_exercise(rng.choice(list(exercises.COMMON)), rng)
        elif raises and draw < COMMON_SHARE + RAISES_SHARE:
            kind = raises[0] if rng.random() < ABDUCTION_SHARE else raises[-1]
            poses = exercises.a_raise(kind == "forward_elevation", rng)
        else:
            poses = exercises.any_exercise(rng)
        rows = exercises.perform(poses, RATE_HZ, rng)
        rows = augment.remount(rows, rng.normal(0.0, 12.0), 5.0, rng)
        if found := repetitions(rows, kind):
            starts = rng.integers(0, len(rows) - features.ROWS, WINDOWS_A_SET)
            described = [features.gravity_features(rows[n : n + features.ROWS]) for n in starts]
            made.append(MadeUp(kind, outline(rows, found), described))
    return made


def tipped(windows: Array, rng: np.random.Generator) -> Array:
    """Real movements with gravity from another side, as if they were done lying down."""
    first_up = windows[:, 0, UP]
    axes = np.cross(first_up, rng.normal(size=first_up.shape))
    angles = np.radians(rng.uniform(*TIPPED_DEG, len(windows))) / rotation.norm(axes)
    up = rotation.rotate(rotation.from_rotvec(axes * angles[:, None]), first_up)
    moved = windows.copy()
    for row in moved.transpose(1, 0, 2):
        row[:, ACCEL] += up - row[:, UP]
        row[:, UP] = up
        up = rotation.rotate(rotation.from_rotvec(-np.radians(row[:, GYRO]) / RATE_HZ), up)
    return moved
