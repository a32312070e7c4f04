"""How far an angle may be off, and what is most to blame."""

import math
from typing import NamedTuple

from models.events import Doubt
from models.throwing import thresholds as th


class Uncertainty(NamedTuple):
    deg: float  # about nine errors in ten are smaller
    cause: Doubt


class Conditions(NamedTuple):
    """What an angle was measured under. Each figure is a standard deviation."""

    tilt_deg: float  # the filter's own, which grows with the time since the arm was calm
    gap_deg: float = 0.0
    clipped: bool = False
    seen_hanging: bool = True  # if not, nothing is known of how crooked the straps are


def uncertainty(angle: str, conditions: Conditions) -> Uncertainty:
    usual_deg, clipped_deg = th.ANGLE_SD_DEG[angle]
    sd_deg: dict[Doubt, float] = {
        "near_limit": usual_deg,
        "no_calm": math.hypot(
            th.TILT_SD_SHARE * conditions.tilt_deg,
            (not conditions.seen_hanging) * th.CROOKED_SD_DEG,
        ),
        "gap": conditions.gap_deg,
        "clipped": conditions.clipped * clipped_deg,
    }
    total_deg = th.NINE_IN_TEN_SD * math.hypot(*sd_deg.values())
    return Uncertainty(total_deg, max(sd_deg, key=sd_deg.__getitem__))
