"""Runs the chain on frames: finds how the sensors sit, and picks up again after a loss."""

import math
from itertools import pairwise

import numpy as np

from models.motion import rotation
from models.motion.frame import Frame, Track, edges_every
from models.motion.thresholds import FRAME_S, GAP_S
from models.samples import Array, Indices, Mask
from models.shoulder import thresholds as th
from models.shoulder.chain import SEGMENTS, Aids, Chain
from models.shoulder.convention import HANGING, NAMES
from models.shoulder.link import force_g
from models.wear.fit_check import FitCheck


class ShoulderTracker:
    """Without a fit check, the trunk is taken to start upright, and the straps as straight."""

    def __init__(self, fit_check: bool = False, aids: Aids | None = None) -> None:
        self._aids = aids or Aids()
        self._fit_check = FitCheck() if fit_check else None
        self._chain: Chain | None = None
        self._last_readings: list[Array] | None = None  # None while the chain is lost
        self._last_t = math.nan
        self._lost_until_t = -math.inf
        self._has_heading, self._is_new = False, True
        self._held: list[Array] = []  # both accelerometers, in each frame of a pose
        # From each sensor's own filter to the chain.
        self._headings = [np.array([1.0, 0.0, 0.0, 0.0])] * 2
        self._poses: dict[str, list[Array]] = {}  # what the trunk and the arm read in each

    def track(self, block: Frame) -> Array:
        """NAMES at each sample of a straightened block, or NaN for a lost one."""
        tracks = [block.tracks[s] for s in SEGMENTS]
        rows = np.flatnonzero(~np.isnan(tracks[0].readings[:, 0] + tracks[1].readings[:, 0]))
        angles_deg = np.full((len(block.t), len(NAMES)), np.nan, order="F")
        if not len(rows):
            return angles_deg
        t = block.t[rows]
        edges = edges_every(th.STEP_S, t)
        upset = np.diff(t, prepend=self._last_t) > GAP_S
        upset |= np.logical_or.reduce(tracks[0].clipped.T | tracks[1].clipped.T)[rows]
        upset_steps = np.logical_or.reduceat(upset, edges[:-1])
        if self._chain is None:
            self._begin(t[0], tracks, rows[: edges[1]])
        arm_end_q = tracks[1].q[rows[edges[1:] - 1]]
        first = 0
        while first < len(upset_steps):
            stop = first + self._steps_at_once(upset_steps[first:], arm_end_q[first:])
            run = slice(edges[first], edges[stop])
            if upset_steps[first]:
                self._last_readings, self._has_heading = None, False
                self._lost_until_t = t[run][-1] + th.SETTLE_S
            angles_deg[rows[run]] = self._follow(
                block,
                rows[run],
                edges[first + 1 : stop + 1] - run.start,
            )
            first = stop
        return angles_deg

    def _begin(self, t: float, tracks: list[Track], rows: Indices) -> None:
        self._chain = Chain([track.q[rows[0]] for track in tracks], self._aids)
        self._poses["start"] = [track.readings[rows, :3].mean(axis=0) for track in tracks]
        self._fit_mounts()
        self._lost_until_t = t + th.SETTLE_S / 2  # by when their own filters know the bias

    def _steps_at_once(self, upset: Mask, arm_end_q: Array) -> int:
        """As many of the coming steps as the chain can take with nothing to be done in between."""
        assert self._chain
        if self._last_readings is None or self._fit_check or upset[0]:
            return 1
        pauses = np.append(upset[1:], True)
        if not self._has_heading:
            arm_q = rotation.multiply(arm_end_q, self._chain.mounts[1])
            pauses |= rotation.elevation_deg(arm_q) < th.HANGING_DEG
        return int(pauses.argmax()) + 1

    def _follow(
        self,
        block: Frame,
        rows: Indices,
        ends: Indices,
    ) -> Array:
        """The angles over some steps. While the chain is lost, each sensor's own `q` stands in."""
        assert self._chain
        chain, before = self._chain, self._last_readings
        t, tracks = block.t[rows], [block.tracks[s] for s in SEGMENTS]
        own_q = [track.q[rows[-1]] for track in tracks]
        if before:
            joined = [
                np.column_stack([last, track.readings.T.take(rows, axis=1)]).T
                for last, track in zip(before, tracks, strict=True)
            ]
            paths = chain.advance(np.append(self._last_t, t), joined, ends)
            if "raise" in self._poses:
                self._fit_mounts()  # again, since the accelerometers are known better all the time
            angles_deg = chain.angles_deg(*paths)
        else:
            chain.restart(list(map(rotation.multiply, self._headings, own_q)))
            if self._is_new:
                chain.seed_bias([track.bias_dps[rows[-1]] for track in tracks])
        if not self._has_heading:
            self._find_heading()
        if self._fit_check:
            self._follow_fit_check(self._fit_check, block, rows)
        self._headings = list(map(_heading, chain.q, own_q))
        if not before:
            q = [track.q[rows] for track in tracks]
            angles_deg = chain.angles_deg(*map(rotation.multiply, self._headings, q))
        self._last_t = t[-1]
        if t[-1] >= self._lost_until_t:
            self._last_readings = [track.readings[rows[-1]] for track in tracks]
            self._is_new = False
        return angles_deg

    def _segments(self) -> list[Array]:
        assert self._chain
        return list(map(rotation.multiply, self._chain.q, self._chain.mounts))

    def _find_heading(self) -> None:
        """A hanging arm's sensor faces out to the side."""
        assert self._chain
        trunk, arm = self._segments()
        if rotation.elevation_deg(arm) < th.HANGING_DEG:
            turn = _heading(rotation.multiply(trunk, HANGING), arm)
            self._chain.turn_arm(
                math.degrees(2 * math.atan2(turn[3], turn[0])), th.START_HEADING_DEG
            )
            self._has_heading = self._last_readings is not None

    def _follow_fit_check(self, check: FitCheck, block: Frame, rows: Indices) -> None:
        assert self._chain
        for start, stop in pairwise(edges_every(FRAME_S, block.t[rows])):
            among = np.zeros(len(block.t), bool)
            among[rows[start:stop]] = True
            frame, pose = block.picked(among), check.pose
            if check.held_share == 0.0:
                self._held = []
            self._held.append(np.array([frame.tracks[s].readings[:, :3] for s in SEGMENTS]))
            events = check.step(frame)
            if check.pose != pose or events:
                self._poses[pose] = list(np.concatenate(self._held, axis=1).mean(axis=1))
            if events:
                self._fit_check = None
                if events[0]["status"] != "ok":
                    self._poses = {"start": self._poses["start"]}
                    break
                self._fit_mounts()
                # The elbow is in front, so that is where the trunk's front is.
                trunk, arm = self._segments()
                (fx, fy, _), (ax, ay, _) = (
                    rotation.rotate(trunk, rotation.Z),
                    rotation.rotate(arm, -rotation.X),
                )
                self._chain.turn_arm(
                    math.degrees(math.atan2(fy, fx) - math.atan2(ay, ax)), th.FIT_PLANE_SD_DEG
                )
                self._has_heading = True
                break

    def _fit_mounts(self) -> None:
        assert self._chain
        trunk, arm = self._chain.states
        is_checked = "raise" in self._poses
        upright, hanging = self._poses["bend" if is_checked else "start"]
        mounts = [_from_x_to(force_g(trunk, upright)), self._chain.mounts[1]]
        if is_checked:
            straight = _from_x_to(force_g(arm, hanging))
            _, y, z = rotation.rotate(
                rotation.inverse(straight), force_g(arm, self._poses["raise"][1])
            )
            mounts[1] = rotation.multiply(
                straight, rotation.about(rotation.X, -math.degrees(math.atan2(z, -y)))
            )
        elif upright[0] < 0.7 * rotation.norm(upright):  # plainly not standing
            mounts[0] = self._chain.mounts[0]
        self._chain.mounts = mounts


def _from_x_to(direction: Array) -> Array:
    """The smallest rotation that does so."""
    x, y, z = direction / rotation.norm(direction)
    q = np.array([1.0 + x, 0.0, -z, y])
    return q / max(float(rotation.norm(q)), 1e-9)


def _heading(to_q: Array, from_q: Array) -> Array:
    """The turn about the vertical that brings one orientation nearest to another."""
    w, _, _, z = rotation.multiply(to_q, rotation.inverse(from_q))
    angle = math.atan2(z, w)
    return np.array([math.cos(angle), 0.0, 0.0, math.sin(angle)])
