"""How the sensors of a recording were worn, for work that needs to know from its first sample."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from device.files.recording import read_recording, segments_in
from device.files.setup import Setup
from models.events import Event
from models.samples import ARM_SEGMENTS
from models.wear.watch import differ_much, find_wearing


def as_worn(path: Path, setup: Setup) -> tuple[Setup, list[Event]]:
    """The set-up corrected, and the `fit_check` or `wear` events that say what was wrong."""
    if not path.is_file():  # a pipe can be read only once
        return setup, []
    with _quietly():
        if setup.fit_check and (checked := _by_fit_check(path, setup)):
            return checked
        wearing, events = find_wearing(read_recording(path), setup.wearing)
    return setup.worn_as(wearing), [*events]


def _by_fit_check(path: Path, setup: Setup) -> tuple[Setup, list[Event]] | None:
    """None unless all three poses were held."""
    if not set(ARM_SEGMENTS) <= set(segments_in(path)):
        return None
    pipeline = setup.pipeline([])
    check = pipeline.fit_check
    event = next(e for e in pipeline.run(read_recording(path)) if e["type"] == "fit_check")
    if not (check and check.wearing):
        return None
    if event["status"] == "fault":
        return setup.worn_as(check.wearing), [event]
    return setup.worn_as(check.wearing) if differ_much(check.wearing, setup.wearing) else setup, []


@contextmanager
def _quietly() -> Iterator[None]:
    """The reading that follows gives the same warnings about the file."""
    before = logging.root.manager.disable
    logging.disable(logging.WARNING)
    try:
        yield
    finally:
        logging.disable(before)
