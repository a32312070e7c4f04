"""Whole people: each is drawn from a mix of families, and recorded through flesh and straps."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import ndimage, signal

from models.motion import rotation
from models.samples import ARM_SEGMENTS, GRAVITY_M_S2, Array, Batch, Indices, Mask, Record
from models.synthetic import table_2
from models.synthetic.body import Body
from models.synthetic.sensor import Sensor
from models.synthetic.throwers import deliveries, look_alikes
from models.synthetic.throwers.deliveries import JOINTS, wander
from models.synthetic.throwers.timing import RATE_HZ, Script, perform
from models.throwing.faults import DEFAULT_LIMITS_DEG, FAULTS, named_faults

# The ways in which a person may differ from a standing pitcher, and how often each is drawn.
FAMILIES: Mapping[str, float] = {
    "body": 0.2,  # a small child, or a very tall adult
    "slot": 0.2,  # sidearm, or right over the top
    "layback": 0.3,  # 80 to 125 degrees, or hardly any
    "wind_up": 0.25,  # none, or with the hands over the head
    "stance": 0.2,  # walking and turning between throws
    "trunk": 0.25,  # still, or always leaning
    "pace": 0.2,  # changing within a throw
    "stops": 0.45,
    "retries": 0.2,
    "unsteadiness": 0.3,
    "flesh": 0.25,  # skin that lags the bone, and straps that ring
    "strap": 0.2,  # turned and crooked
    "sensor": 0.15,  # a lower rate or range
    "no_backswing": 0.2,
    "elbow_in_front": 0.15,
    "no_lag": 0.15,
}
_BEGINNERS = {"no_backswing", "elbow_in_front", "no_lag"}
_DELIVERY = _BEGINNERS | {"slot", "layback", "wind_up", "trunk"}  # these change the throw itself
BORDERLINE_DEG = 10.0  # an angle this near its limit may be called either way
_LEAST_LAYBACK_DEG = 70.0  # with less, the cocking may be called left out
_MENDED_AT = {"elbow_too_low": 3, "forearm_flyout": 3, "elbow_not_high_enough": 4}
_TREMBLING = np.array([0, 0, 0.3, 0.2, 0.2, 1, 1, 1, 1, 1])


@dataclass(frozen=True)
class Person:
    families: frozenset[str]
    recording: Batch
    truth: list[Record]
    labels: Indices  # at RATE_HZ
    hold_labels: Indices

    def label_at(self, t: Array, held: Mask) -> Indices:
        """A hold is noticed a little before the arm has quite arrived."""
        rows = np.minimum(((t + 0.45 * held) * RATE_HZ).astype(int), len(self.labels) - 1)
        return np.where(held, self.hold_labels[rows], self.labels[rows])


def draw_families(rng: np.random.Generator) -> frozenset[str]:
    families = {name for name, share in FAMILIES.items() if rng.random() < share}
    if rng.random() < 0.17:  # a beginner's habits tend to come together
        families = families - {"stops"} | _BEGINNERS
    elif rng.random() < 0.12:  # and so do a learner's
        families |= {"stops", "layback"} | ({"trunk"} if rng.random() < 0.5 else set())
    return frozenset(families)


def person(seed: int, families: Collection[str] | None = None, only_throws: bool = False) -> Person:
    """Four actions. Unless `only_throws`, some are abandoned, odd, or no throws at all."""
    rng = np.random.default_rng(seed)
    families = draw_families(rng) if families is None else frozenset(families)
    script = Script(rng)
    script.hold(1.5)
    for _ in range(4):
        if "stance" in families:
            look_alikes.walk(script, script.draw((1.5, 4.0)))
        chance = 1.0 if only_throws else rng.random()
        if chance < 0.29:
            look_alikes.add_look_alike(script)
        elif chance < 0.32:
            perform(script, deliveries.underhand(_seed(rng)), (), script.draw((0.4, 1.2)))
        elif chance < 0.37:
            error = rng.choice(table_2.ERRORS) if rng.random() < 0.6 else ""
            thrown = deliveries.of_the_paper(_seed(rng), error)
            perform(script, thrown, {"stops"} & families, script.draw((0.1, 0.2)))
        else:
            _throw(script, families, give_up=chance < 0.51)
        script.hold(0.0 if "stance" in families else script.draw((0.3, 1.5)))
    script.hold(1.0)
    joints, labels, hold_labels = script.whole()
    recording = _record(joints, families, rng)
    if not only_throws and rng.random() < 0.14:
        recording = _with_losses(recording, script.truth, rng)
    return Person(families, recording, script.truth, labels, hold_labels)


def _seed(rng: np.random.Generator) -> int:
    return int(rng.integers(2**31))


def _throw(script: Script, families: Collection[str], give_up: bool) -> None:
    rng, seed = script.rng, _seed(script.rng)
    fault = rng.choice([fault.code for fault in FAULTS]) if rng.random() < 0.55 else ""
    deliver = partial(deliveries.overhand, seed, families)
    if _DELIVERY.isdisjoint(families) and rng.random() < 0.4:
        deliver = partial(deliveries.of_a_pitcher, seed)
    thrown, mended = deliver(fault), None
    if set(families) >= _BEGINNERS and rng.random() < 0.55:
        thrown, fault = deliveries.of_a_beginner(seed), ""
    step = _MENDED_AT.get(fault)
    if step and "stops" in families and "retries" in families and rng.random() < 0.6:
        mended = step, deliver("")
    elif "stops" in families and rng.random() < 0.5:
        thrown = deliveries.from_pose_to_pose(thrown)
    gentle = bool({"elbow_in_front", "no_lag"} & set(families))
    pace = float(np.exp(rng.uniform(*np.log((0.18, 0.7) if gentle else (0.14, 1.4)))))
    row = perform(script, thrown, families, min(pace, 1.05), mended, give_up)
    if not (give_up or mended):
        row |= (angles_deg := thrown.angles_deg()) | true_faults(angles_deg)
        if thrown.in_front or "no_backswing" in families or thrown.layback_deg < _LEAST_LAYBACK_DEG:
            row["borderline"].append("off_pattern")


def true_faults(angles_deg: Mapping[str, float]) -> Record:
    """A truth row's `faults` and `borderline`."""
    near = [f for f in FAULTS if abs(angles_deg[f.angle] - f.limit_deg) < BORDERLINE_DEG]
    faults = named_faults(angles_deg, DEFAULT_LIMITS_DEG)
    return {"faults": [f.code for f in faults], "borderline": [f.code for f in near]}


def _record(joints: Array, families: Collection[str], rng: np.random.Generator) -> Batch:
    t = np.arange(len(joints)) / RATE_HZ
    joints = joints.copy()
    elevation = JOINTS.index("elevation")
    joints[:, elevation] = np.unwrap(joints[:, elevation], period=360)
    joints = ndimage.gaussian_filter1d(joints, 0.7, axis=0, mode="nearest")
    joints[:, :2] = ndimage.gaussian_filter1d(joints[:, :2], 15, axis=0, mode="nearest")
    joints[:, JOINTS.index("pronation")] += (
        rng.normal(0, 18) + 15 * wander(rng, t, (0.05, 0.6), 1)[:, 0]
    )
    if "unsteadiness" in families:
        joints += _TREMBLING * rng.uniform(0.2, 1.6) * wander(rng, t, (4, 10))
        joints += _TREMBLING * rng.uniform(0.3, 2.5) * wander(rng, t, (0.15, 0.5))
    small = rng.random() < 0.7
    heights_m = ((1.0, 1.35) if small else (1.95, 2.15)) if "body" in families else (1.35, 1.95)
    pose = deliveries.pose_of(joints, Body(rng.uniform(*heights_m)))
    range_dps, every = 2000.0, 1
    if "sensor" in families:
        range_dps, every = rng.choice([1000.0, 2000.0, 4000.0]), int(rng.choice([2, 2, 3, 4]))
    readings = {}
    for segment in ARM_SEGMENTS:
        q = pose.q[segment]
        if "flesh" in families:
            q = _on_flesh(q, joints, segment, rng)
        spread_deg = [15.0, 4.0, 4.0] if "strap" in families else [5.0, 1.0, 1.0]
        q = rotation.multiply(q, rotation.from_rotvec(np.radians(rng.normal(0.0, spread_deg))))
        exact = exact_readings(q, pose.position_m[segment])[::every]
        readings[segment] = Sensor(rng, range_dps=range_dps).read(exact)
    return Batch(t[::every], readings)


def _on_flesh(q: Array, joints: Array, segment: str, rng: np.random.Generator) -> Array:
    named = dict(zip(JOINTS, joints.T, strict=True))
    outward_deg = named["external_rotation"] - rng.random() * named["plane"]
    lag_deg = rng.uniform(0.1, 0.4) * (
        outward_deg if segment == "upperarm" else -named["pronation"]
    )
    ringing = signal.iirpeak(rng.uniform(10.0, 24.0), rng.uniform(1.5, 4.0), RATE_HZ)
    ring_rad = signal.lfilter(*ringing, _rate_rad_s(q), axis=0) * rng.uniform(0.002, 0.008)
    return rotation.multiply(
        q, rotation.from_rotvec(ring_rad + np.radians(lag_deg)[:, None] * rotation.X)
    )


def _rate_rad_s(q: Array) -> Array:
    steps = rotation.to_rotvec(rotation.multiply(rotation.inverse(q[:-1]), q[1:])) * RATE_HZ
    return np.vstack([steps[:1], (steps[:-1] + steps[1:]) / 2, steps[-1:]])


def exact_readings(q: Array, position_m: Array) -> Array:
    """Of a sensor that goes this way, at RATE_HZ."""
    accel_m_s2 = np.pad(np.diff(position_m, 2, axis=0), ((1, 1), (0, 0))) * RATE_HZ**2
    force_g = rotation.rotate(rotation.inverse(q), accel_m_s2 / GRAVITY_M_S2 + rotation.Z)
    return np.hstack([force_g, np.degrees(_rate_rad_s(q))])


def _with_losses(recording: Batch, truth: list[Record], rng: np.random.Generator) -> Batch:
    """A sensor that is lost throughout, or a gap near each release."""
    t, lost = recording.t, np.full(len(recording), rng.random() < 0.35)
    segments = [rng.choice(ARM_SEGMENTS)] if lost[0] or rng.random() < 0.6 else ARM_SEGMENTS
    for row in truth:
        start_t = row["t"] + rng.uniform(-0.35, 0.1)
        lost |= (t > start_t) & (t < start_t + rng.uniform(0.05, 0.35))
    for segment in segments:
        recording.readings[segment][lost] = np.nan
    return recording
