"""Reads the rows of a damaged SQLite file page by page (sqlite.org/fileformat.html).

SQLite itself reaches a row through the pages above it, and a file that was cut has lost those.
"""

import struct
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, Any

_USUAL_PAGE_BYTES = 4096
_TABLE_LEAF = 0x0D
_LOG_HEADER_BYTES, _FRAME_HEADER_BYTES = 32, 24
_INTEGER_BYTES = {1: 1, 2: 2, 3: 3, 4: 4, 5: 6, 6: 8}  # by serial type
_CONSTANTS = {0: None, 8: 0, 9: 1}
_FLOAT = 7


def rows(path: Path) -> Iterator[tuple[int, list[Any]]]:
    """The rowid and cells of every table's rows. Only its cells tell which table a row is of."""
    with ExitStack() as stack:
        file = stack.enter_context(path.open("rb"))
        size = int.from_bytes(file.read(18)[16:])
        size = size if size >= 512 and size.bit_count() == 1 else _USUAL_PAGE_BYTES
        count = -(-path.stat().st_size // size)
        places: dict[int, tuple[IO[bytes], int]] = {n + 1: (file, n * size) for n in range(count)}
        with suppress(FileNotFoundError):
            log = stack.enter_context(Path(f"{path}-wal").open("rb"))
            places |= {number: (log, at) for number, at in _logged(log, size).items()}

        def page(number: int) -> bytes:
            source, at = places[number]
            source.seek(at)
            return source.read(size).ljust(size, b"\0")

        for data in map(page, sorted(places)):
            cells = int.from_bytes(data[3:5]) if data[0] == _TABLE_LEAF else 0
            for at in range(8, min(8 + 2 * cells, size), 2):
                with suppress(LookupError, ValueError, struct.error):
                    yield _row(data, int.from_bytes(data[at : at + 2]), page, len(places))


def _logged(log: IO[bytes], size: int) -> dict[int, int]:
    """Where the write-ahead log has each page that was committed to it."""
    salt = log.read(_LOG_HEADER_BYTES)[16:24]
    committed: dict[int, int] = {}
    begun = {}
    while (head := log.read(_FRAME_HEADER_BYTES))[8:16] == salt and len(log.read(size)) == size:
        begun[int.from_bytes(head[:4])] = log.tell() - size
        if any(head[4:8]):
            committed, begun = committed | begun, {}
    return committed


def _row(data: bytes, at: int, page: Callable[[int], bytes], pages: int) -> tuple[int, list[Any]]:
    length, at = _varint(data, at)
    rowid, at = _varint(data, at)
    size, here = len(data), length
    if length > size * pages:
        raise ValueError("a row that is longer than the file")
    if length > size - 35:  # the rest is on a chain of overflow pages
        least = (size - 12) * 32 // 255 - 23
        here = least + (length - least) % (size - 4)
        here = here if here <= size - 35 else least
    payload, following = data[at : at + here], data[at + here : at + here + 4]
    while len(payload) < length:
        more = page(int.from_bytes(following))
        payload, following = payload + more[4:], more[:4]
    return rowid, list(_cells(payload[:length]))


def _cells(payload: bytes) -> Iterator[Any]:
    end, at = _varint(payload, 0)
    start = end
    while at < end:
        kind, at = _varint(payload, at)
        length = _INTEGER_BYTES.get(kind, 8 if kind == _FLOAT else max(kind - 12, 0) // 2)
        data, start = payload[start : start + length], start + length
        if kind in _INTEGER_BYTES:
            yield int.from_bytes(data, signed=True)
        elif kind == _FLOAT:
            yield struct.unpack(">d", data)[0]
        else:
            yield _CONSTANTS[kind] if kind < 12 else data.decode() if kind % 2 else data


def _varint(data: bytes, at: int) -> tuple[int, int]:
    value = 0
    for place in range(at, at + 8):
        value = value << 7 | data[place] & 0x7F
        if data[place] < 0x80:
            return value, place + 1
    raise ValueError("a larger number than any that is stored")
