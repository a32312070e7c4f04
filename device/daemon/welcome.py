"""A device that a card has just set up asks to be paired, until it is or someone declines."""

from contextlib import suppress
from pathlib import Path

from drivers.bluetooth.state import RadioState

MARK = "ask-to-pair"  # systemd/card.sh leaves it


class Welcome:
    def __init__(self, folder: Path, radio: RadioState) -> None:
        self._mark, self._radio = folder / MARK, radio
        self._is_due = self._mark.exists()

    def step(self) -> None:
        if self._is_due and self._radio.phones:
            self.end()
        elif self._is_due and self._radio.name and not self._radio.window_is_open:
            self._radio.open_window(classic=False)

    def end(self) -> None:
        self._is_due = False
        with suppress(OSError):
            self._mark.unlink()
