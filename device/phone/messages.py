"""What a phone is sent, as text or as JSON."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from device import __version__, modes, wording
from device.modes import MODES, coach, rehab, returning
from device.modes.coach import doubts, practice_words, steadiness, words
from device.modes.coach.faults import recurring
from device.phone.profile import needs_setup
from device.phone.text_form import REPLY_LINES
from device.state import State
from device.store.access import Role
from device.store.journal import Journal
from device.store.rows import local_time
from device.store.workload import notes
from models import Drill
from models.events import Event
from models.rehab.goals import full_reps
from models.samples import Record

PROTOCOL = 1


def status(state: State, journal: Journal, role: Role) -> Record:
    player, now = state.player, state.now
    analysis = state.analysis if state.wearing else None
    return {
        "type": "status",
        "protocol": PROTOCOL,
        "version": __version__,
        "history_id": journal.state.get("id", ""),
        "last_seq": journal.last_seq,
        "player": player.name,
        "players": [other.name for other in state.players],
        "player_id": player.id,
        "player_ids": [other.id for other in state.players],
        "revision": state.revision,
        "age": player.age_at(state.today_date),
        "born": player.born or None,
        "arm": player.arm,
        "arm_in_use": state.arm,
        "mode": player.mode,
        "mode_before": player.mode_before,
        "modes": list(MODES),
        "time": local_time(now).isoformat(timespec="seconds"),
        "date_known": now.known,
        "today": state.today,
        "plan": {"done": state.plan.done, "due": state.plan.due},
        "guide": _guide(state) if state.wearing and player.mode == "rehab" else None,
        "unrated": state.plan.unrated or None,
        "programme": state.programme and returning.stand(state.programme, state)._asdict(),
        "in_game": state.in_game,
        "game_paused": any(note.code == "game_paused" for note in state.alerts),
        "limit_awaits_game": bool(state.today["limit"])
        and not (state.in_game or state.counts_all_throws),
        "practice": {
            "throws": state.practice_throws,
            "focus": _focus(state.focus),
            "steadiness": steadiness.lines(state.steadiness),
        },
        "faults_today": [
            {"name": fault.advice.name, "throws": fault.throws, "of": fault.judged}
            for fault in recurring(state.faults_today)
        ],
        "under_way": bool(analysis and coach.steps_under_way(analysis)),
        "ceiling_deg": player.ceiling_deg or None,
        "problems": [
            {"part": part, "title": each.title, "text": each.advice}
            for part, each in state.problems.items()
        ],
        "alerts": [note._asdict() | _urgency(note.code) for note in state.alerts],
        "role": role,
        "counts_teams": True,
        "wearing": state.wearing,
        "needs_setup": role != "reader" and needs_setup(state.players),
        "height_cm": player.height_cm,
        "weight_kg": player.weight_kg,
        "sport": player.sport or "any",
        "battery": state.battery and state.battery._asdict(),
        "fit_check": bool(state.fit_check),
        "table_check": state.table_check and state.table_check._asdict(),
        "table_results": [note._asdict() for note in state.table_results],
        "teaching": state.teaching and state.teaching._asdict(),
        "taught": {
            "throw": bool(player.reference),
            "counter": "count" in player.taught_models,
            "exercises": list(player.taught_exercises),
        },
        "next_step": analysis.next_step if isinstance(analysis, Drill) else None,
    }


def _guide(state: State) -> str | None:
    """Nothing in it changes faster than the link can follow."""
    so_far = getattr(state.analysis, "so_far", None)
    if so_far:
        return f"{wording.movement(so_far['kind'])}: {full_reps(so_far)} so far"
    if not (row := state.plan.next):
        return None
    when = "Rest, then" if rehab.rest_left_s(state) else "Next:"
    return f"{when} {wording.movement(row.exercise).lower()}, {row.how_text}"


def _urgency(code: str) -> Record:
    return {"topic": notes.TOPICS.get(code, code), "rank": notes.rank(code)}


def _focus(code: str) -> Record | None:
    if not code:
        return None
    name, cue = words.ADVICE[code]
    return {"fault": code, "name": name, "cue": cue, "drill": practice_words.DRILLS[code].text}


@dataclass(frozen=True)
class Form:
    is_json: bool = False

    def event(self, event: Event) -> bytes:
        if self.is_json:
            return _json(_with_words(event))
        title, *details = modes.lines(event)
        return _text([f"#{event['seq']} {title}", *details])

    def past(self, event: Event) -> bytes:
        if self.is_json:
            return _json({"type": "past", "event": _with_words(event)})
        title, *details = modes.lines(event)
        return _text([f"({wording.when(event)}, {event['player']}) {title}", *details])

    def reply(self, message: Mapping[str, Any]) -> bytes:
        return _json(message) if self.is_json else _text(REPLY_LINES[message["type"]](message))


def _json(message: Mapping[str, Any]) -> bytes:
    return _text([json.dumps(message, separators=(",", ":"), ensure_ascii=False)])


def _text(lines: list[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode(errors="replace")


def _with_words(event: Event) -> Record:
    title, *lines = modes.lines(event)
    say: Record = {"title": title, "lines": [line.removeprefix("STEP0: ") for line in lines]}
    if event["type"] == "throw":
        say["steps"] = [" ".join(words.step_texts(event, step)) for step in event["steps"]]
        say["faults"] = words.fault_names(event)
        if fault := words.main_fault(event):
            say["fault"], say["cue"] = words.advice_on(event, *fault)
        if words.offers_drill(event):
            say["offer"] = words.DRILL_OFFER
    elif event["type"] == "step" and event["faults"]:
        advice = [words.advice_on(event, code, event["name"]) for code in event["faults"]]
        say["faults"] = [each.name for each in advice]
        say["fault"], say["cue"] = advice[0]
    elif event["type"] == "workload":
        say |= _urgency(event["code"])
    elif event["type"] == "taught":
        say["moves"] = [
            {"angle": angle, "deg": deg, "text": words.would_move_text(angle, deg)}
            for angle, deg in event.get("would_move", {}).items()
        ]
    steps = event["steps"] if event["type"] == "throw" else []
    if doubt := doubts.main_doubt([event] if event["type"] == "step" else steps):
        say["doubt"], say["help"] = doubt.name, doubt.help
    return {**event, "say": say}
