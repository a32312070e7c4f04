"""Which of a player's games that day each sensed stint and each typed entry is about.

Devices number games by what they know, so a merge can change the numbers. An entry about a sensed
game therefore names one of its stints, in `of`, and goes where that goes.
"""

from collections.abc import Sequence
from itertools import count

from models.counting import thresholds as th
from models.samples import Record


def game_numbers(stints: Sequence[Record], entries: Sequence[Record]) -> dict[str, int]:
    """From 1, by each record's id. Both come oldest first."""
    stint_ids = {stint["id"] for stint in stints}
    numbers: dict[str, int] = {}
    typed_until_s: dict[int, float] = {}
    for entry in (each for each in entries if each.get("of") not in stint_ids):
        # One with no number is a game of its own.
        number = entry.get("game") or next(n for n in count(1) if n not in typed_until_s)
        numbers[entry["id"]] = number
        if entry["kind"] in ("total", "pitch") or entry.get("typed"):
            typed_until_s[number] = entry["at"]
    number = 0
    game: list[Record] = []
    for stretch in _stretches(stints):
        match (
            _totals(entries, numbers, game, number),
            _totals(entries, numbers, stretch, number + 1),
        ):
            case [*_, total], []:
                goes_on = _covers(total, game, stretch)
            case [], [*_, total] if game and total["id"] not in numbers:
                goes_on = _covers(total, stretch, game)
            case _:
                goes_on = False
        if not goes_on:
            # A game that was typed in full before this one began is another.
            by_s = stretch[0]["at"] - th.SAME_GAME_S
            game, number = (
                [],
                next(n for n in count(number + 1) if typed_until_s.get(n, by_s) >= by_s),
            )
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


def _totals(
    entries: Sequence[Record], numbers: dict[str, int], stints: Sequence[Record], number: int
) -> list[Record]:
    ids = {stint["id"] for stint in stints}
    totals = (entry for entry in entries if entry["kind"] == "total")
    return [each for each in totals if each.get("of") in ids or numbers.get(each["id"]) == number]


def _covers(total: Record, own: Sequence[Record], other: Sequence[Record]) -> bool:
    """Whether the total of one stretch shows that the other was part of that game too."""
    counted, more = (sum(stint.get("count", 0) for stint in each) for each in (own, other))
    first, second = sorted((own, other), key=lambda each: each[0]["at"])
    is_near = second[0]["at"] < min(total["at"], max(map(end_s, first)) + th.INNINGS_BREAK_S)
    return bool(is_near and total.get("count", 0) > counted + more / 2)
