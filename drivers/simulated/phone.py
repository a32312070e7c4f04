"""A Unix socket in place of the radio. Whoever connects to it is the same paired phone."""

import asyncio
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from drivers.bluetooth import socket_stream
from drivers.bluetooth.connection import Connection
from drivers.bluetooth.state import Phone, RadioState


@contextmanager
def phone_socket(path: Path, radio: RadioState, phone: Phone) -> Iterator[None]:
    """The phone pairs as it first connects."""

    async def serve(client: socket.socket) -> None:
        with client:
            if phone not in radio.phones:
                radio.phones = (*radio.phones, phone)
            connection = Connection(phone.address)
            radio.arrivals.append(connection)
            await socket_stream.carry(client.fileno(), connection)

    async def accept() -> None:
        async with asyncio.TaskGroup() as phones:
            while True:
                phones.create_task(serve((await loop.sock_accept(listener))[0]))

    def run() -> None:
        with suppress(asyncio.CancelledError):
            loop.run_until_complete(accepting)

    with socket.socket(socket.AF_UNIX) as listener:
        if path.is_socket():
            path.unlink()
        listener.bind(str(path))
        listener.listen()
        listener.setblocking(False)
        loop = asyncio.new_event_loop()
        accepting = loop.create_task(accept())
        thread = threading.Thread(target=run, name="phone", daemon=True)
        thread.start()
        try:
            yield
        finally:
            loop.call_soon_threadsafe(accepting.cancel)
            thread.join()
            loop.close()
            path.unlink(missing_ok=True)
