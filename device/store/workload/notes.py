"""The workload's warnings: their words, and which matters most."""

from typing import NamedTuple

from device.store.workload.days import Standing
from device.wording import plural
from models.counting import thresholds as th
from models.counting.workload import AgeLimit

# The gravest first. A newer warning replaces an older one only within its topic.
TOPICS = {
    "over_limit": "limit",
    "limit_reached": "limit",
    "rest_day_pitch": "rest",
    "game_paused": "game",
    "second_game": "rest",
    "near_limit": "limit",
    "near_rest": "limit",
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


SECOND_GAME = Note("second_game", "Another game today", "They have pitched in one already today.")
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
    text = f"{standing['rest_text']}."
    if standing["toward_limit"]:
        return [Note("rest_day_pitch", "Pitching on a rest day", text)]
    return [Note("rest_day", "Today is a rest day", text)]


def of_limit(standing: Standing, is_last_batter: bool = False) -> list[Note]:
    pitches, limit = standing["toward_limit"], standing["limit"]
    if not (limit and pitches) or pitches < limit - th.NEAR_LIMIT_PITCHES:
        return []
    text = f"{pitches} of {limit} pitches today: {plural(standing['rest_days'], 'rest day')} due."
    if pitches > limit and is_last_batter:
        return [Note("limit_reached", "Pitch limit reached", f"{text} Finish this batter.")]
    if pitches > limit:
        return [Note("over_limit", "Over the pitch limit", text)]
    if pitches == limit:
        return [Note("limit_reached", "Pitch limit reached", text)]
    return [Note("near_limit", "Near the pitch limit", text)]


def of_next_rest(pitches: int, limit: AgeLimit, within: int) -> list[Note]:
    """Before each count that costs another rest day."""
    for days, least in enumerate(limit.rest_from, 1):
        if pitches and least - within <= pitches < least <= limit.daily_pitches:
            text = f"{pitches} pitches today. From pitch {least}: {plural(days, 'rest day')}."
            return [Note("near_rest", f"Pitch {least} costs a rest day", text)]
    return []


def of_pause(in_doubt: int) -> Note:
    kept = f"{plural(in_doubt, 'throw')} in doubt" if in_doubt else "Throws are kept in doubt"
    why = "since the device cannot tell how long it was off"
    return Note("game_paused", "Game is paused", f"{kept}, {why}. Resume to make them pitches.")
