"""The connections that NetworkManager saves for a phone."""

from contextlib import suppress
from typing import Any

from drivers.wifi import NEEDS_NO_PASSWORD, NEEDS_PASSWORD, OTHER_SECURITY, WPA3_ONLY
from drivers.wifi.bus import NM, ROOT, Manager

# A profile is a phone's if its UUID starts so. Unlike a name, nobody picks that by chance.
UUID_MARK = "a53c0ac4"

SETTINGS, PROFILE = f"{NM}.Settings", f"{NM}.Settings.Connection"
# An access point's flags, in NetworkManager's nm-dbus-interface.h.
_PRIVACY, _KEY_PSK, _KEY_SAE = 0x1, 0x100, 0x400


def phones_profiles(manager: Manager) -> dict[str, bool]:
    """Whether each has ever worked, by path."""
    found = {}
    for path in manager.call(f"{ROOT}/Settings", SETTINGS, "ListConnections")[0]:
        with suppress(OSError):  # another user's own
            about = manager.call(path, PROFILE, "GetSettings")[0]["connection"]
            if about["uuid"].value.startswith(UUID_MARK):
                found[path] = "timestamp" in about and about["timestamp"].value > 0
    return found


def key_management(point: dict[str, Any], password: str) -> str:
    if not point:
        return "wpa-psk" if password else ""
    if not point["Flags"] & _PRIVACY:
        if password:
            raise OSError(NEEDS_NO_PASSWORD)
        return ""
    offered = point["WpaFlags"] | point["RsnFlags"]
    if not offered & _KEY_PSK:
        raise OSError(WPA3_ONLY if offered & _KEY_SAE else OTHER_SECURITY)
    if not password:
        raise OSError(NEEDS_PASSWORD)
    return "wpa-psk"


def new_profile(ssid: str, password: str, management: str) -> dict[str, Any]:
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
    if management:
        profile["802-11-wireless-security"] = {
            "key-mgmt": Variant("s", management),
            "psk": Variant("s", password),
        }
    return profile
