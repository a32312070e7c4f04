"""When the next request may go: inside ntfy's rate limit, and after a failure's wait."""

import math

from device.phone.push.answers import Failure

# ntfy allows an address 60 requests at once, and then one every 5 s. The phone whose hotspot it
# is has the same address, so half is left for it.
BURST = 30
REFILL_S = 10.0


class Pace:
    def __init__(self) -> None:
        self._refilled_s = -math.inf  # when the whole burst is there again
        self._retry_s = -math.inf
        self._failure: Failure | None = None
        self._wait_s = 0.0

    def allows(self, now_s: float) -> bool:
        return now_s >= self._retry_s and self._refilled_s - now_s <= (BURST - 1) * REFILL_S

    def spend(self, now_s: float) -> None:
        """A request reached the server."""
        self._refilled_s = max(self._refilled_s, now_s) + REFILL_S

    def note(self, failure: Failure | None, now_s: float) -> None:
        if failure:
            again = self._failure and self._failure.code == failure.code
            wait_s = max(2 * self._wait_s if again else 0.0, failure.first_wait_s)
            self._wait_s = min(wait_s, failure.longest_wait_s)
        self._failure = failure
        self._retry_s = now_s + self._wait_s if failure else -math.inf

    def hurry(self) -> None:
        """Try again now, unless it was the server that asked for the wait."""
        if not (self._failure and self._failure.asked_to_wait):
            self._retry_s = -math.inf
