"""An export or a backup on its way from a phone, and merging it in."""

import base64
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO

from device import commands
from device.phone.services import Services
from device.phone.values import whole_number
from device.store import card
from device.store.players import Player
from device.store.team.identity import DoubtError, deleted_ids
from models.samples import InputError, Record

MOST_BYTES, MOST_SHEET_BYTES = 50_000_000, 50_000


class Upload:
    """It waits on the card, nameless, so it costs no memory and a power cut leaves nothing."""

    def __init__(self, services: Services) -> None:
        self._services = services
        self._file: IO[bytes] | None = None
        self._steps: Iterator[Record | None] | None = None

    @property
    def is_merging(self) -> bool:
        return self._steps is not None

    def take(self, text: str) -> Record:
        place, _, data = text.partition(" ")
        at = whole_number(place, range(MOST_BYTES), "upload")
        try:
            block = base64.b64decode(data, validate=True)
        except ValueError:
            raise InputError("upload takes a place in the file, and base64") from None
        try:
            if not at:
                self.close()
                self._file = tempfile.TemporaryFile(dir=self._services.folder)  # noqa: SIM115
            if not self._file or self._steps or self._file.seek(0, 2) != at:
                raise InputError("part of the file was lost; send it again")
            self._file.write(block)
        except OSError as error:
            why = card.cause(error, self._services.folder)
            raise InputError(f"the file cannot be kept: {why}") from None
        return {"type": "upload", "bytes": self._file.tell()}

    def small_file(self) -> Path:
        """Where a reader that is quick about it can open the file."""
        if not self._file or self._steps:
            raise InputError("upload a file first")
        if self._file.seek(0, 2) > MOST_SHEET_BYTES:
            raise InputError(f"a spreadsheet may have {MOST_SHEET_BYTES // 1000} kB")
        self._file.seek(0)
        return Path(f"/dev/fd/{self._file.fileno()}")

    def begin_merge(self, text: str) -> None:
        """`text` answers each doubt so far, in order."""
        if not set(answers := text.lower().split()) <= {"same", "apart"}:
            raise InputError("merge takes same or apart, for each question that it has asked")
        if not self._file:
            raise InputError("upload a file first")
        self._steps = self._merging(self._file, answers)

    def step(self) -> Record | None:
        """The reply, once there is one."""
        try:
            reply = next(self._steps) if self._steps else None
        except DoubtError as doubt:
            reply = {"type": "merge", "doubt": str(doubt)}
        except (InputError, OSError) as error:
            reply = {"type": "error", "text": str(error), "command": "merge"}
        if reply:
            self._steps = None
        if reply and "doubt" not in reply:
            self.close()
        return reply

    def close(self) -> None:
        file, self._file, self._steps = self._file, None, None
        if file:
            with suppress(OSError):  # a full card refuses the last bytes
                file.close()

    def _merging(self, file: IO[bytes], answers: list[str]) -> Iterator[Record | None]:
        from device.report import merge
        from device.report.export_reader import open_exports

        def ask(other: Player, doubt: str) -> bool:
            if not answers:
                raise DoubtError(doubt)
            return answers.pop(0) == "same"

        services, journal = self._services, self._services.journal
        exports, choices = open_exports(file)
        for export in exports:
            yield from merge.check(export)
        lines = []
        planned = merge.plan(journal, exports, ask, deleted_ids(journal))
        for export, player in zip(exports, planned, strict=True):
            for line in merge.merge(journal, services.folder, export, player):
                lines += [line] if line else []
                yield None
        merge.restore_choices(journal, choices)
        if len(journal.players) > 1 and merge.is_unused(journal, wearer := services.state().player):
            services.obey(commands.DeletePlayer(wearer.name))
        yield {"type": "merge", "lines": lines}
