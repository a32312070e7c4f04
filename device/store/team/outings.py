"""What a player's records come to on each day. The order in which they came never matters."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

from device.store.records import STINT
from models.counting import thresholds as th
from models.samples import Record


@dataclass
class GameCount:
    sensed: int = 0
    typed: int = 0
    warm_up: int = 0
    at_batter: int | None = None  # the pitches before the latest batter
    typed_until: float | None = None  # Unix time of the last typed entry
    open_until: float = 0.0  # with no more pitches, it is over by then
    basis: Record = field(default_factory=dict)  # the latest record that names its rule or age

    @property
    def pitches(self) -> int:
        """A typed and a sensed count are of the same pitches, and the doubt goes to the arm."""
        if self.sensed > 0:
            return max(self.typed, self.sensed - self.warm_up, 0)
        return max(self.typed - self.warm_up, 0)


@dataclass
class Outing:
    games: dict[int, GameCount] = field(default_factory=lambda: defaultdict(GameCount))  # from 1
    practice: int = 0
    doubtful: list[Record] = field(default_factory=list)  # stints that may have been a game's
    basis: Record = field(default_factory=dict)

    @property
    def pitched(self) -> list[GameCount]:
        return [game for _, game in sorted(self.games.items()) if game.pitches]

    @property
    def pitches(self) -> int:
        return sum(game.pitches for game in self.pitched)

    @property
    def in_doubt(self) -> int:
        return sum(stint.get("count", 0) for stint in self.doubtful)

    @property
    def throws(self) -> int:
        in_games = sum(max(g.sensed, g.pitches + g.warm_up) for g in self.games.values())
        return max(self.practice + self.in_doubt, 0) + in_games


def by_day(records: Iterable[Record]) -> dict[date, Outing]:
    days = defaultdict(list)
    for record in records:
        days[record["day"]].append(record)
    return {date.fromisoformat(day): outing(its) for day, its in days.items()}


def standing_records(records: Sequence[Record]) -> list[Record]:
    """Those that have not been undone, oldest first."""
    undone = {record.get("of") for record in records if record["kind"] == "undo"}
    kept = (r for r in records if r["kind"] == STINT or r["id"] not in undone)
    return sorted(kept, key=lambda record: (record["at"], record["id"]))


def outing(records: Sequence[Record]) -> Outing:
    day, standing = Outing(), standing_records(records)
    confirmed = {record.get("of") for record in standing if record["kind"] == "confirm"}
    sensed = []
    for record in standing:
        if record["kind"] != STINT:
            _enter(day, record)
        elif record.get("doubt") and record["id"] not in confirmed:
            day.doubtful.append(record)
        elif "match" in record:
            sensed.append(record)
        else:
            day.practice += record.get("count", 0)
            day.basis = _later(day.basis, record)
    _place(day, sensed)
    for game in day.pitched:
        day.basis = game.basis or day.basis
    return day


def _enter(day: Outing, record: Record) -> None:
    kind, count, at = record["kind"], record.get("count", 0), record["at"]
    if kind in ("confirm", "undo"):
        return
    if (number := record.get("game")) == 0:
        day.practice += count
        return
    if number is None:  # a game of its own
        number = next(n for n in range(1, len(day.games) + 2) if day.games[n].typed_until is None)
    game = day.games[number]
    if kind == "batter":
        game.at_batter = count
    elif kind == "warm_up":
        game.warm_up += count
    elif kind == "missed" or (kind == "moved" and not record.get("typed")):
        game.sensed += count
    else:
        game.typed = count if kind == "total" else game.typed + count
        game.typed_until = at
        if kind != "moved":
            game.open_until = at + th.GAME_BREAK_S if kind == "pitch" else 0.0
    game.basis = game.basis or _later({}, record)  # a correction leaves the game's rule alone


def _place(day: Outing, stints: list[Record]) -> None:
    """Gives each sensed stint to its game. A change of device or battery begins no new one."""
    number, end_s = 0, 0.0
    numbers: dict[str, int] = {}
    for stint in stints:
        begin_s = stint["at"]
        if stint["match"] not in numbers and (not number or begin_s > end_s + th.SAME_GAME_S):
            number += 1
            # A game that was typed in full before this one began is another.
            while _was_over(day.games.get(number), begin_s - th.SAME_GAME_S):
                number += 1
        game = day.games[numbers.setdefault(stint["match"], number)]
        end_s = max(end_s, begin_s + stint.get("span_s", 0))
        game.sensed += stint.get("count", 0)
        game.basis = _later(game.basis, stint)
        if stint.get("open") or game.typed_until is None:
            game.open_until = end_s + th.GAME_BREAK_S if stint.get("open") else 0.0


def _was_over(game: GameCount | None, by_s: float) -> bool:
    return bool(game and game.typed_until and game.typed_until < by_s and not game.open_until)


def _later(basis: Record, record: Record) -> Record:
    return record if "age" in record or "rule" in record else basis
