"""The two things that are asked of a server."""

from dataclasses import dataclass

from device.phone.push.wording import Message


@dataclass(frozen=True)
class Publish:
    id: str  # ntfy's sequence id: an app shows only the latest message that has it
    message: Message


@dataclass(frozen=True)
class LookUp:
    """Whether a message got there, when its receipt never came."""

    id: str
    crc: int


Job = Publish | LookUp
