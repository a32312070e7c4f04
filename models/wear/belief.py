"""Adds up the evidence on how the sensors are worn. Older evidence fades."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np

from models.motion.rotation import wrapped_deg
from models.samples import Array
from models.wear import evidence as evidence
from models.wear import thresholds as th
from models.wear.evidence import TURNS_DEG, Blocks
from models.wear.wearing import Wearing

_DIRECTIONS = np.exp(1j * np.radians(TURNS_DEG))


class Placement:
    """Which sensor is on which segment, and which way each points. All is by recorded name."""

    def __init__(self, checked: bool) -> None:
        self._scale = th.CHECKED_FACTOR if checked else 1.0
        self._side_costs = np.zeros((2, 2))
        self._looks = 0
        self._sums: dict[str, np.ndarray] = {}
        self._costs: dict[tuple[bool, frozenset[str]], float] = {}

    def add(self, seen: evidence.Sighting) -> None:
        if seen.side_costs is not None:
            self._side_costs = th.PLACEMENT_KEPT * self._side_costs + seen.side_costs
        for sensor, sums in seen.sums.items():
            self._sums[sensor] = th.PLACEMENT_KEPT * self._sums.get(sensor, 0.0) + sums
        self._looks += 1
        leanings = {sensor: _leanings(*sums.tolist()) for sensor, sums in self._sums.items()}
        self._costs = {
            (each.swapped, each.upside_down): self._cost(each, leanings)
            for each in _placements(tuple(seen.sums))
        }

    def best(self, wearing: Wearing) -> Wearing:
        """The same object, unless another placement is clearly better."""
        swapped, flipped = min(self._costs, key=self._costs.__getitem__)
        too_soon = len(self._sums) == 1 and self._looks < th.ALONE_LEAST_LOOKS
        if too_soon or self.behind(wearing) < th.CHANGE_COST:
            return wearing
        return replace(wearing, swapped=swapped, upside_down=flipped)

    def doubts(self, wearing: Wearing) -> bool:
        return self.behind(wearing) > th.DOUBT_COST

    def behind(self, wearing: Wearing) -> float:
        own = self._costs.get((wearing.swapped, wearing.upside_down - {"trunk"}))
        return 0.0 if own is None else (own - min(self._costs.values())) / self._scale

    def _cost(self, wearing: Wearing, leanings: Mapping[str, tuple[float, float]]) -> float:
        cost, sides = 0.0, {}
        for sensor, (hanging, pull) in leanings.items():
            segment = wearing.sensor_on(sensor)
            sign = -1.0 if segment in wearing.upside_down else 1.0
            sides[sensor] = int((segment == "forearm") == (sign > 0))
            hanging_cost = th.HANGING_COST[segment if len(leanings) > 1 else "alone"]
            cost -= sign * (hanging_cost * hanging + th.PULL_COST * pull)
        if len(sides) > 1:
            cost += self._side_costs.item(sides["forearm"], sides["upperarm"])
        return cost


def _leanings(count: float, along_g: float, pull: float, spin: float) -> tuple[float, float]:
    """Each from -1 to 1: an arm hangs more than it is raised, and a swing pulls to the shoulder."""
    radius_m = pull / (spin + th.PULL_PRIOR)
    return along_g / (count + th.HANGING_PRIOR_S / th.BLOCK_S), math.tanh(radius_m / th.TO_ELBOW_M)


@cache
def _placements(sensors: tuple[str, ...]) -> list[Wearing]:
    found = []
    for swapped, *flips in product((False, True)[: len(sensors)], *[(False, True)] * len(sensors)):
        on = Wearing(swapped=swapped).sensor_on
        flipped = frozenset(on(s) for s, flip in zip(sensors, flips, strict=True) if flip)
        found.append(Wearing(swapped=swapped, upside_down=flipped))
    return found


class Turns:
    """How far each strap is turned, once the placement is undone."""

    def __init__(self) -> None:
        self._costs, self._last_costs = np.zeros((2, len(TURNS_DEG)))
        self._roll = self._last_roll = 0j
        self._upperarm_deg: float | None = None
        self._own_deg: float | None = None

    @property
    def is_known(self) -> bool:
        return self._upperarm_deg is not None

    def add(self, motions: Mapping[str, Blocks]) -> None:
        self._last_costs, self._last_roll = evidence.turn_costs(
            motions["forearm"], motions["upperarm"]
        )
        self._add(self._last_costs)

    def saw_throw(self) -> None:
        """The last stretch led up to a throw, which bends the elbow well and rolls it one way."""
        self._add(th.THROW_WEIGHT * self._last_costs)
        self._roll = th.TURN_KEPT * self._roll + self._last_roll
        self._last_costs = np.zeros(len(TURNS_DEG))

    def _add(self, costs: Array) -> None:
        # A stretch that says little must not wear away what is known.
        costs = np.minimum(costs, th.TURN_MOST_COST)
        kept = 1.0 - (1.0 - th.TURN_KEPT) * costs.mean() / th.TURN_MOST_COST
        self._costs = kept * self._costs + costs
        self._settle()

    def mirror(self) -> None:
        """The other arm's hinge is half a turn away, and turns the other way."""
        self._costs, self._last_costs = (
            np.roll(costs[::-1], len(TURNS_DEG) // 2 + 1)
            for costs in (self._costs, self._last_costs)
        )
        self._roll, self._last_roll = -self._roll.conjugate(), -self._last_roll.conjugate()
        self._settle()

    def _settle(self) -> None:
        self._costs -= self._costs.min()
        likely = _DIRECTIONS @ np.exp(-self._costs)
        apart_deg = np.abs(wrapped_deg(TURNS_DEG - math.degrees(cmath.phase(likely))))
        if self._costs[apart_deg > th.TURN_WITHIN_DEG].min() >= th.TURN_SURE_COST:
            self._upperarm_deg = wrapped_deg(math.degrees(cmath.phase(likely)) - th.CARRYING_DEG)

    def suggests_other_arm(self) -> bool:
        """The other arm looks like half a turn of both straps, and is far more likely."""
        if self._upperarm_deg is None:
            return False
        seen_deg = np.array(
            [self._upperarm_deg + th.CARRYING_DEG, math.degrees(cmath.phase(self._last_roll))]
        )
        usual_deg = [th.CARRYING_DEG, th.USUAL_PRONATION_DEG]
        own, other = (
            wrapped_deg(deg - usual_deg) / th.ARM_SD_DEG for deg in (seen_deg, 180.0 - seen_deg)
        )
        return bool(own @ own - other @ other > th.ARM_COST)

    def bends_backward(self, least_deg: float) -> bool:
        return abs(self._upperarm_deg or 0.0) > least_deg

    def doubts(self, wearing: Wearing) -> bool:
        apart_deg = wrapped_deg(TURNS_DEG - th.CARRYING_DEG - wearing.turn_deg.get("upperarm", 0.0))
        return bool(self._costs[np.abs(apart_deg) <= th.TURNED_DEG].min() > th.TURN_DOUBT_COST)

    def corrections_deg(
        self, now: Mapping[str, float], given: Mapping[str, float], hanging_deg: float | None
    ) -> dict[str, float]:
        """Arms differ, so a turn that is near the given one is taken to be the arm's own."""
        turn_deg = dict(now)
        if self._upperarm_deg is None:
            return turn_deg
        off_deg = {"upperarm": wrapped_deg(self._upperarm_deg - given.get("upperarm", 0.0))}
        if self._roll:
            off_deg["forearm"] = self._forearm_off_deg(given.get("forearm", 0.0), hanging_deg)
        for segment, seen_deg in off_deg.items():
            given_deg = given.get(segment, 0.0)
            own_deg, strap_deg = th.OWN_TURN_DEG[segment]
            if abs(wrapped_deg(now.get(segment, 0.0) - given_deg)) >= th.TURNED_DEG:
                own_deg, strap_deg = th.FOLLOWED_TURN_DEG
            elif segment == "upperarm" and self._roll and abs(self._own_deg or seen_deg) < own_deg:
                # The first throw shows what is the arm's own, and any change since is a slip.
                self._own_deg = self._own_deg or seen_deg
                seen_deg, (own_deg, strap_deg) = seen_deg - self._own_deg, th.FOLLOWED_TURN_DEG
            share = np.interp(abs(seen_deg), (own_deg, strap_deg), (0.0, 1.0))
            turn_deg[segment] = round(float(wrapped_deg(given_deg + share * seen_deg)), 1)
        return turn_deg

    def _forearm_off_deg(self, given_deg: float, hanging_deg: float | None) -> float:
        """Players roll their forearms as they please, so one sighting alone must be far out."""
        roll_deg = math.degrees(cmath.phase(self._roll))
        off_deg = wrapped_deg(roll_deg - th.USUAL_PRONATION_DEG - given_deg)
        if hanging_deg is not None:
            return off_deg + wrapped_deg(hanging_deg - given_deg - off_deg) / 2
        return off_deg if abs(off_deg) >= th.ROLL_ALONE_DEG else 0.0
