"""What throws add up to: effort, daily limits, rest days, the load trend, and drift."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from statistics import fmean, median
from typing import NamedTuple

from models.counting import thresholds as th


class AgeLimit(NamedTuple):
    """One row of a table like Pitch Smart's."""

    oldest_age: int
    daily_pitches: int
    rest_from: tuple[int, ...]  # the pitches from which 1, 2, 3... days of rest are due

    def rest_days(self, pitches: int) -> int:
        return sum(pitches >= least for least in self.rest_from)


def limit_for(age: int | None, table: Sequence[AgeLimit]) -> AgeLimit | None:
    return next((row for row in table if age is not None and age <= row.oldest_age), None)


def effort(
    swing_dps: float, recent_dps: Iterable[float], older_dps: Iterable[float] = ()
) -> float | None:
    """1 is the player's own hard throw. None while no recent throws say what that is."""
    mark_dps = hard_dps([swing_dps, *recent_dps])
    if not mark_dps or mark_dps < th.EFFORT_RECENT_SHARE * hard_dps(older_dps):
        return None
    return round(swing_dps / mark_dps, 2)


def hard_dps(swings_dps: Iterable[float]) -> float:
    """0 if there are too few."""
    best = sorted(swings_dps)[-th.EFFORT_BEST_OF :]
    return fmean(best) if len(best) == th.EFFORT_BEST_OF else 0.0


class Trend(NamedTuple):
    words: str  # rising, steady, falling, or not enough history
    ratio: float | None = None


def trend(today: date, load: Mapping[date, float], first_day: date | None) -> Trend:
    """The last week's load against the weekly mean of the three before. A day off counts as 0."""
    days = [
        load.get(today - timedelta(back), 0.0) for back in range(th.ACUTE_DAYS + th.CHRONIC_DAYS)
    ]
    acute, chronic = fmean(days[: th.ACUTE_DAYS]), fmean(days[th.ACUTE_DAYS :])
    if first_day is None or (today - first_day).days + 1 < len(days) or not chronic:
        return Trend("not enough history")
    low, high = th.STEADY_RATIO
    ratio = round(acute / chronic, 2)
    return Trend("rising" if ratio > high else "falling" if ratio < low else "steady", ratio)


def drift_deg(angles_deg: Sequence[float]) -> float | None:
    """How far a practice's latest throws lie from its first, if that is more than their scatter."""
    if len(angles_deg) < th.LATE_THROWS:
        return None
    early = angles_deg[: th.BASELINE_THROWS]
    baseline = median(early)
    spread = 1.48 * median(abs(angle - baseline) for angle in early)  # a standard deviation's worth
    change = median(angles_deg[-th.RECENT_THROWS :]) - baseline
    return change if abs(change) >= max(th.DRIFT_LEAST_DEG, th.DRIFT_SPREADS * spread) else None
