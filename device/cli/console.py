"""How a person or a program works a simulated device: its panel, its buttons, and a phone."""

import os
import select
import sys
import termios
import threading
import tty
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from device import modes
from device.cli.terminal import Terminal
from device.daemon.simulation import Simulation
from drivers.bluetooth.state import Phone, RadioState
from drivers.buttons import LONG_PRESS_S
from models.events import Event

HELP = "Keys: n is NEXT, s is SELECT, a capital is a long press, q quits."
_BUTTONS = {"n": "next", "s": "select"}
_PHONES = {
    "phone.sock": Phone("simulated", "Simulated phone"),
    "phone2.sock": Phone("simulated2", "Second phone"),
}


class Console:
    """It shows the simulated panel's own RAM, so the picture has been through the real driver."""

    def __init__(
        self,
        simulation: Simulation,
        folder: Path | None,
        quiet: bool,
        radio: RadioState,
        on_quit: Callable[[], None],
    ) -> None:
        self._simulation, self._folder = simulation, folder
        self._radio, self._on_quit = radio, on_quit
        self._terminal = None if quiet else Terminal(sys.stdout)
        self._lines: list[str] = []
        self._frames = 0

    def tell(self, event: Event) -> None:
        if self._terminal:
            self._lines += modes.lines(event)

    @contextmanager
    def opened(self) -> Iterator[None]:
        with ExitStack() as stack:
            if _in_foreground():
                stack.enter_context(_key_by_key(sys.stdin.fileno()))
                stack.enter_context(self._listening(sys.stdin.fileno()))
            if self._folder:
                self._open_folder(self._folder, stack)
            if self._terminal and self._terminal.live:
                print(HELP)
            yield
            self.show()

    def _open_folder(self, folder: Path, stack: ExitStack) -> None:
        from drivers.simulated.phone import phone_socket

        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not (folder / "keys").is_fifo():
            os.mkfifo(folder / "keys")
        # Open for writing too, so that it does not end with each writer.
        keys = stack.enter_context((folder / "keys").open("r+b", buffering=0))
        stack.enter_context(self._listening(keys.fileno()))
        for name, phone in _PHONES.items():
            stack.enter_context(phone_socket(folder / name, self._radio, phone))

    def show(self) -> None:
        self._forget_phones()
        oled, terminal = self._simulation.oled, self._terminal
        redrawn, self._frames = self._frames != oled.frames, oled.frames
        if redrawn and self._folder:
            oled.image.save(self._folder / ".screen.png")
            os.replace(self._folder / ".screen.png", self._folder / "screen.png")
        if terminal and terminal.live and (self._lines or redrawn):
            terminal.show(oled.image, self._lines)
        elif self._lines:
            print(*self._lines, sep="\n")
        self._lines.clear()

    def _forget_phones(self) -> None:
        """With no radio to do it."""
        radio = self._radio
        while radio.to_forget and not self._simulation.settings.bluetooth:
            address = radio.to_forget.popleft()
            radio.phones = tuple(phone for phone in radio.phones if phone.address != address)

    @contextmanager
    def _listening(self, descriptor: int) -> Iterator[None]:
        done, pins = threading.Event(), self._simulation.settings.button_pins

        def listen() -> None:
            while not done.is_set():
                if select.select([descriptor], [], [], 0.1)[0]:
                    key = os.read(descriptor, 1).decode("latin-1")
                    if key in ("q", ""):
                        self._on_quit()
                        return
                    if pin := pins.get(_BUTTONS.get(key.lower(), "")):
                        self._simulation.gpio.press(
                            pin, 1.5 * LONG_PRESS_S if key.isupper() else 0.25
                        )

        thread = threading.Thread(target=listen, name="keys", daemon=True)
        thread.start()
        try:
            yield
        finally:
            done.set()
            thread.join()


@contextmanager
def _key_by_key(descriptor: int) -> Iterator[None]:
    before = termios.tcgetattr(descriptor)
    tty.setcbreak(descriptor)
    try:
        yield
    finally:
        termios.tcsetattr(descriptor, termios.TCSAFLUSH, before)


def _in_foreground() -> bool:
    try:
        return os.tcgetpgrp(sys.stdin.fileno()) == os.getpgrp()
    except (OSError, ValueError, AttributeError):
        return False
