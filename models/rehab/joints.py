"""The three joint angles that exercises are measured by, once for each frame."""

import math
from typing import NamedTuple

import numpy as np

from models.motion import rotation
from models.motion.elbow_heading import ElbowHeading
from models.motion.frame import Frame, splice
from models.motion.thresholds import FRAME_S, HEADING_STRETCH_S
from models.rehab import thresholds as th
from models.samples import ARM_SEGMENTS, Array
from models.shoulder import chain
from models.shoulder.thresholds import HANGING_DEG, STEP_S
from models.shoulder.tracker import ShoulderTracker

JOINTS = tuple(th.JOINT_WEIGHTS)
ELEVATION, ROTATION, ELBOW = range(3)


class Pose(NamedTuple):
    t: float
    # By JOINTS. Elevation is against the trunk if that has a sensor, and else against gravity.
    # Rotation is outward, from wherever it began.
    deg: tuple[float, float, float]
    heading_deg: float  # where the upper arm points, in its own filter's world
    side_deg: float  # where the body's side is in that world
    trunk_up: Array | None
    fastest_dps: float


class Joints:
    def __init__(self) -> None:
        self._headings, self._shoulder = ElbowHeading(), ShoulderTracker()
        self._to_upperarm = np.eye(3)  # from the forearm filter's world
        self._stretch: list[Frame] = []
        self._held: list[Frame] = []  # until the shoulder's filter has a step's worth
        self._rotation_deg, self._last_t = 0.0, math.nan
        self._side_deg, self._moved_t = math.nan, -math.inf
        self._lowest_deg = math.inf  # of the arm when the side was last taken

    def step(self, frame: Frame) -> list[Pose]:
        """None comes of a frame in which an arm sensor is lost."""
        if not _has(frame, ARM_SEGMENTS):
            return []
        self._follow_heading(frame)
        if not _has(frame, chain.SEGMENTS):
            return [*self.finish(), self._pose(frame, None)]
        self._held.append(frame)
        return self.finish() if len(self._held) >= round(STEP_S / FRAME_S) else []

    def finish(self) -> list[Pose]:
        frames, self._held = self._held, []
        if not frames:
            return []
        block = splice(frames, chain.SEGMENTS)
        for track in block.tracks.values():
            track.bias_dps = np.broadcast_to(track.bias_dps, (len(block.t), 3))
        edges = np.cumsum([len(frame.t) for frame in frames[:-1]], dtype=int)
        parts = np.split(self._shoulder.track(block)[:, 0], edges)
        return [self._pose(f, float(part.mean())) for f, part in zip(frames, parts, strict=True)]

    def _follow_heading(self, frame: Frame) -> None:
        self._stretch.append(frame)
        if len(self._stretch) >= round(HEADING_STRETCH_S / FRAME_S):
            heading_deg = self._headings.update(splice(self._stretch, ARM_SEGMENTS))[-1]
            self._to_upperarm = rotation.matrix(rotation.about(rotation.Z, heading_deg))
            self._stretch = []

    def _pose(self, frame: Frame, shoulder_deg: float | None) -> Pose:
        middle, tracks = len(frame.t) // 2, frame.tracks
        upperarm, forearm = tracks["upperarm"], tracks["forearm"]
        arm_axes = rotation.matrix(upperarm.q[middle])
        forearm_axes = arm_axes.T @ self._to_upperarm @ rotation.matrix(forearm.q[middle])
        arm_dps, forearm_dps = (
            t.readings[:, 3:].mean(axis=0) - t.bias_dps for t in (upperarm, forearm)
        )
        along = forearm_axes[:, 0]  # in the upper arm's axes, as all is from here on
        elbow_deg = _acos_deg(along[0])
        outward_dps = -arm_dps[0]
        if elbow_deg > th.BENT_DEG[0]:  # the skin follows only part of the bone's roll
            apart_dps = forearm_axes @ forearm_dps - arm_dps
            lag_dps = (apart_dps[0] - apart_dps @ along * along[0]) / max(1 - along[0] ** 2, 0.25)
            outward_dps -= lag_dps * np.interp(elbow_deg, th.BENT_DEG, (0.0, 1.0))
        t = float(frame.t[middle])
        if t - self._last_t < 3 * FRAME_S:
            self._rotation_deg += float(outward_dps) * (t - self._last_t)
        self._last_t = t
        (x, y, up), (out_x, out_y, _) = arm_axes[:, 0], arm_axes[:, 2]
        elevation_deg, heading_deg = _acos_deg(up), math.degrees(math.atan2(-y, -x))
        if (
            elevation_deg > HANGING_DEG
            or elbow_deg > th.BENT_DEG[1]
            or arm_dps @ arm_dps > th.STILL_DPS**2
        ):
            self._moved_t = t
        # An arm that hangs at ease faces out to the side. One that is about to work may be turned.
        # Until it has hung at all, the lowest that it has been is the best guess.
        is_lowest = self._lowest_deg > max(elevation_deg, HANGING_DEG)
        if t - self._moved_t > th.AT_EASE_S or is_lowest:
            self._side_deg, self._lowest_deg = math.degrees(math.atan2(out_y, out_x)), elevation_deg
        trunk_up = None
        if shoulder_deg is not None:
            elevation_deg = shoulder_deg
            trunk_up = rotation.up_in_sensor(tracks["trunk"].q[middle])
        angles_deg = elevation_deg, self._rotation_deg, elbow_deg
        fastest_dps = max(upperarm.fastest_dps, forearm.fastest_dps)
        return Pose(t, angles_deg, heading_deg, self._side_deg, trunk_up, fastest_dps)


def _has(frame: Frame, segments: tuple[str, ...]) -> bool:
    return all(s in frame.tracks and not math.isnan(frame.tracks[s].q.sum()) for s in segments)


def _acos_deg(cosine: float) -> float:
    return math.degrees(math.acos(min(max(cosine, -1.0), 1.0)))
