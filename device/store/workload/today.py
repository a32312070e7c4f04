"""The wearer's day: it numbers each throw, rates its effort, and says when to warn."""

from collections import defaultdict, deque
from datetime import date, datetime, timedelta

from device.store.history.digest import COUNTED, CountedSwing, Day
from device.store.history.walk_through import is_walk_through
from device.store.journal import Journal
from device.store.players import Player
from device.store.workload import notes
from device.store.workload.days import Rules, Standing, most_usual_throws, read_past
from device.store.workload.game import GameState, game_state
from device.store.workload.notes import GAME_ENDED, GAME_PAUSED, Note
from models.counting import thresholds as th
from models.counting import workload
from models.events import (
    ActionEvent,
    ThrowEvent,
    WorkloadEvent,
)
from models.throwing.faults import FaultTally

RECENT_VERDICTS = 10
DRIFTS = {"arm_slot": "Arm slot", "release_elevation": "Elbow height"}


class Workload:
    def __init__(self, journal: Journal, rules: Rules) -> None:
        self._journal, self._rules = journal, rules
        self._opened: tuple[str, str, int] | None = None
        self.verdicts: deque[ThrowEvent] = deque(maxlen=RECENT_VERDICTS)
        self.faults = FaultTally()
        self.standing: Standing = rules.standing(None, {}, date.min)
        self._player = Player("")
        self._days: dict[date, Day] = {}
        self._told: set[str] = set()
        self._game: GameState = "off"
        self.alerts: list[Note] = []  # what holds now, the gravest first

    @property
    def _today(self) -> Day:
        return self._days.setdefault(self._date, Day())

    def follow(self, player: Player) -> None:
        """Call it before anything else, and whenever the player or the date may have changed."""
        opened = player.id, self._journal.today(), self._journal.revision
        game = game_state(player, self._journal.calendar.now())
        if (opened, player, game) == (self._opened, self._player, self._game):
            return
        self._player, self._game = player, game
        if opened != self._opened:
            self._opened, self._date = opened, date.fromisoformat(opened[1])
            self._read()
        self.standing = self._rules.standing(player.age, self._days, self._date)
        self._told -= self._premature()
        self._review()

    @property
    def game(self) -> GameState:
        return game_state(self._player, self._journal.calendar.now())

    @property
    def in_game(self) -> bool:
        return self.game == "on"

    def enter(self, event: ThrowEvent | ActionEvent) -> None:
        """Adds to the event its number, its effort, and whether it was a pitch."""
        kind = _kind(event)
        if kind == "walk_through":
            event["game"], event["count"] = False, self._today.throws
            return
        effort = workload.effort(event["swing_dps"], self._fastest_dps[kind, event["sensor"]])
        event["game"] = self.in_game and kind == "throw"
        if effort is not None:
            event["effort"] = effort
        self._add(self._swing(event))
        self.standing = self._rules.standing(self._player.age, self._days, self._date)
        event["count"] = self._today.throws if kind == "throw" else self._today.serves

    def warnings(self, stored: ThrowEvent | ActionEvent) -> list[WorkloadEvent]:
        """What this throw brings about. Each is given once."""
        if stored["type"] == "throw":
            self._note_verdict(stored)
        if _kind(stored) != "throw":
            return []
        self._review()
        is_pitch = stored["game"] or self._rules.count_all_throws
        self._told.discard("over_limit")  # every further pitch is news
        due = [n for n in self.alerts if is_pitch or notes.TOPICS[n.code] != "limit"]
        return self._once(due, stored["t"])

    def _review(self) -> None:
        standing, counts_all = self.standing, self._rules.count_all_throws
        found = [*notes.of_rest(standing), *notes.of_limit(standing), *self._drift_notes()]
        if not (self._game == "on" or (counts_all and standing["limit"])):
            found += self._no_game_notes()
        if self._game == "paused" and not counts_all:
            found.append(GAME_PAUSED)
        self.alerts = sorted(found, key=lambda note: notes.rank(note.code))

    def reminders(self, t: float) -> list[WorkloadEvent]:
        """What cannot wait for a throw, since that throw would go uncounted."""
        return self._once([note for note in self.alerts if note == GAME_PAUSED], t)

    def _once(self, found: list[Note], t: float) -> list[WorkloadEvent]:
        due = [note for note in found if note.code not in self._told]
        self._told |= {note.code for note in due}
        return [
            {"type": "workload", "t": t, "code": code, "title": title, "text": text}
            for code, title, text in due
        ]

    def _no_game_notes(self) -> list[Note]:
        found = [GAME_ENDED] if self.game == "lapsed" else []
        if self._is_heavy():
            why = "Pitch limits count only the throws made in a game."
            why = why if self.standing["limit"] else "No pitch limit applies."
            why += "" if self._player.age else " Set an age to have one."
            text = f"{self.standing['throws']} throws today, and no game is on. {why}"
            found.append(Note("heavy_day", "Heavy day of throwing", text))
        return found

    def _is_heavy(self) -> bool:
        earlier = [day for when, day in self._days.items() if when != self._date]
        return self.standing["throws"] > most_usual_throws(earlier, self.standing["limit"])

    def _premature(self) -> set[str]:
        """Warnings that are still to come, even if a wrong date or age has already drawn them."""
        left = (self.standing["limit"] or 0) - self.standing["toward_limit"]
        still_to_come = {"near_limit": left > th.NEAR_LIMIT_PITCHES, "limit_reached": left > 0}
        still_to_come |= {"heavy_day": not self._is_heavy(), GAME_ENDED.code: self.in_game}
        return {code for code, is_so in still_to_come.items() if is_so}

    def _drift_notes(self) -> list[Note]:
        found = []
        for angle, name in DRIFTS.items():
            if change := workload.drift_deg(self._angles_deg[angle]):
                way = "lower" if change < 0 else "higher"
                text = (
                    f"{name} is {abs(change):.0f} deg {way} than in this practice's first throws."
                )
                found.append(Note(f"{angle}_drift", f"{name} is {way}", text))
        return found

    def _note_verdict(self, throw: ThrowEvent) -> None:
        if self.verdicts:
            before, now = (datetime.fromisoformat(e["time"]) for e in (self.verdicts[-1], throw))
            if abs(now - before).total_seconds() > th.PRACTICE_BREAK_S:
                self._begin_practice()
        self.verdicts.append(throw)
        self.faults.add_throw(throw)
        if is_walk_through(throw):  # its angles say nothing of a tiring arm
            return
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
        past = self._journal.read(lambda store: read_past(store, player, *days))
        self._days, earlier = past or ({}, [])
        self._fastest_dps: dict[tuple[str, str | None], list[float]] = defaultdict(list)
        for swing in earlier:
            self._rank(swing)
        self._told = set()
        self._begin_practice()
        self.verdicts.clear()
        self.faults = FaultTally()
        for event in self._journal.since_day(player, [*COUNTED, "workload"], today.isoformat()):
            if event["type"] == "workload" and event["code"] != GAME_PAUSED.code:  # told each boot
                self._told.add(event["code"])
            elif event["type"] == "throw" or event["type"] == "action":
                self._add(self._swing(event))
            if event["type"] == "throw":
                self._note_verdict(event)

    def _swing(self, event: ThrowEvent | ActionEvent) -> CountedSwing:
        game, effort = event.get("game", False), event.get("effort")
        torque_nm = event.get("elbow_torque_nm") if event["type"] == "throw" else None
        speed = event.get("swing_dps"), event.get("sensor")
        return CountedSwing(self._date, _kind(event), game, effort, *speed, torque_nm)

    def _add(self, swing: CountedSwing) -> None:
        if swing.kind != "walk_through":
            self._today.add(swing)
            self._rank(swing)

    def _rank(self, swing: CountedSwing) -> None:
        """Only the fastest few of each kind and sensor can ever set the mark for effort."""
        fastest_dps = self._fastest_dps[swing.kind, swing.sensor]
        fastest_dps.append(swing.swing_dps or 0.0)
        if len(fastest_dps) > th.EFFORT_BEST_OF:
            fastest_dps.remove(min(fastest_dps))


def _kind(event: ThrowEvent | ActionEvent) -> str:
    if event["type"] == "action":
        return event["kind"]
    return "walk_through" if is_walk_through(event) else "throw"
