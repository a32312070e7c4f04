"""The workload's warnings: their words, and which matters most."""

from typing import NamedTuple

from device.store.workload.days import Standing
from device.wording import plural
from models.counting import thresholds as th

# The gravest first. A newer warning replaces an older one only within its topic.
TOPICS = {
    "over_limit": "limit",
    "limit_reached": "limit",
    "rest_day_pitch": "rest",
    "game_paused": "game",
    "near_limit": "limit",
    "rest_day": "rest",
    "game_ended": "game",
    "heavy_day": "heavy",
    "release_elevation_drift": "drift",
    "arm_slot_drift": "drift",
}


class Note(NamedTuple):
    code: str
    title: str
    text: str


GAME_PAUSED = Note(
    "game_paused",
    "Game is paused",
    "The device cannot tell how long it was off, so throws do not count as pitches. "
    "Resume the game, or choose New day.",
)
GAME_ENDED = Note(
    "game_ended",
    "Game has ended",
    f"There was no pitch for {th.GAME_BREAK_S / 3600:g} hours. Start a game to count pitches.",
)


def rank(code: str) -> int:
    return [*TOPICS, code].index(code)


def of_rest(standing: Standing) -> list[Note]:
    if not standing["resting"]:
        return []
    text = f"Earlier pitches call for rest up to and including {standing['rest_until']}."
    if standing["toward_limit"]:
        return [Note("rest_day_pitch", "Pitching on a rest day", text)]
    return [Note("rest_day", "Today is a rest day", text)]


def of_limit(standing: Standing) -> list[Note]:
    pitches, limit = standing["toward_limit"], standing["limit"]
    if not (limit and pitches) or pitches < limit - th.NEAR_LIMIT_PITCHES:
        return []
    text = f"{pitches} of {limit} pitches today: {plural(standing['rest_days'], 'rest day')} due."
    if pitches > limit:
        return [Note("over_limit", "Over the pitch limit", text)]
    if pitches == limit:
        return [Note("limit_reached", "Pitch limit reached", text)]
    return [Note("near_limit", "Near the pitch limit", text)]
