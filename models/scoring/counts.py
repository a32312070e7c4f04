"""Scores counting: a confusion matrix, false counts an hour, and Bland-Altman agreement."""

from collections import Counter
from collections.abc import Sequence
from statistics import fmean, stdev
from typing import Any

from models.scoring.pairing import Row, pair

KINDS = ("throw", "serve")


class CountScore:
    def __init__(self) -> None:
        self.files = 0
        self._seconds = 0.0
        self._paces: dict[str, CountScore] = {}
        self._confusion: Counter[tuple[str, str]] = Counter()
        self._differences: dict[str, list[int]] = {kind: [] for kind in KINDS}

    def add(
        self, events: Sequence[Row], truth: Sequence[Row], seconds: float, pace: str = ""
    ) -> None:
        if pace:
            self._paces.setdefault(pace, CountScore()).add(events, truth, seconds)
        self.files += 1
        self._seconds += seconds
        actions = [event for event in events if event["type"] == "action"]
        wanted = [row for row in truth if row["kind"] in KINDS]
        found, false = pair(actions, wanted)
        for row, action in zip(wanted, found, strict=True):
            self._confusion[row["kind"], action["kind"] if action else "neither"] += 1
        self._confusion.update(("neither", action["kind"]) for action in false)
        for kind, differences in self._differences.items():
            counted, true = (sum(e["kind"] == kind for e in rows) for rows in (actions, wanted))
            if counted or true:
                differences.append(counted - true)

    def result(self) -> dict[str, Any]:
        """`percent` is those found with the right kind, over all true ones plus false counts.

        `percent_with_sport` takes either kind as right, since a sport that is given names the kind.
        """
        confusion, names = self._confusion, (*KINDS, "neither")
        right = sum(confusion[kind, kind] for kind in KINDS)
        false = sum(confusion["neither", kind] for kind in KINDS)
        true = confusion.total() - false
        found = true - sum(confusion[kind, "neither"] for kind in KINDS)
        return {
            "true": true,
            "right": right,
            "false": false,
            "percent": round(100 * right / (true + false), 1) if true else None,
            "percent_with_sport": round(100 * found / (true + false), 1) if true else None,
            "hours": round(self._seconds / 3600, 3),
            "false_per_hour": round(3600 * false / max(self._seconds, 1e-9), 1),
            "percent_by_pace": {pace: s.result()["percent"] for pace, s in self._paces.items()},
            "confusion": {was: {said: confusion[was, said] for said in names} for was in names},
            "agreement": {kind: _agreement(d) for kind, d in self._differences.items() if d},
        }


def over_splits(results: Sequence[dict[str, Any]]) -> dict[str, Any]:
    """The first split's result, with the mean and range of each headline figure over them all."""
    figures = {key: [r[key] for r in results] for key in ("percent", "percent_with_sport", "false")}
    for pace in results[0]["percent_by_pace"]:
        figures[f"percent_at_{pace}_pace"] = [r["percent_by_pace"][pace] for r in results]
    spreads = {
        key: {"mean": round(fmean(values), 1), "low": min(values), "high": max(values)}
        for key, values in figures.items()
        if None not in values
    }
    return results[0] | {"splits": len(results), "over_splits": spreads}


def _agreement(differences: Sequence[int]) -> dict[str, float]:
    """Counted less true, over the files that have either."""
    bias = fmean(differences)
    reach = 1.96 * stdev(differences) if len(differences) > 1 else 0.0
    limits = {"bias": bias, "low": bias - reach, "high": bias + reach}
    return {"files": len(differences)} | {name: round(value, 2) for name, value in limits.items()}
