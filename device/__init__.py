"""The appliance and its command line. Only `read_recording` is public (docs/python.md)."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from device.files.recording import read_recording

__all__ = ["read_recording"]
__version__ = "0.2.0"


def __getattr__(name: str) -> object:
    """Imported when asked for, so that the command line runs before numpy loads."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from device.files import recording

    return getattr(recording, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
