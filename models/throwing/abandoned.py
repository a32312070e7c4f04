"""Notices a throw that was begun from the set position and never swung."""

import numpy as np

from models.motion import rotation
from models.motion.history import History
from models.throwing import matching, symbols
from models.throwing import thresholds as th
from models.throwing.posture import Posture
from models.throwing.reference import Reference


class AbandonWatch:
    """A pause at the top is part of many drills, so only lowering the arm abandons a throw."""

    def __init__(self, history: History, reference: Reference) -> None:
        self._history, self._reference = history, reference
        self.reset()

    def reset(self) -> None:
        self._set_t: float | None = None
        self._set_forearm_deg = 0.0
        self._hands_broke = False
        self._highest = (0.0, 0.0, 0.0)  # the lifted upper arm's elevation, when, the forearm's
        self._longest_stop = (0.0, 0.0)  # its length, and when it began

    @property
    def started(self) -> bool:
        return self._highest[0] > 0.0

    def step(self, arm: Posture) -> float | None:
        """Returns the time at which a throw stopped, once it is plain that it will not go on."""
        if not arm.unbroken or (self._set_t and arm.t - self._set_t > th.ABANDON_LONGEST_S):
            self.reset()
        stopped = arm.stopped_s >= th.READY_S
        if self.started and stopped and arm.upperarm_deg < th.LOWERED_DEG:
            stop_t = self._longest_stop[1] or self._highest[1]
            abandoned = self._strode(stop_t)
            self.reset()
            return stop_t if abandoned else None

        in_set = arm.forearm_deg >= th.SET_FOREARM_DEG and arm.upperarm_deg <= th.SET_UPPERARM_DEG
        if not self._hands_broke and in_set and arm.calm_s >= th.READY_S:
            self._set_t = arm.t
        if self._set_t is None:
            return None
        self._set_forearm_deg = max(self._set_forearm_deg, arm.forearm_deg)
        self._hands_broke |= (
            arm.forearm_deg < th.BREAK_FOREARM_DEG
            and arm.forearm_deg < self._set_forearm_deg - th.BREAK_DROP_DEG
            and self._set_forearm_deg > th.GATHERED_FOREARM_DEG
        )
        if self._hands_broke and arm.upperarm_deg >= th.LIFTED_DEG:
            if arm.front_up < th.LIFTED_FRONT_UP:
                self._highest = max(self._highest, (arm.upperarm_deg, arm.t, arm.forearm_deg))
            if self.started and stopped:
                self._longest_stop = max(self._longest_stop, (arm.stopped_s, arm.t - arm.stopped_s))
        elif self._hands_broke and not self.started and arm.stopped_s >= th.ABANDON_IDLE_S:
            self.reset()
        return None

    def _strode(self, stop_t: float) -> bool:
        """Whether the way there matches the reference's stride."""
        assert self._set_t is not None
        frame = self._history.between(self._set_t, stop_t)
        if frame is None:
            return False
        strings = {}
        for segment, track in frame.tracks.items():
            seen = ~np.isnan(track.q[:, 0])
            up = rotation.up_in_sensor(track.q[seen])
            strings[segment] = symbols.quantize(frame.t[seen], up, segment)
        stride = matching.match_approach(strings, self._reference, (self._set_t, stop_t))["stride"]
        if self._longest_stop[0]:
            return min(stride.share.values()) >= self._reference.step_pass
        # With no stop at the top it is more like other gestures, and has more to prove.
        clear = min(stride.share.values()) >= self._reference.step_pass * th.UNSTOPPED_PASS_FACTOR
        return clear and self._highest[2] < th.UNSTOPPED_FOREARM_DEG
