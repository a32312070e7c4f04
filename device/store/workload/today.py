"""The wearer's day: it numbers each throw, rates its effort, and says when to warn."""

from collections import defaultdict, deque
from datetime import date, datetime, timedelta

from device.store.history.digest import COUNTED, CountedSwing, Day
from device.store.history.walk_through import is_walk_through
from device.store.journal import Journal
from device.store.players import Player
from device.store.team.outings import Outing, by_day
from device.store.team.rules import Rules
from device.store.workload import notes
from device.store.workload.days import fastest_swings, most_usual_throws, standing
from device.store.workload.game import Game, GameState
from device.store.workload.notes import GAME_ENDED, Note
from models.counting import thresholds as th
from models.counting import workload
from models.counting.workload import AgeLimit
from models.events import (
    ActionEvent,
    ThrowEvent,
    WorkloadEvent,
)
from models.throwing.faults import FaultTally

RECENT_VERDICTS = 10
DRIFTS = {"arm_slot": "Arm slot", "release_elevation": "Elbow height"}


class Workload:
    def __init__(self, journal: Journal, rules: Rules, game: Game) -> None:
        self._journal, self._rules, self._game = journal, rules, game
        self._opened: tuple[str, str, int] | None = None
        self.verdicts: deque[ThrowEvent] = deque(maxlen=RECENT_VERDICTS)
        self.faults = FaultTally()
        self._player, self._date = Player(""), date(2000, 1, 1)
        self._sensed = Day()
        self._outings: dict[date, Outing] = {}
        self._add_up()
        self._told: set[str] = set()
        self._state: GameState = "off"
        self._earlier: tuple[tuple[str, date], list[CountedSwing]] | None = None
        self._patient_until_s = journal.calendar.now().uptime_s + th.PHONE_DATE_WAIT_S
        self.alerts: list[Note] = []  # what holds now, the gravest first

    def follow(self, player: Player) -> None:
        """Call it before anything else, and whenever the player or the date may have changed."""
        before = self._player
        if player.id == before.id and player.age_at(self._date) != before.age_at(self._date):
            self._game.change_rule(player, *self._rule(player))
        opened, state = (player.id, self._game.today(), self._journal.revision), self.game
        if state != "paused" and (opened, player, state) == (self._opened, before, self._state):
            return
        self._player, self._state = player, state
        if opened != self._opened:
            self._opened, self._date = opened, date.fromisoformat(opened[1])
            self._read()
        self._add_up()
        self._review()

    @property
    def game(self) -> GameState:
        return self._game.state(self._journal.calendar.now())

    @property
    def in_game(self) -> bool:
        return self.game == "on"

    def enter(self, event: ThrowEvent | ActionEvent) -> None:
        """Adds to the event its number, its effort, and whether it was a pitch."""
        kind = _kind(event)
        if kind == "walk_through":
            event["game"], event["count"] = False, self.standing["throws"]
            return
        whose = kind, event["sensor"]
        effort = workload.effort(
            event["swing_dps"], self._recent_dps[whose], self._older_dps[whose]
        )
        event["game"] = self.in_game and kind == "throw"
        if effort is not None:
            event["effort"] = effort
        self._add(self._swing(event))
        if kind == "throw":
            self._game.count(self._player, *self._rule(self._player))
            self._outings |= self._read_outings(self._date)
        self._add_up()
        event["count"] = self.standing["throws" if kind == "throw" else "serves"]

    def hard_dps(self, sensor: str) -> float:
        """The speed of their hard throws in the last year, or 0 if that is not known."""
        whose = "throw", sensor
        return workload.hard_dps([*self._recent_dps[whose], *self._older_dps[whose]])

    def _rule(self, player: Player) -> tuple[int | None, AgeLimit | None]:
        return player.age_at(self._date), self._rules.limit_now(player, self._date)

    def _add_up(self) -> None:
        self.standing = standing(self._rules, self._player, self._outings, self._sensed, self._date)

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
        rules, today = self._rules, self.standing
        outing = self._outings.get(self._date, Outing())
        limit, pitches = rules.limit(self._player, self._date, outing), today["toward_limit"]
        is_last_batter = bool(limit and rules.charged(outing) <= limit.daily_pitches)
        found = [
            *notes.of_rest(today),
            *notes.of_limit(today, is_last_batter),
            *self._drift_notes(),
        ]
        if limit and (self._state == "on" or rules.count_all_throws):
            found += notes.of_next_rest(pitches, limit, rules.warn_before_rest)
        else:
            found += self._no_game_notes() if self._state != "on" else []
        if limit and 0 < rules.most_games_a_day < len(outing.pitched):
            found.append(notes.SECOND_GAME)
        # A phone in reach is about to give the date, which would make this a false alarm.
        has_waited = self._journal.calendar.now().uptime_s > self._patient_until_s
        if self._state == "paused" and not rules.count_all_throws:
            found += [notes.of_pause(today["in_doubt"])] if has_waited or today["in_doubt"] else []
        self.alerts = sorted(found, key=lambda note: notes.rank(note.code))
        self._told -= self._premature()

    def reminders(self, t: float) -> list[WorkloadEvent]:
        """What cannot wait for a throw."""
        return self._once([note for note in self.alerts if note.code == "game_paused"], t)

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
            why += "" if self._player.has_age else " Set an age to have one."
            text = f"{self.standing['throws']} throws today, and no game is on. {why}"
            found.append(Note("heavy_day", "Heavy day of throwing", text))
        return found

    def _is_heavy(self) -> bool:
        earlier = [day for when, day in self._outings.items() if when != self._date]
        return self.standing["throws"] > most_usual_throws(earlier, self.standing["limit"])

    def _premature(self) -> set[str]:
        """Warnings that are still to come, even if a wrong date or age has already drawn them."""
        left = (self.standing["limit"] or 0) - self.standing["toward_limit"]
        still_to_come = {"near_limit": left > th.NEAR_LIMIT_PITCHES, "limit_reached": left > 0}
        still_to_come |= {"heavy_day": not self._is_heavy(), GAME_ENDED.code: self.in_game}
        still_to_come["near_rest"] = all(note.code != "near_rest" for note in self.alerts)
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
        self._sensed, self._outings = Day(), self._read_outings(today - timedelta(th.EFFORT_DAYS))
        self._recent_dps: dict[tuple[str, str | None], list[float]] = defaultdict(list)
        self._older_dps: dict[tuple[str, str | None], list[float]] = defaultdict(list)
        for swing in self._earlier_swings():
            self._rank(swing)
        self._told &= {"game_paused"}
        self._begin_practice()
        self.verdicts.clear()
        self.faults = FaultTally()
        for event in self._journal.since_day(player, [*COUNTED, "workload"], today.isoformat()):
            if event["type"] == "workload" and event["code"] != "game_paused":  # told each boot
                self._told.add(event["code"])
            elif event["type"] == "throw" or event["type"] == "action":
                self._add(self._swing(event))
            if event["type"] == "throw":
                self._note_verdict(event)

    def _read_outings(self, first: date) -> dict[date, Outing]:
        return by_day(
            self._journal.records(self._player, first.isoformat(), self._date.isoformat())
        )

    def _earlier_swings(self) -> list[CountedSwing]:
        """A year's digests are too many to read again for each typed pitch."""
        player, today = self._player, self._date
        if not (self._earlier and self._earlier[0] == (player.id, today)):
            days = today - timedelta(th.EFFORT_YEAR_DAYS), today - timedelta(1)
            swings = self._journal.read(lambda store: fastest_swings(store, player, *days))
            self._earlier = None if swings is None else ((player.id, today), swings)
        return self._earlier[1] if self._earlier else []

    def _swing(self, event: ThrowEvent | ActionEvent) -> CountedSwing:
        game, effort = event.get("game", False), event.get("effort")
        torque_nm = event.get("elbow_torque_nm") if event["type"] == "throw" else None
        speed = event.get("swing_dps"), event.get("sensor")
        return CountedSwing(self._date, _kind(event), game, effort, *speed, torque_nm)

    def _add(self, swing: CountedSwing) -> None:
        if swing.kind != "walk_through":
            self._sensed.add(swing)
            self._rank(swing)

    def _rank(self, swing: CountedSwing) -> None:
        """Only the fastest few of each kind and sensor can ever set the mark for effort."""
        is_old = (self._date - swing.day).days > th.EFFORT_DAYS
        fastest_dps = (self._older_dps if is_old else self._recent_dps)[swing.kind, swing.sensor]
        fastest_dps.append(swing.swing_dps or 0.0)
        if len(fastest_dps) > th.EFFORT_BEST_OF:
            fastest_dps.remove(min(fastest_dps))


def _kind(event: ThrowEvent | ActionEvent) -> str:
    if event["type"] == "action":
        return event["kind"]
    return "walk_through" if is_walk_through(event) else "throw"
