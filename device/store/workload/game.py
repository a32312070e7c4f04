"""Whether a game that was left on is still going, on a board that may not know the date."""

from typing import Literal

from device.store.dates import Stamp
from device.store.players import Player
from device.store.rows import local_day
from models.counting import thresholds as th

# lapsed: begun today, but long without a pitch. paused: there is no telling for how long.
GameState = Literal["on", "off", "lapsed", "paused"]


def game_state(player: Player, now: Stamp) -> GameState:
    if not player.game_day or player.game_day != local_day(now):
        return "off"
    if (last := player.game_active) is None:  # an older release began it
        return "on" if now.known else "paused"
    same_boot = last.boot_id == now.boot_id
    idle_s = now.uptime_s - last.uptime_s if same_boot else now.unix_s - last.unix_s
    if idle_s > th.GAME_BREAK_S:
        return "lapsed"
    # Without both dates, a night switched off looks just like a change of battery.
    return "on" if same_boot or (last.known and now.known) else "paused"
