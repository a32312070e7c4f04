"""The longest common subsequence of two symbol strings, with part marks for near misses."""

from collections.abc import Mapping
from functools import cache

from models.throwing.symbols import ALPHABETS

Credits = Mapping[str, Mapping[str, float]]


@cache
def credits(neighbour_credit: float) -> Credits:
    """What each symbol earns in place of another: 1 for itself, less for each level apart.

    With a `neighbour_credit` of 0, `lengths` is the classic LCS.
    """
    table: dict[str, dict[str, float]] = {}
    for alphabet in ALPHABETS.values():
        for i, wanted in enumerate(alphabet):
            table[wanted] = {}
            for j, seen in enumerate(alphabet):
                apart = [abs(i // 3**axis % 3 - j // 3**axis % 3) for axis in range(3)]
                table[wanted][seen] = neighbour_credit ** sum(apart) if max(apart) < 2 else 0.0
    return table


def lengths(pattern: str, text: str, credit: Credits) -> list[float]:
    """The LCS length of `pattern` with each prefix of `text`, from the empty one up."""
    row = [0.0] * (len(text) + 1)
    for wanted in pattern:
        earns = credit[wanted]
        best = 0.0
        next_row = [best]
        for seen, diagonal, above in zip(text, row, row[1:], strict=False):
            matched = diagonal + earns[seen]
            if above > best:  # a call to max() would cost more than all the rest
                best = above
            if matched > best:
                best = matched
            next_row.append(best)
        row = next_row
    return row
