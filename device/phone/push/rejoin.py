"""Asks for the Wi-Fi again while messages cannot get out."""

import threading
from contextlib import suppress

from drivers.wifi import Wifi

EVERY_S = 60.0


class Rejoiner:
    def __init__(self, wifi: Wifi) -> None:
        self._wifi, self._due_s = wifi, 0.0
        self._thread: threading.Thread | None = None

    def step(self, now_s: float) -> None:
        if now_s >= self._due_s and not (self._thread and self._thread.is_alive()):
            self._due_s = now_s + EVERY_S
            self._thread = threading.Thread(target=self._ask, name="rejoin", daemon=True)
            self._thread.start()

    def _ask(self) -> None:
        with suppress(OSError):  # the page's Wi-Fi panel names the cause
            self._wifi.reconnect()
