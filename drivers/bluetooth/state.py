"""What the radio's thread and the rest of the device share. It needs no asyncio or D-Bus."""

import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import ClassVar

from drivers.bluetooth.connection import Connection


@dataclass(frozen=True)
class Phone:
    address: str
    name: str


@dataclass(frozen=True)
class PairingRequest:
    digits: str
    answer: Callable[[bool], object]


@dataclass
class RadioState:
    WINDOW_S: ClassVar[float] = 120.0
    FINISH_PAIRING_S: ClassVar[float] = 10.0  # the keys are exchanged after the confirmation

    # Written by the radio's thread.
    name: str = ""  # empty while Bluetooth is down
    failure: tuple[str, str] | None = None  # off, blocked, advertising or classic; and the cause
    phones: tuple[Phone, ...] = ()
    request: PairingRequest | None = None
    window_is_spent: bool = False  # one phone has been confirmed
    arrivals: deque[Connection] = field(default_factory=deque)
    wake: Callable[[], object] = lambda: None
    # Written by the device, which then calls `wake`.
    window_until_s: float = -float("inf")
    window_is_classic: bool = False
    to_forget: deque[str] = field(default_factory=deque)
    limited: frozenset[str] = frozenset()  # addresses of phones that may not read everything
    stopping: bool = False

    @property
    def window_is_open(self) -> bool:
        return time.monotonic() < self.window_until_s

    @property
    def serving(self) -> bool:
        return bool(self.name) and not self.failure

    def open_window(self, classic: bool) -> None:
        self.window_is_classic, self.window_is_spent = classic, False
        self.window_until_s = time.monotonic() + self.WINDOW_S
        self.wake()

    def close_window(self) -> None:
        self.window_until_s = -float("inf")
        self.wake()

    def forget(self, address: str) -> None:
        self.to_forget.append(address)
        self.wake()
