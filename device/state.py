"""The read-only view of the device that the screen and the phone are handed."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from device.store.dates import Stamp
from device.store.plans.programme import Programme
from device.store.plans.today import PlanProgress
from device.store.players import Player
from device.store.rows import local_time
from device.store.workload.days import Standing
from device.store.workload.game import GameState
from device.store.workload.notes import Note
from drivers.battery import BatteryLevel
from drivers.bluetooth.state import PairingRequest, Phone
from models.events import Steadiness, ThrowEvent
from models.pipeline import Analysis
from models.samples import Arm
from models.throwing.faults import FaultTally
from models.wear.fit_check import FitCheck


@dataclass(frozen=True)
class Problem:
    code: str
    title: str
    advice: str
    urgent: bool = False  # the player must know now; otherwise it waits in the menu


class Bluetooth(NamedTuple):
    enabled: bool
    name: str  # empty while it is down
    phones: Sequence[Phone]
    pairing: bool
    confirmed: bool  # a phone has been accepted, and is finishing its side
    request: PairingRequest | None
    owner: str = ""  # its address
    page: str = ""  # the coach page's address


Subject = Literal["throw", "exercise", "counter"]


class Teaching(NamedTuple):
    subject: Subject
    what: str  # to do now: throw, serve, or the exercise
    done: int  # throws or repetitions
    of: int


class TablePrompt(NamedTuple):
    pod: str
    side: str
    hint: str
    done: int
    of: int


class State(NamedTuple):
    """One moment. To change anything, issue a command."""

    now: Stamp
    player: Player
    arm: Arm  # the one in use, which the motion may have shown not to be the player's
    players: Collection[Player]
    analysis: Analysis  # the mode's, for what it shows live
    fit_check: FitCheck | None
    idle: bool  # the arm has long been at rest
    today: Standing
    game: GameState
    counts_all_throws: bool  # toward the limit, in a game or not
    recent_throws: Sequence[ThrowEvent]
    faults_today: FaultTally
    practice_throws: int  # judged since the last summary
    focus: str  # a fault's code, or nothing
    plan: PlanProgress
    problems: Mapping[str, Problem]  # by part
    bluetooth: Bluetooth
    battery: BatteryLevel | None = None
    teaching: Teaching | None = None
    steadiness: Mapping[str, Steadiness] = {}  # of this practice
    programme: Programme | None = None
    alerts: Sequence[Note] = ()  # what holds now, the gravest first
    table_check: TablePrompt | None = None
    table_results: Sequence[Note] = ()  # of the latest run
    revision: int = 0  # rises when anything that is not in here may have changed
    wearing: bool = True  # False in the view of a phone that may not read the wearer

    @property
    def today_date(self) -> date:
        return local_time(self.now).date()

    @property
    def in_game(self) -> bool:
        return self.game == "on"

    @property
    def urgent_problem(self) -> str:
        """Its title, or nothing."""
        return next((problem.title for problem in self.problems.values() if problem.urgent), "")
