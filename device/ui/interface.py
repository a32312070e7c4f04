"""The player's side of the device: notices and the state in; a picture, beeps and commands out."""

from collections.abc import Callable, Sequence

from device import commands
from device.commands import Command
from device.state import Bluetooth, State
from device.ui import screens
from device.ui.navigation import Navigator, Pages
from device.ui.notices import Notice, View
from drivers.battery import BatteryLevel
from drivers.bluetooth.state import PairingRequest
from drivers.buttons import Press
from drivers.display import Display


class UserInterface:
    """Pairing takes over the screen and the buttons. Otherwise they are the navigator's."""

    def __init__(
        self, pages: Pages, display: Display | None, beep: Callable[[Sequence[float]], None]
    ) -> None:
        self._navigator, self._display, self._beep = Navigator(pages), display, beep
        self.view: View | None = None
        self._home, self._beeps_of = pages.home, pages.beeps
        self._beeps_s: Sequence[float] = ()
        self._dim = False
        self._battery: BatteryLevel | None = None
        self._asked: PairingRequest | None = None  # the one whose digits are on the screen

    def show(self, notice: Notice) -> None:
        self._navigator.show(notice)
        if notice.beeps_s:
            self._beep(notice.beeps_s)

    def press(self, press: Press, state: State) -> Command | None:
        if request := state.bluetooth.request:
            seen = request is self._asked
            return commands.AnswerPairing(request, press == Press("select")) if seen else None
        if state.bluetooth.pairing and not state.bluetooth.confirmed:
            return commands.ClosePairing()
        return self._navigator.press(press, state)

    def keep_time(self, now_s: float) -> None:
        """In place of `draw`, so that the next notice still gets its whole time."""
        self._navigator.now_s = now_s

    def draw(self, now_s: float, state: State) -> None:
        before, self._beeps_s = self._beeps_s, self._beeps_of(state)
        if self._beeps_s and self._beeps_s != before:
            self._beep(self._beeps_s)
        view = self._navigator.view(now_s, state)
        view, self._asked = _pairing_view(state.bluetooth) or view, state.bluetooth.request
        codes = {problem.code for problem in state.problems.values()}
        if "battery_flat" in codes and "no_shutdown" not in codes:
            view, self._asked = (screens.flat_battery,), None
        dim = state.idle and not state.bluetooth.pairing
        if (view, dim, state.battery) != (self.view, self._dim, self._battery):
            self.view, self._dim, self._battery = view, dim, state.battery
            if self._display:
                screen = view[0](*view[1:])
                # A verdict or a warning has the screen to itself.
                if state.battery and (view[0] is screens.menu or view == self._home(state)):
                    screen = screens.with_battery(screen, state.battery)
                self._display.show(screen, dim)


def _pairing_view(bluetooth: Bluetooth) -> View | None:
    if bluetooth.request:
        return screens.pairing_digits, bluetooth.request.digits
    if not bluetooth.pairing:
        return None
    if bluetooth.confirmed:
        return screens.message, "Pairing", "Confirmed", "Finish on the phone"
    if bluetooth.page:
        return screens.page_code, bluetooth.page, bluetooth.name
    return screens.message, "On the phone, pick", bluetooth.name, "Any button cancels"
