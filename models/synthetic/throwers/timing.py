"""Plays deliveries in time: at any pace, with stops, retries and second thoughts."""

from collections.abc import Collection
from itertools import pairwise

import numpy as np

from models.samples import Array, Indices, Record
from models.synthetic.joints import STANDING, eased
from models.synthetic.throwers.deliveries import JOINTS, ROW_S, Delivery, Range, wander
from models.throwing.steps import labels

RATE_HZ = 200.0
_HOLD_S = (0.4, 1.6)
_MOVE_S = (0.5, 1.4)
_AT_EASE = np.array([0.0, 0.0, 25.0, 2.0, 3.0, 12.0, 3.0, 12.0, 6.0, 25.0])  # how people differ
_ELEVATION = JOINTS.index("elevation")


class Script:
    """One person's joints at RATE_HZ, with what each sample is part of."""

    def __init__(self, rng: np.random.Generator) -> None:
        self.rng = rng
        self.truth: list[Record] = []
        self._standing = np.array(list(STANDING.values()))
        self._joints, self._labels = [self._standing[None]], [np.zeros(1, int)]
        self._hold_labels = list(self._labels)

    @property
    def now_s(self) -> float:
        return (sum(map(len, self._labels)) - 1) / RATE_HZ

    def whole(self) -> tuple[Array, Indices, Indices]:
        """The joints; each sample's label; and the label of a hold that is noticed there."""
        joints, moving, held = map(np.concatenate, (self._joints, self._labels, self._hold_labels))
        return joints, moving, held

    def draw(self, span: Range) -> float:
        return float(self.rng.uniform(*span))

    def add(self, joints: Array, label: int | Indices, held: int | Indices | None = None) -> None:
        self._joints.append(joints)
        self._labels.append(np.broadcast_to(label, len(joints)))
        self._hold_labels.append(np.broadcast_to(label if held is None else held, len(joints)))

    def hold(self, seconds: float, label: int = labels.NO_THROW) -> None:
        self.go(self._joints[-1][-1], seconds, label)

    def go(self, pose: Array, seconds: float, label: int = labels.NO_THROW) -> None:
        """Each joint keeps its own time, a little."""
        start = self._joints[-1][-1].copy()
        start[_ELEVATION] += 360 * round((pose[_ELEVATION] - start[_ELEVATION]) / 360)
        shares = eased(_ramp(seconds)[:, None] ** self.rng.uniform(0.75, 1.3, len(JOINTS)))
        if label == labels.GIVEN_UP:  # at first it could as well be a retry, or a dropped elbow
            return self.add(
                start + shares * (pose - start),
                np.where(shares.mean(axis=1) < 0.3, labels.ASIDE, label),
            )
        return self.add(start + shares * (pose - start), label)

    def stand(self, label: int = labels.NO_THROW) -> None:
        pose = self._standing + _AT_EASE * self.rng.normal(size=len(JOINTS))
        self.go(pose, self.draw((0.6, 1.6)), label)

    def play(self, delivery: Delivery, rows: Array, label: int | None = None) -> None:
        """`rows` has the place in the delivery of each sample."""
        places = np.arange(len(delivery.joints))
        joints = np.column_stack([np.interp(rows, places, joint) for joint in delivery.joints.T])
        if label is not None:
            return self.add(joints, label)
        steps = np.minimum(np.searchsorted(delivery.ends, rows - 0.5), 5) + 1
        steps = np.maximum(steps, labels.WIND_UP if delivery.has_set else labels.STRIDE)
        if delivery.underhand:
            return self.add(joints, steps + labels.UNDERHAND - labels.STRIDE)
        way_deg = _way_deg(delivery)
        left_deg = way_deg[np.take(delivery.ends, steps - 1)] - np.interp(rows, places, way_deg)
        between = (left_deg > 20) & (steps > labels.WIND_UP)
        if delivery.is_push:
            steps = np.where(steps == labels.ACCELERATION, labels.PUSH, steps)
        return self.add(joints, steps, np.where(between, labels.ASIDE, steps))


def perform(
    script: Script,
    delivery: Delivery,
    families: Collection[str],
    pace: float,
    mended: tuple[int, Delivery] | None = None,
    give_up: bool = False,
) -> Record:
    """From standing to standing. `mended` has a step, and the delivery from its pose on."""
    rng, draw, ends = script.rng, script.draw, delivery.ends
    script.go(delivery.joints[0], draw((0.6, 1.4)), labels.WIND_UP * delivery.has_set)
    script.hold(draw((0.0, 1.2)) * delivery.has_set, labels.WIND_UP * delivery.has_set)

    stops: list[int] = []
    if "stops" in families:
        share = draw((0.3, 1.5))
        stops = [end for end in ends if rng.random() < share and end]
        stops += [int(draw((ends[0], ends[2])))] * (rng.random() < 0.15)
    last = len(delivery.joints) - 1 if delivery.follows_through else ends[-1]
    if give_up:
        reached = [
            int(draw((0.45 * ends[0] + 0.55 * ends[1], 0.05 * ends[0] + 0.95 * ends[1]))),
            *ends[1:4],
        ]
        last = reached[rng.choice(4, p=[0.2, 0.25, 0.25, 0.3] if stops else [0.7, 0.2, 0.1, 0])]
    again = int(rng.choice(ends[1 : 5 if stops else 3])) if "retries" in families else -1
    wrong = ends[mended[0] - 1] if mended else -1
    places = sorted({0, last, *(row for row in (*stops, again, wrong) if 0 < row < last)})
    # Some hold the first poses, and then really throw.
    throws_from = max((row for row in places[:-1] if row <= ends[2]), default=0)
    throws_from = throws_from if stops and not give_up and rng.random() < 0.15 else last

    truth: Record = {"kind": "aborted" if give_up else "throw"}
    for first, stop in pairwise([row for row in places if row <= throws_from or row == last]):
        slow = bool(stops) and first < throws_from
        rows = _eased_rows(script, delivery, first, stop) if slow else None
        rows = _paced_rows(script, first, stop, pace, "pace" in families) if rows is None else rows
        if first < ends[3] <= stop:
            truth["t"] = script.now_s + float(np.searchsorted(rows, ends[3] - 0.5)) / RATE_HZ
        script.play(delivery, rows)
        step = max((n + 1 for n, end in enumerate(ends) if end == stop), default=0)
        step = min(step, labels.DECELERATION) if ends[4] == stop else step
        if give_up and stop == last:
            truth["t"] = script.now_s
        if stop in (*stops, wrong) or (stop == last and (give_up or not delivery.follows_through)):
            script.play(delivery, np.full(round(draw(_HOLD_S) * RATE_HZ), stop))
        if mended and stop == wrong:
            delivery = mended[1]
            script.go(delivery.joints[stop], draw(_MOVE_S), step)
            script.hold(draw(_HOLD_S), step)
        if stop == again and stop != last:
            _try_again(script, delivery, step, pace, slow)
            truth |= {"t": script.now_s - 0.5} if step == labels.ACCELERATION else {}
    noticed = last > ends[1] or delivery.has_set
    script.hold(draw((0.0, 0.5)) * (rng.random() < 0.5) * (not give_up), _last_label(delivery))
    script.stand(labels.GIVEN_UP * noticed if give_up else labels.AFTER)
    script.truth.append(truth)
    return truth


def _last_label(delivery: Delivery) -> int:
    return len(labels.LABELS) - 1 if delivery.underhand else labels.FOLLOW_THROUGH


def _try_again(script: Script, delivery: Delivery, step: int, pace: float, slow: bool) -> None:
    """Back to an earlier pose, and forward to this one once more."""
    earlier = step - 1 if script.rng.random() < 0.7 else 1
    back, here = delivery.ends[earlier - 1], delivery.ends[step - 1]
    if script.rng.random() < 0.5:
        script.go(delivery.joints[back], script.draw(_MOVE_S), labels.ASIDE)
    else:
        script.play(delivery, _eased_rows(script, delivery, back, here)[::-1], labels.ASIDE)
    if slow or script.rng.random() < 0.5:
        script.hold(script.draw(_HOLD_S), earlier)
    if slow:
        script.play(delivery, _eased_rows(script, delivery, back, here))
        script.hold(script.draw(_HOLD_S), step)
    else:
        script.play(delivery, _paced_rows(script, back, here, pace, uneven=False))


def _eased_rows(script: Script, delivery: Delivery, first: int, stop: int) -> Array:
    """Evenly in the delivery's own time, or in the arm's turn."""
    way_deg = _way_deg(delivery)
    seconds = script.draw(_MOVE_S) * max(1.0, (way_deg[stop] - way_deg[first]) / 150) ** 0.8
    shares = eased(_ramp(seconds))
    if script.rng.random() < 0.5:
        return first + shares * (stop - first)
    gone_deg = way_deg[first] + shares * (way_deg[stop] - way_deg[first])
    return np.interp(gone_deg, way_deg, np.arange(len(way_deg)))


def _paced_rows(script: Script, first: int, stop: int, pace: float, uneven: bool) -> Array:
    rows = np.linspace(first, stop, 400)
    paces = np.full(len(rows), pace)
    if uneven:
        paces = np.minimum(
            pace * np.exp(0.7 * wander(script.rng, rows * ROW_S, (0.3, 3), 1)[:, 0]), 1.1
        )
    from_an_end_s = np.minimum(rows - first, stop - rows) * ROW_S
    paces = np.maximum(paces, 0.08) * np.sqrt(np.minimum(from_an_end_s / 0.04 + 0.02, 1.0))
    t = np.cumsum((stop - first) / len(rows) * ROW_S / paces)
    return np.interp(_ramp(t[-1]) * t[-1], t, rows)


def _ramp(seconds: float) -> Array:
    count = max(round(seconds * RATE_HZ), 1)
    return np.arange(1, count + 1) / count


def _way_deg(delivery: Delivery) -> Array:
    """Roughly how far the arm has turned by each row."""
    steps_deg = np.linalg.norm(np.diff(delivery.joints[:, 2:-1], axis=0), axis=1)
    return np.append(0.0, np.cumsum(steps_deg + 1e-6))
