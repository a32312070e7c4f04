"""What the two buttons can do. Choosing an item opens the list it returns, or closes the menu."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from device.modes import MODES
from models.samples import Arm

if TYPE_CHECKING:
    from device.appliance.daemon import Daemon


@dataclass(frozen=True)
class Item:
    label: str
    detail: str = ""
    choose: "Callable[[], Sequence[Item] | None]" = lambda: None


def main_menu(daemon: "Daemon") -> list[Item]:
    wearer, player = daemon.wearer, daemon.wearer.player
    other_arm: Arm = "left" if player.arm == "right" else "right"
    modes = [
        Item(mode.label, "In use" * (name == player.mode), partial(wearer.change_mode, name))
        for name, mode in MODES.items()
    ]
    players = [
        Item(other.name, "In use" * (other == player), partial(wearer.change_player, other.name))
        for other in daemon.journal.players.values()
    ]
    problems = [Item(p.title, "See armcoach doctor") for p in daemon.health.problems.values()]
    radio = daemon.phones.radio
    links = [
        Item("Coach page", "Or any BLE app", partial(daemon.open_pairing, False)),
        Item("Serial app", "Classic, on Android", partial(daemon.open_pairing, True)),
    ]
    phones = [
        Item(
            p.name,
            p.address,
            partial(confirm, "Forget this phone", partial(radio.forget, p.address)),
        )
        for p in radio.phones
    ]
    items = [
        wearer.teaching and Item("Stop teaching", "", partial(wearer.change_mode, player.mode)),
        Item("Fit check", "Three poses", wearer.redo_fit_check),
        Item("Change mode", wearer.mode.label, lambda: modes),
        Item("End the game", "Throws are practice", partial(wearer.change_game, False))
        if daemon.ledger.in_game
        else Item("Start a game", "Throws are pitches", partial(wearer.change_game, True)),
        Item(f"Use {other_arm} arm", f"Now: {player.arm}", partial(wearer.change_arm, other_arm)),
        len(players) > 1 and Item("Change player", player.name, lambda: players),
        not wearer.teaching and Item("Teach my throw", "Five good throws", wearer.teach),
        player.reference
        and Item("Standard reference", "Now: your own", partial(wearer.use_reference, "")),
        daemon.settings.bluetooth and Item("Pair a phone", "", lambda: links),
        phones and Item("Paired phones", str(len(phones)), lambda: phones),
        not daemon.journal.calendar.now().known
        and Item(
            "New day", "Date is not known", lambda: confirm("Start a new day", daemon.start_new_day)
        ),
        problems and Item("Problems", f"{len(problems)} to look at", lambda: problems),
        Item("Shut down", "", lambda: confirm("Shut down now", daemon.shut_down)),
    ]
    return [item for item in items if isinstance(item, Item)]


def confirm(label: str, action: Callable[[], None]) -> list[Item]:
    """The way back comes first, so that a double press does no harm."""
    return [Item("Go back"), Item(label, "", action)]
