"""Keeps raw recordings in the data folder, within a quota. It deletes nothing else."""

import re
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from device.files.recording_writer import RecordingWriter
from device.files.setup import Setup
from device.store import card
from models.samples import Batch

FILES_PER_QUOTA = 4  # room is made by whole files, so none may take it all
CHECK_EVERY_S = 10.0
GROWTH_BYTES = 400_000  # the most that a file grows between checks: three sensors at 500 Hz
RETRY_AFTER_S = 60.0
_OUR_NAME = re.compile(r"(\d{6,})_[\d-]+\.csv\.gz")


class Recorder:
    """`failure` says why nothing is being recorded."""

    def __init__(
        self,
        folder: Path,
        quota_bytes: int,
        today: Callable[[], str],
        on_file: Callable[[Path], None] = lambda _: None,
        least_number: Callable[[], int] = lambda: 1,
    ) -> None:
        self._on_file, self._least_number = on_file, least_number
        self._folder, self._quota_bytes, self._today = folder, quota_bytes, today
        self._writer: RecordingWriter | None = None
        self._check_t = self._retry_t = -float("inf")
        self._is_outdated = False
        self.failure: str | None = None

    def split(self) -> None:
        """The set-up has changed, so a new file begins once no throw would be cut in two."""
        self._is_outdated = bool(self._writer)

    def write(self, batch: Batch, setup: Setup, idle: bool) -> None:
        """`setup` is for a file that begins with this batch. One is split only while `idle`."""
        now_t = float(batch.t[-1])
        if now_t < self._retry_t:
            return
        if self._is_outdated and idle:
            self.close()
        try:
            if self._writer and now_t >= self._check_t:
                self._check_t = now_t + CHECK_EVERY_S
                self._make_room(self._writer.path)
                share = self._writer.size_bytes * FILES_PER_QUOTA / self._quota_bytes
                if share >= (1 if idle else 2):
                    self.close()
            self._writer = self._writer or self._begin(batch, setup)
            self._writer.write(batch)
            self.failure = None
        except OSError as error:
            self.failure, self._retry_t = card.cause(error, self._folder), now_t + RETRY_AFTER_S
            self.close()

    def close(self) -> None:
        """End this file. The next batch begins another."""
        writer, self._writer, self._is_outdated = self._writer, None, False
        if writer:
            with suppress(OSError):  # the reader takes a file that was cut short
                writer.close()

    def _begin(self, batch: Batch, setup: Setup) -> RecordingWriter:
        self._folder.mkdir(exist_ok=True)
        # Never a name that an old event may still claim for another player.
        number = max(max(self._files(), default=(0, None))[0] + 1, self._least_number())
        self._make_room(None)
        path = self._folder / f"{number:06d}_{self._today()}.csv.gz"
        self._on_file(path)
        return RecordingWriter(path, list(batch.readings), setup)

    def _files(self) -> list[tuple[int, Path]]:
        """Oldest first, by number: the date may be wrong."""
        matches = ((_OUR_NAME.fullmatch(path.name), path) for path in self._folder.iterdir())
        return sorted((int(match[1]), path) for match, path in matches if match)

    def _make_room(self, current: Path | None) -> None:
        sizes = {path: path.stat().st_size for _, path in self._files() if path != current}
        used_bytes = sum(sizes.values()) + (self._writer.size_bytes if self._writer else 0)
        over_bytes = used_bytes + GROWTH_BYTES - self._quota_bytes
        short_bytes = card.KEEP_FREE_BYTES - shutil.disk_usage(self._folder).free
        if short_bytes > sum(sizes.values()):  # deleting them all would be in vain
            raise OSError(card.fault(self._folder) or card.NEARLY_FULL)
        for path, size in sizes.items():
            if max(over_bytes, short_bytes) > 0:
                path.unlink()
                over_bytes, short_bytes = over_bytes - size, short_bytes - size
