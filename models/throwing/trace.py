"""One throw's angles over time, for drawing."""

from dataclasses import dataclass

import numpy as np

from models.samples import ARM_SEGMENTS, Array
from models.throwing import thresholds as th
from models.throwing.delivery import Delivery


@dataclass(frozen=True)
class Trace:
    t: Array
    upperarm_deg: Array  # elevation
    forearm_deg: Array
    flexion_deg: Array  # NaN before the stride
    landmarks_t: dict[str, float]


def trace_of(delivery: Delivery) -> Trace | None:
    """None unless both sensors were there."""
    if len(delivery.segments) < len(ARM_SEGMENTS):
        return None
    swing, flexion_deg = delivery.swing, np.full(len(delivery.t), np.nan)
    rows = delivery.rows(swing.at(-th.HINGE_FULL_S), delivery.finish_t)
    flexion_deg[rows] = delivery.flexion_deg(rows)
    landmarks_t = {
        "Forearm up": delivery.upright_t,
        "Layback": swing.start_t,
        "Release": swing.release_t,
        "Finish": delivery.finish_t,
    }
    elevation = delivery.elevation_deg
    return Trace(delivery.t, elevation["upperarm"], elevation["forearm"], flexion_deg, landmarks_t)
