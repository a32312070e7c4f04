"""Tells an overhand throw, however faulty, from other swings that turn the upper arm.

These tests ask only what any such throw must do. The LCS check can then be lenient, and call
an odd throw off pattern instead of ignoring it.
"""

import numpy as np

from models.motion import rotation
from models.throwing import thresholds as th
from models.throwing.delivery import Delivery


def is_overhand(delivery: Delivery) -> bool:
    """A test whose sensor did not see the swing is waived."""
    swing = delivery.swing
    cocking = delivery.rows(delivery.upright_t, swing.release_t)
    seen = {
        s
        for s in delivery.segments
        if delivery.seen(s, "stride", (delivery.upright_t, swing.end_t))
    }
    if (
        "forearm" in seen
        and delivery.elevation_deg["forearm"][cocking].max() < th.OVERHAND_FOREARM_DEG
    ):
        return False
    if "upperarm" not in seen:
        return True
    return elbow_sweep_deg(delivery) >= th.OVERHAND_SWEEP_DEG and not _swings_under(delivery)


def elbow_sweep_deg(delivery: Delivery) -> float:
    """How far the elbow comes round the body: a shot, a raise or an arm circle has none."""
    rows = delivery.rows(*(delivery.swing.at(s) for s in th.OVERHAND_SWEEP_FULL_S))
    x, y, _ = rotation.rotate(delivery.segments["upperarm"].q[rows], rotation.X).T
    # Swept area, not bearing, which spins wildly when the arm is near the vertical.
    return float(np.degrees((x[:-1] * y[1:] - y[:-1] * x[1:]).sum()))


def _swings_under(delivery: Delivery) -> bool:
    """A golf swing or a forehand passes below the shoulder, and rises from there."""
    swing, upperarm = delivery.swing, delivery.elevation_deg["upperarm"]
    lowest_deg = upperarm[delivery.rows(delivery.upright_t, swing.release_t)].min()
    after_deg = upperarm[delivery.rows(swing.end_t, swing.at(th.FINISH_EARLIEST_FULL_S))].max()
    return bool(lowest_deg < th.UNDERSWING_DEG and after_deg - lowest_deg > th.UNDERSWING_RISE_DEG)
