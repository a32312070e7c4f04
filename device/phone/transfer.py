"""A file on its way to a phone. It has no name, so a power cut leaves nothing of it."""

import base64
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO

from device.store import card
from models.samples import Record

CHUNK_BYTES = 720  # a line that holds a verdict up for under half a second

Writer = Callable[[IO[bytes]], Record]  # it returns the keys that describe the file


class Transfer:
    def __init__(self, folder: Path, word: str, write: Writer) -> None:
        self._file = card.outgoing_file(folder)
        self._word, self._write = word, write
        self._header: Record | None = None
        self._left_bytes = 0

    def prepare(self) -> None:
        """For another thread. Closing the transfer cuts it short."""
        try:
            about = self._write(self._file)
            size_bytes = self._file.tell()
            self._file.seek(0)
        except Exception:
            if self._file.closed:
                return
            self.close()
            raise
        self._header = {"type": "file", "gzip": False, "left_out": 0, **about, "bytes": size_bytes}

    @property
    def is_over(self) -> bool:
        """Whether it was sent, or has failed."""
        return self._file.closed

    def next_message(self) -> Record | None:
        if header := self._header:
            self._header, self._left_bytes = None, header["bytes"]
            if not self._left_bytes:
                self.close()
            return header
        if not self._left_bytes:
            return None
        try:
            at, data = self._file.tell(), self._file.read(CHUNK_BYTES)
        except OSError as error:
            self._left_bytes = 0
            self.close()
            text = f"the file cannot be read: {error.strerror}"
            return {"type": "error", "text": text, "command": self._word}
        self._left_bytes -= len(data)
        if not self._left_bytes:
            self.close()
        return {"type": "chunk", "at": at, "data": base64.b64encode(data).decode()}

    def close(self) -> None:
        with suppress(OSError):  # a full card refuses the last bytes
            self._file.close()
