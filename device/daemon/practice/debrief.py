"""When a practice begins and ends on the device, and whose it is."""

from collections.abc import Callable
from itertools import takewhile

from device.modes.coach.tally import Tally
from device.store.history.database import Store
from device.store.journal import Journal
from device.store.players import Player
from device.store.rows import Entry
from models.counting.thresholds import PRACTICE_BREAK_S
from models.events import Ending, Event, FocusEvent, Steadiness, SummaryEvent, ThrowEvent

# The last event before the latest practice. It is stored along with that practice's first throw.
START_KEY = "practice_after_seq"


class Debrief:
    """A practice begins with a judged throw, and every one ends in one summary."""

    def __init__(self, journal: Journal, publish: Callable[[Event, Player], object]) -> None:
        self._journal, self._publish = journal, publish
        self.tally = Tally()
        self._player = Player("")
        self._has_looked_back = False
        self._revision: int | None = None
        self.steadiness: dict[str, Steadiness] = {}  # of the practice so far
        self._usual: dict[str, Steadiness] = {}
        self._summaries: dict[str, SummaryEvent] = {}  # this run's, which a full card may not hold

    def follow(self, player: Player, now_s: float) -> None:
        """Call it as time goes by, and whenever the player may have changed."""
        if not self._has_looked_back and self._revision != self._journal.revision:
            self._revision = self._journal.revision  # a history that was shut may be open now
            self._sum_up_what_was_cut_short(now_s)
        if player.id != self._journal.stood_for.get(self._player.id, self._player.id):
            self.end(now_s, "player")
        elif now_s - self.tally.last_t > PRACTICE_BREAK_S:
            self.end(now_s, "break")
        self._player = player

    def enter(self, throw: ThrowEvent) -> tuple[ThrowEvent, list[FocusEvent]]:
        """Call it just before the throw is stored."""
        if not self.tally.throws:
            self._has_looked_back = True
            self._journal.remember(START_KEY, str(self._journal.last_seq), at_once=False)
            last = self._last_summary(self._player)
            self._usual = last.get("steadiness", {}) if last else {}
        entered = self.tally.add(throw)
        self.steadiness = self.tally.measures.steadiness(self._usual)
        return entered

    def end(self, now_s: float, ended: Ending) -> SummaryEvent | None:
        """None if no practice was under way."""
        if not self.tally.throws:
            return None
        tally, self.tally, self.steadiness = self.tally, Tally(), {}
        return self._sum_up(tally, self._player, now_s, ended)

    def _sum_up(self, tally: Tally, player: Player, now_s: float, ended: Ending) -> SummaryEvent:
        summary = tally.summary(round(now_s, 3), ended, self._last_summary(player))
        self._summaries[player.id] = summary
        self._publish(summary, player)
        return summary

    def _last_summary(self, player: Player) -> SummaryEvent | None:
        held = self._summaries.get(player.id)
        return held or self._journal.read(lambda store: _stored_summary(store, player))

    def _sum_up_what_was_cut_short(self, now_s: float) -> None:
        entries = self._journal.read(_not_summed_up)
        self._has_looked_back = entries is not None
        if entries:
            tally = Tally()
            for entry in entries:
                if entry.body["type"] == "throw":
                    tally.add(entry.body)
            self._sum_up(tally, entries[0].player, now_s, "power_loss")


def _stored_summary(store: Store, player: Player) -> SummaryEvent | None:
    bodies = [e.body for e in store.entries(0, player, ["summary"], newest_first=True, limit=1)]
    return next((body for body in bodies if body["type"] == "summary"), None)


def _not_summed_up(store: Store) -> list[Entry]:
    """The latest practice's throws, unless a summary follows them."""
    start = store.state().get(START_KEY, "")
    if not start.isdecimal():
        return []
    entries = list(
        store.entries(int(start), types=["throw", "summary"], newest_first=True, own=True)
    )

    def belongs(entry: Entry) -> bool:
        same = entry.player == entries[0].player and entry.stamp.boot_id == entries[0].stamp.boot_id
        return same and entry.body["type"] == "throw"

    return list(takewhile(belongs, entries))[::-1]
