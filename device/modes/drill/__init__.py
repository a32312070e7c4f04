"""Pose drill: leads a learner through the throw's six poses, one at a time."""

import math

from device.modes import coach
from device.modes.drill import screens
from device.modes.mode import Mode
from device.state import State
from device.ui.notices import BRIEF_S, FAULT_BEEPS, GOOD_BEEPS, Notice, View
from models import Drill
from models.events import Event

GAUGE_STEP_DEG = 5  # each change costs a frame on the bus, and the angle is no finer


def _home(state: State) -> View:
    drill = state.analysis
    assert isinstance(drill, Drill)
    told, gauge = coach.steps_under_way(drill), drill.gauge
    if gauge:  # rounded up, so that it never reads 0 while the pose is wrong
        off_deg = GAUGE_STEP_DEG * max(math.ceil(gauge.off_deg / GAUGE_STEP_DEG), 1)
        return screens.gauge, told, gauge.fault, off_deg
    if told and (lasting := [code for code in told[-1]["faults"] if code not in screens.MOVES]):
        return screens.again, told, lasting[0]
    return screens.pose, told, drill.next_step, state.arm


def _notice(event: Event, state: State) -> Notice | None:
    if not isinstance(state.analysis, Drill):
        return None
    if event["type"] == "step" and not state.fit_check:
        if event["status"] == "unknown":  # the next pose's figure has no room to say why
            view = coach.screens.steps, (*state.analysis.steps_told, event), state.today["throws"]
            return Notice(view, shown="if_free", seconds=BRIEF_S)
        beeps_s = GOOD_BEEPS if event["status"] == "ok" else FAULT_BEEPS
        return Notice(None, beeps_s, "next_throw")
    if event["type"] == "throw":
        # Its last step has just beeped, and the first pose is waiting.
        return Notice(coach.verdict_view(event), shown="now", of_last_throw=True)
    return None


MODE = Mode(
    "Pose drill",
    "throws",
    lambda loader: Drill(loader.reference(), loader.size, loader.model("coach")),
    _home,
    notice=_notice,
)
