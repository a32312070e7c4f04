"""Which events are pushed, and the little of each that may leave the device."""

import re
import unicodedata
from dataclasses import dataclass

from device.modes.coach import practice_words, words
from device.store.history.walk_through import is_walk_through
from models.events import Event, ThrowEvent
from models.throwing.faults import FAULT_BY_CODE

TYPES = ("throw", "workload", "summary", "warning")
_BATTERY_CODES = ("battery_low", "battery_flat")
_JOINERS = "\u200c\u200d"  # unseen, but part of the spelling in Persian and in India's scripts


@dataclass(frozen=True)
class News:
    seq: int
    kind: str  # one of the kinds that a coach chooses, or "battery"
    player: str  # the whole name, which stays on the device
    time: str  # as 2026-06-19 16:30, or empty if the device did not know it
    title: str
    text: str
    repeats: bool = False  # it can come with every throw, so a run of them is gathered
    faults: tuple[words.Advice, ...] = ()
    throw: int | None = None  # its number that day; None for a walk-through


def news_of(event: Event) -> News | None:
    """`event` is a stored one."""
    time = event["time"][:16].replace("T", " ") if event["date_known"] else ""
    seq, player = event["seq"], event["player"]
    if event["type"] == "throw" and event["faults"]:
        number = None if is_walk_through(event) else event["count"]
        title = "Walk-through" if number is None else f"Throw {number}"
        faults = _faults(event)
        text = "\n".join(f"{advice.name}{angle}. {advice.cue}." for advice, angle in faults.items())
        return News(seq, "faults", player, time, title, text, True, tuple(faults), number)
    if event["type"] == "workload":
        repeats = event["code"] == "over_limit"
        return News(seq, "workload", player, time, event["title"], event["text"], repeats)
    if event["type"] == "summary":
        title, *lines = practice_words.lines(event) or [""]
        return News(seq, "summary", player, time, title, "\n".join(lines))
    if event["type"] == "warning" and event["code"] in _BATTERY_CODES:
        return News(seq, "battery", player, time, event["title"], event["text"])
    return None


def first_name(name: str) -> str:
    """Of "Sam Lee" or "Lee, Sam" it is Sam. "Player 12" keeps its number."""
    seen = "".join(
        letter
        for letter in " ".join(name.split())
        if letter in _JOINERS or unicodedata.category(letter) not in ("Cc", "Cf", "Cs")
    )
    if re.fullmatch(r"player #?\d{1,3}", seen, re.IGNORECASE):
        return seen
    before, _, after = seen.partition(",")
    is_suffix = after.strip(" .").lower() in ("", "jr", "sr", "ii", "iii", "iv")
    # A question mark ends it too, since ntfy would decode a title such as =?UTF-8?Q?...?=.
    parts = re.findall(r"[^ ,._@/(?・·]+", before if is_suffix else after)
    return parts[0] if parts else "Player"


def _faults(throw: ThrowEvent) -> dict[words.Advice, str]:
    """Each with its angle, and the one on the screen first."""
    found = [(code, step["name"]) for step in throw["steps"] for code in step["faults"]]
    main, faults = words.main_fault(throw), {}
    for code, step_name in sorted(found, key=lambda fault: fault != main):
        deg = throw["angles"].get(FAULT_BY_CODE[code].angle) if code in FAULT_BY_CODE else None
        faults[words.advice(throw, code, step_name)] = "" if deg is None else f" ({deg:.0f}°)"
    return faults
