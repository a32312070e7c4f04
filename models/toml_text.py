"""Reads TOML within limits, since tomllib's time and memory have none."""

import re
import tomllib
from typing import Any

from models.samples import InputError

DEEPEST = 16  # brackets within brackets, and the parts of a dotted key
LONGEST_WORD = 200  # characters of a bare key or a number
_TOKENS = re.compile(
    r"""\#.*|"{3}(?:\\[\s\S]|[^\\])*?(?:"{3,5}|\Z)|'{3}[\s\S]*?(?:'{3,5}|\Z)"""
    r"""|"(?:\\.|[^"\\\n])*+"?|'[^'\n]*'?|(?P<word>[\w+:-]+)|(?P<sign>[][{}.,=\n])"""
)


def parse(text: str) -> dict[str, Any]:
    depth = dots = 0
    for token in _TOKENS.finditer(text):
        if sign := token["sign"]:
            depth += (sign in "[{") - (sign in "]}")
            dots = dots + 1 if sign == "." else 0
        if max(depth, dots) > DEEPEST:
            raise _refusal(text, token, f"it is nested more than {DEEPEST} deep")
        if len(token["word"] or "") > LONGEST_WORD:
            raise _refusal(text, token, f"a key or a number has over {LONGEST_WORD} characters")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:  # it gives a line's number but no key
        number = str(error).partition("at line ")[2].partition(",")[0]
        line = f": {text.splitlines()[int(number) - 1].strip()[:60]}" if number.isdigit() else ""
        raise InputError(f"not valid TOML: {error}{line}") from None


def _refusal(text: str, token: re.Match[str], why: str) -> InputError:
    number = 1 + text.count("\n", 0, token.start())
    return InputError(f"line {number}: {why}")
