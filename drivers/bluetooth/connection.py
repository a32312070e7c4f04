"""One phone's connection as lines in and messages out, shared by the radio's thread and another.

Neither side ever waits for the other, and neither queue grows without bound.
"""

import time
from collections import deque
from collections.abc import Callable

LONGEST_LINE_BYTES = 600
MOST_WAITING_LINES = 64
# Reading no faster than this keeps a flood from taking the processor.
READ_BYTES, READ_PAUSE_S = 1024, 0.02
SKIP_BYTES = 1 << 17  # of a line that has been refused, which cost next to nothing
WRITE_BYTES = 4096


class Connection:
    """`phone` is the same each time that phone comes back by the same link."""

    def __init__(self, phone: str, now_s: Callable[[], float] = time.monotonic) -> None:
        self.phone, self._now_s = phone, now_s
        self.lines: deque[bytes] = deque()  # an overlong one is cut, but stays overlong
        self.closed = False
        self.wake: Callable[[], object] = lambda: None  # the link's, for when there is more to send
        self._partial = b""
        self.read_bytes = READ_BYTES  # how many the link should read next
        self._outbox: deque[tuple[bytes, int | None]] = deque()
        self._sent: deque[tuple[float, int]] = deque(maxlen=200)

    def send(self, message: bytes, mark: int | None = None) -> None:
        """`mark` comes back as `reached` once the message has gone out."""
        self._outbox.append((message, mark))
        self.wake()

    @property
    def waiting(self) -> int:
        return len(self._outbox)

    @property
    def reached(self) -> int | None:
        return self._sent[-1][1] if self._sent else None

    def feed(self, data: bytes) -> None:
        """An overlong line is passed on at once, to be refused, and the rest of it is skipped."""
        data = data.replace(b"\r", b"\n")
        if self.read_bytes == SKIP_BYTES:
            _, ended, data = data.partition(b"\n")
            if not ended:
                return
        *lines, self._partial = (self._partial + data).split(b"\n")
        self.read_bytes = READ_BYTES
        if len(self._partial) > LONGEST_LINE_BYTES:
            lines, self._partial, self.read_bytes = [*lines, self._partial], b"", SKIP_BYTES
        room = MOST_WAITING_LINES - len(self.lines)
        self.lines.extend([line[: LONGEST_LINE_BYTES + 1] for line in lines if line.strip()][:room])

    def peek(self, most_bytes: int) -> bytes:
        return self._outbox[0][0][:most_bytes] if self._outbox else b""

    def took(self, count: int) -> None:
        message, mark = self._outbox[0]
        if count < len(message):
            self._outbox[0] = message[count:], mark
            return
        if mark is not None:
            self._sent.append((self._now_s(), mark))
        self._outbox.popleft()

    def close(self, doubt_s: float = 0.0) -> None:
        """What went out in the last `doubt_s` may not have arrived. The first mark always stays."""
        while len(self._sent) > 1 and self._sent[-1][0] > self._now_s() - doubt_s:
            self._sent.pop()
        self.closed = True
