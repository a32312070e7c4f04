"""Pairs events with truth rows."""

from collections.abc import Callable, Sequence

from models.samples import Event

WITHIN_S = 1.0


Paired = tuple[list[Event | None], list[Event]]  # each truth row's event, and those left over


def pair(events: Sequence[Event], truth: Sequence[Event]) -> Paired:
    """Nearest first."""

    def cost(event: Event, row: Event) -> float | None:
        apart_s = abs(event["t"] - row["t"])
        return apart_s if apart_s <= WITHIN_S else None

    return _cheapest_first(events, truth, cost)


def pair_spans(events: Sequence[Event], truth: Sequence[Event]) -> Paired:
    """Longest overlap first."""

    def cost(event: Event, row: Event) -> float | None:
        overlap_s = min(event["end_t"], row.get("end_t", row["t"] + 1)) - max(event["t"], row["t"])
        return -overlap_s if overlap_s > 0 else None

    return _cheapest_first(events, truth, cost)


def _cheapest_first(
    events: Sequence[Event], truth: Sequence[Event], cost: Callable[[Event, Event], float | None]
) -> Paired:
    """Each is used once. A cost of None rules a pair out."""
    candidates = sorted(
        (price, row, index)
        for row, wanted in enumerate(truth)
        for index, event in enumerate(events)
        if (price := cost(event, wanted)) is not None
    )
    found: list[Event | None] = [None] * len(truth)
    spare = dict(enumerate(events))
    for _, row, index in candidates:
        if found[row] is None and index in spare:
            found[row] = spare.pop(index)
    return found, list(spare.values())
