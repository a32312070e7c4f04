"""Small pieces of English that every part of the product shares."""

from datetime import date

from models.events import Event
from models.rehab.names import OTHER

SENSOR_NAMES = {"forearm": "Forearm", "upperarm": "Upper arm", "trunk": "Chest", "both": "Both"}


def plural(count: int, word: str) -> str:
    return f"{count} {word}" if count == 1 else f"{count} {word}s"


def movement(kind: str) -> str:
    return "Other movement" if kind == OTHER else kind.replace("_", " ").capitalize()


def when(stored: Event) -> str:
    """A question mark follows a date that the device could only guess."""
    return stored["time"][:19].replace("T", " ") + ("" if stored["date_known"] else "?")


def day_text(day: date) -> str:
    return f"{day:%A} {day.day} {day:%B}"
