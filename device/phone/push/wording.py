"""The words of a notification."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from device.modes.coach.words import Advice
from device.phone.push.news import News, first_name
from device.wording import plural

# ntfy's priorities. Without instant delivery, a dozing Android phone gets a usual one minutes late.
USUAL, HIGH = 3, 4


@dataclass(frozen=True)
class Message:
    title: str
    text: str
    priority: int = USUAL

    @property
    def crc(self) -> int:
        return zlib.crc32(f"{self.title}\n{self.text}".encode(errors="replace"))


TEST = Message("armcoach", "This is a test. Notifications will arrive like this one.", HIGH)


def message(batch: Sequence[News], late: bool) -> Message:
    """`batch` is one piece of news, or a run of one player's on one day."""
    first = batch[0]
    title, lines = (first.title, [first.text]) if len(batch) == 1 else _run(batch)
    if first.kind != "battery":
        title = f"{first_name(first.player)}: {title}"
    if late:
        return Message(f"{title} (earlier)", "\n".join([*lines, _when(batch)]))
    return Message(title, "\n".join(lines), USUAL if first.kind == "summary" else HIGH)


def _run(batch: Sequence[News]) -> tuple[str, list[str]]:
    throws = [news for news in batch if news.faults]
    by_fault: dict[Advice, list[News]] = {}
    for news in throws:
        for fault in news.faults:
            by_fault.setdefault(fault, []).append(news)
    lines = [
        f"{fault.name}: {_which(found)}. {fault.cue}."
        for fault, found in sorted(by_fault.items(), key=lambda item: -len(item[1]))
    ]
    if warnings := [news for news in batch if not news.faults]:
        times = f" ({len(warnings)} warnings)" if len(warnings) > 1 else ""
        return warnings[-1].title + times, [warnings[-1].text, *lines]
    return f"{len(throws)} throws with faults", lines


def _which(found: Sequence[News]) -> str:
    numbers = [news.throw for news in found if news.throw is not None]
    spans = []
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        span = [str(number) for _, number in pairs]
        spans += [f"{span[0]}-{span[-1]}"] if len(span) > 2 else span
    parts = [f"{'throw' if len(numbers) == 1 else 'throws'} {', '.join(spans)}"] if numbers else []
    if walks := len(found) - len(numbers):
        parts.append(plural(walks, "walk-through"))
    return " and ".join(parts)


def _when(batch: Sequence[News]) -> str:
    first, last = batch[0].time, batch[-1].time
    if not first:
        return "The device did not know the time."
    return f"At {first}." if first == last else f"From {first} to {last[-5:]}."
