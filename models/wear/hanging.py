"""How the sensors lie on an arm that hangs at ease, which is much the same for everyone."""

import math

import numpy as np

from models.motion import rotation
from models.motion.frame import Frame
from models.samples import ARM_SEGMENTS, Array
from models.wear import thresholds as th


def is_hanging(frame: Frame) -> bool:
    for segment in ARM_SEGMENTS:
        w, x, y, z = frame.tracks[segment].q[-1].tolist()
        if not 2.0 * (x * z - w * y) > th.HANGING_G:
            return False
    return True


def is_still(frame: Frame) -> bool:
    forearm, upperarm = frame.tracks["forearm"], frame.tracks["upperarm"]
    return forearm.fastest_dps < th.HANGING_DPS and upperarm.fastest_dps < th.HANGING_DPS


class Hanging:
    """Takes straightened frames, and keeps the mean of the latest that hang still."""

    def __init__(self) -> None:
        self._up: dict[str, tuple[float, float, float]] = {}

    def step(self, frame: Frame) -> None:
        if is_still(frame) and is_hanging(frame):
            for segment in ARM_SEGMENTS:
                ax, ay, az = frame.tracks[segment].readings[-1, :3].tolist()
                if not math.isnan(ax):
                    (x, y, z), kept = self._up.get(segment, (0.0, 0.0, 0.0)), th.HANGING_KEPT
                    self._up[segment] = kept * x + ax, kept * y + ay, kept * z + az

    def _up_deg(self, segment: str) -> tuple[float, float]:
        """Its y and z, which are small."""
        x, y, z = self._up[segment]
        size = math.hypot(x, y, z) or 1.0
        return math.degrees(y / size), math.degrees(z / size)

    def crooked_q(self, segment: str) -> Array | None:
        """The turn from the sensor's axes to the segment's, as far as hanging shows it."""
        if segment not in self._up:
            return None
        (y, z), (usual_y, usual_z) = self._up_deg(segment), th.HANGING_UP_DEG[segment]
        y, z = y - usual_y, z - usual_z
        if math.hypot(y, z) > th.CROOKED_MOST_DEG:  # so it is the arm that hangs otherwise
            return None
        return rotation.from_rotvec(np.radians([0.0, -z, y]) * th.CROOKED_SHARE[segment])

    def forearm_turn_deg(self) -> float | None:
        """The elbow is a little bent at ease, and shows the forearm's strap where the front is."""
        if "forearm" not in self._up:
            return None
        y, z = self._up_deg("forearm")
        usual_y, usual_z = th.HANGING_UP_DEG["forearm"]
        if math.hypot(y, z) < math.hypot(usual_y, usual_z) / 2:
            return None
        return rotation.wrapped_deg(math.degrees(math.atan2(z, -y) - math.atan2(usual_z, -usual_y)))
