"""What the report on a recording shows."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import models
from device.files.progress import progress
from device.files.recording import read_recording, segments_in
from device.files.setup import Setup
from device.modes import MODES, fit_check, wear
from device.modes.analyses import with_counter
from device.modes.coach import doubts, paper, words
from device.modes.coach.faults import recurring, to_work_on
from device.modes.coach.tally import coached
from device.modes.mode import Loader
from device.report import day_charts, throw_charts
from models import Coach, InputError
from models.angles import track_angles
from models.counting.exposure import Exposure, watched_segment
from models.events import (
    ThrowEvent,
)
from models.pipeline import Analysis
from models.samples import ARM_SEGMENTS
from models.shoulder.day import DaySummary
from models.throwing.faults import FaultTally
from models.throwing.judge.judgement import Judgement
from models.throwing.judge.trace import Trace

# Every throw up to this many is drawn. After that, only the first with each new set of faults.
DRAWN_THROWS = 12


def gather(
    path: Path, setup: Setup, loader: Loader, corrected: Callable[[Path, Setup], Setup]
) -> dict[str, Any]:
    """`corrected` gives the wear for the shoulder's angles, which need it from the start."""
    segments = segments_in(path)
    traces: dict[float, Trace] = {}
    pipeline = setup.pipeline(_analyses(segments, loader, traces))
    reference = loader.reference()
    events = [paper.marked(e, reference) for e in coached(pipeline.run(read_recording(path)))]
    summaries = [e for e in events if e["type"] == "summary"]
    throws = [e for e in events if e["type"] == "throw"]
    actions = [e for e in events if e["type"] == "action"]
    sets = [e for e in events if e["type"] == "set"]
    tasks = [e for e in events if e["type"] == "task"]
    exposures = [e for e in events if e["type"] == "exposure"]
    tally = FaultTally()
    for throw in throws:
        tally.add_throw(throw)
    faults = recurring(tally)
    work_on = to_work_on(faults, summaries[-1] if summaries else None)
    drawn = [(n, throw) for n, throw in enumerate(throws, 1) if throw["t"] in traces]
    example = next(
        (n for n, throw in drawn if not work_on or work_on.code in throw["faults"]), None
    )
    is_practice = len(throws) + len(actions) > len(sets) + len(tasks)
    has_shoulder = {"trunk", "upperarm"} <= set(segments)
    corrections = (text for e in events for text in fit_check.corrections(e) + wear.corrections(e))
    unjudged = (doubts.main_doubt([step]) for throw in throws for step in throw["steps"])
    return {
        "name": path.name,
        "arm": pipeline.wearing.arm,
        "minutes": sum(e["end_t"] - e["t"] for e in exposures) / 60,
        "corrections": list(dict.fromkeys(corrections)),
        "doubts": list(dict.fromkeys(filter(None, unjudged))),
        "has_both_sensors": set(ARM_SEGMENTS) <= set(segments),
        "throws": throws,
        "clean": sum(map(words.is_clean, throws)),
        "elbow_load": words.load_text([words.counted_torque_nm(throw) for throw in throws]),
        "abandoned": sum(e["type"] == "interrupted" for e in events),
        "counted": Counter(action["kind"] for action in actions),
        "faults": faults,
        "work_on": work_on,
        "summaries": summaries,
        "example": example,
        "drawings": {
            n: (
                throw_charts.curves(throw, traces[throw["t"]]),
                throw_charts.arm(traces[throw["t"]], pipeline.wearing.arm),
            )
            for n, throw in progress(drawn, "throw")
        },
        "trend": throw_charts.trend(throws) if len(throws) > 2 else None,
        # Among throws, a stray set or task is more likely a stretch than an exercise.
        "sets": [] if is_practice else sets,
        "tasks": [] if is_practice else tasks,
        "histograms": day_charts.histograms(exposures) if exposures else None,
        **(_shoulder(path, corrected(path, setup)) if has_shoulder else {"shoulder": None}),
    }


def _analyses(segments: list[str], loader: Loader, traces: dict[float, Trace]) -> list[Analysis]:
    if not (on_arm := [segment for segment in ARM_SEGMENTS if segment in segments]):
        raise InputError("a report needs a forearm or an upperarm sensor")
    seen: set[tuple[str, ...]] = set()

    def keep(judgement: Judgement, verdict: ThrowEvent) -> None:
        wanted = len(traces) < DRAWN_THROWS or tuple(verdict["faults"]) not in seen
        if wanted and (trace := judgement.trace()):
            traces[verdict["t"]] = trace
            seen.add(tuple(verdict["faults"]))

    first = MODES["coach" if len(on_arm) == len(ARM_SEGMENTS) else "count"].analysis(loader)
    if isinstance(first, Coach):
        first.on_verdict = keep
    rehab = [MODES[mode].analysis(loader) for mode in ("rehab", "tasks")]
    return [
        *with_counter(first, models.Counter(loader.model("count"), loader.sport)),
        Exposure(watched_segment(on_arm)),
        *(a for a in rehab if set(a.segments) <= set(on_arm)),
    ]


def _shoulder(path: Path, setup: Setup) -> dict[str, Any]:
    day = DaySummary()
    for columns in track_angles(read_recording(path), setup.wearing, fit_check=setup.fit_check):
        day.add(columns)
    result = day.result()
    angles = {
        name: angle for name, angle in result["angles"].items() if name != "upperarm_elevation"
    }
    return {
        "shoulder": result if angles else None,
        "distributions": angles and day_charts.distributions(angles),
    }
