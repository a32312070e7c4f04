"""A return to throwing: its steps, where the player is, and the soreness rules that move them.

The rules are the University of Delaware's. The device follows a programme, and never makes one.
"""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from datetime import date, timedelta
from typing import Literal, NamedTuple

from device.wording import plural
from models.samples import InputError, Record

MOST_STEPS = 60
Stage = Literal["ready", "throwing", "after", "next_day", "offered", "done"]
# The answers about soreness, the mildest first.
SORENESS = {
    "none": "Not sore",
    "passed": "Sore early, then fine",  # in the warm-up, and gone within 15 throws
    "lasted": "Sore afterwards",  # for over an hour, or on the next day
    "stayed": "Sore from the start",  # in the warm-up, and it stayed
}
ALLOWED = {
    "distance_ft": range(5, 401),
    "throws": range(1, 201),
    "sets": range(1, 11),
    "rest_min": range(61),
    "days_off": range(15),
    "effort_percent": range(101),
    "times": range(1, 11),
}


class Step(NamedTuple):
    distance_ft: int
    throws: int  # in a set
    sets: int = 1
    rest_min: int = 0  # between sets
    days_off: int = 1  # after it
    effort_percent: int = 0  # the cap; 0 for none
    times: int = 1  # without soreness, before the next step

    def checked(self) -> "Step":
        for name, value in self._asdict().items():
            if type(value) is not int or value not in ALLOWED[name]:
                allowed = ALLOWED[name]
                raise InputError(f"{name} takes a whole number from {allowed[0]} to {allowed[-1]}")
        return self

    @property
    def text(self) -> str:
        parts = [
            f"{plural(self.sets, 'set')} of {self.throws} at {self.distance_ft} ft",
            f"rest {self.rest_min} min" if self.rest_min and self.sets > 1 else "",
            f"at most {self.effort_percent} % effort" if self.effort_percent else "",
            f"then {plural(self.days_off, 'day')} off",
            f"{self.times} times" if self.times > 1 else "",
        ]
        return ", ".join(filter(None, parts))


@dataclass(frozen=True)
class Programme:
    steps: tuple[Step, ...]
    # Their hard throw's speed by sensor, from before it began: easy tosses must not set the mark.
    hard_dps: Mapping[str, float] = field(default_factory=dict)
    is_example: bool = False
    at: int = 0
    passes: int = 0  # of this step
    stage: Stage = "ready"
    day: str = ""  # of the last workout
    free_day: str = ""  # the first on which the next may be
    thrown: int = 0
    too_hard: int = 0
    sore: str = "none"
    rest_until_unix_s: float = 0.0

    @classmethod
    def from_stored(cls, stored: Record) -> "Programme":
        steps: Record = {"steps": tuple(Step(*step).checked() for step in stored["steps"])}
        programme = cls(**stored | steps)
        if programme.at not in range(len(programme.steps)) or programme.sore not in SORENESS:
            raise InputError("the programme is garbled")
        return programme

    def as_stored(self) -> Record:
        return asdict(self) | {"steps": [list(step) for step in self.steps]}

    @property
    def step(self) -> Step:
        return self.steps[self.at]

    @property
    def is_complete(self) -> bool:
        return self.thrown >= self.step.throws * self.step.sets

    def stage_on(self, today: str) -> Stage:
        """A workout that was left unfinished ends with its day."""
        return "after" if self.stage == "throwing" and today != self.day else self.stage

    def answers(self, today: str) -> list[str]:
        """Those that the question of the moment takes. Soreness may also end a workout early."""
        stage = self.stage_on(today)
        if stage == "next_day":
            return ["none", "lasted"] if today > self.day else []
        if stage == "ready":
            return ["stayed"] if self.may_throw(today) else []
        return list(SORENESS) if stage in ("throwing", "after") else []

    def may_throw(self, today: str) -> bool:
        stage = self.stage_on(today)
        return stage == "throwing" or (stage == "ready" and today >= self.free_day)

    def with_throw(self, today: str, unix_s: float, is_too_hard: bool) -> "Programme":
        begun = (
            self if self.stage == "throwing" else replace(self, thrown=0, too_hard=0, sore="none")
        )
        now = replace(begun, thrown=begun.thrown + 1, too_hard=begun.too_hard + is_too_hard)
        is_break = not now.is_complete and now.thrown % self.step.throws == 0
        until_s = unix_s + 60 * self.step.rest_min if is_break else 0.0
        stage: Stage = "after" if now.is_complete else "throwing"
        now = replace(now, day=today, stage=stage, rest_until_unix_s=until_s)
        return now._with_days_off(today)

    def with_answer(self, sore: str, today: str) -> "Programme":
        if sore not in self.answers(today):
            raise InputError("that is no answer to what the programme asks now")
        now = replace(self, day=today, thrown=0) if self.stage == "ready" else self
        now = replace(now, sore=max(sore, self.sore, key=list(SORENESS).index))
        # However late the answer comes, a sore arm does not throw on that day.
        earliest = _days_after(today, 1) if sore in ("lasted", "stayed") else ""
        stage: Stage = "offered" if self.stage == "next_day" else "next_day"
        free_day = max(now._after_days_off, earliest, self.free_day)
        return replace(now, stage=stage, free_day=free_day, rest_until_unix_s=0.0)

    @property
    def _after_days_off(self) -> str:
        usual = self.step.days_off
        days_off = {"lasted": usual + 1, "stayed": max(usual, 2)}.get(self.sore, usual)
        return _days_after(self.day, days_off + 1)

    @property
    def offer(self) -> tuple[int, int]:
        """The next workout's step, and the passes that it then has."""
        if self.sore == "stayed":
            return max(self.at - 1, 0), 0
        if self.sore != "none" or not self.is_complete:
            return self.at, self.passes
        return (
            (self.at + 1, 0) if self.passes + 1 >= self.step.times else (self.at, self.passes + 1)
        )

    def going_to(self, today: str, at: int, passes: int = 0) -> "Programme":
        """The days off after a workout hold, whichever step follows."""
        now = replace(self._with_days_off(today), thrown=0, rest_until_unix_s=0.0)
        if at >= len(self.steps):
            return replace(now, stage="done")
        return replace(now, at=at, passes=passes, stage="ready")

    def with_steps(self, today: str, steps: tuple[Step, ...], at: int | None) -> "Programme":
        """`at` is where the present step stands among them. Without it they begin at the first."""
        if at is None:
            return replace(self.going_to(today, 0), steps=steps)
        now = replace(self, steps=steps, at=at)
        return now.going_to(today, at + 1) if self.stage == "done" else now

    def _with_days_off(self, today: str) -> "Programme":
        """They begin when a workout is over, whether or not its question is answered."""
        if self.stage_on(today) != "after":
            return self
        return replace(self, free_day=max(self.free_day, self._after_days_off))


def _days_after(day: str, days: int) -> str:
    return str(date.fromisoformat(day) + timedelta(days))
