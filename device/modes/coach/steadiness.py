"""How alike one practice's throws were, and how that compares with the player's usual."""

from collections import Counter
from collections.abc import Mapping
from statistics import median

from device.store.history.walk_through import is_walk_through
from models.events import Steadiness, ThrowEvent

NAMES = {"arm_slot": "Arm slot", "release_elevation": "Elbow height at release"}
TORQUE = "elbow_torque_nm"  # too unsure in Nm to act on, but it follows one player's changes
LEAST_THROWS = 5
LATEST_SHARE = 0.3  # of the usual, so that it follows about the last five practices
SAME_LOAD_PERCENT = 10  # about the torque's own error


class Measures:
    def __init__(self) -> None:
        # The values come rounded, so counting them takes bounded room however long it goes on.
        self._counts: dict[str, Counter[float]] = {key: Counter() for key in (*NAMES, TORQUE)}

    def add(self, throw: ThrowEvent) -> None:
        measured = throw["angles"] | {TORQUE: throw.get("elbow_torque_nm")}
        for key, counts in self._counts.items():
            if (value := measured.get(key)) is not None and not is_walk_through(throw):
                counts[value] += 1

    def steadiness(self, last: Mapping[str, Steadiness]) -> dict[str, Steadiness]:
        """`last` is that of the practice before, whose usual is carried on."""
        found: dict[str, Steadiness] = {}
        for key, counts in self._counts.items():
            values = list(counts.elements())
            own: Steadiness = {"throws": len(values), **_usual(last.get(key))}
            if len(values) >= LEAST_THROWS:
                middle = median(values)
                # As a standard deviation, but one wild throw does not move it.
                spread = 1.48 * median(abs(value - middle) for value in values)
                own |= {"median": round(middle, 1), "spread": round(spread, 1)}
            if len(own) > 1:
                found[key] = own
        return found


def _usual(last: Steadiness | None) -> Steadiness:
    usual: Steadiness = {}
    if last and "median" in last:
        usual["usual_median"] = _blend(last.get("usual_median"), last["median"])
        usual["usual_spread"] = _blend(last.get("usual_spread"), last["spread"])
    elif last:
        usual["usual_median"], usual["usual_spread"] = last["usual_median"], last["usual_spread"]
    return usual


def _blend(usual: float | None, latest: float) -> float:
    return latest if usual is None else round(usual + LATEST_SHARE * (latest - usual), 1)


def lines(steadiness: Mapping[str, Steadiness]) -> list[str]:
    result = []
    for key, name in NAMES.items():
        if "median" in (own := steadiness.get(key, {})):
            text = f"{name}: {own['median']:.0f} deg, give or take {max(own['spread'], 1):.0f}"
            if "usual_median" in own:
                spread = max(own["usual_spread"], 1)
                text += f" (usually {own['usual_median']:.0f}, give or take {spread:.0f})"
            result.append(text)
    if "median" in (load := steadiness.get(TORQUE, {})) and load.get("usual_median"):
        percent = round(100 * (load["median"] / load["usual_median"] - 1))
        change = f"{abs(percent)}% {'above' if percent > 0 else 'below'} their usual"
        same = abs(percent) < SAME_LOAD_PERCENT
        result.append(f"Elbow load of a throw: {'about as usual' if same else change}")
    return result
