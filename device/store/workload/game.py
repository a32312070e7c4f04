"""The game that is on, whoever wears the device, and the stints that throws are counted in."""

import json
from dataclasses import asdict, dataclass, replace
from functools import lru_cache
from typing import Literal

from device.store.dates import Stamp
from device.store.history.upgrade import GAME_KEY
from device.store.journal import Journal
from device.store.players import Player, new_id
from device.store.records import STINT, under_rule
from device.store.rows import local_day
from device.store.team.entries import about, confirming
from models.counting import thresholds as th
from models.counting.workload import AgeLimit
from models.samples import Record

# lapsed: long without a pitch. paused: the device was off, and there is no telling for how long.
GameState = Literal["on", "off", "lapsed", "paused"]


@dataclass(frozen=True)
class _Match:
    id: str
    day: str  # the one that it began on
    began: Stamp
    active: Stamp  # its latest pitch


@lru_cache(maxsize=1)  # it is asked for at every round
def _parsed(text: str) -> _Match | None:
    try:
        its = json.loads(text)
        return _Match(its["id"], its["day"], Stamp(**its["began"]), Stamp(**its["active"]))
    except (ValueError, TypeError, KeyError):
        return None


class Game:
    def __init__(self, journal: Journal) -> None:
        self._journal = journal
        self._watched = ""  # the id of the match that this run has seen going
        self._stints: dict[tuple[str, str, str, bool], str] = {}  # the ids of this run's
        journal.on_redate = self._redate

    @property
    def _match(self) -> _Match | None:
        return _parsed(self._journal.state.get(GAME_KEY, ""))

    def state(self, now: Stamp) -> GameState:
        if (match := self._match) is None:
            return "off"
        last = match.active
        same_boot, dated = last.boot_id == now.boot_id, last.known and now.known
        idle_s = now.uptime_s - (last.uptime_s if same_boot else 0.0)
        # A guessed time is never too late, so it bounds the break only if it is the second.
        if match.id != self._watched and (dated or not (same_boot or now.known)):
            by_clock_s = now.unix_s - last.unix_s
            idle_s = max(idle_s, abs(by_clock_s) if dated else by_clock_s)
        if idle_s > th.GAME_BREAK_S:
            return "lapsed" if idle_s < th.GAME_FORGOTTEN_S else "off"
        # Without both dates, a night switched off looks just like a change of battery.
        return "on" if same_boot or dated else "paused"

    def today(self) -> str:
        """A game that goes past midnight keeps its day."""
        match, now = self._match, self._journal.calendar.now()
        return match.day if match and self.state(now) == "on" else local_day(now)

    def change(self, on: bool, by: str) -> None:
        """Starting one that is paused resumes it, and makes pitches of the throws in doubt."""
        match, now = self._match, self._journal.calendar.now()
        if match and on and self.state(now) in ("on", "paused"):
            if now.known and not match.began.known:
                match = replace(match, day=local_day(now), began=now)
            self._go_on(match, by)
        else:
            self._end()
            if on:
                self._keep(_Match(new_id(), local_day(now), now, now))
        self._journal.save_changes()

    def count(self, player: Player, age: int | None, limit: AgeLimit | None) -> None:
        """One throw. It reaches the card in the same write as its event."""
        journal, now = self._journal, self._journal.calendar.now()
        state, day = self.state(now), self.today()
        match = self._match if state in ("on", "paused") else None
        key = player.id, day, match.id if match else "", state == "paused"
        stint = journal.record(self._stints[key]) if key in self._stints else None
        if stint is None or stint["day"] != day:
            stint = {"id": new_id(), "kind": STINT, "player": player.id, "day": day, "count": 0}
            stint |= {"at": round(now.unix_s), "uptime_s": round(now.uptime_s, 3)}
            stint |= {"boot": now.boot_id, "dated": now.known}
            if match:
                lead_s = round(now.unix_s - match.began.unix_s) * (state == "on")
                stint |= {"match": match.id, "open": True, "doubt": state != "on", "lead_s": lead_s}
            self._stints[key] = stint["id"]
        changes = {"count": stint["count"] + 1, "span_s": round(now.uptime_s - stint["uptime_s"])}
        journal.keep_records([_changed(under_rule(stint, age, limit), changes)], is_throw=True)
        if match and state == "on":
            self._keep(replace(match, active=now))

    def change_rule(self, player: Player, age: int | None, limit: AgeLimit | None) -> None:
        """An age that is put right in the middle of a game holds for all of that game."""
        if (match := self._match) and self.state(self._journal.calendar.now()) == "on":
            theirs = [each for each in self._of(match) if each["player"] in player.ids]
            self._journal.keep_records([_changed(under_rule(s, age, limit), {}) for s in theirs])
            self._journal.save_changes()

    def _go_on(self, match: _Match, by: str) -> None:
        now = self._journal.calendar.now()
        stints = self._of(match)
        doubtful = [s | {"day": match.day} for s in stints if s.get("doubt") and s.get("open")]
        entry = {"id": new_id(), "at": round(now.unix_s, 3), "by": by}
        moved = [_changed(s, {"day": match.day}) for s in stints if s["day"] != match.day]
        said = {(r.get("of"), r["day"]) for r in self._journal.records_having("kind", "confirm")}
        is_new = [s for s in doubtful if (s["id"], s["day"]) not in said]
        self._journal.keep_records([*moved, *confirming(is_new, entry)])
        self._keep(replace(match, active=now))

    def _end(self) -> None:
        if match := self._match:
            self._journal.keep_records([_changed(s, {"open": False}) for s in self._of(match)])
            self._journal.remember(GAME_KEY, "", at_once=False)
            self._journal.game_began_s = None

    def _keep(self, match: _Match) -> None:
        journal, self._watched = self._journal, match.id
        journal.remember(GAME_KEY, json.dumps(asdict(match)), at_once=False)
        is_this_boot = match.began.boot_id == match.active.boot_id
        journal.game_began_s = match.began.uptime_s if is_this_boot else 0.0

    def _of(self, match: _Match) -> list[Record]:
        return self._journal.records_having("match", match.id)

    def _redate(self, from_uptime_s: float) -> None:
        """The clock was set: for what was only guessed, and for all that came since that moment."""
        journal, now = self._journal, self._journal.calendar.now()

        def revised(stamp: Stamp) -> Stamp:
            moves = not stamp.known or stamp.uptime_s >= from_uptime_s
            return (
                journal.calendar.revise(stamp) if moves and stamp.boot_id == now.boot_id else stamp
            )

        if match := self._match:
            began = revised(match.began)
            day = match.day if began == match.began else local_day(began)
            match = _Match(match.id, day, began, revised(match.active))
            match = self._parted(match) if _was_another(match, now) else match
            journal.remember(GAME_KEY, json.dumps(asdict(match)), at_once=False)
        changed, has_doubts = [], False
        for stint in journal.records_having("boot", now.boot_id):
            is_ours = match is not None and stint.get("match") == match.id
            has_doubts |= is_ours and stint.get("doubt", False)
            if "uptime_s" in stint and (
                not stint.get("dated") or stint["uptime_s"] >= from_uptime_s
            ):
                at = journal.calendar.revise(replace(now, uptime_s=stint["uptime_s"]))
                day = local_day(replace(at, unix_s=at.unix_s - stint.get("lead_s", 0)))
                day = match.day if match and is_ours and not stint.get("doubt") else day
                changed.append(_changed(stint, {"at": round(at.unix_s), "day": day, "dated": True}))
                changed += self._entries_moved(stint, changed[-1])
        journal.keep_records(changed)
        if match and has_doubts and self.state(now) == "on":
            self._go_on(match, "the clock")

    def _entries_moved(self, before: Record, after: Record) -> list[Record]:
        """What was typed about a stint goes with it to its new day."""
        if before["day"] == after["day"]:
            return []
        shift_s = after["at"] - before["at"]
        typed = about([before], self._journal.records_having("day", before["day"]))
        return [_changed(e, {"day": after["day"], "at": e["at"] + shift_s}) for e in typed]

    def _parted(self, match: _Match) -> _Match:
        """This boot's share of it, as a game of its own."""
        stints, new = self._of(match), new_id()
        ours = [each for each in stints if each.get("boot") == match.active.boot_id]
        self._journal.keep_records(
            [
                _changed(s, {"match": new, "lead_s": 0} if s in ours else {"open": False})
                for s in stints
            ]
        )
        first_s = min((each["uptime_s"] for each in ours), default=match.active.uptime_s)
        began = self._journal.calendar.revise(replace(match.active, uptime_s=first_s))
        self._watched = new
        return _Match(new, local_day(began), began, match.active)


def _was_another(match: _Match, now: Stamp) -> bool:
    """It was resumed with no date, and the date shows that it had long been over."""
    was_resumed = match.began.boot_id != now.boot_id == match.active.boot_id
    off_s = now.unix_s - now.uptime_s - match.began.unix_s
    return was_resumed and match.began.known and off_s > th.GAME_FORGOTTEN_S


def _changed(stint: Record, changes: Record) -> Record:
    return stint | changes | {"version": stint.get("version", 0) + 1}
