"""Orientations, elevations, and elbow and shoulder angles for every sample of a stream."""

import math
from collections.abc import Iterable, Iterator
from itertools import groupby

import numpy as np

from models.motion import elbow, rotation
from models.motion import thresholds as th
from models.motion.elbow_heading import ElbowHeading
from models.motion.filter.tracker import raw_frames_of
from models.motion.frame import Frame, splice
from models.samples import ARM_SEGMENTS, SEGMENTS, Array, Batch
from models.shoulder.chain import Aids
from models.shoulder.convention import NAMES
from models.shoulder.tracker import ShoulderTracker
from models.wear.wearing import Wearing, straightened

Columns = dict[str, Array]
BLOCK_S = 24.0  # long enough that numpy's cost per call is small beside its cost per sample


def track_angles(
    batches: Iterable[Batch],
    wearing: Wearing,
    delay_s: float = th.SENSOR_DELAY_S,
    fit_check: bool = False,
    aids: Aids | None = None,
) -> Iterator[Columns]:
    """Named columns, a block at a time. A lost sample gives NaN.

    `delay_s` is how late the sensor's own low-pass filter makes its readings.
    """
    headings, shoulder = ElbowHeading(), ShoulderTracker(fit_check, aids)
    for recorded in _blocks_of(batches):
        block = straightened(recorded, wearing)
        columns = {"t": block.t}
        q = {}
        for segment in (s for s in SEGMENTS if s in block.tracks):
            track = block.tracks[segment]
            rate_dps = track.readings[:, 3:] - track.bias_dps
            ahead = rotation.from_rotvec(rate_dps * math.radians(delay_s))
            q[segment] = rotation.multiply(track.q, ahead)
            as_worn = wearing.sensor_orientation(segment, q[segment])
            sensor = wearing.sensor_on(segment)
            columns |= {f"{sensor}_q{part}": as_worn[:, i] for i, part in enumerate("wxyz")}
            columns[f"{segment}_elevation"] = rotation.elevation_deg(q[segment])
        if q.keys() >= set(ARM_SEGMENTS):
            heading_deg = headings.update(block)
            columns["elbow_flexion"] = elbow.flexion_deg(q["upperarm"], q["forearm"], heading_deg)
        if q.keys() >= {"trunk", "upperarm"}:
            columns |= zip(NAMES, shoulder.track(block).T, strict=True)
        yield columns


def _blocks_of(batches: Iterable[Batch]) -> Iterator[Frame]:
    """The tracker's frames in long runs, whose `bias_dps` has a row for each sample."""
    for _, run in groupby(raw_frames_of(batches), lambda frame: frame.t.item(0) // BLOCK_S):
        frames = list(run)
        block, counts = splice(frames, list(frames[0].tracks)), [len(f.t) for f in frames]
        for segment, track in block.tracks.items():
            track.bias_dps = np.repeat([f.tracks[segment].bias_dps for f in frames], counts, axis=0)
        yield block
