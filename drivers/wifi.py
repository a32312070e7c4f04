"""Joins the Wi-Fi network that a phone names, through NetworkManager.

It goes over D-Bus, since nmcli would put the password on a command line.
"""

import re
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from typing import Any, Protocol

NO_MANAGER = "NetworkManager is not running on the device, so Wi-Fi cannot be set from a phone."
NO_ADAPTER = "The device has no Wi-Fi that NetworkManager looks after."
NOT_ALLOWED = "The device is not allowed to set its Wi-Fi. Run the installer again."
BLOCKED = (
    "The device's Wi-Fi is blocked, as it is until a country is set. "
    "Whoever installed it can set one with raspi-config."
)
NOT_IN_RANGE = (
    "That network is not in range. It is saved, and will be joined once it is. "
    "The device has only 2.4 GHz Wi-Fi, so set a hotspot to that band."
)
WRONG_PASSWORD = "The password is wrong."
NEEDS_PASSWORD = "That network needs a password."
NEEDS_NO_PASSWORD = "That network is open. Leave the password empty."
OTHER_SECURITY = "That network has a kind of sign-in that the device lacks. Use one with WPA2."
NO_ADDRESS = "That network let the device in, but gave it no address."
NO_ANSWER = "That network did not let the device in. Move closer, and check that it offers WPA2."

MOST_SSID_BYTES = 32  # IEEE 802.11
PASSWORD_BYTES = range(8, 64)  # likewise; 64 hexadecimal digits are the key itself
CALL_TIMEOUT_S = 20.0
SCAN_TIMEOUT_S = 15.0  # a scan takes a few seconds, and may have to wait for another
JOIN_TIMEOUT_S = 90.0  # NetworkManager gives the handshake 25 s, and DHCP 45 s
POLL_S = 0.2
# A profile is a phone's if its UUID starts so. Unlike a name, nobody picks that by chance.
UUID_MARK = "a53c0ac4"

_NM = "org.freedesktop.NetworkManager"
_ROOT = "/org/freedesktop/NetworkManager"
_DEVICE, _WIRELESS = f"{_NM}.Device", f"{_NM}.Device.Wireless"
_SETTINGS, _PROFILE = f"{_NM}.Settings", f"{_NM}.Settings.Connection"
_ACTIVE = f"{_NM}.Connection.Active"
_NONE = "/"
# The numbers of NetworkManager's nm-dbus-interface.h.
_TYPE_WIFI = 2
_UNMANAGED, _UNAVAILABLE, _ACTIVATED, _FAILED = 10, 20, 100, 120
_ACTIVATING, _IS_ACTIVE = 1, 2
_PRIVACY, _KEY_PSK, _KEY_SAE = 0x1, 0x100, 0x400
_REASONS = {5: NO_ADDRESS, 7: WRONG_PASSWORD, 53: NOT_IN_RANGE}


class Wifi(Protocol):
    """Each call blocks, and raises OSError with a sentence for the user."""

    def join(self, ssid: str, password: str) -> None:
        """An empty password is an open network. One that is out of range stays saved."""

    def forget(self) -> None:
        """Only what `join` saved."""

    def network(self) -> str:
        """The name of the one that the device is on, or ""."""


def check_credentials(ssid: str, password: str) -> None:
    try:
        name, key = ssid.encode(), password.encode()
    except UnicodeError:  # which would quote it
        raise OSError("The name or the password holds a broken character.") from None
    if not 0 < len(name) <= MOST_SSID_BYTES:
        raise OSError(f"A network's name has 1 to {MOST_SSID_BYTES} characters.")
    fits = len(key) in PASSWORD_BYTES or re.fullmatch("[0-9a-fA-F]{64}", password)
    if password and (not fits or "\0" in password):
        raise OSError("A Wi-Fi password has 8 to 63 characters.")


class NetworkManagerWifi:
    def join(self, ssid: str, password: str) -> None:
        check_credentials(ssid, password)
        with _connected() as manager:
            device = _usable_device(manager)
            older = _phones_profiles(manager)
            point = _find(manager, device, ssid)
            profile = _profile(ssid, password, _key_management(point, password))
            if point:
                failure = _try(manager, device, profile)
            else:  # trying would only drop the present network
                manager.call(f"{_ROOT}/Settings", _SETTINGS, "AddConnection", "a{sa{sv}}", profile)
                failure = NOT_IN_RANGE
            if failure in ("", NOT_IN_RANGE):
                for path, has_worked in older.items():
                    if not (failure and has_worked):
                        manager.call(path, _PROFILE, "Delete")
            if failure:
                raise OSError(failure)

    def forget(self) -> None:
        with _connected() as manager:
            for path in _phones_profiles(manager):
                manager.call(path, _PROFILE, "Delete")

    def network(self) -> str:
        with _connected() as manager:
            for device in _wifi_devices(manager):
                if manager.properties(device, _DEVICE).get("State") == _ACTIVATED:
                    point = manager.properties(device, _WIRELESS).get("ActiveAccessPoint", _NONE)
                    ssid = manager.properties(point, f"{_NM}.AccessPoint").get("Ssid", b"")
                    return bytes(ssid).decode(errors="replace")
        return ""


class _GoneError(OSError):
    """Access points and connections come and go between two calls."""


class _Manager:
    """Blocking calls to NetworkManager."""

    def __init__(self) -> None:
        import asyncio  # it and dbus-fast are slow to load, and most days nobody sets the Wi-Fi

        self._runner = asyncio.Runner()
        self._bus: Any = None
        self.failures: dict[str, int] = {}  # the last reason, by device

    def connect(self) -> None:
        from dbus_fast import BusType
        from dbus_fast.aio import MessageBus

        async def connect() -> None:
            self._bus = await MessageBus(bus_type=BusType.SYSTEM).connect()

        try:
            self._wait(connect())
        except OSError:
            raise OSError(NO_MANAGER) from None
        self._bus.add_message_handler(self._hear)
        rule = f"type='signal',sender='{_NM}',interface='{_DEVICE}',member='StateChanged'"
        bus = "org.freedesktop.DBus"
        self.call("/org/freedesktop/DBus", bus, "AddMatch", "s", rule, service=bus)

    def close(self) -> None:
        if self._bus:
            self._bus.disconnect()
            with suppress(OSError):
                self._wait(self._bus.wait_for_disconnect())
        self._runner.close()

    def call(
        self,
        path: str,
        interface: str,
        member: str,
        types: str = "",
        *body: Any,
        service: str = _NM,
    ) -> Any:
        from dbus_fast import Message

        message = Message(service, path, interface, member, signature=types, body=list(body))
        reply = self._wait(self._bus.call(message))
        if not reply.error_name:
            return reply.body
        # The error's own text is left out, as it may quote what was sent.
        name = reply.error_name.rpartition(".")[2]
        if name in ("ServiceUnknown", "NameHasNoOwner", "NoReply"):
            raise OSError(NO_MANAGER)
        if name in ("PermissionDenied", "AccessDenied"):
            raise OSError(NOT_ALLOWED)
        kind = _GoneError if name in ("UnknownMethod", "UnknownObject") else OSError
        raise kind(f"NetworkManager refused ({name}).")

    def properties(self, path: str, interface: str) -> dict[str, Any]:
        """Empty if the object has gone."""
        if path == _NONE:
            return {}
        try:
            (found,) = self.call(path, "org.freedesktop.DBus.Properties", "GetAll", "s", interface)
        except _GoneError:
            return {}
        return {name: variant.value for name, variant in found.items()}

    def _wait(self, work: Any) -> Any:
        import asyncio

        try:
            return self._runner.run(asyncio.wait_for(work, CALL_TIMEOUT_S))
        except Exception:  # dbus-fast passes on whatever broke the connection
            raise OSError("NetworkManager does not answer.") from None

    def _hear(self, message: Any) -> None:
        # The device's own property holds the reason for only an instant.
        if message.member == "StateChanged" and message.body[:1] == [_FAILED]:
            self.failures[message.path] = message.body[-1]


@contextmanager
def _connected() -> Iterator[_Manager]:
    with closing(_Manager()) as manager:
        manager.connect()
        yield manager


def _polls(timeout_s: float) -> Iterator[None]:
    end_s = time.monotonic() + timeout_s
    while time.monotonic() < end_s:
        yield
        time.sleep(POLL_S)


def _wifi_devices(manager: _Manager) -> list[str]:
    (paths,) = manager.call(_ROOT, _NM, "GetDevices")
    found = {path: manager.properties(path, _DEVICE) for path in paths}
    return [
        path
        for path, device in found.items()
        if device.get("DeviceType") == _TYPE_WIFI and device["State"] != _UNMANAGED
    ]


def _usable_device(manager: _Manager) -> str:
    devices = _wifi_devices(manager)
    if not devices:
        raise OSError(NO_ADAPTER)
    if manager.properties(_ROOT, _NM).get("WirelessEnabled"):
        for _ in _polls(SCAN_TIMEOUT_S):  # it may be starting up
            if manager.properties(devices[0], _DEVICE).get("State", 0) > _UNAVAILABLE:
                return devices[0]
    raise OSError(BLOCKED)


def _phones_profiles(manager: _Manager) -> dict[str, bool]:
    """Whether each has ever worked, by path."""
    found = {}
    for path in manager.call(f"{_ROOT}/Settings", _SETTINGS, "ListConnections")[0]:
        with suppress(OSError):  # another user's own
            about = manager.call(path, _PROFILE, "GetSettings")[0]["connection"]
            if about["uuid"].value.startswith(UUID_MARK):
                found[path] = "timestamp" in about and about["timestamp"].value > 0
    return found


def _find(manager: _Manager, device: str, ssid: str) -> dict[str, Any]:
    """The strongest access point of that name in a fresh scan, or nothing."""
    before = manager.properties(device, _WIRELESS).get("LastScan")
    with suppress(OSError):  # a scan that is under way will do
        manager.call(device, _WIRELESS, "RequestScan", "a{sv}", {})
    for _ in _polls(SCAN_TIMEOUT_S):
        if manager.properties(device, _WIRELESS).get("LastScan") != before:
            break
    paths = manager.properties(device, _WIRELESS).get("AccessPoints", [])
    points = [manager.properties(path, f"{_NM}.AccessPoint") for path in paths]
    named = [point for point in points if bytes(point.get("Ssid", b"")) == ssid.encode()]
    return max(named, key=lambda point: point["Strength"], default={})


def _key_management(point: dict[str, Any], password: str) -> str:
    if not point:
        return "wpa-psk" if password else ""
    if not point["Flags"] & _PRIVACY:
        if password:
            raise OSError(NEEDS_NO_PASSWORD)
        return ""
    offered = point["WpaFlags"] | point["RsnFlags"]
    if not offered & (_KEY_PSK | _KEY_SAE):
        raise OSError(OTHER_SECURITY)
    if not password:
        raise OSError(NEEDS_PASSWORD)
    return "wpa-psk" if offered & _KEY_PSK else "sae"


def _profile(ssid: str, password: str, key_management: str) -> dict[str, Any]:
    import uuid

    from dbus_fast import Variant

    profile = {
        "connection": {
            # It names a file, so the user's text stays out of it.
            "id": Variant("s", "armcoach-phone"),
            "uuid": Variant("s", UUID_MARK + str(uuid.uuid4())[len(UUID_MARK) :]),
            "type": Variant("s", "802-11-wireless"),
            "autoconnect-retries": Variant("i", 0),  # for ever, as a hotspot comes and goes
        },
        "802-11-wireless": {"ssid": Variant("ay", ssid.encode())},
    }
    if key_management:
        profile["802-11-wireless-security"] = {
            "key-mgmt": Variant("s", key_management),
            "psk": Variant("s", password),
        }
    return profile


def _try(manager: _Manager, device: str, profile: dict[str, Any]) -> str:
    """Why it could not be joined, or "". After a failure, the network before it is back."""
    active = manager.properties(device, _DEVICE).get("ActiveConnection", _NONE)
    before = manager.properties(active, _ACTIVE).get("Connection")
    failure = _add_and_activate(manager, device, profile)
    if failure == WRONG_PASSWORD:  # a handshake that lost a frame looks just the same
        failure = _add_and_activate(manager, device, profile)
    if failure and before:
        with suppress(OSError):
            (active,) = manager.call(_ROOT, _NM, "ActivateConnection", "ooo", before, device, _NONE)
            _comes_up(manager, active)
    return failure


def _add_and_activate(manager: _Manager, device: str, profile: dict[str, Any]) -> str:
    manager.failures.clear()
    path, active = manager.call(
        _ROOT, _NM, "AddAndActivateConnection", "a{sa{sv}}oo", profile, device, _NONE
    )
    if _comes_up(manager, active):
        return ""
    manager.properties(device, _DEVICE)  # by its answer, the reason has arrived
    failure = _REASONS.get(manager.failures.get(device, 0), NO_ANSWER)
    if failure != NOT_IN_RANGE:
        manager.call(path, _PROFILE, "Delete")
    return failure


def _comes_up(manager: _Manager, active: str) -> bool:
    for _ in _polls(JOIN_TIMEOUT_S):
        state = manager.properties(active, _ACTIVE).get("State")
        if state is None or state > _ACTIVATING:
            return state == _IS_ACTIVE
    return False
