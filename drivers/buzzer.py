"""An active buzzer, which sounds while its pin is high."""

from collections import deque
from collections.abc import Sequence
from typing import Any

PAUSE_S = 0.1


class Buzzer:
    """`beep` may be called from any thread. Call `poll` often while it is `busy`."""

    def __init__(self, gpio: Any, pin: int) -> None:
        self._gpio, self._pin = gpio, pin
        self._steps: deque[tuple[bool, float]] = deque(maxlen=16)
        self._until_s: float | None = None
        gpio.setup(pin, gpio.OUT, initial=gpio.LOW)

    @property
    def busy(self) -> bool:
        return bool(self._steps) or self._until_s is not None

    def beep(self, lengths_s: Sequence[float]) -> None:
        self._steps.extend([step for s in lengths_s for step in ((True, s), (False, PAUSE_S))])

    def poll(self, now_s: float) -> None:
        if self._until_s is not None and now_s < self._until_s:
            return
        self._until_s = None
        if self._steps:
            sounding, length_s = self._steps.popleft()
            self._gpio.output(self._pin, sounding)
            self._until_s = now_s + length_s

    def silence(self) -> None:
        self._steps.clear()
        self._gpio.output(self._pin, False)
