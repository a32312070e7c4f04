"""The BLE link, for iPhones and Web Bluetooth: two services and their advertisement."""

from collections.abc import Callable, Collection

from drivers.bluetooth import gatt, pairing, uart
from drivers.bluetooth.advertising import Advertisement
from drivers.bluetooth.bluez import Bluez
from drivers.bluetooth.connection import Connection
from drivers.bluetooth.mailbox import Mailboxes


class BleLink:
    def __init__(
        self, bluez: Bluez, adapter: str, name: str, on_connection: Callable[[Connection], None]
    ) -> None:
        self._bluez, self._adapter, self._on_connection = bluez, adapter, on_connection
        self._mailboxes = Mailboxes(bluez, adapter, self._on_mailbox)
        self._uart = uart.Uart(bluez, adapter, self._mailboxes, on_connection)
        # There is room for one UUID, and every client knows this one.
        self.advertisement = Advertisement(bluez, adapter, name, uart.SERVICE_UUID)

    async def register(self) -> None:
        # A link outlasts the service, but its subscription does not. Such a phone would wait
        # for ever; dropped, it reconnects and catches up.
        for path, device in pairing.trusted(self._bluez, self._adapter).items():
            if device.get("Connected"):
                await self._bluez.disconnect(path)
        manager, member = "org.bluez.GattManager1", "RegisterApplication"
        await self._bluez.call(self._adapter, manager, member, "oa{sv}", gatt.APPLICATION, {})

    def follow_devices(self, on_classic: Collection[str], limited: Collection[str]) -> None:
        """Both hold addresses: of phones on the serial port, and of those that may not read all."""
        self._mailboxes.follow_devices()
        self._uart.follow_devices(on_classic, limited)

    def close(self) -> None:
        self._mailboxes.close()
        self._uart.close()

    def _on_mailbox(self, connection: Connection) -> None:
        self._uart.review()  # a phone has one place in the history, so one connection
        self._on_connection(connection)
