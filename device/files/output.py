"""Writes a file whole or not at all, so that a failure never costs the one already there."""

import glob
import gzip
import io
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from models.samples import InputError

_OWN_FILES = Path("/proc/self/fd")


def write_bytes(path: Path, data: bytes, inputs: Iterable[Path] = ()) -> None:
    with replacing(path, inputs) as out:
        out.buffer.write(data)


@contextmanager
def replacing(path: Path, inputs: Iterable[Path] = ()) -> Iterator[TextIO]:
    """A text stream that takes the place of `path` once closed. A .gz name is compressed."""
    if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
        raise InputError(f"{path} is also the input; choose another name for the output")
    if not path.parent.is_dir():
        raise InputError(f"{path}: the folder {path.parent} does not exist")
    if path.exists() and not path.is_file():  # a pipe or /dev/stdout cannot be swapped
        with path.open("w", encoding="utf-8", newline="") as stream:
            yield stream
        return
    path = path.resolve()
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    _remove_leftovers(path)
    try:
        with _nameless(path.parent) or partial.open("wb") as raw:
            packed = gzip.GzipFile("", "wb", fileobj=raw) if path.suffix == ".gz" else None
            text = io.TextIOWrapper(packed or raw, encoding="utf-8", newline="")
            try:
                yield text
            finally:
                text.detach()
                if packed:
                    packed.close()
            raw.flush()
            os.fsync(raw.fileno())
            if not partial.exists():
                _name(raw, partial if path.exists() else path)
        if partial.exists():
            partial.replace(path)
    finally:
        if partial.exists():
            partial.unlink()


def _nameless(folder: Path) -> io.BufferedWriter | None:
    """A file that a kill leaves nothing of. Only Linux has those, and not on every disk."""
    if hasattr(os, "O_TMPFILE") and _OWN_FILES.is_dir():
        with suppress(OSError):
            return open(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb")
    return None


def _name(file: io.BufferedWriter, path: Path) -> None:
    own_files = os.open(_OWN_FILES, os.O_RDONLY)
    try:
        os.link(str(file.fileno()), path, src_dir_fd=own_files)
    finally:
        os.close(own_files)


def _remove_leftovers(path: Path) -> None:
    """Of an earlier try that was killed."""
    for partial in path.parent.glob(f".{glob.escape(path.name)}.*.partial"):
        with suppress(OSError):
            partial.unlink()
