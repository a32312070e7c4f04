"""Carries a connection over a stream socket, such as RFCOMM's."""

import asyncio
import errno
import os
from collections.abc import Callable
from contextlib import suppress

from drivers.bluetooth.connection import READ_PAUSE_S, WRITE_BYTES, Connection

# A classic link is given up this long after the phone was last heard.
SUPERVISION_TIMEOUT_S = 21.0


async def carry(descriptor: int, connection: Connection) -> None:
    """Until either end closes. The caller owns the descriptor."""
    os.set_blocking(descriptor, False)
    jobs = [asyncio.create_task(job(descriptor, connection)) for job in (_read, _write)]
    doubt_s = 0.0
    try:
        done, _ = await asyncio.wait(jobs, return_when=asyncio.FIRST_COMPLETED)
        done.pop().result()
    except OSError as error:
        doubt_s = SUPERVISION_TIMEOUT_S if error.errno == errno.ETIMEDOUT else 0.0
    finally:
        for job in jobs:
            job.cancel()
        await asyncio.gather(*jobs, return_exceptions=True)
        connection.close(doubt_s)


def waker(event: asyncio.Event) -> Callable[[], None]:
    """Sets the event from any thread."""
    loop = asyncio.get_running_loop()

    def wake() -> None:
        with suppress(RuntimeError):  # the loop has ended
            loop.call_soon_threadsafe(event.set)

    return wake


def wake_up_event(connection: Connection) -> asyncio.Event:
    """Set whenever the connection has more to send."""
    more = asyncio.Event()
    connection.wake = waker(more)
    more.set()
    return more


async def readable(descriptor: int) -> None:
    loop = asyncio.get_running_loop()
    await _ready(descriptor, loop.add_reader, loop.remove_reader)


async def _read(descriptor: int, connection: Connection) -> None:
    while True:
        await readable(descriptor)
        with suppress(BlockingIOError):
            if not (data := os.read(descriptor, connection.read_bytes)):
                return
            connection.feed(data)
        await asyncio.sleep(READ_PAUSE_S)


async def _write(descriptor: int, connection: Connection) -> None:
    loop, more = asyncio.get_running_loop(), wake_up_event(connection)
    while await more.wait():
        more.clear()
        while data := connection.peek(WRITE_BYTES):
            await _ready(descriptor, loop.add_writer, loop.remove_writer)
            with suppress(BlockingIOError):
                connection.took(os.write(descriptor, data))


async def _ready(descriptor: int, add: Callable[..., None], remove: Callable[[int], bool]) -> None:
    ready = asyncio.Event()
    add(descriptor, ready.set)
    try:
        await ready.wait()
    finally:
        remove(descriptor)
