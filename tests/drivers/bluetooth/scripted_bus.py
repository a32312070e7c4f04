"""The BLE link on a scripted bus, for the cases that real BlueZ cannot be made to show at will."""

import asyncio
import functools
from contextlib import suppress

from dbus_fast import Message, MessageType, Variant

from drivers.bluetooth import ble, gatt
from drivers.bluetooth.bluez import DEVICE, Bluez, BluezError

ADAPTER = "/org/bluez/hci0"
COACH, PARENT, STRANGER = (f"{ADAPTER}/dev_{name}" for name in "ABC")
TEXT = bytes(range(256)) * 8


def in_a_loop(test):
    @functools.wraps(test)
    def run(*args, **options):
        asyncio.run(test(*args, **options))

    return run


class Bus:
    """bluetoothd as the link meets it. It answers calls only while `awake` is set."""

    def __init__(self):
        self.packets, self.rings, self.calls = [], [], []
        self.awake = asyncio.Event()
        self.awake.set()

    async def send(self, signal):
        notified = self.rings if signal.path.endswith("bell") else self.packets
        notified.append(signal.body[1]["Value"].value)

    async def call(self, call):
        self.calls.append((call.member, call.path))
        await self.awake.wait()
        return Message(message_type=MessageType.METHOD_RETURN, reply_serial=1)

    @property
    def dropped(self):
        return {path for member, path in self.calls if member == "Disconnect"}


class Rig:
    def __init__(self, *connected):
        self.bus, self.connections = Bus(), []
        self.on_classic, self.limited = set(), set()
        self.bluez = Bluez(self.bus)
        for path in (COACH, PARENT, STRANGER):
            device = {"Address": Variant("s", path[-1]), "Trusted": Variant("b", path != STRANGER)}
            self.bluez._update(path, {DEVICE: device})
            self.set(path, Connected=path in connected)
        self.link = ble.BleLink(self.bluez, ADAPTER, "armcoach", self.connections.append)

    def set(self, phone, **properties):
        self.bluez._update(phone, {DEVICE: {k: Variant("b", v) for k, v in properties.items()}})

    async def call(self, characteristic, member, *body):
        path = f"{gatt.APPLICATION}/{characteristic}"
        return await self.bluez._methods[path, gatt.CHARACTERISTIC][member](*body)

    async def subscribe(self, phone):
        """To Nordic UART. Returns the latest connection."""
        with suppress(BluezError):
            await self.call("uart/tx", "AcquireNotify", _options(phone))
        await self.call("uart/tx", "StartNotify")
        return self.connections[-1] if self.connections else None

    async def write(self, phone, characteristic="uart/rx", value=b"status\n", **options):
        await self.call(characteristic, "WriteValue", value, _options(phone, **options))

    async def open(self, phone):
        await self.write(phone, "mailbox/open", b"\1")
        return self.connections[-1]

    async def read(self, phone, **options):
        return await self.call("mailbox/lines", "ReadValue", _options(phone, **options))

    async def settle(self):
        self.link.follow_devices(self.on_classic, self.limited)
        await self.run_tasks()

    async def run_tasks(self):
        for _ in range(1000):
            await asyncio.sleep(0)


def _options(phone, **numbers):
    return {"device": Variant("o", phone)} | {k: Variant("q", v) for k, v in numbers.items()}
