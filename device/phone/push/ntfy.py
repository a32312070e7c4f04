"""ntfy's HTTP interface. Everything here waits for the network."""

import json
import socket
import ssl
from collections.abc import Callable
from contextlib import closing
from functools import cache
from http.client import HTTPConnection, HTTPException, HTTPResponse, HTTPSConnection
from urllib.parse import urlsplit

from device.phone.push import answers
from device.phone.push.answers import Failure, Result
from device.phone.push.choices import Address
from device.phone.push.jobs import Job, LookUp, Publish
from device.phone.push.wording import Message

TIMEOUT_S = 15.0
MOST_LINE_BYTES = 32_768  # a receipt repeats the message
MOST_LINES = 2000  # of the topic's cache

_HEADERS = {"User-Agent": "armcoach", "Connection": "close"}


def exchange(address: Address, job: Job, may_use: Callable[[socket.socket], bool]) -> Result:
    with closing(_connection(address.server)) as connection:
        try:
            connection.connect()
        except ssl.SSLCertVerificationError:
            return Result(failure=answers.UNTRUSTED)
        except ssl.SSLError:
            return Result(failure=answers.NO_TLS)
        except OSError:
            return Result(failure=answers.NO_NETWORK)
        if not may_use(connection.sock):
            return Result(failure=answers.NO_NETWORK)
        try:
            if isinstance(job, LookUp):
                return _look_up(connection, address.topic, job)
            return _publish(connection, address.topic, job)
        except (OSError, HTTPException):
            return Result(failure=answers.NO_ANSWER)


def _connection(server: str) -> HTTPConnection:
    url = urlsplit(server)
    if url.scheme == "https":
        return HTTPSConnection(url.netloc, timeout=TIMEOUT_S, context=_trust())
    return HTTPConnection(url.netloc, timeout=TIMEOUT_S)


@cache
def _trust() -> ssl.SSLContext:
    return ssl.create_default_context()


def _publish(connection: HTTPConnection, topic: str, job: Publish) -> Result:
    # As JSON, a name in any script stays text, and the topic stays out of a proxy's log.
    body = {
        "topic": topic,
        "sequence_id": job.id,
        "title": job.message.title,
        "message": job.message.text,
        "priority": job.message.priority,
    }
    headers = _HEADERS | {"Content-Type": "application/json"}
    connection.request("POST", "/", json.dumps(body, ensure_ascii=False).encode(), headers)
    with connection.getresponse() as response:
        failure = _failure(response)
    return Result(failure is None, failure)


def _look_up(connection: HTTPConnection, topic: str, job: LookUp) -> Result:
    connection.request("GET", f"/{topic}/json?poll=1", headers=_HEADERS)
    with connection.getresponse() as response:
        if response.status != 200:
            failure = _failure(response)
            # A server that will never tell, such as one that lets us only write, gets it again.
            return Result(failure=None if failure and failure.needs_someone else failure)
        for _ in range(MOST_LINES):
            if not (line := response.readline(MOST_LINE_BYTES)):
                break
            if "event" not in (cached := answers.as_record(line)):
                return Result(failure=answers.NOT_NTFY)
            message = Message(cached.get("title", ""), cached.get("message", ""))
            if cached.get("sequence_id") == job.id and message.crc == job.crc:
                return Result(delivered=True)
    return Result()


def _failure(response: HTTPResponse) -> Failure | None:
    body = response.read(MOST_LINE_BYTES)
    if response.status == 200 and response.length and len(body) < MOST_LINE_BYTES:
        return answers.NO_ANSWER  # the receipt was cut off
    return answers.failure_of(response.status, body, response.getheader("Retry-After", ""))
