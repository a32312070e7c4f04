"""What a strapped-on MPU6050 makes of perfect readings."""

import numpy as np

from models.motion import rotation
from models.samples import Array

# Sizes of the errors, for accelerometer (g) and gyro (deg/s). Noise is the data sheet's at
# 100 Hz of bandwidth; the others are standard deviations well inside its tolerances.
NOISE = np.repeat([0.004, 0.05], 3)
OFFSET = np.repeat([0.015, 2.0], 3)
SCALE_ERROR = 0.007
CROOKED_DEG = 1.5


class Sensor:
    """One part's own errors. `turn_deg` turns its strap toward the inside of a right arm."""

    def __init__(
        self,
        rng: np.random.Generator,
        turn_deg: float = 0.0,
        range_g: float = 16.0,
        range_dps: float = 2000.0,
    ) -> None:
        self._rng = rng
        self._wandered = np.zeros(3)
        self.offset = rng.normal(0.0, OFFSET)
        self._scale = rng.normal(1.0, SCALE_ERROR, 6)
        crooked = rotation.from_rotvec(np.radians(rng.normal(0.0, CROOKED_DEG, 3)))
        self._mount = rotation.matrix(
            rotation.multiply(rotation.about(rotation.X, turn_deg), crooked)
        )
        self._count = np.repeat([range_g, range_dps], 3) / 32768

    def read(self, exact: Array, wander_dps: float = 0.0) -> Array:
        """The gyro's bias takes a random step of `wander_dps` with each sample."""
        if wander_dps:
            walk = np.cumsum(self._rng.normal(0.0, wander_dps, (len(exact), 3)), axis=0)
            exact = np.hstack([exact[:, :3], exact[:, 3:] + walk])
            self._wandered, exact[:, 3:] = self._wandered + walk[-1], exact[:, 3:] + self._wandered
        turned = np.hstack([exact[:, :3] @ self._mount, exact[:, 3:] @ self._mount])
        noise = self._rng.normal(0.0, NOISE, turned.shape)
        counts = np.round((turned * self._scale + self.offset + noise) / self._count)
        readings: Array = np.clip(counts, -32768, 32767) * self._count
        return readings
