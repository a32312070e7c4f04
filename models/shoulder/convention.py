"""The shoulder's angles as a swing and a twist, which unlike Euler angles are calm at rest.

The arm swings from hanging straight to where it points, by `elevation`. That swing's parts toward
the front and the side are `flexion` and `abduction`. What then remains is `rotation` about the
arm, positive outward. Straight overhead, elevation is still exact, but the other three lose their
meaning, as in any convention: every swing ends there.
"""

import numpy as np

from models.motion import rotation
from models.samples import Array

NAMES = ("shoulder_elevation", "shoulder_flexion", "shoulder_abduction", "shoulder_rotation")
# A hanging right arm's sensor faces a quarter turn from the chest's.
HANGING = rotation.about(rotation.X, -90.0)


def shoulder_angles_deg(trunk_q: Array, upperarm_q: Array) -> Array:
    """NAMES, along the last axis."""
    hanging = rotation.multiply(trunk_q, HANGING)
    q = rotation.multiply(rotation.inverse(hanging), upperarm_q)
    w, x, y, z = (q * np.where(q[..., :1] < 0, -1.0, 1.0)).T
    twist = 2 * np.arctan2(x, w)
    elevation = 2 * np.arctan2(np.hypot(y, z), np.hypot(w, x))
    # A turn about the arm's y lifts it sideways, and one about its z forward.
    plane = np.arctan2(z, y) + twist / 2
    return np.degrees([elevation, elevation * np.sin(plane), elevation * np.cos(plane), -twist]).T
