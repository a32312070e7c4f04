"""Runs in the guest as the coach: a phone on another controller, and a finger on the buttons.

usage: handset.py SCENE. It prints what happened as JSON.
"""

import asyncio
import functools
import json
import sqlite3
import subprocess
import sys
import time
from contextlib import asynccontextmanager, closing, suppress
from pathlib import Path

import bluetooth
from bleak import BleakClient, BleakScanner
from bleak.exc import BleakError
from dbus_fast import Variant
from PIL import Image

from device.ui import screens
from drivers.bluetooth import bluez as dbus
from drivers.bluetooth.bluez import ADAPTER, DEVICE, BluezError

CONTROL = Path("/run/armcoach/control")
UART, RX, TX = (f"6e40000{n}-b5a3-f393-e0a9-e50e24dcca9e" for n in (1, 2, 3))
DEVICE_ADAPTER, BLE_PHONE, CLASSIC_PHONE = "hci0", "hci1", "hci2"
SECOND_BLE_PHONE = "hci3"
LARGE_TEXT = (0, 14, 128, 50)
PATIENCE_S = 60
# What was heard is looked at five times a second, on the one core that the daemon needs too.
parsed = functools.cache(json.loads)


async def until(holds, seconds=PATIENCE_S):
    async with asyncio.timeout(seconds):
        while not (result := holds()):
            await asyncio.sleep(0.2)
    return result


def screen():
    with Image.open(CONTROL / "screen.png") as image:
        return image.crop(LARGE_TEXT).tobytes()


def shows(image):
    return screen() == image.crop(LARGE_TEXT).tobytes()


async def press(key):
    before = screen()
    (CONTROL / "keys").write_text(key)
    await until(lambda: screen() != before, 10)


async def choose(*labels):
    await until(lambda: shows(screens.message("", "Ready", "")))
    await press("s")
    for label in labels:
        while not shows(screens.menu(label, "", 0, 1)):
            await press("n")
        await press("s")


class Phone:
    def __init__(self, bluez, adapter):
        self.bluez, self.adapter = bluez, f"/org/bluez/{adapter}"
        self.address = bluez.objects(ADAPTER)[self.adapter]["Address"]
        self.peer = bluez.objects(ADAPTER)[f"/org/bluez/{DEVICE_ADAPTER}"]["Address"]
        self.path = f"{self.adapter}/dev_{self.peer.replace(':', '_')}"
        self.digits = None

    async def find(self, transport):
        await self.bluez.set(self.adapter, ADAPTER, "Powered", True)
        wanted = {"Transport": Variant("s", transport)}
        await self.bluez.call(self.adapter, ADAPTER, "SetDiscoveryFilter", "a{sv}", wanted)
        await self.bluez.call(self.adapter, ADAPTER, "StartDiscovery")
        await until(lambda: self.path in self.bluez.objects(DEVICE))
        await self.bluez.call(self.adapter, ADAPTER, "StopDiscovery")

    async def pair(self, key=None, capability="DisplayYesNo"):
        """Someone presses `key` on the device, if it shows the same digits as the phone."""

        async def confirm(device, passkey):
            self.digits = f"{passkey:06d}"
            if key:
                await until(lambda: shows(screens.pairing_digits(self.digits)), 15)
                (CONTROL / "keys").write_text(key)

        async def accept(device):
            pass

        manager = "/org/bluez", "org.bluez.AgentManager1"
        self.bluez.export(
            "/agent",
            "org.bluez.Agent1",
            {},
            RequestConfirmation=confirm,
            RequestAuthorization=accept,
        )
        await self.bluez.call(*manager, "RegisterAgent", "os", "/agent", capability)
        try:
            await self.bluez.call(self.path, DEVICE, "Pair")
        except BluezError as error:
            return str(error)
        finally:
            await self.bluez.call(*manager, "UnregisterAgent", "o", "/agent")
            await self.leave()
        return "paired"

    async def leave(self):
        with suppress(BluezError):
            await self.bluez.call(self.path, DEVICE, "Disconnect")

    async def forget(self):
        with suppress(BluezError):
            await self.bluez.call(self.adapter, ADAPTER, "RemoveDevice", "o", self.path)
        await until(lambda: self.path not in self.bluez.objects(DEVICE))


class Heard:
    def __init__(self):
        self.data, self.client = b"", None

    def add(self, data):
        self.data += data

    async def at_least(self, events):
        await until(lambda: len(self.events + self.numbers) >= events)

    async def up_to(self, seq):
        await until(lambda: seq in self.numbers)

    @property
    def lines(self):
        return self.data.decode().split("\n")[:-1]

    @property
    def events(self):
        return [m for line in self.lines if line[:1] == "{" and "seq" in (m := parsed(line))]

    @property
    def numbers(self):
        return [int(line.split()[0][1:]) for line in self.lines if line.startswith("#")]


@asynccontextmanager
async def ble_client(wanted=lambda _, seen: UART in seen.service_uuids, adapter=BLE_PHONE):
    """Like an app, it tries again: a link that has just been dropped can take the next with it."""
    options = {"adapter": adapter}
    for tries_left in (2, 1, 0):
        found = await BleakScanner.find_device_by_filter(
            wanted, PATIENCE_S, bluez=options, **options
        )
        client = BleakClient(found, timeout=PATIENCE_S)
        try:
            await client.connect()
            break
        except BleakError:
            if not tries_left:
                raise
            await asyncio.sleep(2)
    try:
        yield client
    finally:
        with suppress(EOFError):  # bleak 0.22 closes its bus once the link is down, reply or not
            await client.disconnect()


def is_armcoach(device, _):
    """For a paired device, BlueZ reports the services that it last saw, not those advertised.

    After a classic pairing window, Linux may also send the bare name from a random address.
    """
    is_public = device.details["props"]["AddressType"] == "public"
    return is_public and (device.name or "").startswith("armcoach-")


@asynccontextmanager
async def over_ble(*commands):
    heard = Heard()
    async with ble_client(is_armcoach) as client:
        heard.client = client
        await client.start_notify(TX, lambda _, data: heard.add(data))
        for command in commands:
            await client.write_gatt_char(RX, f"{command}\n".encode(), response=True)
        yield heard


async def serial_link(phone, tries):
    """It tries again for the same reason as the BLE client."""
    for tries_left in reversed(range(tries)):
        link = bluetooth.BluetoothSocket(bluetooth.RFCOMM)
        link.bind((phone.address, 0))
        try:
            await asyncio.to_thread(link.connect, (phone.peer, 1))
            break
        except OSError:
            link.close()
            if not tries_left:
                raise
            await phone.leave()
            await asyncio.sleep(4)
    return link


@asynccontextmanager
async def over_classic(phone, *commands, tries=5):
    heard, loop = Heard(), asyncio.get_running_loop()

    def read():
        try:
            data = link.recv(4096)
        except OSError:
            data = b""
        heard.add(data)
        if not data:
            loop.remove_reader(link.fileno())

    with closing(await serial_link(phone, tries)) as link:
        link.send("".join(f"{command}\r\n" for command in commands).encode() or b"\n")
        loop.add_reader(link.fileno(), read)
        try:
            yield heard
        finally:
            loop.remove_reader(link.fileno())
    await phone.leave()


async def outcome(job):
    try:
        async with asyncio.timeout(20):
            await job
    except (OSError, EOFError, BleakError) as error:  # EOFError: the link was dropped
        return f"refused: {error!r}"
    return "allowed"


async def strangers(ble, classic):
    seen, heard = {}, Heard()
    attempts = {
        "subscribe": lambda client: client.start_notify(TX, lambda _, data: heard.add(data)),
        "write": lambda client: client.write_gatt_char(RX, b"player Stranger\n", response=True),
        "read": lambda client: client.read_gatt_char(TX),
    }
    for name, attempt in attempts.items():
        async with ble_client() as client:
            seen[name] = await outcome(attempt(client))
        await ble.forget()  # or BlueZ would repeat that attempt on the next connection

    async def use_serial_port():
        async with over_classic(classic, "player Stranger", tries=1) as serial:
            await until(lambda: serial.data, 3)

    await classic.bluez.set(classic.adapter, ADAPTER, "Powered", True)
    seen["serial"] = await outcome(use_serial_port())
    await ble.find("le")
    seen["pair outside the window"] = await ble.pair()
    await choose("Pair a phone", "Coach page")
    for name, options in (("just works", (None, "NoInputNoOutput")), ("answered no", ("n",))):
        await ble.forget()
        await ble.find("le")
        seen[name] = await ble.pair(*options)
    await ble.forget()
    await press("n")
    return seen | {"heard": heard.data.decode()}


async def pair(ble, classic):
    seen, second = {}, Phone(ble.bluez, SECOND_BLE_PHONE)
    for name, phone in (("ble", ble), ("second", second)):
        await choose("Pair a phone", "Coach page")
        await phone.find("le")
        seen[name] = await phone.pair("s")
    await choose("Pair a phone", "Serial app")
    await classic.find("bredr")
    seen["classic"] = await classic.pair("s")
    search = ["sdptool", "-i", CLASSIC_PHONE, "search", "--bdaddr", classic.peer, "SP"]
    seen["record"] = subprocess.run(search, capture_output=True, text=True).stdout
    await classic.leave()
    return seen | {"addresses": [ble.address, second.address, classic.address]}


async def practice(ble, classic):
    """They take turns, since btvirt mixes up two links to one controller. Each misses throws."""
    page, terminal, lines = [], [], []
    for events in (2, 10):
        async with over_ble("json", f"since {page[-1]['seq'] if page else 0}") as heard:
            await heard.at_least(events - len(page))
        page += heard.events
        async with over_classic(classic, *["since 0"] * (not terminal)) as heard:
            await heard.at_least(max(events - len(terminal), 1))
            # It comes back without `since`, so it must not leave in the middle of a catch-up.
            await heard.up_to(len(stored()))
        terminal, lines = terminal + heard.numbers, lines + heard.lines
        await until(lambda: len(stored()) >= 6)
    return {"ble": page, "classic": terminal, "classic_lines": lines}


def stored():
    with closing(sqlite3.connect("file:/var/lib/armcoach/history.db?mode=ro", uri=True)) as db:
        return db.execute("SELECT seq FROM events").fetchall()


async def upsets(ble, classic):
    """D-Bus stalls during a catch-up, and then the daemon restarts under a connected phone."""
    async with over_ble("json", "since 0") as heard:
        await until(lambda: heard.events)
        subprocess.run(["pkill", "-STOP", "dbus-daemon"], check=True)
        time.sleep(6)
        subprocess.run(["pkill", "-CONT", "dbus-daemon"], check=True)
        await heard.at_least(8)
        subprocess.run(["systemctl", "restart", "armcoach"], check=True)
        await until(lambda: not heard.client.is_connected)
    async with over_ble("json", "since 7") as again:
        await again.at_least(1)
    return [event["seq"] for event in [*heard.events[:8], again.events[0]]]


async def greet(ble, classic):
    for phone in (ble, classic):
        await phone.bluez.set(phone.adapter, ADAPTER, "Powered", True)
    async with over_ble("status") as page:
        await until(lambda: page.lines)
    async with over_classic(classic, "status") as terminal:
        await until(lambda: terminal.lines)
    return [page.lines[0], terminal.lines[0]]


async def crowded(ble, classic):
    """Takes every advertising slot while the daemon starts, so that BlueZ refuses its own."""
    bluez, adapter = ble.bluez, f"/org/bluez/{DEVICE_ADAPTER}"
    manager = "org.bluez.LEAdvertisingManager1"
    subprocess.run(["systemctl", "stop", "armcoach"], check=True)
    with suppress(BluezError):
        for slot in range(32):
            bluez.export(
                f"/ad{slot}", "org.bluez.LEAdvertisement1", {"Type": Variant("s", "broadcast")}
            )
            await bluez.call(adapter, manager, "RegisterAdvertisement", "oa{sv}", f"/ad{slot}", {})
    subprocess.run(["systemctl", "start", "armcoach"], check=True)
    status = ["systemctl", "show", "--value", "-p", "StatusText", "armcoach"]
    await until(lambda: b"No BLE advertising" in subprocess.check_output(status))
    async with over_classic(classic, "status") as terminal:
        await until(lambda: len(terminal.lines) > 1)
    return terminal.lines


async def forgotten(ble, classic):
    subprocess.run(["armcoach", "phones", "--forget", "all"], check=True, capture_output=True)
    return await outcome(greet(ble, classic))


async def main(scene):
    async with dbus.connected() as bluez:
        print(json.dumps(await scene(Phone(bluez, BLE_PHONE), Phone(bluez, CLASSIC_PHONE))))


if __name__ == "__main__":
    asyncio.run(main(globals()[sys.argv[1]]))
