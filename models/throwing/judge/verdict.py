"""Turns what was found of each step into its verdict."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from models.events import Doubt, StepEvent, StepVerdict, ThrowEvent
from models.throwing import thresholds as th
from models.throwing.faults import FAULTS, OFF_PATTERN, STEPS, Fault
from models.throwing.judge.elbow_torque import Torque
from models.throwing.judge.uncertainty import Uncertainty
from models.throwing.steps.reference import Reference


@dataclass(frozen=True)
class Finding:
    """What the sensors made of one step."""

    start_t: float
    end_t: float
    share: float | None = None  # of the step's pattern; None if the step went unseen
    angles_deg: dict[str, float] = field(default_factory=dict)
    uncertainty: dict[str, Uncertainty] = field(default_factory=dict)  # of each angle
    unseen: Doubt = "gap"
    left_out: bool = False


def step_verdicts(findings: Sequence[Finding], reference: Reference) -> list[StepVerdict]:
    """`findings` starts at the first step, and may stop short of the last."""
    excess_deg = {
        fault: fault.excess_deg(finding.angles_deg[fault.angle], reference.limits_deg[fault.angle])
        for finding in findings
        for fault in FAULTS
        if fault.angle in finding.angles_deg
    }
    steps: list[StepVerdict] = []
    for index, (step, finding) in enumerate(zip(STEPS, findings, strict=False)):
        faults, doubt = _by_angles(finding, {f: d for f, d in excess_deg.items() if f.step == step})
        # A named fault bends the step before it, and those after. One cause deserves one cue.
        explained = any(d > 0 and STEPS.index(f.step) <= index + 1 for f, d in excess_deg.items())
        if finding.share is None:
            doubt = finding.unseen
        elif (finding.left_out and not (faults or doubt)) or (
            not explained and not doubt and finding.share < reference.step_pass
        ):
            faults = [OFF_PATTERN]
        verdict: StepVerdict = {
            "step": index + 1,
            "name": step,
            "status": "fault" if faults else "unknown" if doubt else "ok",
            "faults": faults,
            "t": round(finding.start_t, 3),
            "end_t": round(finding.end_t, 3),
        }
        if finding.share is not None:
            verdict["match"] = round(finding.share, 2)
        if doubt and not faults:
            verdict["reason"] = doubt
        if finding.left_out and OFF_PATTERN in faults:
            verdict["left_out"] = True
        steps.append(verdict)
    return steps


def _by_angles(finding: Finding, excess_deg: dict[Fault, float]) -> tuple[list[str], Doubt | None]:
    """A fault is named only if its angle is past the limit by more than it is likely off."""
    faults, doubt = [], None
    for fault, past_deg in excess_deg.items():
        unsure = finding.uncertainty[fault.angle]
        if past_deg > th.SURE_SHARE * unsure.deg:
            faults.append(fault.code)
        elif past_deg > 0 or (unsure.deg > th.WIDE_DEG and past_deg > -unsure.deg):
            doubt = unsure.cause
    return faults, doubt


def step_event(findings: Sequence[Finding], reference: Reference) -> StepEvent:
    """For the last of these steps."""
    verdict, finding = step_verdicts(findings, reference)[-1], findings[-1]
    limits_deg = reference.limits_deg
    event: StepEvent = {
        "type": "step",
        "t": verdict["end_t"],
        "step": verdict["step"],
        "name": verdict["name"],
        "status": verdict["status"],
        "faults": verdict["faults"],
        "angles": _angles_deg([finding]),
        "uncertainty": {a: round(unsure.deg, 1) for a, unsure in finding.uncertainty.items()},
        "limits": {a: limits_deg[a] for a in finding.angles_deg if a in limits_deg},
    }
    if "reason" in verdict:
        event["reason"] = verdict["reason"]
    if "left_out" in verdict:
        event["left_out"] = True
    return event


class Effort(NamedTuple):
    """How hard a throw was."""

    sensor: str
    swing_dps: int
    peak_speed_dps: float
    clipped: bool
    torque: Torque | None = None


def throw_event(findings: Sequence[Finding], effort: Effort, reference: Reference) -> ThrowEvent:
    steps = step_verdicts(findings, reference)
    cocking, acceleration = findings[2:4]
    event: ThrowEvent = {
        "type": "throw",
        "t": round(acceleration.end_t, 3),
        "steps": steps,
        "faults": list(dict.fromkeys(code for step in steps for code in step["faults"])),
        "angles": _angles_deg(findings),
        "uncertainty": {a: round(u.deg, 1) for f in findings for a, u in f.uncertainty.items()},
        "limits": dict(reference.limits_deg),
        "clipped": effort.clipped,
        "sensor": effort.sensor,
        "swing_dps": effort.swing_dps,
    }
    if acceleration.share is not None:
        if cocking.share is not None:
            event["tempo_s"] = round(acceleration.end_t - cocking.start_t, 3)
            if effort.torque:
                event["elbow_torque_nm"] = round(effort.torque.peak_nm, 1)
                event["elbow_torque_clipped"] = effort.torque.across_clip
        if math.isfinite(effort.peak_speed_dps):
            event["peak_speed_dps"] = round(effort.peak_speed_dps)
    return event


def _angles_deg(findings: Sequence[Finding]) -> dict[str, float]:
    return {angle: round(deg, 1) for f in findings for angle, deg in f.angles_deg.items()}
