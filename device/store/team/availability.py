"""Who may pitch on a day, and how many."""

from collections.abc import Iterable
from datetime import date, timedelta

from device.store.players import Player
from device.store.team import outings
from device.store.team.outings import Outing
from device.store.team.rules import LOOK_BACK_DAYS, Outings, Rules
from device.wording import day_text, plural
from models.samples import Record


def days_needed(day: date) -> tuple[str, str]:
    return (day - timedelta(LOOK_BACK_DAYS)).isoformat(), day.isoformat()


def availability(
    player: Player, records: Iterable[Record], rules: Rules, day: date, now_unix_s: float
) -> Record:
    days = outings.by_day(records)
    today = days.get(day, Outing())
    limit, pitches = rules.limit(player, day, today), rules.pitches(today)
    free = rules.next_free(player, days, day, cautious=True)
    later_limit = rules.limit_now(player, free)
    left = max(limit.daily_pitches - pitches, 0) if limit else None
    over = [game for game in today.pitched if game.open_until <= now_unix_s]
    bar = ""
    if rest := rules.rest(player, days, day, cautious=True):
        bar = rest.why
    elif left == 0:
        bar = f"Reached the limit with {pitches} pitches"
    elif 0 < rules.most_games_a_day <= len(over) and (limit or not player.has_age):
        bar = f"Has pitched in {plural(len(over), 'game')} that day"
    is_returning = player.returning or player.programme is not None
    if is_returning:
        bar = reason = "On a return-to-throw programme, so not free to pitch."
    elif bar:
        reason = f"{bar}. May pitch again on {day_text(free)}."
    elif limit:
        reason = f"May throw {left} {'more ' * bool(pitches)}pitch{'es' * (left != 1)}."
    else:
        reason = "No limit applies at this age." if player.has_age else ""
    if not player.has_age:
        reason += " No age is set, so the limit is unknown and the longest rest is taken."
    doubts = _doubts(player, days, rules, day)
    for then, count in doubts.items():
        when = "" if then == day else f" on {day_text(then)}"
        reason += f" {plural(count, 'throw')} in doubt{when} may have been pitches."
    return {
        "player": player.name,
        "may_pitch": not bar,
        "pitches_left": 0 if bar else left,
        "next_date": None if is_returning else (free if bar else day).isoformat(),
        "reason": reason.strip(),
        "player_id": player.id,
        "age": player.age_at(day),
        "pitches_today": pitches,
        "throws_today": today.throws,
        "in_doubt": sum(doubts.values()),
        "free_from": None if is_returning else free.isoformat(),
        "limit_then": later_limit and later_limit.daily_pitches,
    }


def _doubts(player: Player, days: Outings, rules: Rules, day: date) -> dict[date, int]:
    """The throws in doubt that, as pitches, would bear on this day."""
    found = {}
    for then, outing in sorted(days.items()):
        if outing.in_doubt and then <= day:
            limit, most = rules.limit(player, then, outing), outing.pitches + outing.in_doubt
            due = max(each.rest_days(most) for each in ([limit] if limit else rules.table))
            if (day - then).days <= due:
                found[then] = outing.in_doubt
    return found
