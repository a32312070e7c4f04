"""When waiting news goes out, and how much of it goes in one message."""

from collections.abc import Sequence
from itertools import islice, takewhile

from device.phone.push import wording
from device.phone.push.news import News
from device.phone.push.outbox import Outbox

GATHER_S = 120.0  # a throw every 15 s then makes one buzz in eight, and 30 in an hour
# ntfy takes under 4,096 bytes of text, but Firebase cuts ours at about 1,600.
MOST_BYTES = 1400
MOST_IN_A_RUN = 500


class Gathering:
    def __init__(self) -> None:
        self._quiet_until_s: dict[tuple[str, str], float] = {}  # by player and kind
        self._most_in_a_run = MOST_IN_A_RUN

    def is_due(self, outbox: Outbox, now_s: float) -> bool:
        """News that cannot wait takes along whatever is ahead of it, which keeps the order."""
        return any(
            not news.repeats
            or outbox.is_stale(news)
            or now_s >= self._quiet_until_s.get((news.player, news.kind), now_s)
            for news in outbox.waiting
        )

    def next_message(self, outbox: Outbox) -> tuple[list[News], wording.Message]:
        first = outbox.waiting[0]
        late = outbox.is_stale(first)

        def belongs(news: News) -> bool:
            same = news.player == first.player and news.time[:10] == first.time[:10]
            return same and news.repeats and outbox.is_stale(news) == late

        batch = list(takewhile(belongs, islice(outbox.waiting, self._most_in_a_run))) or [first]
        message = wording.message(batch, late)
        while len(batch) > 1 and len(message.text.encode()) > MOST_BYTES:
            batch = batch[: len(batch) // 2]
            message = wording.message(batch, late)
        return batch, message

    def note_sent(self, batch: Sequence[News], outbox: Outbox, now_s: float) -> None:
        """Old news starts no quiet spell, or the day's first fault would have to wait."""
        for news in batch:
            if news.repeats and not outbox.is_stale(news):
                self._quiet_until_s[news.player, news.kind] = now_s + GATHER_S

    def shorten(self, batch: Sequence[News]) -> bool:
        """For a server that found this batch too long. False if it cannot be any shorter."""
        if len(batch) > 1:
            self._most_in_a_run = len(batch) // 2
        return len(batch) > 1
