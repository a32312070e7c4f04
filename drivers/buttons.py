"""Push buttons between a pin and ground."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

POLL_S = 0.01
# Contacts bounce for under 10 ms. RPi.GPIO's own debouncing would swallow a short tap.
SETTLE_S = 0.018
LONG_PRESS_S = 0.8


@dataclass(frozen=True)
class Press:
    button: str
    long: bool = False


@dataclass
class _Contact:
    closed: bool = False
    changed_s: float = 0.0
    down: bool = False  # once settled
    down_s: float = 0.0
    reported: bool = False


class Buttons:
    """Always read by polling. Edge detection, where it works, only says when to start."""

    def __init__(self, gpio: Any, pins: Mapping[str, int], wake: Callable[[], None]) -> None:
        self._gpio, self._pins = gpio, pins
        self._contacts = {name: _Contact() for name in pins}
        for pin in pins.values():
            gpio.setup(pin, gpio.IN, pull_up_down=gpio.PUD_UP)
        try:
            for pin in pins.values():
                gpio.add_event_detect(pin, gpio.BOTH, callback=lambda _pin: wake())
            self._edges = True
        except RuntimeError:  # the original RPi.GPIO on kernel 6.6 and later
            self._edges = False

    @property
    def needs_polling(self) -> bool:
        return not self._edges or any(c.closed or c.down for c in self._contacts.values())

    def poll(self, now_s: float) -> list[Press]:
        """A short press counts as it ends, and a long one as soon as it is long."""
        presses = []
        for name, contact in self._contacts.items():
            closed = not self._gpio.input(self._pins[name])
            if closed != contact.closed:
                contact.closed, contact.changed_s = closed, now_s
            elif closed != contact.down and now_s - contact.changed_s >= SETTLE_S:
                if not closed and not contact.reported:
                    presses.append(Press(name))
                contact.down, contact.down_s, contact.reported = closed, now_s, False
            if contact.down and not contact.reported and now_s - contact.down_s >= LONG_PRESS_S:
                contact.reported = True
                presses.append(Press(name, long=True))
        return presses
