"""A pod that a hand rolls through the table check."""

from collections.abc import Sequence

import numpy as np

from models.calibration.rolling import FACES
from models.motion import rotation
from models.samples import Array

RATE_HZ = 500


def rolled(
    seed: int = 0, faces: Sequence[int] = FACES, tilt_deg: float = 1.5, rest_s: float = 2.0
) -> Array:
    """True readings at RATE_HZ. The hand lifts it, wobbles, and turns it about the upright too."""
    rng, up = np.random.default_rng(seed), np.array([0.0, 0.0, 1.0])

    def lying(face: int) -> Array:
        side = np.sign(face) * np.eye(3)[abs(face) - 1] + rng.normal(0, np.radians(tilt_deg), 3)
        return side / np.linalg.norm(side)

    poses = [rotation.from_rotvec(rotation.levelling_rotvec(lying(faces[0])))[None]]
    lifts_g = [np.zeros(1)]
    for face in [*faces[1:], None]:
        now, count = poses[-1][-1], round(rest_s * RATE_HZ)
        poses.append(np.tile(now, (count, 1)))
        lifts_g.append(np.zeros(count))
        if face is None:
            break
        phase = np.linspace(0, 1, round(rng.uniform(0.9, 1.8) * RATE_HZ))[:, None]
        share = phase - np.sin(2 * np.pi * phase) / (2 * np.pi)
        turn = rotation.levelling_rotvec(rotation.rotate(now, lying(face)))
        wobble = rng.normal(0, 0.15, 3) * np.sin(np.pi * share) ** 2
        path = rotation.multiply(
            rotation.from_rotvec(up * rng.normal(0, 0.4) * share + wobble),
            rotation.from_rotvec(turn * share),
        )
        poses.append(rotation.multiply(path, np.tile(now, (len(path), 1))))
        lifts_g.append(0.15 * np.sin(3 * np.pi * phase[:, 0]))
    q = np.concatenate(poses)
    turns = rotation.to_rotvec(rotation.multiply(rotation.inverse(q[:-1]), q[1:]))
    accel_g = rotation.up_in_sensor(q[1:]) * (1.0 + np.concatenate(lifts_g)[1:, None])
    return np.c_[accel_g, np.degrees(turns) * RATE_HZ]
