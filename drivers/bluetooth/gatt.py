"""What the two BLE services share: how they are offered to BlueZ, and who is asking."""

from collections.abc import Mapping
from typing import Any

from dbus_fast import Variant

from drivers.bluetooth import pairing
from drivers.bluetooth.bluez import Bluez, BluezError, Method

APPLICATION = "/armcoach/gatt"
CHARACTERISTIC = "org.bluez.GattCharacteristic1"
SMALLEST_MTU_BYTES = 23
# BlueZ does not say whether a phone left or was lost. Android takes this long to notice.
SUPERVISION_TIMEOUT_S = 5.0

# BlueZ itself refuses a phone whose link is not encrypted with a confirmed key.
READ = ["read", "encrypt-authenticated-read"]
WRITE = ["write", "encrypt-authenticated-write"]
NOTIFY = ["notify", "encrypt-authenticated-notify"]

Options = Mapping[str, Any]  # what BlueZ says of a request, each value in a Variant


class Service:
    """Phones cache where a service is, and without `handle` BlueZ would move it at each start."""

    def __init__(self, bluez: Bluez, name: str, uuid: str, handle: int) -> None:
        self._bluez, self._path = bluez, f"{APPLICATION}/{name}"
        properties = {
            "UUID": Variant("s", uuid),
            "Primary": Variant("b", True),
            "Handle": Variant("q", handle),
        }
        bluez.export(self._path, "org.bluez.GattService1", properties)

    def add(self, name: str, uuid: str, flags: list[str], **methods: Method) -> str:
        """Returns the characteristic's path. Handles follow the order of these calls."""
        path = f"{self._path}/{name}"
        properties = {
            "UUID": Variant("s", uuid),
            "Service": Variant("o", self._path),
            "Flags": Variant("as", flags),
        }
        if "AcquireNotify" in methods:  # BlueZ calls it only where it finds this property
            properties["NotifyAcquired"] = Variant("b", False)
        self._bluez.export(path, CHARACTERISTIC, properties, **methods)
        return path


def asker(bluez: Bluez, adapter: str, options: Options) -> tuple[str, str]:
    """The path and address of the phone that made a request. Refuses one that is not trusted."""
    path = options["device"].value
    if not (device := pairing.trusted(bluez, adapter).get(path)):
        raise BluezError("this phone was not confirmed on the device")
    return path, device["Address"]


def mtu_bytes(options: Options) -> int:
    return max(options["mtu"].value if "mtu" in options else 0, SMALLEST_MTU_BYTES)
