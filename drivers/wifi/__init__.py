"""What Wi-Fi offers the device, and the sentences with which it refuses."""

import re
import unicodedata
from collections.abc import Collection
from typing import Protocol

NO_MANAGER = "NetworkManager is not running on the device, so Wi-Fi cannot be set from a phone."
NO_ADAPTER = "The device has no Wi-Fi that NetworkManager looks after."
NOT_ALLOWED = "The device is not allowed to set its Wi-Fi. Run the installer again."
BLOCKED = (
    "The device's Wi-Fi is blocked, as it is until a country is set. "
    "Whoever installed it can set one with raspi-config."
)
STILL_OFF = "The device's Wi-Fi did not come back on. Switch the device off and on."
NOT_IN_RANGE = (
    "That network is not in range. It is saved, and will be joined once it is. "
    "The device has only 2.4 GHz Wi-Fi, so set a hotspot to that band."
)
WRONG_PASSWORD = (  # NetworkManager cannot tell the two apart
    "Either the password is wrong or the signal is too weak. It is saved, and will be tried again."
)
WPA3_ONLY = (
    "That network has only WPA3, which a Pi Zero cannot join. Set it to WPA2. "
    "On an iPhone's hotspot, turn on Maximize Compatibility."
)
NEEDS_PASSWORD = "That network needs a password."
NEEDS_NO_PASSWORD = "That network is open. Leave the password empty."
OTHER_SECURITY = "That network has a kind of sign-in that the device lacks. Use one with WPA2."
NO_ADDRESS = "That network let the device in, but gave it no address."
NO_ANSWER = "That network did not let the device in. Move closer, and check that it offers WPA2."

CURLY = "\u2019"
MOST_SSID_BYTES = 32  # IEEE 802.11
PASSWORD_BYTES = range(8, 64)  # likewise; 64 hexadecimal digits are the key itself


class Wifi(Protocol):
    """Each call blocks, and raises OSError with a sentence for the user."""

    def join(self, ssid: str, password: str) -> None:
        """An empty password is an open network. One that is out of range stays saved."""

    def scan(self) -> list[str]:
        """The names of the networks in range, the strongest first."""

    def reconnect(self) -> None:
        """Asks for a saved network, if the device is on none. It does not wait."""

    def forget(self) -> None:
        """Only what `join` saved."""

    def network(self) -> str:
        """The name of the one that the device is on, or "". It wakes Wi-Fi that is off."""


def name_meant(typed: str, in_range: Collection[str]) -> str:
    """An iPhone's name has a curly apostrophe, and people type a straight one."""

    def plain(name: str) -> str:
        return unicodedata.normalize("NFKC", name).replace(CURLY, "'").strip().casefold()

    alike = {name for name in in_range if plain(name) == plain(typed)}
    return alike.pop() if len(alike) == 1 else typed


def spellings(typed: str) -> list[str]:
    """For a network that is out of range, and so cannot show which it has."""
    both = dict.fromkeys([typed, typed.replace("'", CURLY), typed.replace(CURLY, "'")])
    return [name for name in both if len(name.encode()) <= MOST_SSID_BYTES]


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
