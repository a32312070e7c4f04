"""A stand-in for ntfy that answers as it is told. tests/push has the real one."""

import json
import threading
from contextlib import closing
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tests.push.rig import Rig


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        server = self.server
        message = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        server.requests += 1
        if server.refusal:
            self._answer(*server.refusal)
        elif len(message["message"].encode()) > server.most_bytes:
            self._answer(413, "{}")
        elif server.drops != "messages":
            server.messages.append({"id": "x", "event": "message", **message})
            if server.drops != "receipts":
                self._answer(200, json.dumps(server.messages[-1]))

    def do_GET(self):
        self.server.requests += 1
        cached = "".join(json.dumps(message) + "\n" for message in self.server.messages)
        self._answer(*(self.server.refusal or (self.server.look_up_status, cached)))

    def _answer(self, status, body, headers=()):
        self.send_response(status)
        for name, value in [("Content-Length", len(body.encode())), *headers]:
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *args):
        pass


class Server(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.messages, self.requests = [], 0
        self.refusal, self.drops, self.most_bytes, self.look_up_status = None, "", 4095, 200

    @property
    def titles(self):
        return [message["title"] for message in self.messages]


@pytest.fixture
def server():
    with Server() as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def rig(tmp_path, server):
    with closing(Rig(tmp_path, server.url)) as rig:
        yield rig
