"""A small log on the card, since Raspberry Pi OS may keep its journal only until power-off."""

import faulthandler
import logging
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

FILE_NAME = "armcoach.log"
MOST_BYTES = 250_000  # in each of two files


class _CardHandler(RotatingFileHandler):
    """Also takes the trace of a fatal signal, such as the watchdog's."""

    def __init__(self, path: Path) -> None:
        super().__init__(path, maxBytes=MOST_BYTES, backupCount=1, encoding="utf-8")
        self.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
        self._take_fatal_traces()

    def doRollover(self) -> None:
        faulthandler.disable()  # another file may be given the old descriptor
        super().doRollover()
        self._take_fatal_traces()

    def flush(self) -> None:
        super().flush()
        if self.stream:  # lines are rare, and the battery may be pulled right after one
            os.fsync(self.stream.fileno())

    def handleError(self, record: logging.LogRecord) -> None:
        """A full card is told by the history, and the line still reaches standard error."""

    def note(self, text: str, error: BaseException | None = None) -> None:
        """A line for this file alone."""
        trace = (type(error), error, error.__traceback__) if error else None
        self.handle(logging.makeLogRecord({"msg": text, "exc_info": trace}))

    def _take_fatal_traces(self) -> None:
        if self.stream:
            faulthandler.enable(self.stream)


@contextmanager
def keeping_log(folder: Path) -> Iterator[None]:
    """Warnings, and the trace of whatever ends the daemon or a thread of it."""
    with ExitStack() as stack:
        stack.callback(_trace_to_stderr, faulthandler.is_enabled())
        try:
            handler = _CardHandler(folder / FILE_NAME)
        except OSError as error:
            logging.warning("no log is kept in %s: %s", folder, error.strerror)
        else:
            stack.enter_context(_writing_to(handler))
        yield


@contextmanager
def _writing_to(handler: _CardHandler) -> Iterator[None]:
    usual_hook = threading.excepthook

    def thread_crashed(crash: threading.ExceptHookArgs) -> None:
        handler.note("A thread crashed", crash.exc_value)
        usual_hook(crash)

    threading.excepthook = thread_crashed
    logging.getLogger().addHandler(handler)
    handler.note("Started")
    try:
        yield
    except Exception as error:
        handler.note("Crashed", error)
        raise
    else:
        handler.note("Stopped")
    finally:
        threading.excepthook = usual_hook
        logging.getLogger().removeHandler(handler)
        with suppress(OSError):  # the card is full
            handler.close()


def _trace_to_stderr(wanted: bool) -> None:
    faulthandler.disable()
    if wanted and sys.__stderr__:
        faulthandler.enable(sys.__stderr__)
