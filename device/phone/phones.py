"""Every connected phone."""

import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from device.phone.services import Services
from drivers.bluetooth.state import RadioState

if TYPE_CHECKING:
    from device.phone.conversation import Conversation

FAREWELL_S = 3.0


class Phones:
    def __init__(self, radio: RadioState, services: Services) -> None:
        self._radio, self._services = radio, services
        self._paired: list[str] = []
        self._conversations: list[Conversation] = []

    @property
    def have_commands(self) -> bool:
        return any(conversation.connection.lines for conversation in self._conversations)

    def step(self, now_s: float, check_status: bool = True, listens: bool = True) -> None:
        """Working out whether a phone's status has changed is most of the cost."""
        waiting, arrivals = self._radio.arrivals, []
        while waiting:
            arrivals.append(waiting.popleft())
        if arrivals or check_status:
            self._follow_roles(list_is_whole=bool(arrivals))
        # Whoever left comes first, so that its place is known if it is already back.
        for conversation in list(self._conversations):
            had_left = conversation.connection.closed
            if check_status or had_left or conversation.is_busy:
                conversation.step(now_s, check_status, listens or had_left)
            if had_left:
                conversation.close()
                self._conversations.remove(conversation)
        for connection in arrivals:
            from device.phone.conversation import Conversation  # a start need not wait for it

            self._conversations.append(Conversation(self._services, connection, now_s))

    def _follow_roles(self, list_is_whole: bool) -> None:
        paired = [phone.address for phone in self._radio.phones]
        if list_is_whole or paired != self._paired:
            self._paired = paired
            self._services.access.find_owner(paired, list_is_whole)
        if (limited := self._services.access.limited) != self._radio.limited:
            self._radio.limited = frozenset(limited)
            self._radio.wake()

    def say_goodbye(self, now_s: Callable[[], float]) -> None:
        """Give the last events a moment to go out."""
        for _ in range(round(FAREWELL_S / 0.05)):
            self.step(now_s())
            if not any(conversation.is_behind for conversation in self._conversations):
                break
            time.sleep(0.05)
