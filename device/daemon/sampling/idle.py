"""Spares the analysis while the arm rests. The sensors never stop, so no throw's start is lost."""

from collections import deque
from collections.abc import Callable

from device.daemon.sampling.sampler import Round

IDLE_AFTER_S = 10.0  # longer than any analysis waits before it speaks
# Rest is staying this near one reading: about four degrees of tilt, and a standing body's sway.
REST_G, REST_DPS = 0.07, 12.0
# On waking, the analysis gets this much of the rest, in which to find gravity and the bias again.
REPLAY_S = 2.5
REFRESH_EVERY_S = 60.0  # the same now and then, since the bias wanders


class IdleDetector:
    def __init__(self) -> None:
        self.asleep = False
        self._rest: dict[str, tuple[float, ...]] = {}
        self._since_s: float | None = None
        self._refreshed_s = 0.0
        self._held: deque[Round] = deque()
        self._skipped = False

    def rouse(self) -> None:
        self._since_s = None

    def take(self, look: Round, is_needed: Callable[[], bool]) -> tuple[list[Round], bool]:
        """The rounds to analyse now, and whether any were skipped before them."""
        if not self._is_at_rest(look) or self._since_s is None:
            self._since_s = self._refreshed_s = look.t
        self.asleep = look.t - self._since_s >= IDLE_AFTER_S
        self._held.append(look)
        while len(self._held) > 1 and self._held[0].t < look.t - REPLAY_S:
            self._held.popleft()
            self._skipped = True
        if self.asleep and look.t - self._refreshed_s < REFRESH_EVERY_S and not is_needed():
            return [], False
        due = list(self._held), self._skipped
        self._held.clear()
        self._skipped, self._refreshed_s = False, look.t
        return due

    def _is_at_rest(self, look: Round) -> bool:
        """By each round's last sample: no motion that matters is over sooner."""
        for segment, batch in look.batches.items():
            rest = self._rest.get(segment)
            if rest is None or not _is_near(batch.last_reading, rest):
                self._rest = {name: each.last_reading for name, each in look.batches.items()}
                return False
        return True


def _is_near(reading: tuple[float, ...], rest: tuple[float, ...]) -> bool:
    ax, ay, az, gx, gy, gz = reading
    return (
        abs(gx - rest[3]) <= REST_DPS
        and abs(gy - rest[4]) <= REST_DPS
        and abs(gz - rest[5]) <= REST_DPS
        and abs(ax - rest[0]) <= REST_G
        and abs(ay - rest[1]) <= REST_G
        and abs(az - rest[2]) <= REST_G
    )
