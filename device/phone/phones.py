"""Every connected phone."""

import time
from collections.abc import Callable

from device.phone.conversation import Conversation
from device.phone.services import Services
from drivers.bluetooth.state import RadioState

FAREWELL_S = 3.0


class Phones:
    def __init__(self, radio: RadioState, services: Services) -> None:
        self._radio, self._services = radio, services
        self._paired: list[str] = []
        self._conversations: list[Conversation] = []

    def step(self, now_s: float) -> None:
        waiting = self._radio.arrivals
        arrivals = [waiting.popleft() for _ in range(len(waiting))]
        paired = [phone.address for phone in self._radio.phones]
        if arrivals or paired != self._paired:
            self._paired = paired
            self._services.access.find_owner(paired, list_is_whole=bool(arrivals))
        if (limited := self._services.access.limited) != self._radio.limited:
            self._radio.limited = frozenset(limited)
            self._radio.wake()
        # Whoever left comes first, so that its place is known if it is already back.
        for conversation in list(self._conversations):
            had_left = conversation.connection.closed
            conversation.step(now_s)
            if had_left:
                conversation.close()
                self._conversations.remove(conversation)
        self._conversations += [Conversation(self._services, new, now_s) for new in arrivals]

    def say_goodbye(self, now_s: Callable[[], float]) -> None:
        """Give the last events a moment to go out."""
        for _ in range(round(FAREWELL_S / 0.05)):
            self.step(now_s())
            if not any(conversation.is_behind for conversation in self._conversations):
                break
            time.sleep(0.05)
