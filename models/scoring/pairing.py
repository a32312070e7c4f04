"""Pairs events with truth rows."""

from collections.abc import Sequence

from models.samples import Event

WITHIN_S = 1.0


def pair(events: Sequence[Event], truth: Sequence[Event]) -> tuple[list[Event | None], list[Event]]:
    """Each truth row's event, nearest first and each used once; and the events left over."""
    near = sorted(
        (apart_s, row, index)
        for row, wanted in enumerate(truth)
        for index, event in enumerate(events)
        if (apart_s := abs(event["t"] - wanted["t"])) <= WITHIN_S
    )
    found: list[Event | None] = [None] * len(truth)
    spare = dict(enumerate(events))
    for _, row, index in near:
        if found[row] is None and index in spare:
            found[row] = spare.pop(index)
    return found, list(spare.values())
