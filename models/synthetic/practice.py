"""Scripts a synthetic player's practice, and records it with the truth alongside."""

from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np

from models.samples import ARM_SEGMENTS, MIRROR, Arm, Batch, Record, join
from models.synthetic import table_2, tasks, throws
from models.synthetic.body import Body
from models.synthetic.joints import STANDING, Choreography
from models.synthetic.poses import ALL_STEPS, Learner, Try
from models.synthetic.sensor import Sensor
from models.synthetic.throws import Style
from models.throwing.faults import DEFAULT_LIMITS_DEG, OFF_PATTERN, named_faults
from models.wear.wearing import Wearing

_BATCH_SAMPLES = 2000


class Practice:
    """One player, drawn from `seed`. Each call adds to the script and returns the practice."""

    def __init__(self, seed: int = 0, arm: Arm = "right", casual: bool = False) -> None:
        self._seed = seed
        self._rng = np.random.default_rng(seed)
        self.arm = arm
        self.body = Body(float(self._rng.uniform(1.35, 1.95)))
        self.style = Style.random(self._rng, casual)
        self.motion = Choreography()
        self.truth: list[Record] = []
        self.duration_s = 0.0
        self.rest(1.5)

    def rest(self, seconds: float) -> "Practice":
        self.duration_s += seconds
        return self

    def hold(self, move_s: float, hold_s: float, **joints: float) -> "Practice":
        """Move to a pose, given as changes from standing, and stay there."""
        self.motion.move(self.duration_s, self.duration_s + move_s, **{**STANDING, **joints})
        return self.rest(move_s + hold_s)

    def fit_check(self) -> "Practice":
        """The three poses of the fit check, after the standing that opens every practice."""
        self.rest(1.0)
        self.hold(1.0, 1.8, flexion=90.0, elevation=0.0)
        self.hold(1.2, 1.8, flexion=90.0, elevation=90.0, plane=90.0, external_rotation=90.0)
        return self.hold(1.2, 1.0)

    def throw(self, *faults: str, pace: float = 1.0) -> "Practice":
        """A throw with these fault codes put in. `pace` is 1 for full effort, 0.15 for a drill."""
        style = self.style
        for fault in faults:
            style = style.with_fault(fault)
        near_s, self.duration_s = throws.add_throw(self.motion, self.duration_s, style, pace)
        measured = throws.measure(self.motion, self.body, near_s, pace)
        codes = [fault.code for fault in named_faults(measured, DEFAULT_LIMITS_DEG)]
        self.truth.append({"kind": "throw", "faults": codes, **measured})
        return self.rest(float(self._rng.uniform(1.0, 1.6)))

    def abandon(self, pace: float = 1.0) -> "Practice":
        """A throw that stops at the end of the stride."""
        stop_s, self.duration_s = throws.add_throw(
            self.motion, self.duration_s, self.style, pace, abandon=True
        )
        self.truth.append({"kind": "aborted", "t": stop_s})
        return self.rest(1.5)

    def poses(
        self,
        *faults: str,
        stops: Collection[int] = ALL_STEPS,
        tremor_deg: float = 0.0,
        layback: float | None = None,
        back_from: int | None = None,
        give_up_after: int | None = None,
        put_right: bool = False,
        upright: bool = False,
    ) -> "Practice":
        """A learner's throw, which holds the poses in `stops` and flows through the others.

        The arm trembles and sways by `tremor_deg`, and lays back only as far as `layback`. After
        pose `back_from` it returns to the pose before and tries again; after `give_up_after` it is
        lowered. With `put_right` the first faulty pose is held and corrected, and the rest is
        sound. With `upright` the feet stay still and the trunk hardly moves.
        """
        attempt = Try(
            faults, stops, tremor_deg, layback, back_from, give_up_after, put_right, upright
        )
        learner = Learner(self.motion, self.body, self.style, attempt, self._rng)
        return self._close(*learner.add(self.duration_s))

    def table_2(self, *errors: str, stops: bool = True) -> "Practice":
        """The slow throw of the paper's Table 2. With `stops`, the end of each step is held.

        `errors` are named fault codes, or `error_1` to `error_6` for a step that leaves its
        sequence. The truth has those as the fault `off_pattern`, and in `off_pattern_steps`.
        """
        self._close(
            *table_2.add_throw(self.motion, self.body, self.duration_s, errors, stops, self._rng)
        )
        if steps := [step for step in ALL_STEPS if f"error_{step}" in errors]:
            self.truth[-1]["faults"].append(OFF_PATTERN)
            self.truth[-1]["off_pattern_steps"] = steps
        return self

    def _close(self, truth: Record, end_s: float) -> "Practice":
        if truth["kind"] == "throw":
            truth["faults"] = [fault.code for fault in named_faults(truth, DEFAULT_LIMITS_DEG)]
        self.truth.append(truth)
        self.duration_s = end_s
        return self.rest(1.5)

    def task(
        self, kind: str, stiffness: float = 0.0, rest: Mapping[str, float] | None = None
    ) -> "Practice":
        """One of `tasks.TASKS` or `tasks.OTHERS`, from the pose `rest` and back."""
        self.truth.append(
            tasks.add_task(self.motion, self.duration_s, kind, stiffness, rest or {}, self._rng)
        )
        self.duration_s = self.truth[-1]["end_t"]
        return self.rest(float(self._rng.uniform(1.0, 2.5)))

    def raises(
        self, count: int, plane: float = 0.0, elevation: float = 150.0, tempo_s: float = 2.6
    ) -> "Practice":
        """A set of abductions, or with `plane` at 90 of forward elevations."""
        kind = "abduction" if plane < 45 else "forward_elevation"
        self.truth.append({"kind": kind, "t": self.duration_s, "reps": count})
        for _ in range(count):
            self.hold(
                tempo_s / 2,
                0.0,
                plane=plane,
                external_rotation=plane,
                elevation=elevation,
                pronation=plane,
            )
            self.hold(tempo_s / 2, 0.0, pronation=plane)
        self.truth[-1]["end_t"] = self.duration_s
        return self.hold(0.5, 1.0)

    @property
    def wearing(self) -> Wearing:
        return Wearing(self.arm)

    def batches(
        self,
        rate_hz: float = 200.0,
        segments: Sequence[str] = ARM_SEGMENTS,
        turn_deg: Mapping[str, float] | None = None,
        wander_dps_per_rts: float = 0.0,
    ) -> Iterator[Batch]:
        """What MPU6050s would record, with their straps turned inward by `turn_deg`."""
        sensors = {
            segment: Sensor(
                np.random.default_rng([self._seed, number]), (turn_deg or {}).get(segment, 0.0)
            )
            for number, segment in enumerate(segments)
        }
        mirror = MIRROR if self.arm == "left" else 1.0
        wander_dps = wander_dps_per_rts / rate_hz**0.5
        count = int(self.duration_s * rate_hz)
        for start in range(0, count, _BATCH_SAMPLES):
            t = np.arange(start, min(start + _BATCH_SAMPLES, count)) / rate_hz
            exact = self.body.readings(self.motion, t)
            yield Batch(
                t, {s: sensor.read(exact[s], wander_dps) * mirror for s, sensor in sensors.items()}
            )

    def record(
        self,
        rate_hz: float = 200.0,
        segments: Sequence[str] = ARM_SEGMENTS,
        turn_deg: Mapping[str, float] | None = None,
    ) -> Batch:
        """All of `batches` in one piece."""
        return join(list(self.batches(rate_hz, segments, turn_deg)))
