"""Runs the chain on frames: finds how the sensors sit, and picks up again after a loss."""

import math

import numpy as np

from models.motion import rotation
from models.motion.thresholds import GAP_S
from models.motion.tracker import Frame, splice
from models.samples import Array
from models.shoulder import thresholds as th
from models.shoulder.chain import SEGMENTS, Aids, Chain
from models.shoulder.convention import HANGING, NAMES
from models.throwing.fit_check import FitCheck


class ShoulderTracker:
    """Without a fit check, the trunk is taken to start upright, and the straps as straight."""

    def __init__(self, fit_check: bool = False, aids: Aids | None = None) -> None:
        self._aids = aids or Aids()
        self._fit_check = FitCheck() if fit_check else None
        self._chain: Chain | None = None
        self._last: tuple[float, dict[str, Array]] | None = (
            None  # sample; None while the chain is lost
        )
        self._lost_until_t = -math.inf
        self._has_heading, self._is_new = False, True
        self._held: list[Frame] = []
        # From each sensor's own filter to the chain.
        self._headings = [np.array([1.0, 0.0, 0.0, 0.0])] * 2
        self._poses: dict[str, list[Array]] = {}  # what the trunk and the arm read in each

    def step(self, frames: list[Frame]) -> Array:
        """NAMES at each sample of about STEP_S of frames. A lost sample gives NaN."""
        frame = splice(frames, SEGMENTS)
        whole = ~np.isnan(sum(frame.tracks[s].readings[:, 0] for s in SEGMENTS))
        angles_deg = np.full((len(frame.t), len(NAMES)), np.nan)
        if not whole.any():
            return angles_deg
        t, q = frame.t[whole], {s: frame.tracks[s].q[whole] for s in SEGMENTS}
        readings = {s: frame.tracks[s].readings[whole] for s in SEGMENTS}
        if self._chain is None:
            self._chain = Chain(
                {s: q[s][0] for s in q}, {s: frame.tracks[s].bias_dps for s in q}, self._aids
            )
            self._poses["start"] = [readings[s][:, :3].mean(axis=0) for s in SEGMENTS]
            self._fit_mounts()
            self._lost_until_t = t[0] + th.SETTLE_S / 2  # by when their own filters know the bias
        steps_s = np.diff(t, prepend=self._last[0] if self._last else t[0])
        if steps_s.max() > GAP_S or any(frame.tracks[s].clipped.any() for s in SEGMENTS):
            self._last, self._has_heading, self._lost_until_t = None, False, t[-1] + th.SETTLE_S
        chain = self._chain
        if self._last:
            joined = {s: np.vstack([self._last[1][s], readings[s]]) for s in SEGMENTS}
            angles_deg[whole] = chain.step(np.append(self._last[0], t), joined)[1:]
        else:
            own = {
                s: rotation.multiply(heading, q[s])
                for s, heading in zip(SEGMENTS, self._headings, strict=True)
            }
            chain.restart({s: own[s][-1] for s in SEGMENTS})
            if self._is_new:
                chain.seed_bias({s: frames[-1].tracks[s].bias_dps for s in SEGMENTS})
        self._find_heading()
        self._follow_fit_check(frames)
        self._headings = [
            _heading(link.q, q[s][-1]) for link, s in zip(chain.links, SEGMENTS, strict=True)
        ]
        if not self._last:
            angles_deg[whole] = chain.angles_deg(
                *map(rotation.multiply, self._headings, q.values())
            )
        if t[-1] >= self._lost_until_t:
            self._last, self._is_new = (t[-1], {s: readings[s][-1] for s in SEGMENTS}), False
        return angles_deg

    def _segments(self) -> list[Array]:
        assert self._chain
        return [
            rotation.multiply(link.q, mount)
            for link, mount in zip(self._chain.links, self._chain.mounts, strict=True)
        ]

    def _find_heading(self) -> None:
        """A hanging arm's sensor faces out to the side."""
        assert self._chain
        trunk, arm = self._segments()
        if not self._has_heading and rotation.elevation_deg(arm) < th.HANGING_DEG:
            turn = _heading(rotation.multiply(trunk, HANGING), arm)
            self._chain.turn_arm(
                math.degrees(2 * math.atan2(turn[3], turn[0])), th.START_HEADING_DEG
            )
            self._has_heading = self._last is not None

    def _follow_fit_check(self, frames: list[Frame]) -> None:
        assert self._chain
        for frame in frames if self._fit_check else ():
            check = self._fit_check
            if check is None:
                break
            pose = check.pose
            if check.held_share == 0.0:
                self._held = []
            self._held.append(frame)
            events = check.step(frame)
            if check.pose != pose or events:
                held = splice(self._held, SEGMENTS)
                self._poses[pose] = [
                    np.nanmean(held.tracks[s].readings[:, :3], axis=0) for s in SEGMENTS
                ]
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
        if "raise" in self._poses:
            self._fit_mounts()  # again, since the accelerometers are known better all the time

    def _fit_mounts(self) -> None:
        assert self._chain
        trunk, arm = self._chain.links
        is_checked = "raise" in self._poses
        upright, hanging = self._poses["bend" if is_checked else "start"]
        mounts = [_from_x_to(trunk.force_g(upright)), self._chain.mounts[1]]
        if is_checked:
            straight = _from_x_to(arm.force_g(hanging))
            _, y, z = rotation.rotate(
                rotation.inverse(straight), arm.force_g(self._poses["raise"][1])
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
