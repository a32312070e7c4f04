"""A trunk, upper arm and forearm as a rigid chain, and what perfect sensors on it would read.

The world's x points at the target, y to the thrower's left and z up. The chain is a right
arm; a left arm is its mirror image.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from models.motion import rotation
from models.motion.rotation import X, Y, Z, about, multiply, rotate
from models.samples import GRAVITY_M_S2, SEGMENTS, Array
from models.synthetic.joints import Choreography

# From sensor axes to a body's forward, left and up, with the arm hanging.
_CHEST_SENSOR = multiply(about(Y, -90.0), about(X, 180.0))
_ARM_SENSOR = multiply(about(Z, -90.0), _CHEST_SENSOR)
_DIFFERENCE_S = 2e-4  # small beside the fastest move, large beside rounding error


@dataclass(frozen=True)
class Pose:
    """Where each sensor is and how it lies."""

    q: dict[str, Array]
    position_m: dict[str, Array]
    hand_m: Array

    def elbow_flexion_deg(self) -> Array:
        upperarm, forearm = (rotate(self.q[s], X) for s in ("upperarm", "forearm"))
        return rotation.angle_between_deg(upperarm, forearm)


@dataclass(frozen=True)
class Body:
    """Segment lengths are the usual shares of standing height."""

    height_m: float = 1.8

    def pose(self, joints: Mapping[str, Array]) -> Pose:
        h = self.height_m
        trunk = multiply(about(Y, joints["bend"]), about(X, -joints["side_tilt"]))
        trunk = multiply(trunk, about(Z, joints["yaw"]))
        shoulder = multiply(about(Z, joints["plane"]), about(X, -joints["elevation"]))
        shoulder = multiply(shoulder, about(Z, -joints["external_rotation"]))
        upperarm = multiply(multiply(trunk, shoulder), _ARM_SENSOR)
        elbow = multiply(about(Z, joints["flexion"]), about(X, joints["pronation"]))
        forearm = multiply(upperarm, elbow)

        pelvis_m = joints["forward_m"][:, None] * X + joints["up_m"][:, None] * Z
        shoulder_m = pelvis_m + rotate(trunk, h * np.array([0.0, -0.11, 0.28]))
        elbow_m = shoulder_m + rotate(upperarm, -0.186 * h * X)
        return Pose(
            {"trunk": multiply(trunk, _CHEST_SENSOR), "upperarm": upperarm, "forearm": forearm},
            {
                "trunk": pelvis_m + rotate(trunk, h * np.array([0.06, 0.0, 0.22])),
                "upperarm": shoulder_m + rotate(upperarm, h * np.array([-0.11, 0.0, 0.025])),
                "forearm": elbow_m + rotate(forearm, h * np.array([-0.12, 0.0, 0.015])),
            },
            elbow_m + rotate(forearm, -0.19 * h * X),
        )

    def readings(self, motion: Choreography, t: Array) -> dict[str, Array]:
        """Exact specific force (g) and angular rate (deg/s), by central differences."""
        dt = _DIFFERENCE_S
        before, now, after = (self.pose(motion.at(t + shift)) for shift in (-dt, 0.0, dt))
        readings = {}
        for s in SEGMENTS:
            accel = (before.position_m[s] - 2 * now.position_m[s] + after.position_m[s]) / dt**2
            force_g = rotate(rotation.inverse(now.q[s]), accel / GRAVITY_M_S2 + Z)
            turn = rotation.to_rotvec(multiply(rotation.inverse(before.q[s]), after.q[s]))
            readings[s] = np.hstack([force_g, np.degrees(turn) / (2 * dt)])
        return readings
