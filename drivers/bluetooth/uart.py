"""The Nordic UART service, for terminal apps and for pages that know no mailbox.

BlueZ sends each notification to every subscriber, so this serves one phone, and sends nothing
while a rival is connected: another phone that could overhear. A bonded phone's subscription
outlasts its link, so who is there is told by Device1.Connected.
"""

import asyncio
from collections.abc import Callable, Collection
from contextlib import suppress

from dbus_fast import Variant

from drivers.bluetooth import gatt, pairing
from drivers.bluetooth.bluez import DEVICE, Bluez, BluezError
from drivers.bluetooth.connection import Connection
from drivers.bluetooth.gatt import SMALLEST_MTU_BYTES, SUPERVISION_TIMEOUT_S
from drivers.bluetooth.mailbox import Mailboxes
from drivers.bluetooth.socket_stream import wake_up_event

SERVICE_UUID, RX_UUID, TX_UUID = (f"6e40000{n}-b5a3-f393-e0a9-e50e24dcca9e" for n in (1, 2, 3))
SERVICE_HANDLE = 0x0100
# BlueZ silently cuts off what does not fit the MTU, so packets stay short until the phone writes.
ATT_HEADER_BYTES = 3
# BlueZ queues without limit, so stay under what a 30 ms connection interval carries.
BYTES_PER_S = 2500
BURST_BYTES = 180  # one packet for an iPhone, whose MTU is 185 or more


class Uart:
    """The first trusted phone to listen is served. If it never writes, one that does takes over."""

    def __init__(
        self,
        bluez: Bluez,
        adapter: str,
        mailboxes: Mailboxes,
        on_connection: Callable[[Connection], None],
    ) -> None:
        self._bluez, self._adapter, self._on_connection = bluez, adapter, on_connection
        self._mailboxes = mailboxes
        self._on_classic: Collection[str] = ()
        self._limited: Collection[str] = ()
        # BlueZ never says who has unsubscribed, so none leaves this. It has each one's path and
        # address, as pairing can change either.
        self._subscribers: set[str] = set()
        self._named_starts = 0  # calls of StartNotify that AcquireNotify has foretold
        self._has_unnamed_subscriber = self._subscribed = self._has_written = False
        self._device: str | None = None
        self._mtu_bytes = SMALLEST_MTU_BYTES
        self._connection: Connection | None = None
        self._sending: asyncio.Task[None] | None = None
        self._dropping: dict[str, asyncio.Task[None]] = {}
        service = gatt.Service(bluez, "uart", SERVICE_UUID, SERVICE_HANDLE)
        service.add("rx", RX_UUID, [*gatt.WRITE, "write-without-response"], WriteValue=self._write)
        self._tx = service.add(
            "tx",
            TX_UUID,
            gatt.NOTIFY,
            AcquireNotify=self._note_subscriber,
            StartNotify=self._start_notify,
            StopNotify=self._stop_notify,
        )

    def follow_devices(self, on_classic: Collection[str], limited: Collection[str]) -> None:
        """Both hold addresses: of phones on the serial port, and of those that may not read all."""
        self._on_classic, self._limited = on_classic, limited
        self.review()

    def close(self, doubt_s: float = 0.0) -> None:
        if self._connection and self._sending:
            self._sending.cancel()
            self._connection.close(doubt_s)
        self._device = self._connection = None

    def review(self) -> None:
        """Settles who is served, after any change."""
        here = [
            path
            for path, device in pairing.trusted(self._bluez, self._adapter).items()
            if device.get("Connected")
            and path not in self._mailboxes.devices
            and (
                (path == self._device and self._has_written)
                or (self._listens(path) and not self._is_served_otherwise(path))
            )
        ]
        if self._device not in here:
            self.close(SUPERVISION_TIMEOUT_S)
            if here:
                self._open(here[0])
        if self._device and self._connection:
            if self._has_written:
                for rival in self._rivals(self._device):
                    self._drop(rival)
            self._connection.wake()

    def _address(self, device: str) -> str:
        return str(self._bluez.objects(DEVICE, device).get(device, {}).get("Address", ""))

    def _has_subscribed(self, device: str) -> bool:
        is_known = device in self._subscribers or self._address(device) in self._subscribers
        return is_known or self._has_unnamed_subscriber

    def _listens(self, device: str) -> bool:
        return self._subscribed and self._has_subscribed(device)

    def _is_served_otherwise(self, device: str) -> bool:
        return device in self._mailboxes.devices or self._address(device) in self._on_classic

    def _rivals(self, device: str) -> list[str]:
        """A limited phone is one before it subscribes, since we hear of that a moment too late."""
        return [
            path
            for path, other in self._bluez.objects(DEVICE, f"{self._adapter}/").items()
            if path != device
            and other.get("Connected")
            and (other["Address"] in self._limited or self._has_subscribed(path))
        ]

    def _open(self, device: str) -> Connection:
        self.close()
        self._device, self._has_written, self._mtu_bytes = device, False, SMALLEST_MTU_BYTES
        connection = self._connection = Connection(f"ble/{self._address(device)}")
        self._sending = asyncio.create_task(self._send(device, connection))
        self._on_connection(connection)
        return connection

    async def _send(self, device: str, connection: Connection) -> None:
        more = wake_up_event(connection)
        with suppress(OSError, EOFError):  # the bus has gone, which the radio sees too
            while await more.wait():
                more.clear()
                while (
                    (burst := connection.peek(BURST_BYTES))
                    and self._listens(device)
                    and not self._rivals(device)
                ):
                    size = self._mtu_bytes - ATT_HEADER_BYTES
                    packets = [
                        Variant("ay", burst[i : i + size]) for i in range(0, len(burst), size)
                    ]
                    await self._bluez.announce(self._tx, gatt.CHARACTERISTIC, "Value", *packets)
                    connection.took(len(burst))
                    await asyncio.sleep(len(burst) / BYTES_PER_S)

    def _drop(self, device: str) -> None:
        """BlueZ takes seconds over this, for which the other phones must not wait."""
        if device not in self._dropping or self._dropping[device].done():
            self._dropping[device] = asyncio.create_task(self._bluez.disconnect(device))

    async def _write(self, value: bytes, options: gatt.Options) -> None:
        device, _ = gatt.asker(self._bluez, self._adapter, options)
        connection = self._connection if device == self._device else None
        if not (connection and self._has_written):
            is_taken = self._device and self._has_written
            if is_taken or any(map(self._is_served_otherwise, self._rivals(device))):
                self._drop(device)  # BlueZ does not pass the refusal on
                raise BluezError("another phone is connected")
            self._mailboxes.release(device)
        (connection or self._open(device)).feed(bytes(value))
        self._has_written, self._mtu_bytes = True, gatt.mtu_bytes(options)
        self._bluez.changed.set()  # so that its rivals are dropped

    async def _note_subscriber(self, options: gatt.Options) -> None:
        """Only this call names a subscriber. When it is refused, BlueZ goes on to StartNotify.

        The socket that it asks for is of no use: BlueZ 5.66 shares one among all subscribers,
        and 5.82 does not ask again when a bonded phone comes back.
        """
        if "device" in options:
            device = options["device"].value
            self._subscribers |= {device, self._address(device) or device}
            self._named_starts += 1
            self._begin(device)
        raise BluezError("use StartNotify")

    async def _start_notify(self) -> None:
        if self._named_starts:
            self._named_starts -= 1
            self._begin(None)
        else:  # it could be anyone
            self._has_unnamed_subscriber = True
            self._begin(self._device)

    def _begin(self, device: str | None) -> None:
        self._subscribed = True
        if device == self._device and not self._has_written:
            self.close(SUPERVISION_TIMEOUT_S)  # it was not listening yet, so greet it again
        self.review()

    async def _stop_notify(self) -> None:
        self._subscribed = False
        self.close()
