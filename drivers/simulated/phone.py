"""A Unix socket in place of the radio. Whoever connects to it is the same paired phone.

It runs on plain threads, since asyncio and the OpenSSL that it loads would take 7 MB.
"""

import select
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from drivers.bluetooth.connection import READ_PAUSE_S, WRITE_BYTES, Connection
from drivers.bluetooth.state import Phone, RadioState


@contextmanager
def phone_socket(path: Path, radio: RadioState, phone: Phone) -> Iterator[None]:
    """The phone pairs as it first connects."""
    closing, closed = socket.socketpair()  # closing one makes the other readable

    def accept() -> None:
        calls: list[_Call] = []
        while closed not in select.select([listener, closed], [], [])[0]:
            client = listener.accept()[0]
            if phone not in radio.phones:
                radio.phones = (*radio.phones, phone)
            connection = Connection(phone.address)
            radio.arrivals.append(connection)
            calls = [*(call for call in calls if call.reader.is_alive()), _Call(client, connection)]
        for call in calls:
            call.hang_up()
            call.reader.join()

    with closing, closed, socket.socket(socket.AF_UNIX) as listener:
        if path.is_socket():
            path.unlink()
        listener.bind(str(path))
        listener.listen()
        thread = threading.Thread(target=accept, name="phone", daemon=True)
        thread.start()
        try:
            yield
        finally:
            closing.close()
            thread.join()
            path.unlink(missing_ok=True)


class _Call:
    """Carries a connection until either end closes, and then closes the socket."""

    def __init__(self, client: socket.socket, connection: Connection) -> None:
        self._client, self._connection = client, connection
        self._more, self._is_over = threading.Event(), False
        connection.wake = self._more.set
        self.reader = threading.Thread(target=self._read, name="phone in", daemon=True)
        self._writer = threading.Thread(target=self._write, name="phone out", daemon=True)
        self._writer.start()
        self.reader.start()

    def hang_up(self) -> None:
        self._is_over = True
        self._more.set()
        with suppress(OSError):  # it is shut already
            self._client.shutdown(socket.SHUT_RDWR)

    def _read(self) -> None:
        with suppress(OSError):
            while data := self._client.recv(self._connection.read_bytes):
                self._connection.feed(data)
                time.sleep(READ_PAUSE_S)
                if self._is_over:
                    break
        self.hang_up()
        self._writer.join()
        self._client.close()
        self._connection.close()

    def _write(self) -> None:
        with suppress(OSError):
            while not self._is_over:
                if data := self._connection.peek(WRITE_BYTES):
                    self._connection.took(self._client.send(data))
                else:
                    self._more.wait()
                    self._more.clear()
        self.hang_up()
