"""What a player's records come to on each day. The order in which they came never matters."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

from device.store.records import STINT
from device.store.team.game_numbers import end_s, game_numbers
from models.counting import thresholds as th
from models.samples import Record


@dataclass
class GameCount:
    """A device and a scorer are two witnesses to the same pitches."""

    stints: list[Record] = field(default_factory=list)
    moved: int = 0  # sensed throws that came from other players, less those that went
    typed: int | None = None
    missed: int = 0
    warm_up: int = 0
    since_total: int = 0  # missed less warm-up, of which a later total has taken account
    total: Record = field(default_factory=dict)  # the latest, if it says what was sensed by then
    sensed_at_batter: int | None = None
    taps_to_batter: int = 0
    open_until: float = 0.0  # with no more pitches, it is over by then
    basis: Record = field(default_factory=dict)  # the latest record that names its rule or age

    @property
    def on_the_arm(self) -> int:
        return sum(stint.get("count", 0) for stint in self.stints)

    @property
    def sensed(self) -> int:
        return self.on_the_arm + self.moved

    @property
    def pitches(self) -> int:
        """Where the two differ, the doubt goes to the arm."""
        if self.sensed > 0:
            by_arm = self.sensed + self.missed - self.warm_up
            return max(self.typed or 0, by_arm, self._on_from_total, 0)
        return max((self.typed or 0) + self.since_total, 0)

    @property
    def _on_from_total(self) -> int:
        """A total that was typed in mid-game, and what has been sensed since."""
        total = self.total
        if not (then := next((s for s in self.stints if s["id"] == total.get("of")), None)):
            return 0
        later = (s for s in self.stints if s["at"] > max(then["at"], total["at"]))
        since = sum(stint.get("count", 0) for stint in (then, *later)) - total["sensed"]
        return int(total.get("count", 0) + since + min(self.since_total, 0))

    @property
    def throws(self) -> int:
        return max(self.sensed + self.missed, self.pitches + self.warm_up)

    @property
    def to_batter(self) -> int:
        """The pitches that were seen since the latest batter came up. No correction is one."""
        if self.sensed_at_batter is None:
            return 0
        return max(self.on_the_arm - self.sensed_at_batter, self.taps_to_batter)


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
        in_games = sum(game.throws for game in self.games.values())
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
    stints, entries = [], []
    for record in (each for each in standing if each["kind"] not in ("confirm", "undo")):
        if record.get("doubt") and record["id"] not in confirmed:
            day.doubtful.append(record)
        elif record["kind"] != STINT and record.get("game") != 0:
            entries.append(record)
        elif "match" in record:
            stints.append(record)
        else:
            day.practice += record.get("count", 0)
            day.basis = _later(day.basis, record) if record["kind"] == STINT else day.basis
    numbers = game_numbers(stints, entries)
    for entry in entries:
        _enter(day.games[numbers[entry["id"]]], entry)
    for stint in stints:
        _sense(day.games[numbers[stint["id"]]], stint)
    for game in day.pitched:
        day.basis = game.basis or day.basis
    return day


def _enter(game: GameCount, entry: Record) -> None:
    kind, count, typed = entry["kind"], entry.get("count", 0), game.typed or 0
    if kind == "warm_up" or count < 0:  # they may be the very pitches that the batter got
        game.sensed_at_batter = None
    if kind == "batter":
        game.sensed_at_batter, game.taps_to_batter = entry.get("sensed", 0), 0
    elif kind == "warm_up":
        game.warm_up, game.since_total = game.warm_up + count, game.since_total - count
    elif kind == "missed":
        game.missed, game.since_total = game.missed + count, game.since_total + count
    elif kind == "total":
        game.typed, game.since_total, game.open_until = count, 0, 0.0
        game.total = entry if "sensed" in entry else {}
    elif kind == "pitch":
        game.typed, game.taps_to_batter = typed + count, game.taps_to_batter + count
        game.open_until = entry["at"] + th.GAME_BREAK_S
    else:
        game.moved += 0 if entry.get("typed") else count
        game.total = {} if count < 0 else game.total  # they may be from before it or after
        if entry.get("typed") or entry.get("typed_too"):
            game.typed = max(typed + count, -max(game.since_total, 0))
    game.basis = game.basis or _later({}, entry)  # a correction leaves the game's rule alone


def _sense(game: GameCount, stint: Record) -> None:
    game.stints.append(stint)
    game.basis = _later(game.basis, stint)
    if stint.get("open"):
        game.open_until = max(map(end_s, game.stints)) + th.GAME_BREAK_S
    elif game.typed is None:
        game.open_until = 0.0


def _later(basis: Record, record: Record) -> Record:
    return record if "age" in record or "rule" in record else basis
