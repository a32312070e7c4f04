"""What will do as an ntfy server and topic. No error quotes its input, which may be a secret."""

import re
from urllib.parse import urlsplit

from models.samples import InputError

_TOPIC = re.compile(r"[-_A-Za-z0-9]{0,64}")  # ntfy's own rule
_HOST = re.compile(r"([-\w]{1,63}\.)*[-\w]{1,63}\.?|[0-9a-f.]*:[0-9a-f:.]+", re.ASCII)
_LONGEST_HOST = 253
_FORM = "a server's address is like https://ntfy.example.org or http://192.168.1.20:8080"


def check_server(text: str) -> str:
    """The address in its plain form, with no slash at the end."""
    text = text.strip()
    try:
        url = urlsplit(text)
        host, port = url.hostname or "", url.port
        host = host if host.isascii() else host.encode("idna").decode()  # that codec loads slowly
    except ValueError:
        raise InputError(_FORM) from None
    is_host = _HOST.fullmatch(host) and len(host) <= _LONGEST_HOST
    if url.scheme not in ("http", "https") or not is_host or port == 0 or not text.isprintable():
        raise InputError(_FORM)
    if "@" in url.netloc:
        raise InputError("a server's address cannot hold a user name or password")
    # ntfy would take a path for a topic, and publish the whole request there.
    if url.path.strip("/") or url.query or url.fragment:
        raise InputError("a server's address ends after its name or port; leave out the topic")
    host = f"[{host}]" if ":" in host else host
    return f"{url.scheme}://{host}" + (f":{port}" if port else "")


def check_topic(text: str) -> str:
    """An empty one passes, and means that push is off."""
    if not _TOPIC.fullmatch(topic := text.strip()):
        raise InputError("a topic has at most 64 characters, each a to z, A to Z, 0 to 9, - or _")
    return topic


def app_link(link: str) -> str:
    """What makes ntfy's Android app subscribe. It cannot name a server that has a path."""
    scheme, _, rest = link.partition("://")
    if rest.count("/") > 1:
        return link
    return f"ntfy://{rest}{'?secure=false' if scheme == 'http' else ''}"
