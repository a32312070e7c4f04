"""The events that can come in any mode: warnings, gaps and the like."""

from device.state import State
from device.ui import screens
from device.ui.notices import WARNING_BEEPS, Notice
from device.wording import SENSOR_NAMES
from models.events import Event


def lines(event: Event, number: int) -> list[str] | None:
    match event["type"]:
        case "ceiling":
            return [f"WARNING: Arm above {event['limit_deg']:g} deg"]
        case "exposure":
            seconds, above = event["elevation"]["seconds"], round(90 / event["elevation"]["bin"])
            return [f"Arm use: {sum(seconds[above:]):.0f} s above 90 deg in {sum(seconds):.0f} s"]
        case "recording":
            return ["Recording raw samples"]
        case "new_day":
            return ["A new day was started"]
        case "note":
            return [event["title"], event["text"]]
        case "warning":
            return [f"WARNING: {event['title']}", event["text"]]
        case "gap":
            return [f"{SENSOR_NAMES[event['sensor']]} sensor: {event['lost']} samples lost"]
    return None


def notice(event: Event, state: State) -> Notice | None:
    if event["type"] == "ceiling":
        advice = f"Keep it under {event['limit_deg']:g}°"
        return Notice((screens.message, "Ceiling", "Arm is too high", advice), WARNING_BEEPS, "now")
    if event["type"] == "note":
        view = screens.message, state.player.name, event["title"], ""
        return Notice(view, WARNING_BEEPS, "until_seen")
    if event["type"] == "warning":
        problem = state.problems.get(event["part"])
        beeps_s = WARNING_BEEPS if problem and problem.urgent else ()
        if event["code"] == "battery_flat":  # it has the screen for as long as it lasts
            return Notice(None, beeps_s)
        if event["code"] == "battery_low":
            view = screens.message, "Warning", event["title"], "Charge it soon"
            return Notice(view, beeps_s, "until_seen")
        return Notice((screens.message, "Warning", event["title"], "See the coach page"), beeps_s)
    return None
