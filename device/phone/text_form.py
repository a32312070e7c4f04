"""Replies as plain lines, for a Bluetooth terminal."""

import json
from collections.abc import Callable
from typing import Any

from device import wording
from device.modes import count
from models.samples import Record


def _status_lines(status: Record) -> list[str]:
    age = f", age {status['age']}" if status["age"] else ""
    throws = status["today"]["throws"]
    lines = [
        f"armcoach {status['protocol']}: {status['player']}{age}, {status['arm']} arm, "
        f"{status['mode']}. {wording.plural(throws, 'throw')} today. Type help for commands."
    ]
    if status["arm_in_use"] != status["arm"]:
        arm = status["arm_in_use"]
        lines.append(f"It is worn on the {arm} arm. To save that, type: arm {arm}")
    if (today := status["today"])["limit"]:
        game = "on" if status["in_game"] else "off"
        lines.append(f"Pitches: {today['toward_limit']} of {today['limit']}. Game is {game}.")
    if status["limit_awaits_game"]:
        lines.append("Throws count toward the limit only during a game. Type: game on")
    if today["rest_text"]:
        lines.append(f"{'Today is a rest day. ' * today['resting']}{today['rest_text']}.")
    lines += status["practice"]["steadiness"]
    if focus := status["practice"]["focus"]:
        lines.append(f"Focus: {focus['name']}. {focus['cue']}.")
    if battery := status["battery"]:
        lines.append(f"Battery: {battery['percent']} %{', charging' * battery['charging']}.")
    if not status["date_known"]:
        lines.append("The date is not known. Type: date YYYY-MM-DD HH:MM")
    return lines + [f"WARNING: {problem['title']}" for problem in status["problems"]]


def _progress_lines(progress: Record) -> list[str]:
    lines = []
    for week in progress["weeks"]:
        lines.append(f"Week of {week['week']}: {wording.plural(week['throws'], 'throw')} judged")
        shares = {progress["faults"][code]["name"]: n for code, n in week["faults"].items() if n}
        lines += [f"  {name}: {percent} %" for name, percent in shares.items()]
    planned = [week for week in progress["rehab"] if week["percent"] is not None]
    lines += [f"Week of {week['week']}: {week['percent']} % of the plan" for week in planned]
    return lines or [f"No judged throw or planned set since {progress['first']}."]


def _plan_lines(plan: Record) -> list[str]:
    rows = plan["plan"]
    lines = [f"{r['exercise']}: {r['text']}, {' '.join(r['days'])}" for r in rows]
    return lines or ["There is no plan."]


def _programme_lines(programme: Record) -> list[str]:
    if not programme["steps"]:
        return ["There is no programme."]
    now, steps = programme["now"], enumerate(programme["steps"], 1)
    choices = [f"Type: programme answer {word} ({text})" for word, text in now["choices"].items()]
    lines = [f"{number}: {step['text']}" for number, step in steps]
    return [*lines, *programme["notes"], f"{now['header']}. {now['title']}", *choices]


def _push_lines(push: Record) -> list[str]:
    if not push["on"]:
        return [f"Push is off. The server is {push['server']}"]
    failure = [f"WARNING: {push['failure']}"] if push["failure"] else []
    return [f"Push is on for {', '.join(push['kinds'])}: {push['link']}", *failure]


def _phone_line(phone: Record) -> str:
    role = f"reads {phone['player'] or 'nobody'}" if phone["role"] == "reader" else phone["role"]
    return f"{phone['address']} {phone['name']}: {role}"


def _phones_lines(phones: Record) -> list[str]:
    lines = list(map(_phone_line, phones["phones"])) or ["No phone is paired."]
    if "warning" in phones:
        lines.append(f"WARNING: {phones['warning']} For a new link, type: push renew")
    return lines


REPLY_LINES: dict[str, Callable[[Any], list[str]]] = {
    "status": _status_lines,
    "load": count.load_lines,
    "error": lambda error: [f"ERROR: {error['text']}"],
    "help": lambda help_: list(help_["commands"]),
    "progress": _progress_lines,
    "days": lambda days: [f"{day}: {count}" for day, count in days["days"]] or ["No day yet."],
    "limits": lambda limits: [f"{each['angle']}: {each['deg']:g} deg" for each in limits["limits"]],
    "plan": _plan_lines,
    "programme_steps": _programme_lines,
    "doctor": lambda doctor: [
        f"{f['status']} {f['part']}: {f['text']}" for f in doctor["findings"]
    ],
    "push": _push_lines,
    "wifi": lambda wifi: [
        f"Wi-Fi: {wifi['network'] or 'no network'}",
        *(f"In range: {name}" for name in wifi.get("in_range", ())),
    ],
    "build_report": lambda reply: [json.dumps(reply["report"])],
    "phones": _phones_lines,
    "team": lambda team: [f"{row['player']}: {row['reason']}" for row in team["players"]],
    "games": lambda games: [each["text"] for each in games["games"]] or ["No game that day."],
    **dict.fromkeys(["count", "records", "put", "upload", "merge"], lambda its: [json.dumps(its)]),
}
