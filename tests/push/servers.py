"""ntfy as a process, and a network in front of it that can fail."""

import json
import os
import select
import socket
import subprocess
import threading
import time
from contextlib import closing, suppress
from http.client import HTTPConnection

from tests.push.rig import PATIENCE_S, TOPIC, free_port


def until(is_so):
    end_s = time.monotonic() + PATIENCE_S
    while not is_so():
        assert time.monotonic() < end_s, "it never happened"
        time.sleep(0.05)


class Ntfy:
    def __init__(self, folder):
        self.port, self._folder, self._process = free_port(), folder, None
        self.url = f"http://127.0.0.1:{self.port}"

    def start(self, *options):
        """A restart keeps the messages, and forgets the limits that were reached."""
        self.stop()
        # Its own empty settings, so that an installed server's cannot forward anything.
        (config := self._folder / "ntfy.yml").write_text("")
        command = ["ntfy", "serve", "--config", config, "--listen-http", f"127.0.0.1:{self.port}"]
        command += ["--cache-file", self._folder / "ntfy.db", "--log-level", "error", *options]
        self._process = subprocess.Popen(command, env={"PATH": os.environ["PATH"]})
        until(self._is_up)

    def stop(self):
        if self._process:
            self._process.kill()
            self._process.wait()

    def messages(self, topic=TOPIC):
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_S)) as connection:
            connection.request("GET", f"/{topic}/json?poll=1")
            response = connection.getresponse()
            assert response.status == 200
            return [json.loads(line) for line in response]

    def titles(self, topic=TOPIC):
        return [message["title"] for message in self.messages(topic)]

    def _is_up(self):
        assert self._process.poll() is None
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
            return True
        return False


class Network:
    """`state` is "up", "cut" (connections are reset) or "one way" (no answer comes back)."""

    def __init__(self, server):
        self.state, self._port = "up", server.port
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self._listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def close(self):
        with suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                link = self._listener.accept()[0], self.state
                threading.Thread(target=self._carry, args=link, daemon=True).start()

    def _carry(self, near, state):
        with near, suppress(OSError):
            if state == "cut":
                return
            with socket.create_connection(("127.0.0.1", self._port)) as far:
                ends = [near, far] if state == "up" else [near]
                while data := (end := select.select(ends, [], [])[0][0]).recv(65536):
                    (far if end is near else near).sendall(data)
