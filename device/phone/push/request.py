"""One request to the server, on a thread of its own. It never touches the history."""

import logging
import socket
import threading
from contextlib import suppress

from device.phone.push import answers
from device.phone.push.answers import Result
from device.phone.push.choices import Address
from device.phone.push.jobs import Job


class Request:
    def __init__(self, address: Address, job: Job) -> None:
        self.job = job
        self.result: Result | None = None
        self._done = threading.Event()
        self._lock = threading.Lock()
        self._cancelled = False
        self._socket: socket.socket | None = None
        threading.Thread(target=self._run, args=[address], name="push", daemon=True).start()

    def wait(self, timeout_s: float) -> None:
        self._done.wait(timeout_s)

    def cancel(self) -> None:
        """What has not left the device by now never does."""
        with self._lock:
            self._cancelled = True
            if self._socket:
                with suppress(OSError):
                    self._socket.shutdown(socket.SHUT_RDWR)

    def _may_use(self, connected: socket.socket) -> bool:
        with self._lock:
            # A handle of our own, which TLS and http.client neither close nor change.
            self._socket = socket.fromfd(connected.fileno(), connected.family, connected.type)
            return not self._cancelled

    def _run(self, address: Address) -> None:
        try:
            from device.phone.push import ntfy  # ssl and http.client are large

            result = ntfy.exchange(address, self.job, self._may_use)
        except Exception as error:  # a traceback could show the topic
            logging.warning("Push met an unexpected %s.", type(error).__name__)
            result = Result(failure=answers.NO_ANSWER)
        with self._lock:
            if self._socket:
                self._socket.close()
                self._socket = None
        self.result = result
        self._done.set()
