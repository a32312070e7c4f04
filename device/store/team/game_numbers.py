"""Which of a player's games that day each sensed stint and each typed entry is about.

Devices number games by what they know, so a merge can change the numbers. An entry about a sensed
game therefore names one of its stints, in `of`, and goes where that goes.
"""

from collections.abc import Sequence
from itertools import count

from models.counting import thresholds as th
from models.samples import Record

_COUNTS = ("total", "pitch")


def game_numbers(stints: Sequence[Record], entries: Sequence[Record]) -> dict[str, int]:
    """From 1, by each record's id. Both come oldest first."""
    stint_ids = {stint["id"] for stint in stints}
    numbers: dict[str, int] = {}
    typed_at_s: dict[int, list[float]] = {}
    for entry in (each for each in entries if each.get("of") not in stint_ids):
        # One with no number is a game of its own.
        number = entry.get("game") or next(n for n in count(1) if n not in typed_at_s)
        numbers[entry["id"]] = number
        if entry["kind"] in _COUNTS or entry.get("typed"):
            typed_at_s.setdefault(number, []).append(entry["at"])
    number = 0
    game: list[Record] = []
    for stretch in _stretches(stints):
        before = _counts(entries, numbers, game, number)
        own = _counts(entries, numbers, stretch, number + 1)
        if before and not own:
            goes_on = _covers(before, game, stretch)
        else:
            is_tied = bool(game and own) and own[-1]["id"] not in numbers
            goes_on = is_tied and not before and _covers(own, stretch, game)
        if not goes_on:
            game, number = [], number + 1
            while _was_over(typed_at_s.get(number, []), stretch):
                number += 1
        game += stretch
        numbers |= {stint["id"]: number for stint in stretch}
    return numbers | {e["id"]: numbers[e["of"]] for e in entries if e["id"] not in numbers}


def end_s(stint: Record) -> float:
    return float(stint["at"] + stint.get("span_s", 0))


def _stretches(stints: Sequence[Record]) -> list[list[Record]]:
    """A change of device or battery begins no new game."""
    stretches: list[list[Record]] = []
    by_match: dict[str, list[Record]] = {}
    last_s = -float("inf")
    for stint in stints:
        if stint["match"] not in by_match and stint["at"] > last_s + th.SAME_GAME_S:
            stretches.append([])
        by_match.setdefault(stint["match"], stretches[-1]).append(stint)
        last_s = max(last_s, end_s(stint))
    return stretches


def _was_over(typed_at_s: Sequence[float], stretch: Sequence[Record]) -> bool:
    """Whether a game was typed before this stretch and not during it. Later edits do not matter."""
    from_s, until_s = stretch[0]["at"] - th.SAME_GAME_S, max(map(end_s, stretch))
    so_far_s = [at_s for at_s in typed_at_s if at_s <= until_s]
    return bool(so_far_s) and so_far_s[-1] < from_s


def _counts(
    entries: Sequence[Record], numbers: dict[str, int], stints: Sequence[Record], number: int
) -> list[Record]:
    ids = {stint["id"] for stint in stints}
    counts = (entry for entry in entries if entry["kind"] in _COUNTS)
    return [each for each in counts if each.get("of") in ids or numbers.get(each["id"]) == number]


def _covers(counts: Sequence[Record], own: Sequence[Record], other: Sequence[Record]) -> bool:
    """Whether what was typed for one stretch shows that the other was part of that game too."""
    typed = 0
    for entry in counts:
        typed = entry.get("count", 0) + (typed if entry["kind"] == "pitch" else 0)
    sensed, more = (sum(stint.get("count", 0) for stint in each) for each in (own, other))
    first, second = sorted((own, other), key=lambda each: each[0]["at"])
    is_near = second[0]["at"] < min(counts[-1]["at"], max(map(end_s, first)) + th.INNINGS_BREAK_S)
    return bool(is_near and typed > sensed + more / 2)
