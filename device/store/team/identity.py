"""Who a player is on every device: their card, and matching one that comes from elsewhere."""

import json
import re
from collections.abc import Callable, Collection
from dataclasses import replace
from datetime import date
from typing import Any

from device.store.journal import Journal
from device.store.players import (
    CARD_KEYS,
    MOST_PLAYERS,
    UNNAMED,
    Player,
    clean_name,
    named,
    unused_name,
)
from device.store.records import is_day, is_id, is_whole
from models.samples import ARMS, InputError, Record

DELETED_KEY = "deleted_ids"  # JSON; they are kept so that no merge brings a player back
MOST_IDS = 100  # one for each device that a child was added on


class DoubtError(InputError):
    """The name is that of a player here, who may be another child."""

    def __init__(self, text: str, here_id: str = "") -> None:
        super().__init__(text)
        self.here_id = here_id


def card(player: Player) -> Record:
    return {key: getattr(player, key) for key in ("id", "other_ids", "edits", *CARD_KEYS)}


def from_card(given: Any) -> Player:
    checks: dict[str, Callable[[Any], object]] = {
        "id": is_id,
        "other_ids": lambda ids: type(ids) is list and len(ids) < MOST_IDS and all(map(is_id, ids)),
        "edits": is_whole(range(2**31)),
        "name": lambda name: isinstance(name, str),
        "arm": lambda arm: arm in ARMS,
        "age": lambda age: age is None or is_whole(range(1, 200))(age),
        "age_on": lambda day: day == "" or is_day(day),
        "returning": lambda value: type(value) is bool,
        "born": lambda month: month == "" or is_day(f"{month}-01"),
    }
    if not isinstance(given, dict):
        raise InputError("a player's card must be a JSON object")
    values: Record = (
        card(Player("")) | {"name": None} | {k: v for k, v in given.items() if k in checks}
    )
    for key, check in checks.items():
        if not check(values[key]):
            raise InputError(f"the player's {key} is missing or wrong")
    values["name"] = clean_name(values["name"])
    return Player(**values)


def deleted_ids(journal: Journal) -> set[str]:
    return set(json.loads(journal.state.get(DELETED_KEY, "[]")))


def match(
    players: Collection[Player], other: Player, today: date, same: bool | None, asks_always: bool
) -> Player | None:
    """The player here who is this one. `same` answers the doubt that would otherwise be raised."""
    if known := next((here for its in other.ids for here in players if its in here.ids), None):
        return known
    if (here := named(players, other.name)) is None or same is False:
        return None
    if same is None and ((why := _difference(players, here, other, today)) or asks_always):
        raise DoubtError(f"there is a {here.name} here already{why and ', '}{why}", here.id)
    return here


def _difference(players: Collection[Player], here: Player, other: Player, today: date) -> str:
    ages = here.age_at(today), other.age_at(today)
    if here.name == UNNAMED:
        return "which is no child's own name"
    if any(re.sub(r" \(\d+\)$", "", each.name) == here.name != each.name for each in players):
        return "and another child of that name"
    if here.arm != other.arm:
        return f"who throws with the {here.arm} arm, not the {other.arm}"
    if here.born and other.born and here.born != other.born:
        return f"born in {here.born}, not {other.born}"
    if ages[0] and ages[1] and abs(ages[0] - ages[1]) > 1:
        return f"aged {ages[0]}, not {ages[1]}"
    return ""


def joined(players: Collection[Player], other: Player, here: Player | None) -> Player:
    """The two as one, or `other` as a new player. The later card holds, whichever comes first."""
    others = [player for player in players if player != here]
    if here is None:
        if len(others) >= MOST_PLAYERS:
            raise InputError(f"there are {MOST_PLAYERS} players already")
        return replace(other, name=unused_name(other.name, others))
    later = max(here, other, key=_recency)
    fields = {key: getattr(later, key) for key in ("edits", *CARD_KEYS)}
    if named(others, later.name):
        fields["name"] = here.name
    ids = {*here.other_ids, *other.ids} - {here.id, *(i for each in others for i in each.ids)}
    return replace(here, other_ids=sorted(ids), **fields)


def _recency(player: Player) -> tuple[Any, ...]:
    """By the number of edits and not by time, since clocks are wrong."""
    return (
        player.has_age,
        player.edits,
        player.age_on,
        player.age or 0,
        *(getattr(player, key) for key in ("returning", "born", "name", "arm")),
    )
