"""What players and coaches are told. The screen, the phone and the terminal all use these words."""

from dataclasses import dataclass

from models.samples import Event
from models.throwing.faults import FAULT_BY_CODE, OFF_PATTERN


@dataclass(frozen=True)
class Advice:
    name: str  # what was wrong
    cue: str  # what to do about it, short enough for one line of the OLED


ADVICE = {
    "inverted_w": Advice("Inverted W", "Hand up first"),
    "elbow_too_low": Advice("Elbow is too low", "Lift your elbow"),
    "forearm_flyout": Advice("Forearm flyout", "Keep elbow bent"),
    "elbow_not_high_enough": Advice("Elbow is not high enough", "Release higher"),
    "no_follow_through": Advice("No follow-through", "Finish by your hip"),
    "worn_too_inside": Advice("Worn too inside", "Turn it outward"),
    "worn_too_outside": Advice("Worn too outside", "Turn it inward"),
    "upside_down": Advice("Upside down", "Point X to shoulder"),
    "sensors_swapped": Advice("Sensors are swapped", "Swap the two straps"),
    "wrong_arm": Advice("Set for the other arm", "Change arm in menu"),
}
OFF_PATTERN_ADVICE = {
    "wind_up": Advice("Wind-up is off pattern", "Start from your chest"),
    "stride": Advice("Arm swing is off pattern", "Swing down, back, up"),
    "cocking": Advice("Arm did not lay back", "Let the hand trail"),
    "acceleration": Advice("Release is off pattern", "Lead with the elbow"),
    "deceleration": Advice("Slow-down is off pattern", "Let the palm turn out"),
    "follow_through": Advice("Finish is off pattern", "Finish low and across"),
}
POSE_PROMPTS = {
    "hang": "Let your arm hang",
    "bend": "Bend elbow, thumb up",
    "raise": "Elbow in front, fist up",
}
STEP_NAMES = {
    "wind_up": "Wind-up",
    "stride": "Stride",
    "cocking": "Cocking",
    "acceleration": "Release",
    "deceleration": "Slowing",
    "follow_through": "Finish",
}
ANGLE_NAMES = {
    "stride_elevation": "Arm lift, stride",
    "cocking_elevation": "Arm lift, cocking",
    "cocking_flexion": "Elbow bend",
    "release_elevation": "Arm lift, release",
    "finish_elevation": "Arm lift, finish",
    "arm_slot": "Arm slot",
    "layback": "Layback",
}
SENSOR_NAMES = {"forearm": "Forearm", "upperarm": "Upper arm", "trunk": "Chest", "both": "Both"}


def advice(code: str, step_name: str) -> Advice:
    return OFF_PATTERN_ADVICE[step_name] if code == OFF_PATTERN else ADVICE[code]


def fault_names(throw: Event) -> list[str]:
    return [advice(code, step["name"]).name for step in throw["steps"] for code in step["faults"]]


def is_clean(throw: Event) -> bool:
    return all(step["status"] == "ok" for step in throw["steps"])


def main_fault(throw: Event) -> tuple[str, str] | None:
    """The code and step to work on: the earliest named fault, since it causes later ones."""
    faults = [(code, step["name"]) for step in throw["steps"] for code in step["faults"]]
    return min(faults, key=lambda fault: fault[0] == OFF_PATTERN, default=None)


def lines(event: Event, throws: int = 0) -> list[str]:
    """An event as a title and its details, in plain ASCII for any Bluetooth terminal."""
    match event["type"]:
        case "throw":
            return _throw_lines(event, event.get("count", throws))
        case "fit_check":
            return ["Fit check", *_fit_lines(event)]
        case "interrupted":
            return ["Throw abandoned, not counted"]
        case "action":
            effort = f", effort {event['effort']:.0%}" if "effort" in event else ""
            return [f"{event['kind'].capitalize()} {event.get('count', throws)}{effort}"]
        case "set":
            figures = f"Range {event['range_deg']} deg, {event['tempo_s']:.1f} s each"
            return [f"{movement(event['kind'])}: {plural(event['reps'], 'rep')}", figures]
        case "task":
            return [
                movement(event["kind"]),
                *(text.capitalize() for text in part_texts(event["parts"])),
            ]
        case "range":
            leaned = ", leaning" if event["leaned"] else ""
            return [f"Range of {movement(event['kind']).lower()}: {event['deg']} deg{leaned}"]
        case "workload":
            return [f"WORKLOAD: {event['title']}", event["text"]]
        case "ceiling":
            return [f"WARNING: Arm above {event['limit_deg']:g} deg"]
        case "exposure":
            seconds, above = event["elevation"]["seconds"], round(90 / event["elevation"]["bin"])
            return [f"Arm use: {sum(seconds[above:]):.0f} s above 90 deg in {sum(seconds):.0f} s"]
        case "example":
            return [f"Teaching: throw {event['count']}"]
        case "taught":
            return ["Own reference learned"]
        case "recording":
            return ["Recording raw samples"]
        case "new_day":
            return ["A new day was started"]
        case "warning":
            return [f"WARNING: {event['title']}", event["text"]]
        case "gap":
            sensor = SENSOR_NAMES[event["sensor"]]
            return [f"{sensor} sensor: {event['lost']} samples lost"]
    return [event["type"]]


def when(stored: Event) -> str:
    """A question mark follows a date that the device could only guess."""
    return stored["time"][:19].replace("T", " ") + ("" if stored["date_known"] else "?")


def movement(kind: str) -> str:
    return kind.replace("_", " ").capitalize()


def part_texts(parts: Event) -> list[str]:
    return [
        f"{name} {parts[name]['seconds']:.1f} s, up to {parts[name]['peak_elevation_deg']:.0f} deg"
        for name in ("lift", "hold", "lower")
    ]


def plural(count: int, word: str) -> str:
    return f"{count} {word}" if count == 1 else f"{count} {word}s"


def load_lines(load: Event) -> list[str]:
    title = f"{load['player']}: load trend: {load['trend']}"
    if load["ratio"] is not None:
        title += f" (last week is {load['ratio']:g} times the three before)"
    texts = {day["day"]: _day_text(day) for day in load["days"]}
    return [title, *(f"{day}: {text}" for day, text in texts.items() if text)]


def _day_text(day: Event) -> str:
    limit = f" of {day['limit']}" if day["limit"] else ""
    parts = {
        "throws": f"{plural(day['throws'], 'throw')} ({day['hard_throws']} hard)",
        "serves": plural(day["serves"], "serve"),
        "toward_limit": f"{day['toward_limit']}{limit} pitches",
        "rest_days": f"rest {plural(day['rest_days'], 'day')}",
        "resting": "rest day",
    }
    return ", ".join(text for key, text in parts.items() if day[key])


def step_texts(throw: Event, step: Event) -> list[str]:
    said = [_fault_text(throw, code, step["name"]) for code in step["faults"]]
    return said or ["OK" if step["status"] == "ok" else "Not measured"]


def _throw_lines(throw: Event, number: int) -> list[str]:
    result = [f"Throw {number}"]
    for step in throw["steps"]:
        result += [f"STEP{step['step']}: {text}" for text in step_texts(throw, step)]
    angles = throw["angles"]
    extras = [
        f"{a.replace('_', ' ')} {angles[a]:.0f} deg" for a in ("arm_slot", "layback") if a in angles
    ]
    if "tempo_s" in throw:
        extras.append(f"tempo {throw['tempo_s']:.2f} s")
    if "peak_speed_dps" in throw:
        bound = "at least " if throw["clipped"] else ""
        extras.append(f"arm speed {bound}{throw['peak_speed_dps']} deg/s")
    if "effort" in throw:
        extras.append(f"effort {throw['effort']:.0%}")
    return [*result, ", ".join(extras).capitalize()] if extras else result


def _fault_text(throw: Event, code: str, step_name: str) -> str:
    words = advice(code, step_name)
    if code == OFF_PATTERN:
        return f"{words.name}. {words.cue}."
    angle = FAULT_BY_CODE[code].angle
    value, limit = throw["angles"][angle], throw["limits"][angle]
    digits = 1 if round(value) == round(limit) else 0
    return f"{words.name} ({value:.{digits}f} deg, limit {limit:g}). {words.cue}."


def _fit_lines(check: Event) -> list[str]:
    if check["status"] == "unknown":
        return [
            f'STEP0: Not finished. The pose "{POSE_PROMPTS[check["missed_pose"]]}" was not held.'
        ]
    if check["status"] == "ok":
        turns = [
            f"{SENSOR_NAMES[s].lower()} {abs(turn):.0f} deg {'inside' if turn > 0 else 'outside'}"
            for s, turn in check["turn_deg"].items()
        ]
        return ["STEP0: OK", f"Corrected for {' and '.join(turns)}"]
    result = []
    for problem in check["problems"]:
        words, sensor = ADVICE[problem["fault"]], problem["sensor"]
        where = "" if sensor == "both" else f" ({SENSOR_NAMES[sensor].lower()})"
        result.append(f"STEP0: {words.name}{where}. {words.cue}.")
    return result
