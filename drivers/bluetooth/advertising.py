"""The advertisement by which BLE phones find the device, also while others are connected."""

import logging
from contextlib import suppress

from dbus_fast import Variant

from drivers.bluetooth.bluez import DEVICE, Bluez, BluezError

# At the kernel's own 1.28 s, a phone that scans in short bursts is slow to find the device.
INTERVAL_MS = (152, 211)

_PLAIN, _QUICK = "/armcoach/advertisement", "/armcoach/quick_advertisement"
_MANAGER = "org.bluez.LEAdvertisingManager1"


class Advertisement:
    def __init__(self, bluez: Bluez, adapter: str, name: str, service_uuid: str) -> None:
        self._bluez, self._adapter = bluez, adapter
        self._registered: str | None = None
        self._connects_seen = bluez.connects[adapter]
        self._has_worked = self._has_warned = False
        plain = {
            "Type": Variant("s", "peripheral"),
            "ServiceUUIDs": Variant("as", [service_uuid]),
            "LocalName": Variant("s", name),
            "Discoverable": Variant("b", True),
        }
        least, most = (Variant("u", interval_ms) for interval_ms in INTERVAL_MS)
        quick = plain | {"MinInterval": least, "MaxInterval": most}
        for path, properties in ((_QUICK, quick), (_PLAIN, plain)):
            bluez.export(path, "org.bluez.LEAdvertisement1", properties, Release=self._release)

    @property
    def was_interrupted(self) -> bool:
        """A controller stops when a phone connects, and Linux resumes only when one leaves."""
        return self._connects_seen != self._bluez.connects[self._adapter]

    async def keep_up(self) -> None:
        """Does nothing while it is on the air. Raises if BlueZ refuses."""
        interrupted = self.was_interrupted
        self._connects_seen = self._bluez.connects[self._adapter]
        if interrupted and (path := self._registered):
            self._registered = None
            with suppress(BluezError):  # BlueZ has released it itself
                await self._bluez.call(
                    self._adapter, _MANAGER, "UnregisterAdvertisement", "o", path
                )
        if self._registered:
            return
        try:
            await self._register()
        except BluezError as error:
            devices = self._bluez.objects(DEVICE, f"{self._adapter}/").values()
            if not (self._has_worked and any(device.get("Connected") for device in devices)):
                raise
            # Some controllers take one phone only, which is no cause to alarm that phone.
            if not self._has_warned:
                logging.warning("No BLE advertising while a phone is connected: %s", error)
            self._has_warned = True

    async def _register(self) -> None:
        try:  # an older BlueZ ignores the interval, but a controller may refuse it
            await self._register_as(_QUICK)
        except BluezError:
            await self._register_as(_PLAIN)

    async def _register_as(self, path: str) -> None:
        await self._bluez.call(self._adapter, _MANAGER, "RegisterAdvertisement", "oa{sv}", path, {})
        self._registered, self._has_worked = path, True

    async def _release(self) -> None:
        self._registered = None
