"""What a mode consists of."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from device.state import State
from device.ui.menu import Item
from device.ui.notices import Notice, View
from models import BodySize, Model, Reference
from models.events import Event
from models.pipeline import Analysis


class Loader(NamedTuple):
    """What an analysis may be built from. Each is loaded only if it is asked for."""

    reference: Callable[[], Reference]
    model: Callable[[str], Model]  # by mode
    size: BodySize | None = None
    sport: str | None = None


@dataclass(frozen=True)
class Mode:
    """`lines` and `notice` return None for an event that is not this mode's."""

    label: str
    sought: str  # what it looks for, in the plural
    analysis: Callable[[Loader], Analysis]
    home: Callable[[State], View]
    lines: Callable[[Event, int], list[str] | None] = lambda event, number: None
    notice: Callable[[Event, State], Notice | None] = lambda event, state: None
    menu: Callable[[State], Iterable[Item]] = lambda state: ()  # offered in every mode
    beeps: Callable[[State], Sequence[float]] = lambda state: ()  # sounded when they change
    most_rate_hz: int | None = None
    records: bool = False  # whatever the settings say
