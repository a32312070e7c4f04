"""Tells a walk through the poses, which is no load on the arm, from a throw."""

from models.events import ThrowEvent

# It takes both, so that any doubt goes to counting.
LEAST_TEMPO_S = 2.0  # from forearm upright to release; a slow throw takes 1, and with stops 4
FASTEST_DPS = 650.0  # the forearm stays under 600 between poses, and passes 680 in a slow throw


def is_unhurried(tempo_s: float | None, peak_speed_dps: float | None) -> bool:
    if tempo_s is None or peak_speed_dps is None:
        return False
    return tempo_s >= LEAST_TEMPO_S and peak_speed_dps < FASTEST_DPS


def is_walk_through(throw: ThrowEvent) -> bool:
    return is_unhurried(throw.get("tempo_s"), throw.get("peak_speed_dps"))
