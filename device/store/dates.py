"""What time it is, on a board with no clock of its own.

Offline, a Pi boots into whatever time it last saved. So each event keeps its boot and its
uptime, and once anything tells the real time, every event of that boot can be dated from it.
"""

import os
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

_BOOT_ID = Path("/proc/sys/kernel/random/boot_id")
_BOARD_MODEL = Path("/proc/device-tree/model")
_TIME_SOURCES = (Path("/run/systemd/timesync/synchronized"), Path("/dev/rtc0"))
# Twice the drift of a crystal over a week. A larger difference means that a clock was stepped.
JUMP_S = 60.0


def _boot_id() -> str:
    return _BOOT_ID.read_text().strip() if _BOOT_ID.exists() else os.urandom(16).hex()


def _uptime_s() -> float:
    return time.clock_gettime(getattr(time, "CLOCK_BOOTTIME", time.CLOCK_MONOTONIC))


def _system_offset_s(unix_s: float) -> int:
    return time.localtime(unix_s).tm_gmtoff


def _system_time_is_set() -> bool:
    """Anything but a single-board computer keeps its own time."""
    return not _BOARD_MODEL.exists() or any(path.exists() for path in _TIME_SOURCES)


@dataclass(frozen=True)
class HostClock:
    boot_id: str = field(default_factory=_boot_id)
    uptime_s: Callable[[], float] = _uptime_s
    unix_s: Callable[[], float] = time.time
    is_set: Callable[[], bool] = _system_time_is_set


@dataclass(frozen=True)
class Stamp:
    boot_id: str
    uptime_s: float
    unix_s: float
    utc_offset_s: int
    known: bool  # False: a guess, never earlier than the event before


class Calendar:
    def __init__(self, host: HostClock, last: Stamp | None, utc_offset_s: int | None) -> None:
        """`utc_offset_s` is a phone's time zone, to be used in place of the system's."""
        self._host = host
        self.boot_unix_s = host.unix_s() - host.uptime_s()
        self._known = self._told = False
        self.utc_offset_s = utc_offset_s
        if last and last.boot_id == host.boot_id:
            self.boot_unix_s, self._known = last.unix_s - last.uptime_s, last.known
        elif last:
            self.boot_unix_s = max(self.boot_unix_s, last.unix_s)

    def now(self) -> Stamp:
        return self._at(self._host.uptime_s())

    def revise(self, stamp: Stamp) -> Stamp:
        """An earlier moment of this boot, by the real time if that is known by now."""
        return self._at(stamp.uptime_s) if self._known else stamp

    def _at(self, uptime_s: float) -> Stamp:
        unix_s = self.boot_unix_s + uptime_s
        offset_s = _system_offset_s(unix_s) if self.utc_offset_s is None else self.utc_offset_s
        return Stamp(self._host.boot_id, uptime_s, unix_s, offset_s, self._known)

    def tell(self, unix_s: float, utc_offset_s: int) -> None:
        """The time by a phone, which is trusted over the system's from here on."""
        self.boot_unix_s = unix_s - self._host.uptime_s()
        # A Pi's zone is often left at the factory's. If it is right, it also knows summer time.
        self.utc_offset_s = None if utc_offset_s == _system_offset_s(unix_s) else utc_offset_s
        self._known = self._told = True

    def follow_system(self) -> bool:
        """Take the system's time once it is set. True if that changed anything."""
        if self._told or not self._host.is_set():
            return False
        boot_unix_s = self._host.unix_s() - self._host.uptime_s()
        if self._known and abs(boot_unix_s - self.boot_unix_s) < JUMP_S:
            return False
        self.boot_unix_s, self._known = boot_unix_s, True
        return True
