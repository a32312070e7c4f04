"""Finds RPi.GPIO, which current Raspberry Pi OS supplies as rpi-lgpio."""

import contextlib
import tempfile
from importlib import import_module
from typing import Any


def load_gpio() -> Any:
    """The module, with BCM pin numbers. Call it before starting threads: it changes folder."""
    # lgpio makes a pipe in the working folder as it is imported, and fails if it cannot.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        gpio = import_module("RPi.GPIO")
    gpio.setmode(gpio.BCM)
    return gpio
