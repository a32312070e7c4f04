"""The device's modes. The menu, the phone and `analyze` all offer what is listed here."""

from collections.abc import Callable
from dataclasses import dataclass

from models import Coach, Reference
from models.pipeline import Analysis


@dataclass(frozen=True)
class Mode:
    label: str
    analysis: Callable[[Reference], Analysis]


MODES = {
    "coach": Mode("Coach throws", Coach),
}
