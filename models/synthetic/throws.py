"""The choreography of an overhand throw, its faults, and its exact measurements.

Times are seconds from release at full pace. Angles and timings follow the published norms
for college pitchers that docs/architecture.md lists.
"""

from dataclasses import dataclass, replace

import numpy as np

from models.motion import rotation
from models.samples import Array
from models.synthetic.body import Body
from models.synthetic.joints import STANDING, Choreography

FINISH_S = 0.3


@dataclass(frozen=True)
class Style:
    """How one player throws. Angles are in degrees."""

    casual: bool = False  # no set position and no stride: the arm is just lifted
    set_flexion: float = 110.0
    set_elevation: float = 28.0
    swing_flexion: float = 45.0  # at the bottom of the arm swing: small for a long arm action
    swing_rotation: float = -35.0
    stride_elevation: float = 85.0
    drawn_back: float = 25.0
    cocking_elevation: float = 88.0
    cocking_flexion: float = 102.0
    layback: float = 169.0
    release_elevation: float = 92.0
    side_tilt: float = 17.0  # sets the arm slot
    forearm_roll: float = 15.0
    follows_through: bool = True

    @classmethod
    def random(cls, rng: np.random.Generator, casual: bool = False) -> "Style":
        """A sound thrower: spread as the norms are, but kept clear of the fault limits."""

        def normal(mean: float, sd: float) -> float:
            return mean + sd * float(np.clip(rng.normal(), -1.7, 1.7))

        cocking_elevation = normal(88.0, 7.0)
        return cls(
            casual=casual,
            set_flexion=normal(110.0, 18.0),
            set_elevation=normal(30.0, 12.0),
            swing_flexion=normal(50.0, 25.0),
            swing_rotation=normal(-30.0, 22.0),
            stride_elevation=normal(75.0, 14.0),
            drawn_back=normal(28.0, 12.0),
            cocking_elevation=cocking_elevation,
            cocking_flexion=normal(104.0, 13.0),
            layback=normal(169.0, 10.0),
            release_elevation=cocking_elevation + normal(5.0, 3.0),
            side_tilt=normal(17.0, 9.0),
            forearm_roll=normal(10.0, 28.0),
        )

    def with_fault(self, fault: str) -> "Style":
        """The same player making a fault, by its code. `off_pattern` is a push with no layback."""
        changes: dict[str, dict[str, float]] = {
            "inverted_w": {"stride_elevation": 130, "swing_rotation": -75, "swing_flexion": 85},
            "elbow_too_low": {"stride_elevation": 45, "cocking_elevation": 38, "side_tilt": 8},
            "forearm_flyout": {"cocking_flexion": 42, "swing_flexion": 30},
            "elbow_not_high_enough": {"release_elevation": 42, "side_tilt": 8},
            "no_follow_through": {"follows_through": False},
            "off_pattern": {"layback": 45, "swing_rotation": -40},
        }
        return replace(self, **changes[fault])  # type: ignore[arg-type]


def add_throw(
    motion: Choreography, start_s: float, style: Style, pace: float, abandon: bool = False
) -> tuple[float, float]:
    """From standing to standing. Returns the time of release (or of the stop) and the end."""
    if style.casual:
        release_s = start_s + 0.7 / pace
    else:
        motion.move(
            start_s,
            start_s + 1.0,
            yaw=-90.0,
            plane=40.0,
            elevation=style.set_elevation,
            external_rotation=-5.0,
            flexion=style.set_flexion,
            pronation=style.forearm_roll,
        )
        release_s = start_s + 1.8 + 1.3 / pace

    def move(begin_s: float, end_s: float, **targets: float) -> None:
        motion.move(release_s + begin_s / pace, release_s + end_s / pace, **targets)

    late_s = 0.08 if style.stride_elevation > 110 else 0.0  # a high elbow leaves the hand behind
    if style.casual:
        move(-0.7, -0.2, yaw=-50.0, pronation=style.forearm_roll)
        move(-0.65, -0.18 - late_s, elevation=style.stride_elevation, plane=-style.drawn_back / 2)
        move(-0.7, -0.3, flexion=style.cocking_flexion)
        move(-0.7, -0.35, external_rotation=style.swing_rotation if late_s else 0.0)
        lift_s = -0.28 if late_s else -0.6
    else:
        move(-1.3, -0.85, yaw=-105.0, flexion=style.set_flexion + 12, up_m=0.03)
        move(-0.85, 0.25, forward_m=1.3, up_m=-0.25)
        move(-0.85, -0.45, flexion=style.swing_flexion, pronation=style.forearm_roll + 25)
        move(-0.85, -0.4, external_rotation=style.swing_rotation, elevation=20.0)
        move(-0.8, -0.25, plane=-style.drawn_back)
        move(-0.62, -0.2 - late_s, elevation=style.stride_elevation)
        move(-0.45, -0.14, flexion=style.cocking_flexion, pronation=style.forearm_roll)
        lift_s = -0.42 + 2 * late_s
    move(lift_s, -0.08, external_rotation=min(60.0, style.layback - 20))
    if abandon:
        motion.move(release_s + 0.8, release_s + 2.0, **STANDING)
        return release_s - 0.1 / pace, release_s + 2.0

    move(-0.25, -0.11, elevation=style.cocking_elevation)
    move(-0.19, 0.04, yaw=12.0)
    move(-0.19, -0.01, side_tilt=style.side_tilt)
    move(-0.17, -0.032, external_rotation=style.layback)
    move(-0.16, -0.03, plane=10.0)
    move(-0.12, 0.06, bend=15.0 if style.casual or not style.follows_through else 30.0)
    move(-0.065, 0.0, elevation=style.release_elevation)
    move(-0.051, 0.023, flexion=20.0)
    move(-0.04, 0.034, external_rotation=min(0.0, style.layback - 130))
    move(-0.01, 0.06, pronation=style.forearm_roll + 45)
    if style.follows_through:
        move(-0.03, 0.23, plane=95.0, yaw=40.0)
        move(0.01, 0.25, elevation=45.0, bend=35.0 if style.casual else 55.0, side_tilt=8.0)
        move(0.02, 0.2, flexion=50.0, external_rotation=15.0, pronation=style.forearm_roll)
    else:
        move(-0.01, 0.09, plane=45.0, yaw=20.0)
    stand_s = release_s + FINISH_S / pace + (0.1 if style.follows_through else 0.9)
    motion.move(stand_s, stand_s + 1.4, **STANDING)
    return release_s, stand_s + 1.4


def measure(motion: Choreography, body: Body, near_s: float, pace: float) -> dict[str, float]:
    """A throw's landmarks and angles, by their definitions, from the exact motion."""
    t: Array = near_s + np.arange(-0.85, FINISH_S, 0.001) / pace
    joints = motion.at(t)
    pose = body.pose(joints)
    upperarm, forearm = (rotation.elevation_deg(pose.q[s]) for s in ("upperarm", "forearm"))
    release = int(rotation.norm(np.gradient(pose.hand_m, axis=0)).argmax())
    layback = int(joints["external_rotation"].argmax())
    upright = layback - 300 + int(forearm[layback - 300 : layback - 25].argmax())
    cocking = slice(upright, layback + 1)
    return {
        "t": float(t[release]),
        "forearm_upright_t": float(t[upright]),
        "max_external_rotation_t": float(t[layback]),
        "stride_elevation": float(upperarm[:upright][forearm[:upright] < 90].max(initial=0.0)),
        "cocking_elevation": float(upperarm[cocking].mean()),
        "cocking_flexion": float(pose.elbow_flexion_deg()[cocking].mean()),
        "release_elevation": float(upperarm[release]),
        "finish_elevation": float(upperarm[release:].min()),
        "arm_slot": float(forearm[layback : release + 30].max() - 90.0),
    }
