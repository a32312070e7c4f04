"""The one place where users' bytes become lines of text: gzip, encodings and line ends."""

import codecs
import logging
import zlib
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from device.files.progress import reading_progress
from models.samples import InputError

BLOCK_BYTES = 1 << 18
LONGEST_LINE = 1 << 16  # characters; a row of three sensors has about 130
# Eight hours of three sensors at 1,000 Hz come to 4 GB, and pack to a fifth of that.
LARGEST_BYTES = 16 << 30
LARGEST_GZIP_RATIO = 400
MOST_BLANK_LINES = 1 << 18  # in a row
LARGEST_DOCUMENT_BYTES = 1 << 20
_GZIP_MAGIC = b"\x1f\x8b"
_OTHER_MAGIC = {
    b"PK\x03\x04": "a zip archive or an Excel workbook",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class ForeignFileError(InputError):
    """The file is not of the kind that was expected at all."""


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("armcoach-cp1252", _as_windows_1252)


def read_document(path: Path) -> str:
    """A small file, such as a reference, in one piece."""
    lines: list[str] = []
    for block in read_lines(path):
        lines += block
        if sum(map(len, lines)) + len(lines) > LARGEST_DOCUMENT_BYTES:
            raise InputError(
                f"{path}: over {LARGEST_DOCUMENT_BYTES >> 20} MB; is it the right file?"
            )
    text = "\n".join(lines)
    if not text.isascii() and _is_code_page(path):
        logging.warning("%s: read as Windows-1252; if names look wrong, save it as UTF-8", path)
    return text


def read_start(path: Path, most_bytes: int) -> tuple[str, bool]:
    """About so much text, however long its lines, and whether that is all of it."""
    data = bytearray()
    for block in _read_bytes(path, BLOCK_BYTES):
        data += block
        if len(data) > most_bytes:
            break
    return _decoder(path, bytes(data[:200])).decode(data).rstrip("\0"), len(data) <= most_bytes


def _is_code_page(path: Path) -> bool:
    start = next(_read_bytes(path, BLOCK_BYTES), b"")
    decoded = _decoder(path, start).decode(start)
    return b"\0" not in start and decoded != start.decode("utf-8-sig", "ignore")


def read_lines(path: Path, block_bytes: int | None = None) -> Iterator[list[str]]:
    """Lines without their ends, a block at a time. The last is what follows the last line end."""
    blocks = _read_bytes(path, block_bytes or BLOCK_BYTES)
    first = next(blocks, b"")
    decoder = _decoder(path, first)
    rest, count, blank = "", 0, 0
    for block in chain([first], blocks):
        # A file system that lost power pads a file's end with zeros.
        text = rest + decoder.decode(block).replace("\0", "")
        held = "\r" if text.endswith("\r") else ""  # its \n may open the next block
        ended = text.removesuffix(held)
        if "\r" in ended:
            ended = ended.replace("\r\n", "\n").replace("\r", "\n")
        *lines, rest = ended.split("\n")
        rest += held
        lengths = [*map(len, lines), len(rest)]
        if max(lengths) > LONGEST_LINE:
            number = next(n for n, size in enumerate(lengths, count + 1) if size > LONGEST_LINE)
            raise InputError(f"{path}, line {number}: over {LONGEST_LINE} characters long")
        blank = 0 if text.strip() else blank + len(lines)
        if blank > MOST_BLANK_LINES:
            raise InputError(f"{path}, line {count}: over {MOST_BLANK_LINES} blank lines in a row")
        count += len(lines)
        if lines:
            yield lines
    # A code page's accented letter looks like the start of a UTF-8 one, so it is still held.
    rest += decoder.decode(b"", final=True).rstrip("\ufffd")
    yield rest.rstrip("\x1a").split("\r")


def _decoder(path: Path, start: bytes) -> codecs.IncrementalDecoder:
    for magic, kind in _OTHER_MAGIC.items():
        if start.startswith(magic):
            raise ForeignFileError(f"{path}: this is {kind}; save it as CSV text first")
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return codecs.getincrementaldecoder(encoding)("replace")
    for encoding, high_bytes in (("utf-16-le", start[1:200:2]), ("utf-16-be", start[:200:2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes):
            return codecs.getincrementaldecoder(encoding)("replace")
    return codecs.getincrementaldecoder("utf-8-sig")("armcoach-cp1252")


def _read_bytes(path: Path, block_bytes: int) -> Iterator[bytes]:
    try:
        with path.open("rb") as file, reading_progress(path) as advance:
            first = file.read(block_bytes)
            blocks = chain([first], iter(lambda: file.read(block_bytes), b""))
            total, size = 0, path.stat().st_size
            is_packed = first.startswith(_GZIP_MAGIC)
            for block in _gunzip(path, blocks, block_bytes) if is_packed else blocks:
                total += len(block)
                advance(file.tell() if file.seekable() else total)
                if max(total, size) > LARGEST_BYTES:
                    raise InputError(f"{path}: over the limit of {LARGEST_BYTES >> 30} GB")
                yield block
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def _gunzip(path: Path, blocks: Iterator[bytes], block_bytes: int) -> Iterator[bytes]:
    """Unlike the gzip module, this keeps all that precedes a cut, and watches for bombs."""
    stream, packed, unpacked = zlib.decompressobj(wbits=31), 0, 0
    held = b""  # what follows the last line end, which a cut would leave half written
    for data in blocks:
        packed += len(data)
        while data:
            if stream.eof:
                if not (data := data.lstrip(b"\0")):
                    break
                stream = zlib.decompressobj(wbits=31)
            try:
                block = stream.decompress(data, block_bytes)
            except zlib.error as error:
                raise InputError(f"{path}: the gzip data is damaged ({error})") from None
            data = stream.unused_data if stream.eof else stream.unconsumed_tail
            unpacked += len(block)
            if unpacked > max(LARGEST_GZIP_RATIO * (packed - len(data)), 4 * BLOCK_BYTES):
                raise InputError(f"{path}: unpacks to over {LARGEST_GZIP_RATIO} times its size")
            block = held + block
            whole = block.rfind(b"\n") + 1 if len(block) < 2 * BLOCK_BYTES else len(block)
            block, held = block[:whole], block[whole:]
            if block:
                yield block
    if stream.eof:
        yield held
    else:
        logging.warning("%s: the gzip data is cut short; using what came before the cut", path)
