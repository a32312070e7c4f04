"""Joins the Wi-Fi network that a phone names, through NetworkManager."""

import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from drivers.wifi import (
    BLOCKED,
    NO_ADAPTER,
    NO_ADDRESS,
    NO_ANSWER,
    NOT_IN_RANGE,
    WRONG_PASSWORD,
    check_credentials,
    demand,
    name_meant,
    spellings,
)
from drivers.wifi.bus import DEVICE, NM, NONE, ROOT, Manager, connected
from drivers.wifi.profiles import PROFILE, SETTINGS, key_management, new_profile, phones_profiles

SCAN_TIMEOUT_S = 15.0  # a scan takes a few seconds, and may have to wait for another
JOIN_TIMEOUT_S = 90.0  # NetworkManager gives the handshake 25 s, and DHCP 45 s
REJOIN_TIMEOUT_S = 20.0  # from waking: a scan, a handshake and DHCP, when all go well
POLL_S = 0.2

_WIRELESS, _ACTIVE = f"{DEVICE}.Wireless", f"{NM}.Connection.Active"
# The numbers of NetworkManager's nm-dbus-interface.h.
_TYPE_WIFI = 2
_UNMANAGED, _UNAVAILABLE, _DISCONNECTED, _ACTIVATED = 10, 20, 30, 100
_ACTIVATING, _IS_ACTIVE = 1, 2
_REASONS = {5: NO_ADDRESS, 7: WRONG_PASSWORD, 53: NOT_IN_RANGE}
_MAY_PASS = (WRONG_PASSWORD, NOT_IN_RANGE)  # so the profile is kept


class NetworkManagerWifi:
    _turn = 0

    def join(self, ssid: str, password: str) -> None:
        check_credentials(ssid, password)
        demand.wake()
        with connected() as manager:
            device = _usable_device(manager)
            older = phones_profiles(manager)
            points = _scan(manager, device)
            ssid = name_meant(ssid, points)
            management = key_management(points.get(ssid, {}), password)
            if ssid in points:
                failure = _try(manager, device, new_profile(ssid, password, management))
            else:  # trying would only drop the present network
                for name in spellings(ssid):
                    saved = new_profile(name, password, management)
                    manager.call(f"{ROOT}/Settings", SETTINGS, "AddConnection", "a{sa{sv}}", saved)
                failure = NOT_IN_RANGE
            if not failure or failure in _MAY_PASS:
                for path, has_worked in older.items():
                    if not (failure and has_worked):
                        manager.call(path, PROFILE, "Delete")
            if failure:
                raise OSError(failure)

    def scan(self) -> list[str]:
        demand.wake()
        with connected() as manager:
            return list(_scan(manager, _usable_device(manager)))

    def reconnect(self) -> None:
        """After one lost handshake, NetworkManager leaves a network alone until it is asked."""
        with connected() as manager:
            for device in _wifi_devices(manager):
                about = manager.properties(device, DEVICE)
                if about.get("State") == _DISCONNECTED and (paths := about["AvailableConnections"]):
                    self._turn += 1  # so that one with a wrong password cannot block the others
                    path = sorted(paths)[self._turn % len(paths)]
                    manager.call(ROOT, NM, "ActivateConnection", "ooo", path, device, NONE)

    def forget(self) -> None:
        with connected() as manager:
            for path in phones_profiles(manager):
                manager.call(path, PROFILE, "Delete")

    def network(self) -> str:
        was_off = demand.wake()
        with connected() as manager:
            for _ in _polls(REJOIN_TIMEOUT_S):
                if (name := _network(manager)) or not was_off:
                    return name
        return ""


def _polls(timeout_s: float) -> Iterator[None]:
    end_s = time.monotonic() + timeout_s
    while time.monotonic() < end_s:
        yield
        time.sleep(POLL_S)


def _wifi_devices(manager: Manager) -> list[str]:
    (paths,) = manager.call(ROOT, NM, "GetDevices")
    found = {path: manager.properties(path, DEVICE) for path in paths}
    return [
        path
        for path, device in found.items()
        if device.get("DeviceType") == _TYPE_WIFI and device["State"] != _UNMANAGED
    ]


def _network(manager: Manager) -> str:
    for device in _wifi_devices(manager):
        if manager.properties(device, DEVICE).get("State") == _ACTIVATED:
            point = manager.properties(device, _WIRELESS).get("ActiveAccessPoint", NONE)
            ssid = manager.properties(point, f"{NM}.AccessPoint").get("Ssid", b"")
            return bytes(ssid).decode(errors="replace")
    return ""


def _usable_device(manager: Manager) -> str:
    devices = _wifi_devices(manager)
    if not devices:
        raise OSError(NO_ADAPTER)
    if manager.properties(ROOT, NM).get("WirelessEnabled"):
        for _ in _polls(SCAN_TIMEOUT_S):  # it may be starting up
            if manager.properties(devices[0], DEVICE).get("State", 0) > _UNAVAILABLE:
                return devices[0]
    raise OSError(BLOCKED)


def _scan(manager: Manager, device: str) -> dict[str, dict[str, Any]]:
    """The strongest access point of each name, the strongest first."""
    before = manager.properties(device, _WIRELESS).get("LastScan")
    with suppress(OSError):  # a scan that is under way will do
        manager.call(device, _WIRELESS, "RequestScan", "a{sv}", {})
    for _ in _polls(SCAN_TIMEOUT_S):
        if manager.properties(device, _WIRELESS).get("LastScan") != before:
            break
    paths = manager.properties(device, _WIRELESS).get("AccessPoints", [])
    points = [manager.properties(path, f"{NM}.AccessPoint") for path in paths]
    named: dict[str, dict[str, Any]] = {}
    for point in sorted(points, key=lambda point: -point.get("Strength", 0)):
        with suppress(UnicodeError):  # nobody could type it
            if name := bytes(point.get("Ssid", b"")).rstrip(b"\0").decode():
                named.setdefault(name, point)
    return named


def _try(manager: Manager, device: str, profile: dict[str, Any]) -> str:
    """Why it could not be joined, or "". After a failure, the network before it is back."""
    active = manager.properties(device, DEVICE).get("ActiveConnection", NONE)
    before = manager.properties(active, _ACTIVE).get("Connection")
    manager.failures.clear()
    path, active = manager.call(
        ROOT, NM, "AddAndActivateConnection", "a{sa{sv}}oo", profile, device, NONE
    )
    failure = _outcome(manager, device, active)
    if failure == WRONG_PASSWORD:  # a handshake that lost a frame looks just the same
        manager.failures.clear()
        (active,) = manager.call(ROOT, NM, "ActivateConnection", "ooo", path, device, NONE)
        failure = _outcome(manager, device, active)
    if failure and failure not in _MAY_PASS:
        manager.call(path, PROFILE, "Delete")
    if failure and before:
        with suppress(OSError):
            (active,) = manager.call(ROOT, NM, "ActivateConnection", "ooo", before, device, NONE)
            _comes_up(manager, active)
    return failure


def _outcome(manager: Manager, device: str, active: str) -> str:
    if _comes_up(manager, active):
        return ""
    manager.properties(device, DEVICE)  # by its answer, the reason has arrived
    return _REASONS.get(manager.failures.get(device, 0), NO_ANSWER)


def _comes_up(manager: Manager, active: str) -> bool:
    for _ in _polls(JOIN_TIMEOUT_S):
        state = manager.properties(active, _ACTIVE).get("State")
        if state is None or state > _ACTIVATING:
            return state == _IS_ACTIVE
    return False
