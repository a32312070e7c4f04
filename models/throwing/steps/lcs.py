"""The longest common subsequence (LCS) of symbol strings, with part marks for near misses."""

from functools import lru_cache

import numpy as np

from models.samples import Array
from models.throwing.steps.symbols import LEVELS


class OnlineLcs:
    """Several patterns against one text that arrives a symbol at a time.

    It keeps the last column of each pattern's table, so neither time nor memory grows with
    the text. With a `neighbour_credit` of 0 it is the classic LCS.
    """

    def __init__(self, patterns: tuple[str, ...], neighbour_credit: float) -> None:
        self._earns = _earnings(patterns, neighbour_credit)
        # A row for each place in the patterns, so that every slice below is one block.
        self._table = np.zeros((len(self._earns["1"]) + 1, len(patterns)))

    @property
    def lengths(self) -> Array:
        return self._table[-1].copy()

    def feed(self, text: str) -> "OnlineLcs":
        earlier, later = self._table[:-1], self._table[1:]
        for symbol in text:
            best = np.maximum(later, earlier + self._earns[_capital(symbol)])
            np.maximum.accumulate(best, out=later)
        return self


@lru_cache(maxsize=8)
def _earnings(patterns: tuple[str, ...], neighbour_credit: float) -> dict[str, Array]:
    """What a symbol earns at each place of each pattern: 1 for itself, less for each level off."""
    # Short patterns are padded with levels that are far from every symbol.
    wanted = np.full((len(patterns), max(map(len, patterns)), 3), 9)
    for row, pattern in zip(wanted, patterns, strict=True):
        for place, symbol in enumerate(pattern):
            row[place] = LEVELS[_capital(symbol)]
    earnings = {}
    for symbol, levels in LEVELS.items():
        apart = np.abs(wanted - levels)
        earnings[symbol] = (
            (apart < 2).all(axis=2) * neighbour_credit ** apart.sum(axis=2)
        ).T.copy()
    return earnings


def _capital(symbol: str) -> str:
    return "1" if symbol == "2" else symbol.upper()
