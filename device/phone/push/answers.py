"""What a server's answer means, and how long to leave it alone afterwards.

The words are all our own, since a server's may quote the topic.
"""

import json
from typing import NamedTuple

from models.samples import Record

LONGEST_WAIT_S = 3600.0
# ntfy's own codes, which come with the HTTP status.
_DAILY_LIMIT, _TOPIC_NOT_ALLOWED, _NO_ATTACHMENTS = 42908, 40010, 40014


class Failure(NamedTuple):
    code: str
    text: str
    first_wait_s: float  # it doubles with each failure in a row
    longest_wait_s: float
    needs_someone: bool = False  # waiting is unlikely to mend it today
    may_have_arrived: bool = False
    asked_to_wait: bool = False


class Result(NamedTuple):
    delivered: bool = False  # the server has the message
    failure: Failure | None = None


def _refusal(code: str, text: str) -> Failure:
    return Failure(code, text, 60.0, 900.0, needs_someone=True)


NO_NETWORK = Failure("no_network", "There is no network, or the server is down.", 2.0, 30.0)
NO_ANSWER = Failure("no_answer", "The server did not answer.", 2.0, 60.0, may_have_arrived=True)
UNTRUSTED = Failure(
    "certificate",
    "The server's certificate is not trusted. The Wi-Fi may want a sign-in, "
    "or the Pi's clock may be wrong.",
    10.0,
    120.0,
)
NO_TLS = Failure("tls", "No secure connection was made. Check that the server has https.", 5, 120)
NOT_NTFY = Failure(
    "not_ntfy",
    "Something other than ntfy answered. The Wi-Fi may want a sign-in, "
    "or the server's address may be wrong.",
    10.0,
    120.0,
)
TOO_FAST = Failure("rate", "The server asks for fewer messages.", 5.0, 300.0, asked_to_wait=True)
DAILY_LIMIT = Failure(
    "daily_limit",
    "The server's daily limit of messages is used up.",
    1800.0,
    LONGEST_WAIT_S,
    needs_someone=True,
    asked_to_wait=True,
)
TOO_LONG = _refusal("too_long", "The server takes only very short messages. Raise its size limit.")
NOT_ALLOWED = _refusal("sign_in", "The server wants a sign-in. Let everyone write to the topic.")
BAD_TOPIC = _refusal("topic", "The server does not allow that topic. Choose another.")
MOVED = _refusal("moved", "The server has moved. Give its new address, perhaps with https.")


def failure_of(status: int, body: bytes, retry_after: str = "") -> Failure | None:
    """None only for ntfy's receipt. A Wi-Fi's sign-in page answers 200 too."""
    answer = as_record(body)
    if status == 200 and answer.get("event") == "message" and "id" in answer:
        return None
    failure = _by_status(status, answer.get("code"))
    if retry_after.isdecimal() and (status == 429 or status >= 500):
        wait_s = min(max(float(retry_after), failure.first_wait_s), LONGEST_WAIT_S)
        longest_s = max(wait_s, failure.longest_wait_s)
        return failure._replace(first_wait_s=wait_s, longest_wait_s=longest_s, asked_to_wait=True)
    return failure


def as_record(line: bytes) -> Record:
    """Empty for anything but a JSON object."""
    try:
        found = json.loads(line)
    except (ValueError, RecursionError):
        return {}
    return found if isinstance(found, dict) else {}


def _by_status(status: int, code: object) -> Failure:
    if status == 429:
        return DAILY_LIMIT if code == _DAILY_LIMIT else TOO_FAST
    if status == 413 or code == _NO_ATTACHMENTS:  # ntfy takes a long text for an attachment
        return TOO_LONG
    if code == _TOPIC_NOT_ALLOWED:
        return BAD_TOPIC
    if status in (401, 403):
        return NOT_ALLOWED
    if status in (301, 308):  # never followed: that would hand the topic to another host
        return MOVED
    if status < 400 or status == 511:
        return NOT_NTFY
    if status >= 500 or status == 408:  # a proxy may have passed the message on
        text = f"The server is in trouble (HTTP {status})."
        return Failure("server", text, 5.0, 300.0, may_have_arrived=True)
    return _refusal("refused", f"The server refused (HTTP {status}). Check its address.")
