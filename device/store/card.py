"""Why the card refuses a write, what to do about it, and where a file can wait meanwhile."""

import errno
import io
import os
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import IO

KEEP_FREE_BYTES = 50_000_000  # for the history, which matters more than any other file
FULL_UNDER_BYTES = 1_000_000  # a write that fails gives back the little that it took
FULL = "the card is full"
NEARLY_FULL = "the card is nearly full"
READ_ONLY = "the card is read-only"
_BY_ERRNO = {errno.ENOSPC: FULL, errno.EROFS: READ_ONLY}


def fault(folder: Path) -> str | None:
    try:
        about = os.statvfs(folder)
    except OSError:
        return None
    if about.f_flag & os.ST_RDONLY:
        return READ_ONLY
    free_bytes = about.f_bavail * about.f_frsize
    if free_bytes < FULL_UNDER_BYTES:
        return FULL
    return NEARLY_FULL if free_bytes < KEEP_FREE_BYTES else None


def cause(error: Exception, folder: Path) -> str:
    """SQLite calls a full card a "disk I/O error", so the file system is asked too."""
    if isinstance(error, OSError):
        return _BY_ERRNO.get(error.errno or 0) or error.strerror or str(error)
    return found if (found := fault(folder)) in (FULL, READ_ONLY) else str(error)


def advice(why: str) -> str:
    if why in (FULL, NEARLY_FULL):
        return "Free some space on the card."
    return "The card may be failing. Save a backup on a phone, then restart or replace the card."


def outgoing_file(folder: Path) -> IO[bytes]:
    """On the card, to spare memory. But a failing card is just when a backup must get out."""
    if not fault(folder):
        with suppress(OSError):
            return tempfile.TemporaryFile(dir=folder)
    return io.BytesIO()
