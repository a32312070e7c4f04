"""The mailbox service, which serves any number of BLE phones and keeps their lines apart.

BlueZ sends a notification to every subscriber, but answers a read to the reader alone. So each
phone reads its own bytes, and the one notification is a bell that says only "look again".
"""

import asyncio
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass

from dbus_fast import Variant

from drivers.bluetooth import gatt, pairing
from drivers.bluetooth.bluez import Bluez, BluezError
from drivers.bluetooth.connection import Connection
from drivers.bluetooth.socket_stream import waker

SERVICE_UUID, OPEN_UUID, LINES_UUID, BELL_UUID = (
    f"5d1f000{n}-8a0b-4f4e-9b7a-3c2e61a7c0de" for n in (1, 2, 3, 4)
)
SERVICE_HANDLE = 0x0110
LONGEST_VALUE_BYTES = 512  # ATT's own limit
# An answer has a header of one byte, and one that fills the MTU makes the phone ask for more.
UNUSED_MTU_BYTES = 2
RING = b"\0"


@dataclass
class _Box:
    connection: Connection
    last_read: bytes = b""
    awaits_bell: bool = True  # otherwise the phone is reading, and will come back by itself


class Mailboxes:
    def __init__(
        self, bluez: Bluez, adapter: str, on_connection: Callable[[Connection], None]
    ) -> None:
        self._bluez, self._adapter, self._on_connection = bluez, adapter, on_connection
        self._boxes: dict[str, _Box] = {}
        self._more = asyncio.Event()
        self._ringing: asyncio.Task[None] | None = None
        service = gatt.Service(bluez, "mailbox", SERVICE_UUID, SERVICE_HANDLE)
        service.add("open", OPEN_UUID, gatt.WRITE, WriteValue=self._open)
        service.add(
            "lines",
            LINES_UUID,
            gatt.READ + gatt.WRITE,
            ReadValue=self._read,
            WriteValue=self._write,
        )
        self._bell = service.add(
            "bell", BELL_UUID, gatt.NOTIFY, StartNotify=_accept, StopNotify=_accept
        )

    @property
    def devices(self) -> Collection[str]:
        """The path of each phone that has a mailbox."""
        return self._boxes.keys()

    def follow_devices(self) -> None:
        trusted = pairing.trusted(self._bluez, self._adapter)
        for device in list(self._boxes):
            if not trusted.get(device, {}).get("Connected"):
                self.release(device)

    def release(self, device: str) -> None:
        if box := self._boxes.pop(device, None):
            box.connection.close(gatt.SUPERVISION_TIMEOUT_S)

    def close(self) -> None:
        if self._ringing:
            self._ringing.cancel()
        while self._boxes:
            self._boxes.popitem()[1].connection.close()

    async def _open(self, value: bytes, options: gatt.Options) -> None:
        """A radio link can outlast a page, whose successor must not get half of a line."""
        device, address = gatt.asker(self._bluez, self._adapter, options)
        self.release(device)
        connection = Connection(f"ble/{address}")
        connection.wake = waker(self._more)
        self._boxes[device] = _Box(connection)
        self._ringing = self._ringing or asyncio.create_task(self._ring())
        self._on_connection(connection)

    async def _write(self, value: bytes, options: gatt.Options) -> None:
        self._box(options).connection.feed(bytes(value))

    async def _read(self, options: gatt.Options) -> bytes:
        box = self._box(options)
        if "offset" in options and (offset := options["offset"].value):
            return box.last_read[offset:]  # the rest of a long read
        room = min(gatt.mtu_bytes(options) - UNUSED_MTU_BYTES, LONGEST_VALUE_BYTES)
        value = b""
        while piece := box.connection.peek(room - len(value)):
            box.connection.took(len(piece))
            value += piece
        box.last_read, box.awaits_bell = value, not value
        return value

    def _box(self, options: gatt.Options) -> _Box:
        device, _ = gatt.asker(self._bluez, self._adapter, options)
        if device not in self._boxes:
            raise BluezError("this phone has not opened its mailbox")
        return self._boxes[device]

    async def _ring(self) -> None:
        with suppress(OSError, EOFError):  # the bus has gone, which the radio sees too
            while await self._more.wait():
                self._more.clear()
                due = [b for b in self._boxes.values() if b.awaits_bell and b.connection.waiting]
                for box in due:
                    box.awaits_bell = False
                if due:
                    ring = Variant("ay", RING)
                    await self._bluez.announce(self._bell, gatt.CHARACTERISTIC, "Value", ring)


async def _accept() -> None:
    """The bell is rung whoever listens."""
