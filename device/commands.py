"""Everything that the device can be told to do. The buttons and the phone both issue these."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from device.store.plans.plan import Prescription
from device.store.plans.programme import Step
from drivers.bluetooth.state import PairingRequest
from models.samples import Arm


@dataclass(frozen=True)
class SetPlayer:
    name: str


@dataclass(frozen=True)
class SetProfile:
    """The wearer's, all at once."""

    changes: Mapping[str, Any]  # by the field of Player


@dataclass(frozen=True)
class AddPlayer:
    profile: Mapping[str, Any]


@dataclass(frozen=True)
class DeletePlayer:
    name: str


@dataclass(frozen=True)
class SetLimit:
    angle: str
    deg: float | None  # None for the reference's own


@dataclass(frozen=True)
class SetPlan:
    plan: tuple[Prescription, ...]


@dataclass(frozen=True)
class SetArm:
    arm: Arm


@dataclass(frozen=True)
class SetMode:
    """It also ends any teaching."""

    mode: str


@dataclass(frozen=True)
class SetGame:
    on: bool
    by: str = "the device"


@dataclass(frozen=True)
class SetCeiling:
    ceiling_deg: int  # 0 for none


@dataclass(frozen=True)
class SetDate:
    unix_s: float
    utc_offset_s: int


@dataclass(frozen=True)
class GivePain:
    score: int


@dataclass(frozen=True)
class SetProgramme:
    steps: tuple[Step, ...]  # none ends it
    is_example: bool = False
    at: int | None = None  # where the present step is among them, if it still is


@dataclass(frozen=True)
class GoToStep:
    number: int  # from 1


@dataclass(frozen=True)
class AnswerProgramme:
    word: str  # about soreness, or accept or repeat


class EndPractice:
    """Sum up the throws since the last summary."""


class StartNewDay:
    """For a device that is never told the date."""


class StartFitCheck:
    """Ask for the three poses again."""


class StartTeaching:
    """Make the player's own reference from the next few throws."""


@dataclass(frozen=True)
class TeachExercise:
    """Learn it from the player's next set."""

    kind: str


@dataclass(frozen=True)
class ForgetExercise:
    kind: str


class UseStandardExercises:
    """Forget those that were taught."""


class TeachCounter:
    """Learn to count the player's swings from their next few."""


class UseStandardCounter:
    """Stop using a taught one."""


class UseStandardReference:
    """Stop using a taught one."""


@dataclass(frozen=True)
class OpenPairing:
    classic: bool


class ClosePairing:
    """Take no new phone."""


@dataclass(frozen=True)
class AnswerPairing:
    request: PairingRequest
    accepted: bool


@dataclass(frozen=True)
class ForgetPhone:
    address: str


@dataclass(frozen=True)
class LimitPhone:
    address: str
    player_id: str | None  # the only one whom it may read; None lifts the limit


@dataclass(frozen=True)
class MakeOwner:
    address: str


@dataclass(frozen=True)
class SetPush:
    """What is left as None stays as it is."""

    on: bool | None = None
    server: str | None = None
    kinds: frozenset[str] | None = None
    renew: bool = False  # a new link, so that the old one gets nothing more


@dataclass(frozen=True)
class SetTableCheck:
    what: Literal["start", "stop", "forget"]


class SendTestPush:
    """Let the coach see that push works."""


class ShutDown:
    """Power the Pi off."""


PracticeCommand = (
    SetPlayer
    | SetProfile
    | SetLimit
    | SetPlan
    | SetArm
    | SetMode
    | SetCeiling
    | StartFitCheck
    | StartTeaching
    | TeachExercise
    | ForgetExercise
    | TeachCounter
    | UseStandardReference
    | UseStandardExercises
    | UseStandardCounter
)
ProgrammeCommand = SetProgramme | GoToStep | AnswerProgramme
Command = (
    PracticeCommand
    | ProgrammeCommand
    | GivePain
    | AddPlayer
    | DeletePlayer
    | SetDate
    | SetGame
    | EndPractice
    | StartNewDay
    | OpenPairing
    | ClosePairing
    | AnswerPairing
    | ForgetPhone
    | LimitPhone
    | MakeOwner
    | SetTableCheck
    | SetPush
    | SendTestPush
    | ShutDown
)
