"""Count only: throws and serves, held against the pitch limits. Every other mode counts too."""

from collections.abc import Iterator
from datetime import date

from PIL.Image import Image

from device import commands
from device.commands import SetProfile
from device.modes.mode import Mode
from device.state import State
from device.store.workload.days import Load, Standing
from device.ui import screens
from device.ui.canvas import Canvas
from device.ui.menu import Item
from device.ui.notices import BRIEF_S, VERDICT_S, WARNING_BEEPS, Notice, View
from device.wording import movement, plural
from models import Counter
from models.counting.thresholds import SPORTS
from models.events import Event

# By a warning's code, in place of where the player stands.
HINTS = {
    "game_paused": "Resume in the menu",
    "game_ended": "Throws are practice",
    "heavy_day": "No game is on",
}


def standing_line(standing: Standing, in_game: bool) -> str:
    """Where the player stands against the limits, or nothing if that is of no concern."""
    if standing["resting"]:
        pitches = standing["toward_limit"]
        return f"Rest day, {pitches} pitched" if pitches else "Today is a rest day"
    if standing["limit"] and (in_game or standing["toward_limit"]):
        return f"Pitches: {standing['toward_limit']} of {standing['limit']}"
    return f"Pitches: {standing['game_pitches']}" if in_game else ""


def rest_line(state: State) -> str:
    if state.today["toward_limit"]:
        return f"{state.today['toward_limit']} pitched today"
    last = date.fromisoformat(state.today["rest_until"] or "")
    return f"Through {last:%a} {last.day} {last:%b}"


def alert(state: State) -> str:
    """What must hide the pitch count, which would otherwise seem to be running."""
    in_doubt = state.today["in_doubt"]
    paused = f"Paused, {in_doubt} in doubt" if in_doubt else "Game is paused"
    is_paused = any(note.code == "game_paused" for note in state.alerts)
    return state.urgent_problem or (paused if is_paused else "")


def counts(
    player: str, standing: Standing, in_game: bool, warning: str = "", sport: str | None = None
) -> Image:
    throws, serves = plural(standing["throws"], "throw"), plural(standing["serves"], "serve")
    kind = SPORTS.get(sport or "")
    serving = kind == "serve" if kind else standing["serves"] > standing["throws"]
    large, small = (serves, throws) if serving else (throws, serves)
    small = "" if kind and small.startswith("0 ") else small
    return (
        Canvas()
        .header(player)
        .large(large)
        .footer(warning or standing_line(standing, in_game) or small)
        .image
    )


def warning(title: str, standing: Standing, hint: str = "") -> Image:
    line = hint or standing_line(standing, False)
    return (
        Canvas()
        .header("Workload", str(standing["throws"]))
        .large(title)
        .footer("" if line == title else line)
        .image
    )


def load_lines(load: Load) -> list[str]:
    title = f"{load['player']}: load trend: {load['trend']}"
    if load["ratio"] is not None:
        title += f" (last week is {load['ratio']:g} times the three before)"
    texts = {day["day"]: _day_text(day) for day in load["days"]}
    return [title, *(f"{day}: {text}" for day, text in texts.items() if text)]


def _day_text(day: Standing) -> str:
    limit = f" of {day['limit']}" if day["limit"] else ""
    parts = [
        (day["throws"], f"{plural(day['throws'], 'throw')} ({day['hard_throws']} hard)"),
        (day["serves"], plural(day["serves"], "serve")),
        (day["toward_limit"], f"{day['toward_limit']}{limit} pitches"),
        (day["rest_days"], f"rest {plural(day['rest_days'], 'day')}"),
        (day["resting"], "rest day"),
    ]
    return ", ".join(text for amount, text in parts if amount)


def _home(state: State) -> View:
    if lesson := state.teaching:
        header = f"Teaching: {lesson.done} of {lesson.of}"
        return screens.progress, header, f"Now {lesson.what}", lesson.done / lesson.of
    return counts, state.player.name, state.today, state.in_game, alert(state), state.player.sport


def _lines(event: Event, number: int) -> list[str] | None:
    if event["type"] == "action":
        effort = f", effort {event['effort']:.0%}" if "effort" in event else ""
        return [f"{event['kind'].capitalize()} {event.get('count', number)}{effort}"]
    if event["type"] == "taught_counter":
        return ["The counter has learned this player's swings"]
    if event["type"] == "workload":
        return [f"WORKLOAD: {event['title']}", event["text"]]
    return None


def _notice(event: Event, state: State) -> Notice | None:
    if event["type"] == "taught_counter":
        return Notice((screens.message, "Teaching", "Learned", "Counted by these"))
    if event["type"] == "action" and state.player.mode != "count" and not state.teaching:
        unjudged = state.player.mode in ("coach", "drill") and event["kind"] == "throw"
        note = "Not judged" if unjudged else ""
        title = f"{event['kind'].title()} {event['count']}"
        return Notice((screens.message, "Counted", title, note), shown="if_free", seconds=BRIEF_S)
    if event["type"] == "workload":
        view = warning, event["title"], state.today, HINTS.get(event["code"], "")
        is_passing = event["code"] == "near_rest"  # three pitches on, it is no longer true
        return Notice(view, WARNING_BEEPS, "in_turn" if is_passing else "until_seen", VERDICT_S)
    return None


def _menu(state: State) -> Iterator[Item]:
    if state.player.mode != "count" or state.teaching:
        return
    now = state.player.sport
    sports = [
        Item(movement(sport or "any"), "In use" * (sport == now), SetProfile({"sport": sport}))
        for sport in (None, *SPORTS)
    ]
    yield Item("Sport", movement(now or "any"), items=sports)
    yield Item("Teach the counter", "Three of each swing", commands.TeachCounter())
    if "count" in state.player.taught_models:
        yield Item("Standard counter", "Now: your own", commands.UseStandardCounter())


MODE = Mode(
    "Count only",
    "throws or serves",
    lambda loader: Counter(loader.model("count"), loader.sport),
    _home,
    _lines,
    _notice,
    _menu,
)
