"""Brings a Bluetooth adapter up with the agent and both links on it, again after every failure."""

import asyncio
import logging
import time
from contextlib import suppress
from pathlib import Path

from drivers.bluetooth import bluez as dbus
from drivers.bluetooth import pairing
from drivers.bluetooth.ble import BleLink
from drivers.bluetooth.bluez import ADAPTER, Bluez, BluezError
from drivers.bluetooth.rfcomm import RfcommLink
from drivers.bluetooth.socket_stream import waker
from drivers.bluetooth.state import RadioState

RETRY_S = 3.0
IDLE_S = 10.0  # how often to look when nothing has been heard


class BlockedError(BluezError):
    pass


async def keep_serving(state: RadioState, name: str) -> None:
    while not state.stopping:
        try:
            async with dbus.connected() as bluez:
                await _serve(bluez, find_adapter(bluez, name), state)
        except Exception as error:  # whatever D-Bus throws, coaching goes on and so do the retries
            kind = "blocked" if isinstance(error, BlockedError) else "off"
            state.failure = kind, str(error) or type(error).__name__
            if state.name:  # it was serving; a short break raises no warning on the device
                bug = not isinstance(error, OSError)
                logging.warning("Bluetooth is restarting: %s", state.failure[1], exc_info=bug)
        state.name, state.request = "", None
        await _pause(state, asyncio.Event(), RETRY_S)


def find_adapter(bluez: Bluez, name: str) -> str:
    paths = [path for path in bluez.objects(ADAPTER) if name in ("", path.rpartition("/")[2])]
    if not paths:
        raise BluezError(f"there is no adapter {name}".strip())
    if _is_blocked(paths[0].rpartition("/")[2]):
        raise BlockedError("it is blocked by rfkill")
    return paths[0]


def _is_blocked(name: str) -> bool:
    switches = Path("/sys/class/bluetooth", name).glob("rfkill*/state")
    return any(switch.read_text().strip() != "1" for switch in switches)


async def _serve(bluez: Bluez, adapter: str, state: RadioState) -> None:
    # Anyone nearby can read the name, so it says nothing of the player.
    name = f"armcoach-{bluez.objects(ADAPTER)[adapter]['Address'].replace(':', '')[-4:]}"
    agent = pairing.Agent(bluez, adapter, state)
    ble = BleLink(bluez, adapter, name, state.arrivals.append)
    classic = RfcommLink(bluez, adapter, state.arrivals.append)
    await bluez.set(adapter, ADAPTER, "Powered", True)
    await bluez.set(adapter, ADAPTER, "Alias", name)
    await agent.register()
    await ble.register()
    retry_s = 0.0
    try:
        while not state.stopping:
            if bluez.lost or not bluez.objects(ADAPTER).get(adapter, {}).get("Powered"):
                raise BluezError(bluez.lost or "the adapter was switched off or has gone")
            await agent.follow_window()
            while state.to_forget:
                await pairing.forget(bluez, state.to_forget.popleft(), adapter)
            if time.monotonic() >= retry_s or ble.advertisement.was_interrupted:
                state.failure = await _start_links(ble, classic)
                retry_s = time.monotonic() + RETRY_S
            ble.follow_devices(classic.phones, state.limited)
            state.phones, state.name = pairing.phones(bluez, adapter), name
            idle_s = RETRY_S if state.failure else IDLE_S
            await _pause(state, bluez.changed, 1.0 if state.window_is_open else idle_s)
    finally:
        ble.close()
        await classic.close()
        if not bluez.lost:
            state.close_window()
            with suppress(OSError):
                await agent.follow_window()


async def _start_links(ble: BleLink, classic: RfcommLink) -> tuple[str, str] | None:
    """Either link works without the other."""
    failure = None
    for kind, start in (("classic", classic.listen), ("advertising", ble.advertisement.keep_up)):
        try:
            await start()
        except OSError as error:
            failure = kind, str(error)
    return failure


async def _pause(state: RadioState, woken: asyncio.Event, seconds: float) -> None:
    state.wake = waker(woken)
    if not state.stopping:
        with suppress(TimeoutError):
            await asyncio.wait_for(woken.wait(), seconds)
    woken.clear()
