"""Push's records in the history's state: JSON objects with a format number."""

import json

from device.store.journal import Journal
from models.samples import Record

FORMAT = 1


def load(journal: Journal, key: str) -> Record:
    """Empty if there is none. Raises ValueError for one that is garbled or of a later release."""
    if not (text := journal.state.get(key)):
        return {}
    record = json.loads(text)
    if not isinstance(record, dict) or record.pop("format", None) != FORMAT:
        raise ValueError(f"{key} is not in format {FORMAT}")
    return record


def keep(journal: Journal, key: str, record: Record, at_once: bool = True) -> None:
    """An empty record removes it. The card is written only for a change."""
    text = json.dumps({"format": FORMAT, **record}) if record else ""
    if text != journal.state.get(key, ""):
        journal.remember(key, text, at_once)
