"""The arm's posture at the end of each frame, and how long it has been calm."""

import math

from models.motion import thresholds as motion_th
from models.motion.tracker import Frame
from models.samples import ARM_SEGMENTS
from models.throwing import thresholds as th


class Posture:
    """In plain floats, since it runs on every frame. Angles are NaN while a sensor is lost."""

    def __init__(self) -> None:
        self.t = math.nan
        self.forearm_deg = self.upperarm_deg = math.nan
        self.front_up = math.nan  # 1 when the front of the upper arm faces straight up
        self.calm_s = self.stopped_s = 0.0
        self.unbroken = False  # both sensors have reported since the frame before

    def step(self, frame: Frame) -> None:
        elevations, speeds = [], []
        for segment in ARM_SEGMENTS:
            track = frame.tracks[segment]
            row = -1  # the last sample that was not lost, if there is one
            while math.isnan(track.q[row, 0]) and row > -len(frame.t):
                row -= 1
            w, x, y, z = track.q[row].tolist()
            elevations.append(90.0 - math.degrees(math.asin(min(max(2 * (x * z - w * y), -1), 1))))
            speeds.append(math.dist(track.readings[row, 3:].tolist(), track.bias_dps.tolist()))
        self.forearm_deg, self.upperarm_deg = elevations
        self.front_up = -2 * (y * z + w * x)
        before_t, self.t = self.t, float(frame.t[-1])
        self.unbroken = frame.t[0] - before_t <= motion_th.GAP_S and not math.isnan(sum(speeds))
        span_s, speed_dps = self.t - before_t, max(speeds) if self.unbroken else math.inf
        self.calm_s = self.calm_s + span_s if speed_dps < th.READY_DPS else 0.0
        self.stopped_s = self.stopped_s + span_s if speed_dps < th.STOPPED_DPS else 0.0
