"""The terminal's keys as the buttons of a simulated device."""

import os
import select
import sys
import termios
import threading
import tty
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from drivers.buttons import LONG_PRESS_S
from drivers.simulated.gpio import SimulatedGpio

HELP = "Keys: n is NEXT, s is SELECT, a capital is a long press, q quits."
_BUTTONS = {"n": "next", "s": "select"}


@contextmanager
def keys_as_buttons(
    gpio: SimulatedGpio, pins: Mapping[str, int], quit: Callable[[], None]
) -> Iterator[None]:
    """Does nothing unless this process is in the foreground of a terminal."""
    if not _in_foreground():
        yield
        return
    descriptor, done = sys.stdin.fileno(), threading.Event()

    def listen() -> None:
        while not done.is_set():
            if select.select([descriptor], [], [], 0.1)[0]:
                key = os.read(descriptor, 1).decode("latin-1")
                if key in ("q", ""):
                    quit()
                    return
                if pin := pins.get(_BUTTONS.get(key.lower(), "")):
                    gpio.press(pin, 1.25 * LONG_PRESS_S if key.isupper() else 0.1)

    before = termios.tcgetattr(descriptor)
    tty.setcbreak(descriptor)
    thread = threading.Thread(target=listen, name="keyboard", daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        termios.tcsetattr(descriptor, termios.TCSAFLUSH, before)


def _in_foreground() -> bool:
    try:
        return os.tcgetpgrp(sys.stdin.fileno()) == os.getpgrp()
    except (OSError, ValueError, AttributeError):
        return False
