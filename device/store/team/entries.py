"""Typed counts and corrections. Each is a new record beside the old, with who made it and when."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta

from device.store import records
from device.store.journal import Journal
from device.store.players import LONGEST_NAME, Player, new_id
from device.store.records import MOST_PITCHES, STINT
from device.store.team import outings
from device.store.team.outings import GameCount, Outing
from device.store.team.rules import Rules
from device.wording import plural
from models.counting.workload import limit_for
from models.samples import InputError, Record

MOST_DAYS_AHEAD = 300
_OTHER_HALF = "+"  # ends the id of a move's record at the player who gets the throws
_TYPED_KEYS = {"id", "kind", "player", "day", "at", "count", "game", "of", "other", "age"}


def enter(journal: Journal, rules: Rules, typed: Record, by: str) -> str:
    """Returns its id. One that has been entered before changes nothing, so it may be sent again."""
    now = journal.calendar.now()
    if not typed.keys() <= _TYPED_KEYS or typed.get("kind") == STINT:
        raise InputError(f"an entry may have only {', '.join(sorted(_TYPED_KEYS))}")
    usual = {"id": new_id(), "day": journal.today(), "at": round(now.unix_s, 3)}
    entry = records.checked(usual | typed | {"by": by[:LONGEST_NAME]})
    player, day = _player(journal, entry["player"]), date.fromisoformat(entry["day"])
    if not 0 <= entry.get("count", 0) <= MOST_PITCHES:
        raise InputError(f"a count is a number from 0 to {MOST_PITCHES}")
    check_day(journal, day)
    so_far = journal.records(player, entry["day"], entry["day"])
    if not any(record["id"] == entry["id"] for record in so_far):
        journal.keep_records([_ruled(journal, rules, r) for r in _made(journal, entry, so_far)])
    return str(entry["id"])


def check_day(journal: Journal, day: date) -> None:
    """A game may be planned ahead, but not by a slip in its year."""
    today = date.fromisoformat(journal.today())
    if journal.calendar.now().known and day > today + timedelta(MOST_DAYS_AHEAD):
        raise InputError(f"{day} is more than {MOST_DAYS_AHEAD} days from now")


def _made(journal: Journal, entry: Record, so_far: list[Record]) -> list[Record]:
    kind, outing = entry["kind"], outings.outing(so_far)
    if kind == "undo":
        return _undoing(entry, so_far)
    if kind == "confirm":
        if not outing.doubtful:
            raise InputError("no throw of that day is in doubt")
        return confirming(outing.doubtful, entry)
    if kind == "total" and ("count" not in entry or entry.get("game") == 0):
        raise InputError("a total needs a count, and is a game's")
    if kind in ("warm_up", "batter") and entry.get("game") == 0:
        raise InputError("that is for a game; throws in practice are no pitches anyway")
    if kind != "total":
        entry = {"game": max(outing.games, default=1), "count": 1} | entry
    game = outing.games.get(entry.get("game", 0), GameCount())
    if kind == "moved":
        return _moving(journal, entry, outing, game)
    last = game.stints[-1] if game.stints else {}
    # What is sensed from here on comes on top. Another device's stint may be an old copy here.
    if kind == "total" and last.get("boot") == journal.calendar.now().boot_id:
        return [entry | {"of": last["id"], "sensed": last.get("count", 0)}]
    marks = {"count": game.pitches, "sensed": game.on_the_arm} if kind == "batter" else {}
    return [_tied(entry | marks, game)]


def _tied(entry: Record, game: GameCount) -> Record:
    """To a stint, so that it stays with its game whatever number that has elsewhere."""
    return entry | {"of": game.stints[0]["id"]} if game.stints else entry


def confirming(stints: Sequence[Record], entry: Record) -> list[Record]:
    return [
        entry
        | {"id": f"{entry['id']}{f'-{n}' * bool(n)}", "kind": "confirm", "of": stint["id"]}
        | {key: stint[key] for key in ("player", "day", "count")}
        for n, stint in enumerate(stints)
    ]


def _moving(journal: Journal, entry: Record, outing: Outing, game: GameCount) -> list[Record]:
    giver, taker = _player(journal, entry["player"]), _player(journal, entry.get("other", ""))
    most = game.pitches if entry["game"] else outing.practice
    if giver == taker:
        raise InputError("choose another player to move them to")
    if not 0 < entry["count"] <= most:
        raise InputError(f"{giver.name} has {most} to move there")
    entry = entry | {"typed": bool(entry["game"]) and game.sensed <= 0}
    theirs = outings.outing(journal.records(taker, entry["day"], entry["day"]))
    arrival = {"id": entry["id"] + _OTHER_HALF, "player": taker.id, "other": giver.id}
    arrival |= {"game": entry["game"] and max(theirs.games, default=1)}
    their_game = theirs.games.get(arrival["game"], GameCount())
    # The typed count has them too if it is nearer the sensed one with them than without.
    is_in_both = (game.typed or 0) > max(game.sensed - game.warm_up - entry["count"] / 2, 0)
    departure = {"count": -entry["count"], "typed_too": is_in_both}
    return [_tied(entry | departure, game), _tied(entry | arrival, their_game)]


def _undoing(entry: Record, so_far: list[Record]) -> list[Record]:
    old = next((record for record in so_far if record["id"] == entry.get("of")), None)
    if old is None or old["kind"] in (STINT, "undo"):
        raise InputError("there is no such entry to undo")
    if old["kind"] != "moved" or "other" not in old:
        return [entry]
    its_id = old["id"]
    half = its_id[:-1] if its_id.endswith(_OTHER_HALF) else its_id + _OTHER_HALF
    return [entry, entry | {"id": entry["id"] + _OTHER_HALF, "player": old["other"], "of": half}]


def about(stints: Sequence[Record], of_day: Sequence[Record]) -> list[Record]:
    """The entries that correct these stints, with each move's other half, and their undoing."""
    found, ids = [], {stint["id"] for stint in stints}
    for kinds in (set(records.KINDS) - {"confirm", "undo"}, {"undo"}):
        ids = {
            r["id"].rstrip(_OTHER_HALF) for r in of_day if r["kind"] in kinds and r.get("of") in ids
        }
        found += [record for record in of_day if record["id"].rstrip(_OTHER_HALF) in ids]
    return found


def _ruled(journal: Journal, rules: Rules, record: Record) -> Record:
    player = journal.with_id(record["player"])
    age = record.get("age", player.age_at(date.fromisoformat(record["day"])) if player else None)
    return records.under_rule(record, age, limit_for(age, rules.table))


def _player(journal: Journal, player_id: str) -> Player:
    if (player := journal.with_id(player_id)) is None:
        raise InputError("that player is not on this device")
    return player


def listing(of_day: Sequence[Record], names: dict[str, str]) -> Record:
    """A day's games and entries in words. `names` has those that may be told, by id."""
    outing, standing = outings.outing(of_day), outings.standing_records(of_day)
    games = [
        {"game": number, "pitches": game.pitches, "text": _game_text(number, game)}
        for number, game in sorted(outing.games.items())
        if game.pitches or game.sensed or game.warm_up
    ]
    entries = [
        {
            "id": record["id"],
            "text": _entry_text(record, names),
            "by": record.get("by", ""),
            "time": datetime.fromtimestamp(record["at"], UTC).isoformat(timespec="seconds"),
            "undone": record not in standing,
        }
        for record in sorted(of_day, key=lambda record: record["at"])
        if record["kind"] not in (STINT, "undo")
    ]
    return {"games": games, "practice": outing.practice, "in_doubt": outing.in_doubt} | {
        "entries": entries
    }


def _game_text(number: int, game: GameCount) -> str:
    parts = {"sensed": game.sensed, "typed": game.typed or 0}
    parts |= {"missed": game.missed, "warm-up": game.warm_up}
    made_of = ", ".join(f"{count} {what}" for what, count in parts.items() if count > 0)
    return f"Game {number}: {game.pitches} pitch{'es' * (game.pitches != 1)} ({made_of})"


def _entry_text(record: Record, names: dict[str, str]) -> str:
    count = record.get("count", 0)
    throws, other = (
        plural(abs(count), "throw"),
        names.get(record.get("other", ""), "another player"),
    )
    return {
        "total": f"Total of {count}",
        "pitch": "Pitch" if count == 1 else f"{count} pitches",
        "missed": f"{throws} that the device missed",
        "warm_up": f"{throws} marked as warm-up",
        "moved": f"{throws} moved {'to' if count < 0 else 'from'} {other}",
        "batter": f"New batter after {count}",
        "confirm": f"{throws} in doubt made pitches",
    }[record["kind"]]
