"""The menu, as data: each item opens a list or issues a command."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from device import commands
from device.commands import Command
from device.state import Bluetooth, State
from drivers.bluetooth.state import Phone
from models.samples import Arm


class Item(NamedTuple):
    """One with neither a command nor items just closes the menu."""

    label: str
    detail: str = ""
    command: Command | None = None
    items: Sequence["Item"] = ()
    on_top: bool = False


def main_menu(state: State, mode_labels: Mapping[str, str], of_modes: Sequence[Item]) -> list[Item]:
    items = [*_wearing(state, mode_labels), *of_modes, *_phones(state.bluetooth), *_upkeep(state)]
    return sorted(items, key=lambda item: not item.on_top)


def _wearing(state: State, mode_labels: Mapping[str, str]) -> Iterator[Item]:
    player = state.player
    other_arm: Arm = "left" if player.arm == "right" else "right"
    modes = [
        Item(label, _mark(name == player.mode), commands.SetMode(name))
        for name, label in mode_labels.items()
    ]
    players = [
        Item(other.name, _mark(other.name == player.name), commands.SetPlayer(other.name))
        for other in state.players
    ]
    yield Item("Fit check", "Three poses", commands.StartFitCheck())
    yield Item("Change mode", mode_labels[player.mode], items=modes)
    if state.in_game:
        yield Item("End the game", "Throws are practice", commands.SetGame(False))
    elif state.game == "paused":
        yield Item("Resume the game", "Throws are pitches", commands.SetGame(True), on_top=True)
        yield Item("End the game", "Throws are practice", commands.SetGame(False))
    else:
        yield Item("Start a game", "For the pitch limits", commands.SetGame(True))
    detail = f"Now: {player.arm}" if state.arm == player.arm else "Worn there. Save it"
    yield Item(f"Use {other_arm} arm", detail, commands.SetArm(other_arm))
    if len(players) > 1:
        yield Item("Change player", player.name, items=players)


def _phones(bluetooth: Bluetooth) -> Iterator[Item]:
    links = [
        Item("Coach page", "Or any BLE app", commands.OpenPairing(classic=False)),
        Item("Serial app", "Classic, on Android", commands.OpenPairing(classic=True)),
    ]
    paired = [_phone(phone, phone.address == bluetooth.owner) for phone in bluetooth.phones]
    if bluetooth.enabled:
        yield Item("Pair a phone", items=links)
    if paired:
        yield Item("Paired phones", str(len(paired)), items=paired)


def _phone(phone: Phone, is_owner: bool) -> Item:
    choices = _confirm("Forget this phone", commands.ForgetPhone(phone.address))
    if not is_owner:
        choices.append(Item("Make it the owner", "", commands.MakeOwner(phone.address)))
    return Item(phone.name, "Owner" if is_owner else phone.address, items=choices)


def _upkeep(state: State) -> Iterator[Item]:
    if not state.now.known:
        new_day = _confirm("Start a new day", commands.StartNewDay())
        yield Item("New day", "Date is not known", items=new_day)
    if problems := [Item(p.title, "See the coach page") for p in state.problems.values()]:
        yield Item("Problems", f"{len(problems)} to look at", items=problems)
    if state.table_check:
        yield Item("Stop the check", "", commands.SetTableCheck("stop"), on_top=True)
    else:
        yield Item("Table check", "Proves the sensors", commands.SetTableCheck("start"))
    yield Item("Shut down", items=_confirm("Shut down now", commands.ShutDown()))


def _mark(in_use: bool) -> str:
    return "In use" if in_use else ""


def _confirm(label: str, command: Command) -> list[Item]:
    """The way back comes first, so that a double press does no harm."""
    return [Item("Go back"), Item(label, "", command)]
