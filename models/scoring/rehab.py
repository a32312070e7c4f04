"""Scores sets and tasks. An event matches a truth row when their spans overlap."""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import inf
from statistics import fmean
from typing import Any

from models.rehab.names import EXERCISES, OTHER, STANDARD
from models.rehab.task_features import TASKS, task_kind
from models.scoring.pairing import Row, pair_spans

REPS_WITHIN = 2
BOUNDARIES = ("t", "lift_end_t", "lower_start_t", "end_t")


def as_matrix(
    counts: Mapping[tuple[str, str], int], kinds: Sequence[str]
) -> dict[str, dict[str, int]]:
    names = [*kinds, "none"]
    rows = {was: {said: counts.get((was, said), 0) for said in names} for was in names}
    return {was: row for was, row in rows.items() if any(row.values())}


class SetScore:
    def __init__(self) -> None:
        self.files = 0
        self._seconds = 0.0
        self._confusion: Counter[tuple[str, str]] = Counter()
        self._rep_errors: list[float] = []
        self._untaught: Counter[str] = Counter()

    def add(
        self, events: Sequence[Row], truth: Sequence[Row], seconds: float, pace: str = ""
    ) -> None:
        self.files += 1
        self._seconds += seconds
        # Only the joints can name the other standard exercises.
        known = STANDARD if any("joint" in event for event in events) else EXERCISES
        wanted = [row for row in truth if row["kind"] in known]
        found, false = pair_spans(events, wanted)
        for row, event in zip(wanted, found, strict=True):
            self._confusion[row["kind"], event["kind"] if event else "none"] += 1
            if "reps" in row:
                self._rep_errors.append(abs((event["reps"] if event else 0) - row["reps"]))
        self._confusion.update(("none", event["kind"]) for event in false)
        for row in (row for row in truth if row["kind"] not in known and "reps" in row):
            self._add_untaught(row, false)

    def _add_untaught(self, row: Row, events: Sequence[Row]) -> None:
        """A set of some other exercise. Any of the seven names on any part of it is a miss."""
        its = [e for e in events if e["t"] < row.get("end_t", inf) and e["end_t"] > row["t"]]
        self._untaught["sets"] += 1
        if any(event["kind"] in EXERCISES for event in its):
            self._untaught["named"] += 1
        elif its:
            self._untaught["other"] += 1
            self._untaught["reps_within_2"] += abs(its[0]["reps"] - row["reps"]) <= REPS_WITHIN

    def result(self) -> dict[str, Any]:
        """`false` counts the sets that were given a name where none of the seven was done."""
        stray = {said: n for (was, said), n in self._confusion.items() if was == "none"}
        other = stray.pop(OTHER, 0)
        false, hours = sum(stray.values()), max(self._seconds, 1e-9) / 3600
        taught = sorted(
            {kind for pair in self._confusion for kind in pair} - {*EXERCISES, OTHER, "none"}
        )
        return {
            "sets": self._confusion.total() - false - other,
            "named": sum(self._confusion[kind, kind] for kind in STANDARD),
            "reps_within_1": sum(error <= 1 for error in self._rep_errors),
            "reps_within_2": sum(error <= REPS_WITHIN for error in self._rep_errors),
            "false": false,
            "false_per_hour": round(false / hours, 1),
            "other": other,
            "other_per_hour": round(other / hours, 1),
            "untaught": {k: self._untaught[k] for k in ("sets", "named", "other", "reps_within_2")},
            "confusion": as_matrix(self._confusion, [*EXERCISES, *taught, OTHER]),
        }


class TaskScore:
    def __init__(self) -> None:
        self.files = 0
        self._confusion: Counter[tuple[str, str]] = Counter()
        self._errors_s: dict[str, list[float]] = {key: [] for key in BOUNDARIES}

    def add(
        self, events: Sequence[Row], truth: Sequence[Row], seconds: float, pace: str = ""
    ) -> None:
        self.files += 1
        wanted = [row for row in truth if task_kind(row["kind"])]
        found, false = pair_spans(events, wanted)
        for row, event in zip(wanted, found, strict=True):
            self._confusion[task_kind(row["kind"]), event["kind"] if event else "none"] += 1
            for key in row.keys() & self._errors_s.keys() if event else ():
                self._errors_s[key].append(abs(event[key] - row[key]))  # type: ignore[index]
        self._confusion.update(("none", event["kind"]) for event in false)

    def result(self) -> dict[str, Any]:
        right = sum(self._confusion[kind, kind] for kind in TASKS)
        true, said = (
            sum(n for pair, n in self._confusion.items() if pair[side] != "none") for side in (0, 1)
        )
        errors_s = self._errors_s | {"all": [e for each in self._errors_s.values() for e in each]}
        return {
            "tasks": true,
            "right": right,
            "false": sum(self._confusion["none", kind] for kind in TASKS),
            "f_score": round(200 * right / (true + said), 1) if true else None,
            "boundary_error_ms": {key: round(1000 * fmean(e)) for key, e in errors_s.items() if e},
            "confusion": as_matrix(self._confusion, TASKS),
        }
