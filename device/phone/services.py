"""What the daemon lends to each phone's conversation."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from device.commands import Command
from device.state import State
from device.store.access import Access
from device.store.journal import Journal
from device.store.plans.plan import Prescription
from device.store.players import Player
from device.store.team.rules import Rules
from device.store.workload.game import Game
from drivers.wifi import Wifi
from models.samples import Record


class Services(NamedTuple):
    journal: Journal
    folder: Path
    access: Access
    rules: Rules
    game: Game
    plan: Sequence[Prescription]  # the settings' own, for everyone
    wifi: Wifi
    build_report: Callable[[Sequence[Record]], Record]  # from the doctor's findings
    state: Callable[[], State]
    obey: Callable[[Command], None]
    default_limits_deg: Callable[[Player], Mapping[str, float]]  # their reference's
    describe_push: Callable[[], Record]
    doctor: Callable[[], Callable[[], list[Record]]]  # gives the slow part, for another thread
