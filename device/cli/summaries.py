"""What a whole recording came to, in a few lines."""

from collections import Counter

from device import wording
from device.modes import MODES
from device.modes.coach import words
from device.modes.coach.faults import recurring
from models.counting.thresholds import SPORTS
from models.events import (
    Event,
    ExposureEvent,
)
from models.samples import Record
from models.throwing.faults import FaultTally


class Summary:
    def __init__(self, mode: str, sport: str | None = None) -> None:
        self._counted = [SPORTS[sport]] if sport else ["throw", "serve"]
        self._mode = mode
        self._kinds: Counter[str] = Counter()
        self._faults = FaultTally()
        self._verdicts = self._clean = 0
        self._torques_nm: list[float] = []

    def add(self, event: Event) -> None:
        if event["type"] == "throw":
            self._kinds["throw"] += 1
            self._verdicts += 1
            self._clean += words.is_clean(event)
            self._torques_nm.append(words.counted_torque_nm(event))
            self._faults.add_throw(event)
        elif event["type"] in ("action", "set", "task", "range"):
            self._kinds[event["kind"]] += 1

    def text(self) -> str:
        if not self._kinds:
            return f"No {MODES[self._mode].sought} found."
        if self._verdicts:
            throws = wording.plural(self._kinds["throw"], "throw")
            lines = [f"{throws}, {self._clean} with all six steps fine."]
            lines += filter(None, [words.load_text(self._torques_nm)])
            lines += [f"  {each.throws} x {each.advice.name}" for each in recurring(self._faults)]
            return "\n".join(lines)
        if self._kinds.keys() <= {"throw", "serve"}:
            return " and ".join(wording.plural(self._kinds[k], k) for k in self._counted) + "."
        return "\n".join(f"{n} x {wording.movement(kind)}" for kind, n in self._kinds.most_common())


def histogram_lines(exposure: ExposureEvent) -> list[str]:
    lines = []
    for name, unit, histogram in (
        ("elevation", "deg", exposure["elevation"]),
        ("rate", "deg/s", exposure["rate"]),
    ):
        lines.append(f"{name.capitalize() + ', ' + unit:>16}   seconds   visits")
        for number, (seconds, visits) in enumerate(
            zip(histogram["seconds"], histogram["events"], strict=True)
        ):
            if visits:
                low, high = (histogram["bin"] * n for n in (number, number + 1))
                is_open = name == "rate" and number == len(histogram["events"]) - 1
                span = f"over {low:g}" if is_open else f"{low:g} to {high:g}"
                lines.append(f"{span:>16} {seconds:9.1f} {visits:8}")
    return lines


def day_lines(day: Record) -> list[str]:
    lines = [f"{day['hours']:g} hours", f"{'Degrees':20}     5 %    50 %    95 %"]
    for name, angle in day["angles"].items():
        title = wording.movement(name.replace("upperarm", "upper_arm"))
        lines.append(f"{title:20}{angle['p5']:8}{angle['p50']:8}{angle['p95']:8}")
    for level in day.get("reaches", ()):
        times = wording.plural(level["count"], "time")
        lines.append(f"Above {level['above_deg']} deg: {times}, {level['seconds']:.0f} s in all")
    if "median_hz" in day:
        lines.append(
            f"Median frequency {day['median_hz']:g} Hz: {day['cycles_an_hour']} cycles an hour, "
            f"or {day['cycles_in_ten_years']:,} in ten years of 8-hour days"
        )
    return lines
