"""Kernels of Raspberry Pi OS on which BlueZ cannot advertise (raspberrypi/linux issue 7473)."""

import re
import sys

_FAULTY = re.compile(r"(6\.12\.93|6\.18\.34)(?!\d)")


def fault(release: str) -> str:
    """For a release as `uname -r` gives it. Empty for a sound one."""
    if not (match := _FAULTY.match(release)):
        return ""
    return (
        f"Kernel {match[0]} cannot advertise over Bluetooth, so the coach page will not find "
        "the device. Upgrade the system, or write a newer Raspberry Pi OS."
    )


if __name__ == "__main__":  # for the installer
    print(fault(sys.argv[1]), end="")
