"""The wearer's day: it numbers each throw, rates its effort, and says when to warn."""

from collections import deque
from datetime import date, datetime, timedelta

from device.history.journal import Journal
from device.history.players import Player
from device.wording import plural
from device.workload.days import COUNTED, KEYS, Day, Rules, Swing, by_day, read_swings
from models.counting import thresholds as th
from models.counting import workload
from models.samples import Event

RECENT_VERDICTS = 10
DRIFTS = {"arm_slot": "Arm slot", "release_elevation": "Elbow height"}


class Ledger:
    def __init__(self, journal: Journal, rules: Rules) -> None:
        self._journal, self._rules = journal, rules
        self._opened: tuple[str, str, int] | None = None
        self.verdicts: deque[Event] = deque(maxlen=RECENT_VERDICTS)
        self.standing: Event = {}
        self._player = Player("")
        self._days: dict[date, Day] = {}

    @property
    def today(self) -> Day:
        return self._days.setdefault(self._date, Day())

    def follow(self, player: Player) -> None:
        """Call it before anything else, and whenever the player or the date may have changed."""
        opened = player.name, self._journal.today(), self._journal.redatings
        if opened == self._opened and player == self._player:
            return
        self._player = player
        if opened != self._opened:
            self._opened, self._date = opened, date.fromisoformat(opened[1])
            self._read()
        self.standing = self._rules.standing(player.age, self._days, self._date)

    @property
    def in_game(self) -> bool:
        return self._player.game_day == self._date.isoformat()

    def enter(self, event: Event) -> Event:
        """Adds to a throw or an action its number, its effort, and whether it was a pitch."""
        kind = event.get("kind", "throw")
        like = [s for s in self._swings if (s.kind, s.sensor) == (kind, event["sensor"])]
        effort = workload.effort(event["swing_dps"], (s.swing_dps or 0.0 for s in like))
        event = event | {"game": self.in_game and kind == "throw"}
        event |= {} if effort is None else {"effort": effort}
        self._add(self._swing(event))
        self.standing = self._rules.standing(self._player.age, self._days, self._date)
        return event | {"count": self.today.throws if kind == "throw" else self.today.serves}

    def warnings(self, stored: Event) -> list[Event]:
        """The `workload` events that this throw brings about. Each is given once."""
        if stored["type"] == "throw":
            self._note_verdict(stored)
        if stored.get("kind", "throw") != "throw":
            return []
        due = [
            w for w in [*self._limit_warnings(stored), *self._drifts()] if w[0] not in self._told
        ]
        self._told |= {code for code, _, _ in due}
        return [
            {"type": "workload", "t": stored["t"], "code": c, "title": t, "text": x}
            for c, t, x in due
        ]

    def _limit_warnings(self, throw: Event) -> list[tuple[str, str, str]]:
        standing, found = self.standing, []
        pitches, limit, rest = standing["toward_limit"], standing["limit"], standing["rest_days"]
        is_pitch = throw["game"] or self._rules.count_all_throws
        if standing["resting"]:
            code, title = (
                ("rest_day_pitch", "Pitching on a rest day")
                if is_pitch
                else ("rest_day", "Today is a rest day")
            )
            found.append(
                (
                    code,
                    title,
                    f"Earlier pitches call for rest up to and including {standing['rest_until']}.",
                )
            )
        if limit and is_pitch:
            text = f"{pitches} of {limit} pitches today: {plural(rest, 'rest day')} due."
            if pitches > limit:
                self._told.discard("over_limit")  # every further pitch is news
                found.append(("over_limit", "Over the pitch limit", text))
            elif pitches == limit:
                found.append(("limit_reached", "Pitch limit reached", text))
            elif pitches >= limit - th.NEAR_LIMIT_PITCHES:
                found.append(("near_limit", "Near the pitch limit", text))
        return found

    def _drifts(self) -> list[tuple[str, str, str]]:
        found = []
        for angle, name in DRIFTS.items():
            if change := workload.drift_deg(self._angles_deg[angle]):
                way = "lower" if change < 0 else "higher"
                text = (
                    f"{name} is {abs(change):.0f} deg {way} than in this practice's first throws."
                )
                found.append((f"{angle}_drift", f"{name} is {way}", text))
        return found

    def _note_verdict(self, throw: Event) -> None:
        if self.verdicts:
            before, now = (datetime.fromisoformat(e["time"]) for e in (self.verdicts[-1], throw))
            if abs(now - before).total_seconds() > th.PRACTICE_BREAK_S:
                self._begin_practice()
        self.verdicts.append(throw)
        for angle, values in self._angles_deg.items():
            if angle in throw["angles"]:
                values.append(throw["angles"][angle])
                del values[th.BASELINE_THROWS : -th.LATE_THROWS]

    def _begin_practice(self) -> None:
        self._angles_deg: dict[str, list[float]] = {angle: [] for angle in DRIFTS}
        self._told -= {f"{angle}_drift" for angle in DRIFTS}

    def _read(self) -> None:
        player, today = self._player, self._date
        days = today - timedelta(th.EFFORT_DAYS), today - timedelta(1)
        earlier = self._journal.read(lambda store: read_swings(store, player, *days)) or []
        self._days = by_day(earlier)
        self._swings = earlier
        self._told: set[str] = set()
        self._begin_practice()
        self.verdicts.clear()
        for event in self._journal.since_day(player, [*COUNTED, "workload"], today.isoformat()):
            if event["type"] == "workload":
                self._told.add(event["code"])
                continue
            self._add(self._swing(event))
            if event["type"] == "throw":
                self._note_verdict(event)

    def _swing(self, event: Event) -> Swing:
        return Swing.of(self._date.isoformat(), *(event.get(key) for key in KEYS))

    def _add(self, swing: Swing) -> None:
        self.today.add(swing)
        # Only the fastest few of each kind can ever set the mark for effort.
        ranked = sorted([*self._swings, swing], key=lambda s: -(s.swing_dps or 0.0))
        self._swings = []
        for each in ranked:
            like = sum((s.kind, s.sensor) == (each.kind, each.sensor) for s in self._swings)
            self._swings += [each] * (like < th.EFFORT_BEST_OF)
