"""Each step's angles, between its landmarks. docs/coaching.md defines them."""

from collections.abc import Sequence

import numpy as np

from models.motion import rotation
from models.samples import Array
from models.throwing import thresholds as th
from models.throwing.judge.landmarks import Landmark
from models.throwing.judge.motion import Motion
from models.throwing.steps import labels

LEVEL_DEG = 90.0


def angles_deg(
    step: int, motion: Motion, marks: Sequence[Landmark], by_pose: bool
) -> dict[str, float]:
    """With `by_pose` the cocking is taken where it is held, and not over the way there."""
    upperarm, forearm = motion.elevation_deg["upperarm"], motion.elevation_deg["forearm"]
    start, end = marks[step - 1], marks[step]
    if step == labels.STRIDE:
        return {"stride_elevation": _stride_elevation_deg(motion, end.span[1])}
    if step == labels.COCKING:
        rows = motion.rows(*(end.span if by_pose else (start.span[1], end.span[1])))
        shares = _shares(motion, rows, evenly=by_pose or not (start.held or end.held))
        return {
            "cocking_elevation": float(shares @ upperarm[rows]),
            "cocking_flexion": float(shares @ motion.arm.flexion_deg(rows)),
            "layback": _layback_deg(motion, marks),
        }
    if step == labels.ACCELERATION:
        around = motion.rows(start.t, marks[min(step + 1, len(marks) - 1)].span[1])
        at_t = np.linspace(*end.span, 20)
        return {
            "release_elevation": float(np.interp(at_t, motion.t, upperarm).mean()),
            # The top of the forearm's arc, which unlike its angle at release needs no timing.
            "arm_slot": float(forearm[around].max()) - LEVEL_DEG,
        }
    if step == labels.FOLLOW_THROUGH:
        return {"finish_elevation": float(upperarm[motion.rows(marks[4].t, end.span[1])].min())}
    return {}


def _stride_elevation_deg(motion: Motion, upright_t: float) -> float:
    """The upper arm's highest elevation while the forearm is below level."""
    rows = motion.rows(-np.inf, upright_t)
    upperarm, forearm = (motion.elevation_deg[s][rows] for s in ("upperarm", "forearm"))
    # A hand that has dropped behind the head is below level too, but with the arm turned out.
    below = (forearm < LEVEL_DEG) & (
        rotation.up_in_sensor(motion.segments["upperarm"].q[rows])[:, 2] > -0.5
    )
    if not below.any():
        return float(upperarm.min())
    last = int(np.flatnonzero(below)[-1])
    # What the arm did before it last hung low, such as touching a cap, is not this throw.
    swing = upperarm[: last + 1]
    low = np.flatnonzero(swing <= max(swing.min(), th.LOW_DEG))[-1]
    highest_deg = swing[low:][below[low : last + 1]].max()
    level_deg = np.interp(LEVEL_DEG, forearm[last : last + 2], upperarm[last : last + 2])
    return float(max(highest_deg, level_deg))


def _shares(motion: Motion, rows: slice, evenly: bool) -> Array:
    """Weights for a mean. Between holds they go by the arm's turn, so that a hold adds nothing."""
    speed_dps = rotation.norm(motion.segments["forearm"].rate_dps[rows])
    weights = (
        np.ones(len(speed_dps))
        if evenly
        else np.minimum(speed_dps / speed_dps.max(), 0.5) ** 2 + 1e-9
    )
    return weights / weights.sum()


def _layback_deg(motion: Motion, marks: Sequence[Landmark]) -> float:
    """Against the trunk if it has a sensor, and otherwise against gravity."""
    rows, up = laid_back_rows(motion, marks), rotation.Z
    if motion.trunk:  # later, the shoulder blade slides and the upper arm's sensor clips
        up = motion.arm.trunk_up(motion.trunk, motion.rows(marks[1].t, marks[2].t), rows)
    return float(motion.arm.roll_deg(rows, up).max())


def laid_back_rows(motion: Motion, marks: Sequence[Landmark]) -> slice:
    """From forearm upright until just after layback. Later the elbow is too straight to show it."""
    layback_t, release_t = marks[3].span[1], marks[min(4, len(marks) - 1)].t
    return motion.rows(marks[2].t, layback_t + th.LAID_BACK_SHARE * max(release_t - layback_t, 0.0))
