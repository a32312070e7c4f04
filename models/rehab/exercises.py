"""Sets of exercises: by the joint's own angle with both arm sensors, and else by the forearm."""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from models.events import Event, Repetition, SetEvent
from models.learning.model import Model
from models.motion.frame import Frame
from models.motion.rotation import wrapped_deg
from models.rehab import thresholds as th
from models.rehab.excursions import Excursion
from models.rehab.goals import MOVEMENTS, Goal, Wanted, full_reps
from models.rehab.joint_sets import JointSets, Run
from models.rehab.joints import ELBOW, ELEVATION, JOINTS, ROTATION, Joints, Pose
from models.rehab.names import EXERCISES, OTHER
from models.rehab.sets import ForearmSets, is_akin

# Where one name gives way to the next, as the plane of a raise goes from behind to the front.
_PLANES_DEG = {"extension": -45.0, "abduction": 20.0, "scaption": 68.0, "forward_elevation": 150.0}


class Gauge(NamedTuple):
    deg: float
    is_out: bool
    held_s: float  # at the target


class Exercises:
    segments = ("forearm",)

    def __init__(self, model: Model | None = None) -> None:
        self._forearm, self._joints, self._sets = ForearmSets(model), Joints(), JointSets()
        self._taught = model.card.get("taught", ()) if model else ()
        self._suggested: list[SetEvent] = []  # the forearm's, while the joint's set goes on
        self._done_t = -float("inf")
        self._live: tuple[tuple[object, ...], SetEvent] | None = None
        self._last: Pose | None = None
        self._held_from_t: float | None = None
        self.wanted: Sequence[Wanted] = ()  # a plan's, the one that is due first

    @property
    def live(self) -> tuple[str, int] | None:
        """The set under way, and its repetitions so far."""
        so_far = self.so_far
        return (so_far["kind"], so_far["reps"]) if so_far else self._forearm.live

    @property
    def waits(self) -> bool:
        """A hold, or a pause within a set, is timed while the arm is still."""
        return self._sets.is_busy

    @property
    def so_far(self) -> SetEvent | None:
        """The joint's set under way. One repetition is a set only if it is a wanted one."""
        if not (run := self._sets.run):
            return None
        about = run[0], run[-1], len(self._suggested), *self.wanted
        if not (self._live and self._live[0] == about):
            self._live = about, self._describe(run, self._suggestion(run))
        is_wanted = any(each.kind == self._live[1]["kind"] for each in self.wanted)
        return self._live[1] if is_wanted or len(run) > 1 else None

    @property
    def aim(self) -> Wanted | None:
        """What is being done, if that is wanted, or else what is due."""
        kind = (self.so_far or {"kind": ""})["kind"]
        return next(
            (each for each in self.wanted if each.kind == kind), next(iter(self.wanted), None)
        )

    @property
    def gauge(self) -> Gauge | None:
        """Of the joint that the aim is about, where that is known."""
        if not (self._last and (aim := self.aim)):
            return None
        if movement := MOVEMENTS.get(aim.movement):
            finder = self._sets.finder(JOINTS.index(movement.joint), movement.sign)
        elif run := self._sets.run:
            finder = self._sets.finder(run[0].joint)
        else:
            return None
        held_s = 0.0 if self._held_from_t is None else self._last.t - self._held_from_t
        return Gauge(finder.now_deg, finder.under_way is not None, held_s)

    def step(self, frame: Frame) -> list[Event]:
        self._suggested += self._forearm.step(frame)
        return self._take(self._joints.step(frame)) + self._release()

    def finish(self) -> list[Event]:
        self._suggested += self._forearm.finish()
        events = self._take(self._joints.finish())
        while runs := self._sets.finish():
            events += self._ended(runs)
        return events + self._release()

    def _take(self, poses: list[Pose]) -> list[Event]:
        events = []
        for pose in poses:
            events += self._ended(self._sets.step(pose, self._pause_s()))
            before, self._last = self._last, pose
            if self.wanted and before:
                self._time_hold(before, pose)
        return events

    def _pause_s(self) -> float:
        """A set that has all its repetitions need not wait to see whether more will come."""
        so_far, aim = self.wanted and self.so_far, self.aim
        if so_far and aim and so_far["kind"] == aim.kind and full_reps(so_far) >= aim.reps:
            return th.PAUSE_S
        return th.JOINT_PAUSE_S

    def _time_hold(self, before: Pose, pose: Pose) -> None:
        gauge, aim = self.gauge, self.aim
        if not (
            gauge
            and aim
            and gauge.is_out
            and gauge.deg >= aim.goal.target_deg - th.TARGET_SLACK_DEG
        ):
            self._held_from_t = None
        elif self._held_from_t is None:
            moved_deg = max(abs(a - b) for a, b in zip(pose.deg, before.deg, strict=True))
            self._held_from_t = pose.t if moved_deg < th.STILL_DPS * (pose.t - before.t) else None

    def _release(self) -> list[Event]:
        """The forearm's own sets, where no joint has made one of the same movement."""
        if not self._suggested or self._sets.run:
            return []
        free, self._suggested = list(filter(self._is_free, self._suggested)), []
        return list(free)

    def _is_free(self, suggested: SetEvent) -> bool:
        """Its first window may reach back into the joint's last set, but no further."""
        return suggested["t"] > self._done_t - th.PAUSE_S and suggested["end_t"] > self._done_t

    def _ended(self, runs: list[Run]) -> list[Event]:
        events: list[Event] = []
        for run in runs:
            suggestion = self._suggestion(run)
            event = self._describe(run, suggestion)
            # A pendulum is made with the body, and no joint's angle counts its swings.
            if suggestion != "pendulum" and self._is_deliberate(event):
                events += [
                    e for e in self._suggested if self._is_free(e) and e["end_t"] < event["t"]
                ]
                self._suggested = [e for e in self._suggested if e["end_t"] >= event["t"]]
                events.append(event)
                self._done_t = event["end_t"]
        return events

    def _is_deliberate(self, event: SetEvent) -> bool:
        is_held = median(rep["hold_s"] for rep in event["repetitions"]) >= th.HELD_S
        asked = [each.reps for each in self.wanted if each.kind == event["kind"]]
        if event["kind"] == OTHER:
            return event["reps"] >= (th.JOINT_LEAST_REPS if is_held else th.OTHER_LEAST_REPS)
        return event["reps"] >= min([th.JOINT_LEAST_REPS - is_held, *asked])

    def _suggestion(self, run: Run) -> str:
        """What the classifier makes of the same stretch."""
        during = [
            e for e in self._suggested if e["t"] < run[-1].end_t and e["end_t"] > run[0].start_t
        ]
        if during:
            return max(during, key=lambda each: each["reps"])["kind"]
        return (self._forearm.live or (OTHER,))[0]

    def _describe(self, run: Run, suggestion: str) -> SetEvent:
        fitting = _fitting(run)
        kind = self._name(fitting, suggestion)
        wanted = next((each for each in self.wanted if each.kind == kind), None)
        reps = [_repetition(each, wanted.goal if wanted else Goal()) for each in run]
        event: SetEvent = {
            "type": "set",
            "t": round(run[0].start_t, 2),
            "end_t": round(run[-1].end_t, 2),
            "kind": kind,
            "reps": len(run),
            "score": round(sum(each.is_like(run[len(run) // 2]) for each in run) / len(run), 2),
            "joint": JOINTS[run[0].joint],
            "movement": fitting[0],
            "peak_deg": round(median(rep["peak_deg"] for rep in reps)),
            "hold_s": round(median(rep["hold_s"] for rep in reps), 1),
            "range_deg": round(median(rep["range_deg"] for rep in reps)),
            "tempo_s": round(median(rep["tempo_s"] for rep in reps), 2),
            "repetitions": reps,
        }
        if wanted:
            event["asked_reps"] = wanted.reps
        return event

    def _name(self, fitting: list[str], suggestion: str) -> str:
        """A plan settles what the joints leave open, and the classifier names what they cannot."""
        is_taught = suggestion in self._taught or suggestion not in (*EXERCISES, OTHER)
        for exact in (True, False):
            for each in self.wanted:
                fits = each.movement in (fitting[:1] if exact else fitting)
                if fits or (each.kind == suggestion and not each.movement):
                    return each.kind
        is_beyond_joints = suggestion in EXERCISES and suggestion not in MOVEMENTS
        if is_taught or is_beyond_joints:
            return suggestion
        if suggestion in fitting and not is_akin(suggestion, "external_rotation"):
            return suggestion
        return OTHER if fitting[0] in JOINTS[:ELBOW] else fitting[0]


def _fitting(run: Run) -> list[str]:
    """The MOVEMENTS that it could be, the likeliest first."""
    joint, sign = run[0].joint, run[0].sign
    side_deg = run[0].level.side_deg  # which is 0, and the front 90
    plane_deg = median(wrapped_deg(each.level.heading_deg - side_deg) for each in run)
    elevation_deg = median(each.top.deg[ELEVATION] for each in run)
    is_from_hanging = median(each.poses[0].deg[ELEVATION] for each in run) < 45.0
    found = [
        name
        for name, its in MOVEMENTS.items()
        if its.joint == JOINTS[joint]
        and (joint != ROTATION or its.elevations_deg[0] <= elevation_deg <= its.elevations_deg[1])
        and (joint != ELEVATION or name in JOINTS or is_from_hanging)
        and its.planes_deg[0] <= plane_deg <= its.planes_deg[1]
        and its.sign in (0, sign)
    ]
    nearest = next((name for name, most in _PLANES_DEG.items() if plane_deg < most), "")
    return sorted(found, key=lambda name: name != nearest)


def _repetition(excursion: Excursion, goal: Goal) -> Repetition:
    rep: Repetition = {
        "t": round(excursion.start_t, 2),
        "range_deg": round(excursion.travel_deg),
        "tempo_s": round(excursion.end_t - excursion.start_t, 2),
        "peak_deg": round(excursion.peak_deg, 1),
        "hold_s": round(excursion.hold_s, 1),
    }
    if (lean_deg := excursion.lean_deg) is not None:
        rep["lean_deg"] = round(lean_deg)
    if faults := goal.faults(rep):
        rep["faults"], rep["short"] = faults, goal.is_short(rep)
    return rep
