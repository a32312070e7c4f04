"""When each step ends.

A pose that was held is its own landmark. Elsewhere the phase checker knows the place to within a
few points, and the arm's geometry gives the moment.
"""

from typing import NamedTuple

import numpy as np

from models.motion import rotation
from models.throwing import thresholds as th
from models.throwing.judge.motion import Motion
from models.throwing.steps import labels
from models.throwing.steps.attempt import Attempt
from models.throwing.steps.labels import ACCELERATION, COCKING, DECELERATION, STRIDE


class Landmark(NamedTuple):
    t: float
    held: bool = False

    @property
    def span(self) -> tuple[float, float]:
        """Over which to take an angle. The end of a hold's first moments evens out a tremor."""
        return (self.t + th.HOLD_S / 3, self.t + th.HOLD_S) if self.held else (self.t, self.t)


def landmarks(attempt: Attempt, motion: Motion, steps: int) -> list[Landmark]:
    """The attempt's start, and then the end of each of its first `steps`."""
    ends = [attempt.end_t(step) for step in range(labels.AFTER)]

    def near(step: int, t: float) -> float:
        reach = th.LANDMARK_POINTS
        return min(max(t, attempt.end_t(step, -reach)), attempt.end_t(step, reach))

    turned_in_t = ends[DECELERATION]
    if "upperarm" in motion.segments and attempt.phase > ACCELERATION:
        for step, t in enumerate(_inward_turn(attempt, motion), COCKING):
            ends[step] = near(step, t)
        turned_in_t = t
    if "forearm" in motion.segments and attempt.phase > STRIDE:
        earliest_t = attempt.end_t(STRIDE, -th.LANDMARK_POINTS)
        latest_t = min(attempt.end_t(STRIDE, th.LANDMARK_POINTS), attempt.end_t(COCKING, -1))
        rows = motion.rows(earliest_t, latest_t)
        ends[STRIDE] = float(motion.t[rows][motion.elevation_deg["forearm"][rows].argmax()])
    if "upperarm" in motion.segments and steps == labels.FOLLOW_THROUGH:
        ends[steps] = _finish_t(attempt, motion, turned_in_t)

    if not attempt.of(labels.WIND_UP):
        ends[labels.WIND_UP] = -np.inf
    marks = [Landmark(float(motion.t[0]))]
    for step in range(1, steps + 1):
        pose = attempt.pose(step)
        marks.append(Landmark(max(pose.point.t if pose else ends[step], marks[-1].t), bool(pose)))
    return marks


def _inward_turn(attempt: Attempt, motion: Motion) -> tuple[float, float, float]:
    """The start, the middle and the end of the upper arm's turn through release.

    The middle of its top half is when the hand is fastest, even if the gyro clipped.
    """
    reach = th.LANDMARK_POINTS
    rows = motion.rows(attempt.end_t(COCKING, -reach), attempt.end_t(DECELERATION, reach))
    t, rate_dps = motion.t[rows], motion.segments["upperarm"].rate_dps[rows, 0]
    crest = np.maximum(rate_dps - rate_dps.max() / 2, 1e-9)
    top = int(crest.argmax())
    slow = np.flatnonzero(rate_dps < th.TURN_EDGE_SHARE * rate_dps[top])
    start, end = slow[slow <= top].max(initial=0), slow[slow >= top].min(initial=len(t) - 1)
    return float(t[start]), float(crest @ t / crest.sum()), float(t[end])


def _finish_t(attempt: Attempt, motion: Motion, turned_in_t: float) -> float:
    """Where the upper arm is lowest before it pauses or rises. Infinite if it is still falling."""
    ended = attempt.phase > labels.FOLLOW_THROUGH
    if attempt.has_stops or attempt.poses(DECELERATION):  # such an arm rests without finishing
        turned_in_t = max(turned_in_t, attempt.end_t(DECELERATION))
    if attempt.stood_up or (ended and not attempt.of(labels.FOLLOW_THROUGH)):
        return max(turned_in_t, attempt.end_t(DECELERATION))
    rows = motion.rows(turned_in_t, np.inf)
    t, elevation = motion.t[rows], motion.elevation_deg["upperarm"][rows]
    lowest = np.minimum.accumulate(elevation)
    over = (elevation > lowest + th.FINISH_RISE_DEG) & (lowest < elevation[0] - th.FINISH_FALL_DEG)
    speed_dps = rotation.norm(motion.segments["upperarm"].rate_dps[rows])
    if not attempt.poses(DECELERATION):
        over |= speed_dps < th.PAUSE_SHARE * motion.segments["upperarm"].rate_dps[:, 0].max()
    over[-1] |= ended or elevation[-1] < th.FINISH_LOW_DEG
    return float(t[elevation[: over.argmax() + 1].argmin()]) if over.any() else np.inf
