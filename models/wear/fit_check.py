"""Step 0: three held poses show how each sensor sits on the arm.

Hanging shows which way x points. Bending the elbow shows which sensor is the forearm's, and
with the thumb up, how its strap is turned. Raising the elbow does the same for the upper arm.
"""

import math
from dataclasses import replace
from statistics import fmean

import numpy as np

from models.events import (
    FitCheckEvent,
)
from models.motion.frame import Frame
from models.motion.rotation import wrapped_deg
from models.samples import ARM_SEGMENTS, Arm, Array
from models.wear import thresholds as th
from models.wear.wearing import Wearing, straightened

POSES = ("hang", "bend", "raise")


class FitCheck:
    """An analysis that ends with one `fit_check` event. `pose` is what to ask for meanwhile."""

    segments = ARM_SEGMENTS

    def __init__(self, arm: Arm = "right") -> None:
        self.pose = POSES[0]
        self.held_share = 0.0
        self.wearing: Wearing | None = None  # what it found, once all three poses are done
        self._found = Wearing(arm)
        self._arm = arm
        self._start_t: float | None = None
        self._now_t = 0.0
        self._held: list[tuple[float, Array]] = []
        self._flipped: list[str] = []
        self._turn_deg: dict[str, float] = {}

    def step(self, frame: Frame) -> list[FitCheckEvent]:
        """The frames are as the sensors recorded them."""
        frame = straightened(frame, self._found)
        self._now_t = float(frame.t[-1])
        if self._start_t is None:
            self._start_t = float(frame.t[0])
        up = np.array([frame.tracks[s].readings[:, :3].mean(axis=0) for s in ARM_SEGMENTS])
        if self._held and not np.abs(up - self._held[0][1]).max() < th.FIT_STEADY_G:
            self._held = []
        self._held = [*self._held, (float(frame.t[0]), up)] if self._in_pose(*up[:, 0]) else []
        self.held_share = (self._now_t - self._held[0][0]) / th.FIT_HOLD_S if self._held else 0.0
        if self.held_share >= 1.0:
            forearm, upperarm = np.mean([up for _, up in self._held], axis=0)
            self._held, self.held_share = [], 0.0
            return self._take_pose(forearm, upperarm)
        return self.finish() if self._now_t - self._start_t > th.FIT_LONGEST_S else []

    def finish(self) -> list[FitCheckEvent]:
        self._turn_deg = {}  # a pose that was met by chance says nothing about the straps
        result = self._result([])
        result["status"], result["missed_pose"] = "unknown", self.pose
        return [result]

    def _in_pose(self, forearm_x_g: float, upperarm_x_g: float) -> bool:
        """Also true for the pose as swapped or upside-down sensors would show it."""
        if self.pose == "raise":
            return forearm_x_g < -th.FIT_ALONG_G and abs(upperarm_x_g) < th.FIT_ACROSS_G
        least, most = sorted((abs(forearm_x_g), abs(upperarm_x_g)))
        if self.pose == "hang":
            return abs(forearm_x_g) > th.FIT_ALONG_G and abs(upperarm_x_g) > th.FIT_ALONG_G
        return least < th.FIT_ACROSS_G and most > th.FIT_AT_SIDE_G

    def _take_pose(self, forearm: Array, upperarm: Array) -> list[FitCheckEvent]:
        if self.pose == "hang":
            self._flipped = [
                s for s, up in zip(ARM_SEGMENTS, (forearm, upperarm), strict=True) if up[0] < 0
            ]
            self.pose = "bend"
            return []
        if self.pose == "bend":
            swapped = bool(abs(forearm[0]) > abs(upperarm[0]))
            # Name each sensor by where it is now, which is where the player will look.
            place = Wearing(swapped=swapped).sensor_on
            flipped = frozenset(map(place, self._flipped))
            self._found = replace(self._found, swapped=swapped, upside_down=flipped)
            level = upperarm if swapped else forearm
            self._turn_deg["forearm"] = _turn_deg(
                level * ([1, -1, 1] if "forearm" in flipped else 1)
            )
            self.pose = "raise"
            return []
        self._turn_deg["upperarm"] = _turn_deg(upperarm)
        if fmean(map(abs, self._turn_deg.values())) > th.FIT_WRONG_ARM_DEG:
            self._found = replace(self._found, arm="left" if self._arm == "right" else "right")
            self._turn_deg = {
                s: round(wrapped_deg(180.0 - d), 1) for s, d in self._turn_deg.items()
            }
        self.wearing = found = replace(self._found, turn_deg=dict(self._turn_deg))
        problems = [("sensors_swapped", "both")] if found.swapped else []
        problems += [("upside_down", s) for s in ARM_SEGMENTS if s in found.upside_down]
        problems += [("wrong_arm", "both")] if found.arm != self._arm else []
        problems += [
            ("worn_too_inside" if turn > 0 else "worn_too_outside", segment)
            for segment, turn in self._turn_deg.items()
            if abs(turn) > th.FIT_MOST_TURN_DEG
        ]
        return [self._result(problems)]

    def _result(self, problems: list[tuple[str, str]]) -> FitCheckEvent:
        return {
            "type": "fit_check",
            "t": round(self._now_t, 3),
            "step": 0,
            "name": "ready",
            "status": "fault" if problems else "ok",
            "faults": list(dict.fromkeys(code for code, _ in problems)),
            "problems": [{"fault": code, "sensor": sensor} for code, sensor in problems],
            "turn_deg": dict(self._turn_deg),
            "corrected": self.wearing is not None,
        }


def _turn_deg(up: Array) -> float:
    """With the front of a level segment facing up, a straight strap has gravity along -y."""
    return round(math.degrees(math.atan2(up[2], -up[1])), 1)
