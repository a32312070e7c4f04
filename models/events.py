"""Every event's type. They are plain dicts, and the same as JSON (docs/formats.md)."""

from typing import Literal, NotRequired, TypedDict

Status = Literal["ok", "fault", "unknown"]

Doubt = Literal["gap", "wear", "no_calm", "clipped", "near_limit"]  # why a step is unknown


class _Event(TypedDict):
    t: float  # seconds on the recording's clock
    # The device adds these as it stores an event.
    seq: NotRequired[int]
    player: NotRequired[str]
    player_id: NotRequired[str]
    time: NotRequired[str]
    date_known: NotRequired[bool]


class _Swing(_Event):
    sensor: str  # the one that measured `swing_dps`
    swing_dps: int
    # The device adds these as it counts a swing.
    count: NotRequired[int]
    game: NotRequired[bool]
    effort: NotRequired[float]


class StepVerdict(TypedDict):
    step: int
    name: str
    status: Status
    faults: list[str]
    t: float
    end_t: float
    match: NotRequired[float]
    reason: NotRequired[Doubt]
    left_out: NotRequired[bool]  # why it is off pattern


class ThrowEvent(_Swing):
    type: Literal["throw"]
    steps: list[StepVerdict]
    faults: list[str]
    angles: dict[str, float]
    uncertainty: NotRequired[dict[str, float]]  # absent from throws stored without one
    limits: dict[str, float]
    clipped: bool
    tempo_s: NotRequired[float]
    peak_speed_dps: NotRequired[int]
    layback_against: NotRequired[Literal["trunk"]]  # absent, it is against gravity
    elbow_torque_nm: NotRequired[float]
    elbow_torque_clipped: NotRequired[bool]  # it is an estimate across a clip


class StepEvent(_Event):
    type: Literal["step"]
    step: int
    name: str
    status: Status
    faults: list[str]
    angles: dict[str, float]
    uncertainty: dict[str, float]
    limits: dict[str, float]
    reason: NotRequired[Doubt]
    left_out: NotRequired[bool]


class InterruptedEvent(_Event):
    type: Literal["interrupted"]


class WearEvent(_Event):
    type: Literal["wear"]
    problems: list[str]
    corrected: bool


class FitProblem(TypedDict):
    fault: str
    sensor: str


class FitCheckEvent(_Event):
    type: Literal["fit_check"]
    step: int
    name: str
    status: Status
    faults: list[str]
    problems: list[FitProblem]
    turn_deg: dict[str, float]
    corrected: NotRequired[bool]  # absent from those stored before everything could be
    missed_pose: NotRequired[str]


class ExampleEvent(_Event):
    type: Literal["example"]
    count: int


class TaughtEvent(_Event):
    type: Literal["taught"]
    reference: str
    would_move: NotRequired[dict[str, float]]  # the limits that would let its throws pass


class TaughtExerciseEvent(_Event):
    type: Literal["taught_exercise"]
    kind: str
    like: NotRequired[str]  # the exercise that its set would have been taken for


class TaughtCounterEvent(_Event):
    type: Literal["taught_counter"]


class ActionEvent(_Swing):
    type: Literal["action"]
    kind: str
    score: float


class Repetition(TypedDict):
    t: float
    range_deg: int
    tempo_s: float
    # Where a joint was measured.
    peak_deg: NotRequired[float]
    hold_s: NotRequired[float]
    lean_deg: NotRequired[int]
    faults: NotRequired[list[str]]
    short: NotRequired[bool]


class SetEvent(_Event):
    type: Literal["set"]
    end_t: float
    kind: str
    reps: int
    score: float
    range_deg: int
    tempo_s: float
    repetitions: list[Repetition]
    range_of: NotRequired[Literal["forearm"]]  # or else these four
    joint: NotRequired[str]
    movement: NotRequired[str]
    peak_deg: NotRequired[int]
    hold_s: NotRequired[float]
    asked_reps: NotRequired[int]  # if a plan's row judged it


class PainEvent(_Event):
    type: Literal["pain"]
    score: int  # 0 to 10
    kind: str  # of the set before it


class ProgrammeEvent(_Event):
    """News of a return to throwing."""

    type: Literal["programme"]
    code: str
    step: int
    title: str
    text: str


class TaskPart(TypedDict):
    seconds: float
    peak_elevation_deg: int


class TaskEvent(_Event):
    type: Literal["task"]
    lift_end_t: float
    lower_start_t: float
    end_t: float
    kind: str
    score: float
    parts: dict[str, TaskPart]  # lift, hold and lower


class RangeEvent(_Event):
    type: Literal["range"]
    kind: str
    deg: int
    leaned: bool


class Histogram(TypedDict):
    bin: float  # its width
    seconds: list[float]
    events: list[int]


class ExposureEvent(_Event):
    type: Literal["exposure"]
    end_t: float
    sensor: str
    elevation: Histogram
    rate: Histogram


class CeilingEvent(_Event):
    type: Literal["ceiling"]
    limit_deg: float


class WorkloadEvent(_Event):
    type: Literal["workload"]
    code: str
    title: str
    text: str


class WarningEvent(_Event):
    type: Literal["warning"]
    code: str
    part: str
    title: str
    text: str


class GapEvent(_Event):
    type: Literal["gap"]
    sensor: str
    lost: int
    end_t: float


class RecordingEvent(_Event):
    type: Literal["recording"]
    file: str


class NoteEvent(_Event):
    """Something that followed from a command, though nobody asked for it."""

    type: Literal["note"]
    title: str
    text: str


class NewDayEvent(_Event):
    type: Literal["new_day"]


class FocusedThrow(ThrowEvent):
    """A throw as the device stores it while the practice has a focus."""

    focus: str


class FocusEvent(_Event):
    type: Literal["focus"]
    fault: str
    status: Literal["new", "improving", "fixed"]
    clear: int  # measured throws in a row without the fault


class Share(TypedDict):
    clean: int
    measured: int
    percent: int | None
    change: int | None  # percentage points since the practice before


class Steadiness(TypedDict, total=False):
    """In degrees, or for the torque in Nm. Too few throws have no `median` or `spread`."""

    throws: int
    median: float
    spread: float
    usual_median: float  # over the player's last practices
    usual_spread: float


Ending = Literal["asked", "break", "player", "shutdown", "power_loss"]


class SummaryEvent(_Event):
    type: Literal["summary"]
    ended: Ending
    throws: int
    share: Share
    step_shares: dict[str, Share]  # by the step's name
    focus: str | None
    fixed: list[str]
    steadiness: NotRequired[dict[str, Steadiness]]


Event = (
    ThrowEvent
    | StepEvent
    | InterruptedEvent
    | WearEvent
    | FitCheckEvent
    | ExampleEvent
    | TaughtEvent
    | TaughtCounterEvent
    | TaughtExerciseEvent
    | ActionEvent
    | SetEvent
    | PainEvent
    | ProgrammeEvent
    | TaskEvent
    | RangeEvent
    | ExposureEvent
    | CeilingEvent
    | WorkloadEvent
    | WarningEvent
    | GapEvent
    | RecordingEvent
    | NoteEvent
    | NewDayEvent
    | FocusEvent
    | SummaryEvent
)
