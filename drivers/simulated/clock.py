"""Simulated time. It moves only by sleeps and bus transfers, so every run is the same."""

import time


class SimulatedClock:
    """`speed` is how many times faster than real time to run; 0 never waits."""

    def __init__(self, start_s: float = 0.0, speed: float = 0.0) -> None:
        self._now_s, self._speed = start_s, speed
        self._real_s: float | None = None

    def now(self) -> float:
        return self._now_s

    def advance(self, seconds: float) -> None:
        self._now_s += seconds
        if self._real_s is not None:
            self._real_s += seconds / self._speed

    def sleep(self, seconds: float) -> None:
        self.advance(max(seconds, 0.0))
        if self._speed:
            # A host that fell behind carries on from there, instead of racing to catch up.
            real_s = time.monotonic()
            self._real_s = max(self._real_s or real_s, real_s - 0.2)
            time.sleep(max(self._real_s - real_s, 0.0))
