"""References: what a good throw looks like, as a TOML file that a coach can read and edit."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from models import toml_text
from models.samples import ARM_SEGMENTS, InputError
from models.throwing import thresholds as th
from models.throwing.faults import DEFAULT_LIMITS_DEG, FAULTS, STEPS
from models.throwing.steps.symbols import ALPHABETS, LEVELS

FORMAT = 1
SHIPPED = ("default", "paper")
SIGNALS = ("gravity", "acceleration")
MOST_SYMBOLS, MOST_WAYS = 500, 200  # in one string, and strings in one list
_MARKS = {
    "neighbour_credit": "what a symbol one level off earns; 0 asks for exact matches",
    "step_pass": "a step that matches less than this is off pattern",
    "throw_pass": "a swing whose steps 3 to 5 match less than this is not a throw",
}
_LEGEND = """\
# A reference for the throwing coach; docs/coaching.md explains it in full.
#
# Each step lists the ways a sensor may move through it. Any one will do. A symbol says which
# of the sensor's axes point up (+), level (0) or down (-), in the order x, y, z: x runs
# toward the shoulder and z out of the skin. The forearm has capitals, the upper arm small letters.
#
"""


@dataclass(frozen=True)
class Reference:
    name: str
    patterns: Mapping[str, Mapping[str, tuple[str, ...]]]  # by step, then by segment
    limits_deg: Mapping[str, float]
    signal: str = "gravity"
    neighbour_credit: float = 0.65
    step_pass: float = 0.4
    throw_pass: float = 0.42
    overhand: bool = True

    @classmethod
    def shipped(cls, name: str = "default") -> "Reference":
        if name not in SHIPPED:
            raise InputError(f"no reference is called {name!r}; there are {', '.join(SHIPPED)}")
        path = Path(__file__).parent / "references" / f"{name}.toml"
        return cls.from_toml(path.read_text(encoding="utf-8"))

    @classmethod
    def from_toml(cls, text: str) -> "Reference":
        table = toml_text.parse(text)
        version = table.get("format")
        if type(version) is not int or version < 1:
            raise InputError(f"not a reference: it needs the line `format = {FORMAT}`")
        if version > FORMAT:
            raise InputError(f"reference format {version} is newer than this armcoach; upgrade it")
        _only(table, ["format", "name", "signal", "overhand", *_MARKS, "limits", "steps"], "")
        if table.get("signal", "gravity") not in SIGNALS:
            raise InputError(f"signal must be {' or '.join(SIGNALS)}")
        if type(table.get("overhand", True)) is not bool:
            raise InputError("overhand must be true or false")
        limits = _only(table.get("limits", {}), DEFAULT_LIMITS_DEG, "limits.")
        steps = _only(table.get("steps", {}), STEPS, "steps.")
        return cls(
            name=str(table.get("name", "unnamed")),
            patterns={step: _patterns(steps.get(step, {}), f"steps.{step}.") for step in STEPS},
            limits_deg={
                angle: _number(limits.get(angle, default), f"limits.{angle}", 180.0)
                for angle, default in DEFAULT_LIMITS_DEG.items()
            },
            signal=table.get("signal", "gravity"),
            overhand=table.get("overhand", True),
            **{key: _number(table[key], key, 1.0) for key in _MARKS if key in table},
        )

    def with_limits(self, limits_deg: Mapping[str, float]) -> "Reference":
        return replace(self, limits_deg={**self.limits_deg, **limits_deg})

    def is_in_order(self, lead: float) -> bool:
        """Whether steps with this mean `Match.lead` came in the reference's order."""
        return not self.throw_pass or lead >= th.ORDER_LEAD

    def to_toml(self) -> str:
        signs = [f"{s} {''.join('0+-'[level] for level in LEVELS[s])}" for s in LEVELS]
        lines = [_LEGEND + "\n".join("#   " + "   ".join(signs[i : i + 9]) for i in (0, 9, 18))]
        name = json.dumps(self.name, ensure_ascii=False).replace("\x7f", "\\u007f")
        lines += ["", f"format = {FORMAT}", f"name = {name}", f'signal = "{self.signal}"']
        lines += [f"overhand = {json.dumps(self.overhand)}  # false also admits underhand swings"]
        lines += [f"{key} = {getattr(self, key)}  # {why}" for key, why in _MARKS.items()]
        lines += ["", "[limits]  # degrees"]
        for fault in FAULTS:
            side = "over" if fault.when_over else "under"
            lines.append(
                f"{fault.angle} = {self.limits_deg[fault.angle]:g}  # {side}: {fault.code}"
            )
        for step in STEPS:
            lines += ["", f"[steps.{step}]"]
            lines += [f"{s} = {json.dumps(self.patterns[step][s])}" for s in ARM_SEGMENTS]
        return "\n".join(lines) + "\n"


def _only(table: Any, keys: Iterable[str], prefix: str) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise InputError(f"{prefix[:-1]} must be a table, such as [{prefix[:-1]}]")
    for key in table:
        if key not in keys:
            raise InputError(f"unknown key {prefix}{key}; expected one of {', '.join(keys)}")
    return table


def _number(value: Any, key: str, most: float) -> float:
    if type(value) not in (int, float) or not 0 <= value <= most:
        raise InputError(f"{key} must be a number from 0 to {most:g}, not {value!r}")
    return float(value)


def _patterns(table: Any, prefix: str) -> dict[str, tuple[str, ...]]:
    patterns = {}
    for segment in ARM_SEGMENTS:
        key, listed = prefix + segment, _only(table, ARM_SEGMENTS, prefix).get(segment)
        if not (listed and isinstance(listed, list) and all(p and type(p) is str for p in listed)):
            raise InputError(f"{key} must be a list of one or more symbol strings")
        if len(listed) > MOST_WAYS or max(map(len, listed)) > MOST_SYMBOLS:
            raise InputError(
                f"{key} may have {MOST_WAYS} strings of {MOST_SYMBOLS} symbols at most"
            )
        if strangers := set("".join(listed)) - set(ALPHABETS[segment]):
            raise InputError(f"{key} has {min(strangers)!r}, which is not a {segment} symbol")
        patterns[segment] = tuple(listed)
    return patterns
