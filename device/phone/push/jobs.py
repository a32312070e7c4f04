"""The two things that are asked of a server."""

from typing import NamedTuple

from device.phone.push.wording import Message


class Publish(NamedTuple):
    id: str  # ntfy's sequence id: an app shows only the latest message that has it
    message: Message


class LookUp(NamedTuple):
    """Whether a message got there, when its receipt never came."""

    id: str
    crc: int


Job = Publish | LookUp
