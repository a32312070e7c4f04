"""What is said of a practice: its focus, the drill for it, and its summary."""

from typing import NamedTuple

from device.modes.coach import steadiness
from device.modes.coach.words import ADVICE, STEP_NAMES
from device.wording import plural
from models.events import Event, FocusEvent, Share, SummaryEvent


class Remedy(NamedTuple):
    short: str  # one line of the OLED
    text: str


DRILLS = {
    "inverted_w": Remedy(
        "Stop with the hand up",
        "Without a ball, swing the arm back and stop with your hand above your elbow. "
        "Do it five times, then throw.",
    ),
    "elbow_too_low": Remedy(
        "Hold an L, then throw",
        "Hold your arm in an L, with the elbow level with your shoulder. "
        "Make five easy throws from there.",
    ),
    "forearm_flyout": Remedy(
        "Start hand near ear",
        "Start with your elbow bent and your hand a little way from your ear. "
        "Make five easy throws, and keep the bend until the arm comes forward.",
    ),
    "elbow_not_high_enough": Remedy(
        "Swing a towel up high",
        "Swing a towel at a spot in front of you, above your head. "
        "Do it five times, with the elbow as high as your shoulder.",
    ),
    "no_follow_through": Remedy(
        "Touch your other hip",
        "Make five easy throws, and end each one with your hand at your other hip.",
    ),
}


def lines(event: Event) -> list[str] | None:
    if event["type"] == "focus":
        return _focus_lines(event)
    return _summary_lines(event) if event["type"] == "summary" else None


def progress_text(focus: FocusEvent) -> str:
    if focus["clear"] > 1:
        return f"Right {focus['clear']} times in a row"
    return "Closer than before"


def change_text(share: Share) -> str:
    if (change := share["change"]) is None:
        return ""
    way = "up" if change > 0 else "down"
    return f"{way} {plural(abs(change), 'point')}" if change else "no change"


def _focus_lines(focus: FocusEvent) -> list[str]:
    advice = ADVICE[focus["fault"]]
    if focus["status"] == "new":
        return [f"Focus: {advice.name}. {advice.cue}.", f"Drill: {DRILLS[focus['fault']].text}"]
    return [f"{focus['status'].capitalize()}: {advice.name}", f"{progress_text(focus)}."]


def _summary_lines(summary: SummaryEvent) -> list[str]:
    whole = summary["share"]
    cut = " (cut short)" if summary["ended"] == "power_loss" else ""
    since = " since last time" if whole["change"] is not None else ""
    result = [
        f"Practice summary{cut}: {plural(summary['throws'], 'throw')}",
        f"Whole throws: {_share_text(whole)}{since}",
    ]
    for number, (name, share) in enumerate(summary["step_shares"].items(), 1):
        result.append(f"{number} {STEP_NAMES[name]}: {_share_text(share)}")
    result += steadiness.lines(summary.get("steadiness", {}))
    result += [f"Fixed: {ADVICE[code].name}" for code in summary["fixed"]]
    if code := summary["focus"]:
        result.append(f"Next time: {ADVICE[code].cue}. {DRILLS[code].text}")
    return result


def _share_text(share: Share) -> str:
    if share["percent"] is None:
        return "not measured"
    text = f"{share['percent']}% clean ({share['clean']} of {share['measured']})"
    return ", ".join(filter(None, [text, change_text(share)]))
