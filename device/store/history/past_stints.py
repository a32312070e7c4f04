"""Stints for throws that were stored with none: by format 1, or where damage took them."""

from collections.abc import Iterable
from typing import NamedTuple

from device.store.records import STINT, under_rule
from models.samples import Record


class PastThrow(NamedTuple):
    mark: str  # the same in a history and in its export
    day: str
    unix_s: float
    in_game: bool


def stints_of(player_id: str, age: int | None, throws: Iterable[PastThrow]) -> list[Record]:
    """One for each day's game, and one for its practice. Of two copies, the longer outranks."""
    stints: dict[tuple[str, bool], Record] = {}
    for mark, day, unix_s, in_game in throws:
        if (stint := stints.get((day, in_game))) is None:
            stint = {"id": mark, "kind": STINT, "player": player_id, "day": day, "count": 0}
            stint |= {"at": int(unix_s)} | ({"match": mark} if in_game else {})
            stint = stints[day, in_game] = under_rule(stint, age, None)
        stint["version"] = stint["count"] = stint["count"] + 1
        stint["span_s"] = max(int(unix_s) - stint["at"], 0)
    return list(stints.values())
