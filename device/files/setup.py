"""Everything but the samples that decides a verdict, so that a recording can carry it along."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from urllib.parse import parse_qsl, urlencode

from models.counting.thresholds import SPORTS
from models.pipeline import Analysis, Pipeline
from models.samples import ARMS, SEGMENTS, Arm, InputError
from models.throwing.faults import DEFAULT_LIMITS_DEG
from models.throwing.judge.elbow_torque import BodySize
from models.wear.wearing import Wearing

FORMAT = 2  # 1 has neither `swapped` nor `upside_down`, and is written wherever it will do


@dataclass(frozen=True)
class Setup:
    arm: Arm = "right"
    turn_deg: Mapping[str, float] = field(default_factory=dict)
    fit_check: bool = False  # the samples open with one
    reference: str = "default"
    swapped: bool = False
    upside_down: frozenset[str] = frozenset()
    limits_deg: Mapping[str, float] = field(default_factory=dict)  # in place of the reference's
    size: BodySize | None = None
    sport: str | None = None

    @property
    def wearing(self) -> Wearing:
        return Wearing(self.arm, self.turn_deg, self.swapped, self.upside_down)

    def worn_as(self, wearing: Wearing) -> "Setup":
        return replace(
            self,
            arm=wearing.arm,
            turn_deg=wearing.turn_deg,
            swapped=wearing.swapped,
            upside_down=wearing.upside_down,
        )

    def pipeline(self, analyses: Sequence[Analysis]) -> Pipeline:
        pipeline = Pipeline(analyses, self.wearing)
        if self.fit_check:
            pipeline.start_fit_check()
        return pipeline

    def to_text(self) -> str:
        """As a URL's query, which needs no quoting in any dialect of CSV."""
        placing = {"swapped": 1} if self.swapped else {}
        placing |= {f"{segment}_upside_down": 1 for segment in sorted(self.upside_down)}
        keys = {"format": 2 if placing else 1, "arm": self.arm, "fit_check": int(self.fit_check)}
        turns = {f"{segment}_turn_deg": turn for segment, turn in self.turn_deg.items()}
        limits = {f"{angle}_limit_deg": deg for angle, deg in self.limits_deg.items()}
        size = asdict(self.size) if self.size else {}
        sport = {"sport": self.sport} if self.sport else {}
        every = {**keys, **placing, **turns, **limits, **size, **sport, "reference": self.reference}
        return urlencode(every, safe="/")

    @classmethod
    def from_text(cls, text: str) -> "Setup | None":
        """Anything that is not a set-up, such as another logger's column, gives None."""
        keys = dict(parse_qsl(text))
        if not keys.get("format", "").isdecimal():
            return None
        if int(keys["format"]) > FORMAT:
            raise InputError(f"its setup has format {keys['format']}; upgrade armcoach to read it")
        turns = _numbers(keys, SEGMENTS, "_turn_deg")
        limits = _numbers(keys, DEFAULT_LIMITS_DEG, "_limit_deg")
        body = _numbers(keys, ("height_m", "mass_kg"), "")
        arm = keys.get("arm", "right")
        if arm not in ARMS or not all(
            map(math.isfinite, [*turns.values(), *limits.values(), *body.values()])
        ):
            raise InputError(f"its setup is damaged: {text[:80]!r}")
        on = {key for key, value in keys.items() if value == "1"}
        flipped = frozenset(s for s in SEGMENTS if f"{s}_upside_down" in on)
        reference = keys.get("reference", "default")
        sport = keys["sport"] if keys.get("sport") in SPORTS else None
        size = BodySize(**body) if len(body) == 2 else None
        return cls(
            arm, turns, "fit_check" in on, reference, "swapped" in on, flipped, limits, size, sport
        )


def _numbers(keys: Mapping[str, str], names: Iterable[str], ending: str) -> dict[str, float]:
    try:
        return {name: float(keys[name + ending]) for name in names if name + ending in keys}
    except ValueError:
        return {"": math.nan}
