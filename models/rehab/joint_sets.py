"""Joins like excursions into sets, and decides which joint a set is about."""

from statistics import median

from models.rehab import thresholds as th
from models.rehab.excursions import Excursion, ExcursionFinder
from models.rehab.joints import ELBOW, ELEVATION, JOINTS, ROTATION, Pose

Run = list[Excursion]


class _Candidate:
    """One joint and one way out, as if the exercise were about that."""

    def __init__(self, joint: int, sign: int = 1) -> None:
        self.finder = ExcursionFinder(joint, sign)
        self.run: Run = []
        self.stray: Excursion | None = None  # unlike the run: a fidget, or the next exercise

    @property
    def score(self) -> float:
        travels_deg = [each.travel_deg for each in self.run] or [0.0]
        return len(self.run) * median(travels_deg) * th.JOINT_WEIGHTS[JOINTS[self.finder.joint]]

    def fits(self, new: Excursion) -> bool:
        is_soon = bool(self.run) and new.start_t - self.run[-1].end_t <= th.JOINT_PAUSE_S
        return is_soon and any(new.is_like(each) for each in self.run[-3:])

    def drop_until(self, t: float) -> None:
        self.run = [each for each in self.run if each.top.t > t]
        if self.stray and self.stray.top.t > t and not self.run:
            self.run = [self.stray]
        self.stray = None


class JointSets:
    def __init__(self) -> None:
        ways = (ELEVATION, 1), (ELBOW, 1), (ROTATION, 1), (ROTATION, -1)
        self._candidates = [_Candidate(*way) for way in ways]
        self._leader = self._candidates[0]
        self._ended_t, self._ended_by = -float("inf"), self._leader.finder

    @property
    def run(self) -> Run:
        """The set under way."""
        return self._leader.run

    @property
    def is_busy(self) -> bool:
        return bool(self.run) or any(each.finder.under_way for each in self._candidates)

    def finder(self, joint: int, sign: int = 0) -> ExcursionFinder:
        """With no sign, of the way that the set goes, or else of the way that the arm is out."""
        its = [
            c for c in self._candidates if c.finder.joint == joint and sign in (0, c.finder.sign)
        ]
        return max(its, key=lambda c: (c is self._leader and bool(c.run), c.finder.now_deg)).finder

    def step(self, pose: Pose, pause_s: float = th.JOINT_PAUSE_S) -> list[Run]:
        ended = []
        for candidate in self._candidates:
            if (new := candidate.finder.step(pose)) and self._is_new(new):
                ended += self._take(candidate, new)
                self._choose()
        if self.run and self._has_paused(pose.t, pause_s):
            ended += self._end()
        return ended

    def finish(self) -> list[Run]:
        """A last one that got out and was cut off on its way back counts too."""
        last = self._leader.finder.under_way
        if last and self._leader.fits(last) and last.top is not last.poses[-1]:
            falls_deg = abs(last.top.deg[last.joint] - last.poses[-1].deg[last.joint])
            self.run.extend([last] if falls_deg > th.TARGET_SLACK_DEG else [])
        return self._end() if self.run else []

    def _is_new(self, found: Excursion) -> bool:
        """The way back from the last set's last turn looks like a turn the other way."""
        is_reverse = (found.joint, found.sign) == (self._ended_by.joint, -self._ended_by.sign)
        return (found.start_t if is_reverse else found.top.t) > self._ended_t

    def _take(self, candidate: _Candidate, new: Excursion) -> list[Run]:
        ended = []
        if not candidate.fits(new):
            stray, candidate.stray = candidate.stray, new
            if len(candidate.run) > 1 and not (stray and new.is_like(stray)):
                return []
            if candidate is self._leader and len(candidate.run) > 1:
                ended = self._end()
            candidate.run = [stray] if stray and new.is_like(stray) else []
        candidate.run.append(new)
        candidate.stray = None
        return ended

    def _choose(self) -> None:
        best = max(self._candidates, key=lambda each: each.score)
        if best.finder.joint == ROTATION:  # both ways see the same swings; the first is the way out
            ways = [c for c in self._candidates[2:] if c.run and len(c.run) >= len(best.run) - 1]
            for way in ways:
                if len(way.run) > 2 and way.run[0].only_leads_to(way.run[1]):
                    del way.run[0]
            best = min(ways, key=lambda way: way.run[0].start_t)
        # Another joint's exercise has followed, and will be the leader once this one has ended.
        if not (len(self.run) > 1 and best.run and best.run[0].top.t > self.run[-1].end_t):
            self._leader = best

    def _has_paused(self, now_t: float, pause_s: float) -> bool:
        finder, end_t = self._leader.finder, self.run[-1].end_t
        if now_t - self.run[0].start_t > th.LONGEST_SET_S and len(self.run) >= th.LONG_SET_REPS:
            return finder.under_way is None
        if now_t - end_t <= pause_s:
            return False
        if (out := finder.under_way) is None:
            return finder.left_t - end_t > pause_s or now_t - end_t > pause_s + 3.0
        return out.start_t - end_t > pause_s

    def _end(self) -> list[Run]:
        run, self._ended_t, self._ended_by = self.run, self.run[-1].end_t, self._leader.finder
        for candidate in self._candidates:
            candidate.drop_until(self._ended_t)
        self._choose()
        return [run]
