"""The force at a joint, and the elbow's flexion."""

import numpy as np

from models.motion import rotation
from models.samples import GRAVITY_M_S2, Array


def force_at(t: Array, accel_g: Array, rate_dps: Array, offset_m: tuple[float, ...]) -> Array:
    """What an accelerometer would read at another point of the same rigid segment."""
    rate, (x, y, z) = np.radians(rate_dps), offset_m
    crossed = np.array([[0.0, -z, y], [z, 0.0, -x], [-y, x, 0.0]])  # v @ crossed is v x offset
    swing = np.gradient(rate, t, axis=0) @ crossed + rotation.cross(rate, rate @ crossed)
    force_g: Array = accel_g + swing / GRAVITY_M_S2
    return force_g


def flexion_deg(upperarm_q: Array, forearm_q: Array, heading_deg: Array | float = 0.0) -> Array:
    """The angle between the two segments, 0 for a straight arm. The heading turns the forearm."""
    forearm = rotation.rotate(rotation.about(rotation.Z, heading_deg), rotation.along(forearm_q))
    return rotation.angle_between_deg(rotation.along(upperarm_q), forearm)
