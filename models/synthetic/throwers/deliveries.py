"""The way that one person's joints take through a throw, whatever its timing.

Times are seconds from release at a pitcher's full pace. The ranges take in the norms of college
pitchers, and Roberton's stages of the backswing, the upper arm and the forearm in children.
"""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from models.motion import rotation
from models.samples import Array
from models.synthetic import table_2, throws
from models.synthetic.body import Body, Pose
from models.synthetic.joints import STANDING, Choreography
from models.synthetic.throws import Style

JOINTS = tuple(STANDING)
ROW_S = 0.002
Range = tuple[float, float]
_BACKSWING_SHARE = 0.3  # of the upper arm's length
_ROTATION = JOINTS.index("external_rotation")
# How far each joint strays from its moves, smoothly, so that no two deliveries share a shape.
_STRAY = np.array([0.0, 0.0, 8.0, 3.0, 4.0, 7.0, 3.5, 7.0, 6.0, 15.0])


@dataclass(frozen=True)
class Delivery:
    joints: Array  # a row for each ROW_S, and a column for each of JOINTS
    ends: tuple[int, ...]  # the row at which each of the six steps ends
    has_set: bool = True
    follows_through: bool = True
    underhand: bool = False
    in_front: bool = False

    @property
    def layback_deg(self) -> float:
        return float(self.joints[self.ends[2], _ROTATION])

    @cached_property
    def is_push(self) -> bool:
        """Whether the elbow leads from in front, and never gets behind the shoulder."""
        upperarm = pose_of(self.joints[max(self.ends[1] - 40, 0) : self.ends[2] : 4]).q["upperarm"]
        return self.in_front and bool(rotation.along(upperarm)[:, 0].max() < _BACKSWING_SHARE)

    def angles_deg(self) -> dict[str, float]:
        """By their definitions, from the exact motion."""
        start, upright, layback, release, _, finish = self.ends
        pose = pose_of(self.joints)
        upperarm, forearm = (rotation.elevation_deg(pose.q[s]) for s in ("upperarm", "forearm"))
        stride, cocking = slice(start, upright + 1), slice(upright, layback + 1)
        return {
            "stride_elevation": float(upperarm[stride][forearm[stride] < 90].max(initial=0.0)),
            "cocking_elevation": float(upperarm[cocking].mean()),
            "cocking_flexion": float(pose.elbow_flexion_deg()[cocking].mean()),
            "release_elevation": float(upperarm[release]),
            "finish_elevation": float(upperarm[release : finish + 1].min()),
        }


def pose_of(joints: Array, body: Body | None = None) -> Pose:
    return (body or Body()).pose(dict(zip(JOINTS, joints.T, strict=True)))


def sampled(motion: Choreography, t: Array) -> Array:
    return np.column_stack(list(motion.at(t).values()))


def wander(rng: np.random.Generator, t: Array, hz: Range, columns: int = len(JOINTS)) -> Array:
    """Smooth noise in a band, with a standard deviation of 1."""
    rates, phases = rng.uniform(*hz, (3, columns)), rng.uniform(0, 2 * np.pi, (3, columns))
    return np.sin(2 * np.pi * rates * t[:, None, None] + phases).sum(axis=1) / 1.5**0.5


class _Draft:
    """Writes moves whose times and targets are drawn from ranges."""

    def __init__(self, seed: int) -> None:
        self.rng, self.motion = np.random.default_rng(seed), Choreography()

    def draw(self, span: Range | float) -> float:
        share = self.rng.random()  # also for a fixed value, so that a fault changes nothing else
        return span[0] + (span[1] - span[0]) * share if isinstance(span, tuple) else span

    def move(self, start_s: Range | float, end_s: Range | float, **joints: Range | float) -> None:
        targets = {joint: self.draw(span) for joint, span in joints.items()}
        self.motion.move(self.draw(start_s), self.draw(end_s), **targets)

    def joints(self, t: Array) -> Array:
        stray = self.draw((0.3, 1.4)) * _STRAY * wander(self.rng, t, (0.5, 2.5))
        return sampled(self.motion, t) + stray


def overhand(seed: int, families: Collection[str], fault: str = "") -> Delivery:
    """With the same seed, a fault is the only difference between two deliveries."""
    draft = _Draft(seed)
    draw, move = draft.draw, draft.move
    in_front, lags = "elbow_in_front" in families, "no_lag" not in families
    plain = in_front or not lags  # such a thrower's trunk does little

    tilt = draw((-5, 20) if plain else (8, 38))
    elbow = draw((70, 125) if plain else (80, 105))
    if "slot" in families:  # sidearm, or right over the top
        tilt, elbow = (draw((-15, 5)), draw((82, 98))) if seed % 2 else (draw((30, 48)), elbow + 5)
    at_release = max(elbow + draw((-5, 35) if plain else (-8, 8)), 85.0)
    at_release, stride, bent = min(at_release, 145.0), draw((45, 106)), draw((80, 135))
    low, dropped, straight = draw((30, 55)), draw((32, 55)), draw((25, 52))
    if fault == "elbow_too_low":
        stride, elbow = min(stride, low + 5), low - tilt / 2
        at_release = elbow + 5 if seed % 3 else at_release
    at_release = dropped - tilt * 0.8 if fault == "elbow_not_high_enough" else at_release
    bent = straight if fault == "forearm_flyout" else bent
    late = fault == "inverted_w"  # the elbow is up before the hand
    stride = draw((122, 140) if late else stride)

    back_s = draw((-0.045, -0.025) if lags else (-0.13, -0.07))  # the furthest layback
    up_s = back_s - draw((0.06, 0.12))
    turned = draw((-45, 0) if in_front else (-75, -20) if plain else (-120, -70))
    drawn_back = draw((15, 70) if in_front else (-50, 5))
    has_set = _prepare(draft, families, up_s, turned, late)
    move(up_s - draw((0.35, 0.75)), up_s - draw((0.0, 0.25)), plane=drawn_back)
    move(up_s - draw((0.36, 0.6)), up_s - draw((0.0, 0.2)) - 0.06 * late, elevation=stride)
    move(up_s - draw((0.25, 0.5)), up_s + draw((-0.08, 0.03)), flexion=bent, pronation=(-40, 70))
    lift_s = draw((0.14, 0.2) if late else (0.2, 0.45))
    move(up_s - lift_s, up_s + 0.05, external_rotation=(45, 70))

    layback = draw((135, 185) if not plain else (95, 140) if in_front else (110, 165))
    move(up_s - draw((0.05, 0.1)), back_s, external_rotation=layback)
    move(up_s - draw((0.05, 0.14)), up_s + draw((0.02, 0.07)), elevation=elbow)
    opens_s = up_s - draw((0.05, 0.16)) if lags else back_s - draw((0.0, 0.06))
    move(opens_s, (-0.02, 0.04), yaw=(-10, 25))
    move(opens_s, (-0.03, 0.0), side_tilt=tilt)
    move(opens_s + 0.02, (-0.035, 0.01), plane=(55, 95) if in_front else (0, 35))
    move((-0.24, -0.08), (0.0, 0.1), bend=(0, 20) if plain else (18, 48))
    move(min(back_s, draw((-0.09, -0.05))), (-0.01, 0.01), elevation=at_release)
    opening_s = draw((-0.07, -0.045)) if lags else back_s + draw((-0.02, 0.02))
    move(opening_s, (0.015, 0.03) if lags else (0.05, 0.11), flexion=(10, 50 if plain else 35))
    inward_s = draw((0.004, 0.022)) - back_s if lags else draw((0.07, 0.14))
    inward = draw((25, 85) if in_front else (-15, 50) if plain else (-45, 10))
    move(back_s - 0.008, inward_s, external_rotation=inward)
    move(-0.01, 0.06, pronation=(20, 90))

    follows = fault != "no_follow_through"
    finish_s = _finish(draft, inward_s, plain, follows, at_release, inward)
    t = np.arange(up_s - (1.2 if has_set else 0.75), finish_s + 0.06, ROW_S)
    joints = draft.joints(t)
    if "trunk" in families:
        _change_trunk(joints, draft)

    # The landmark is where a full layback has it, as it is for a coach who knows the player.
    forearm = rotation.elevation_deg(pose_of(joints).q["forearm"])
    # Nobody stops exactly on a landmark, and peak hand speed comes early or late in the turn.
    ends_s = (
        back_s + draw((-0.008, 0.004)),
        draw((-0.014, 0.012)),
        inward_s + draw((-0.012, 0.05 if plain else 0.095)),
    )
    rows = np.searchsorted(t, [up_s - 0.72, up_s - 0.1, back_s - 0.035, *ends_s, finish_s])
    start, first, last, *rest = rows.tolist()
    rest[-2] = min(rest[-2], rest[-1] - 30 * follows)
    upright = first + int(forearm[first:last].argmax() + draw((-2, 5)))
    if "layback" in families:
        most = draw((78, 125) if draw((0, 1)) < 0.88 else (40, 70))  # the least is a push
        _limit_layback(joints, most - draw((0, 7)) ** 2, most)
    return Delivery(
        joints, (start if has_set else 0, upright, *rest), has_set, follows, in_front=in_front
    )


def _prepare(
    draft: _Draft, families: Collection[str], up_s: float, turned: float, late: bool
) -> bool:
    """The set position and the arm swing. Returns whether there is a set position."""
    move, style = draft.move, draft.rng.random()
    has_set = style < (0.35 if {"wind_up", "no_backswing"} & set(families) else 2.0)
    if has_set:
        plane = draft.draw((10, 90))
        set_pose: dict[str, Range | float] = {"plane": plane, "elevation": (8, 58)}
        set_pose |= {"external_rotation": (plane - 100, plane + 15), "flexion": (45, 145)}
        move(
            -9,
            -8,
            yaw=turned * draft.draw((0.6, 1.0)),
            side_tilt=(-25, 8),
            bend=(-15, 10),
            **set_pose,
        )
        move(up_s - 1.2, up_s - 0.72, flexion=(45, 150), elevation=(5, 65), up_m=0.03)
    elif style > 0.8:  # the ball is picked up
        move(
            -9, -8, bend=(20, 80), plane=(60, 100), external_rotation=(40, 110), elevation=(20, 80)
        )
    if "wind_up" in families and style < 0.2:  # the hands go over the head
        move(up_s - 1.2, up_s - 0.98, elevation=(110, 160), external_rotation=(20, 80))
        move(up_s - 0.98, up_s - 0.7, elevation=(20, 50), external_rotation=(-20, 20))
    move(up_s - 0.75, up_s - draft.draw((0.05, 0.4)), yaw=turned, side_tilt=(-30, 5), bend=(-22, 5))
    move(up_s - 0.75, 0.25, forward_m=(0, 1.4), up_m=(-0.25, 0))
    inward = draft.draw((-95, -50) if late else (-95, 0))
    if "no_backswing" in families:
        move(up_s - 0.7, up_s - 0.3, external_rotation=inward if late else (0, 60))
    else:
        swing = {"flexion": (5, 105), "elevation": (0, 60), "pronation": (0, 90)}
        move(up_s - 0.72, up_s - draft.draw((0.28, 0.45)), **swing)
        move(up_s - 0.72, up_s - draft.draw((0.2, 0.45)), external_rotation=inward)
    return has_set


def _finish(
    draft: _Draft, inward_s: float, plain: bool, follows: bool, at_release: float, inward: float
) -> float:
    """Returns the time of the finish."""
    move, finish_s = draft.move, inward_s + draft.draw((0.12, 0.28))
    if not follows:
        stop_s = inward_s + draft.draw((0.0, 0.14))
        move(-0.01, stop_s, elevation=max(at_release, 95) + draft.draw((-8, 8)), yaw=(0, 30))
        move(-0.01, stop_s, plane=(60, 100) if plain else (15, 75))
        return stop_s
    # The arm has momentum, so these moves are well under way by release.
    early: Range = (-0.01, 0.03) if plain else (-0.09, 0.0)
    move(early, finish_s, plane=(50, 110) if plain else (60, 135), yaw=(0, 35 if plain else 80))
    bend = draft.draw((0, 30) if plain else (30, 75))
    move(early, finish_s, bend=bend, side_tilt=(-5, 25))
    low = (bend - 5, bend + 30) if plain else (bend - 35, bend + 10)
    move((-0.04, inward_s), finish_s - draft.draw((0.0, 0.06)), elevation=(max(low[0], 5), low[1]))
    move((0.02, 0.06), finish_s, flexion=(15, 85), pronation=(0, 70))
    back_s = inward_s + draft.draw((-0.01, 0.03))
    move(back_s, back_s + draft.draw((0.05, 0.2)), external_rotation=(min(inward, 10), 110))
    if plain or draft.draw((0, 1)) < 0.4:
        return finish_s
    # It swings on past its lowest point, as the trunk turns and comes up.
    on_s = finish_s + draft.draw((0.08, 0.2))
    move(finish_s - 0.06, on_s, elevation=(-5, 55), plane=(60, 150), external_rotation=(0, 110))
    move(finish_s - 0.06, on_s, yaw=(30, 110), bend=(bend - 25, bend + 10), flexion=(20, 110))
    return on_s


def _change_trunk(joints: Array, draft: _Draft) -> None:
    """It keeps all but still, or turns without leaning, or leans all the time."""
    yaw, tilt, bend = (JOINTS.index(joint) for joint in ("yaw", "side_tilt", "bend"))
    way = draft.rng.integers(3)
    joints[:, yaw] *= draft.draw((0.0, 0.4) if way == 0 else (0.6, 1.2))
    joints[:, [tilt, bend]] *= draft.draw((0.0, 0.35) if way < 2 else (0.6, 1.0))
    if way == 2:
        joints[:, [tilt, bend]] += draft.rng.uniform(-15, 15, 2)


def _limit_layback(joints: Array, from_deg: float, to_deg: float) -> None:
    turn = joints[:, _ROTATION]
    share = min((to_deg - from_deg) / (turn.max() - from_deg), 1.0)
    turn -= (1.0 - share) * np.logaddexp(0.0, (turn - from_deg) / 8.0) * 8.0


def of_a_beginner(seed: int) -> Delivery:
    """The hand goes straight up by the ear, and the elbow follows it and rises until release."""
    draft = _Draft(seed)
    draw, move = draft.draw, draft.move
    back_s = draw((-0.08, -0.04))
    up_s = back_s - draw((0.04, 0.1))
    start_s, plane, end_s = up_s - draw((0.13, 0.26)), draw((5, 80)), draw((0.3, 0.45))
    move(-9, -8, plane=plane, external_rotation=(plane - 70, plane + 25), bend=(-5, 35))
    move(-9, -8, elevation=(3, 35), flexion=(5, 30))
    move(start_s, up_s + draw((-0.06, 0.04)), flexion=(60, 140), pronation=(-20, 80))
    move(start_s, up_s, yaw=(-50, 5), bend=(-12, 5))
    move(start_s + draw((0.0, 0.1)), (back_s - 0.03, 0.05), elevation=(85, 150))
    move(start_s + draw((0.0, 0.08)), back_s + draw((-0.02, 0.01)), external_rotation=(75, 130))
    move(up_s, (0.02, 0.1), plane=(60, 105), yaw=(0, 30), bend=(0, 20), side_tilt=(-5, 15))
    move(back_s + draw((-0.02, 0.03)), (0.03, 0.09), flexion=(3, 40))
    move(back_s, (0.08, 0.25), external_rotation=(10, 85))
    move((-0.02, 0.04), (0.12, 0.2), elevation=(70, 125))
    move((0.08, 0.22), end_s, elevation=(5, 40), external_rotation=(10, 100), flexion=(5, 35))
    t = np.arange(start_s - 0.03, end_s + 0.03, ROW_S)
    joints = draft.joints(t)
    forearm = rotation.elevation_deg(pose_of(joints).q["forearm"])
    ends_s = up_s - 0.05, back_s - 0.03, back_s, draw((0.0, 0.02)), draw((0.08, 0.14)), end_s
    first, last, *rest = np.searchsorted(t, ends_s).tolist()
    ends = 0, first + int(forearm[first:last].argmax()), *rest
    return Delivery(joints, ends, has_set=False, in_front=True)


def of_a_pitcher(seed: int, fault: str = "") -> Delivery:
    """The throw that follows the college norms, which is written in another way altogether."""
    draft = _Draft(seed)
    style = Style.random(draft.rng, casual=draft.draw((0, 1)) < 0.3)
    style = style.with_fault(fault) if fault else style
    near_s, _ = throws.add_throw(draft.motion, 0.0, style, pace=1.0)
    marks = throws.measure(draft.motion, Body(), near_s, pace=1.0)
    t = near_s + np.arange(-0.7 if style.casual else -1.3, throws.FINISH_S, ROW_S)
    ends_s = [marks[f"{mark}t"] for mark in ("forearm_upright_", "max_external_rotation_", "")]
    ends_s += [near_s + 0.04, near_s + (0.25 if style.follows_through else 0.09)]
    ends = np.searchsorted(t, [near_s - 0.85, *ends_s]).tolist()
    return Delivery(draft.joints(t), tuple(ends), not style.casual, style.follows_through)


def underhand(seed: int) -> Delivery:
    """A toss, or with a full circle a windmill pitch."""
    draft = _Draft(seed)
    draw, move = draft.draw, draft.move
    top, plane = draw((-60, -150)), draw((65, 95))
    circle = -360.0 * (draw((0, 1)) < 0.35)  # over the front, and down behind
    move(-9, -8, plane=plane, external_rotation=plane, elevation=circle + 5)
    move(-0.75, -0.13, elevation=top, external_rotation=(plane, plane + 80), flexion=(5, 35))
    move(-0.17, (0.1, 0.2), elevation=(55, 130), yaw=(0, 40), forward_m=(0, 0.8), bend=(0, 20))
    move((-0.09, -0.03), (0.04, 0.12), external_rotation=(plane - 80, plane), pronation=(-80, 40))
    move(0.0, 0.2, flexion=(10, 90))
    t = np.arange(-0.75, 0.26, ROW_S)
    joints = draft.joints(t)
    joints[:, JOINTS.index("elevation")] -= circle
    ends = np.searchsorted(t, [-0.75, -0.15, -0.04, 0.01, 0.06, 0.2])
    return Delivery(joints, tuple(ends.tolist()), has_set=False, underhand=True)


def of_the_paper(seed: int, error: str = "") -> Delivery:
    """Table 2 of Lian et al. 2020, or one of the errors of their Table 3, loosely followed."""
    draft, now_s, ends_s = _Draft(seed), 0.0, []
    for step in range(1, 7):
        for pose in table_2.poses(step, [error]):
            loosely = {joint: (deg - 7, deg + 7) for joint, deg in pose.items()}
            draft.move(now_s - 0.02, now_s := now_s + 0.1, **loosely)
        ends_s.append(now_s - 0.01)
    t = np.arange(0.0, now_s + 0.02, ROW_S)
    return Delivery(sampled(draft.motion, t), tuple(np.searchsorted(t, ends_s).tolist()))


def from_pose_to_pose(delivery: Delivery) -> Delivery:
    """The same poses, with the straight moves between them that a learner makes."""
    start, upright = delivery.ends[:2]
    swing = [start + (upright - start) * share // 10 for share in (4, 7)]
    keys = sorted({0, *delivery.ends, *swing, len(delivery.joints) - 1})
    rows = np.arange(len(delivery.joints))
    joints = np.column_stack([np.interp(rows, keys, joint[keys]) for joint in delivery.joints.T])
    return replace(delivery, joints=joints)
