"""A correction in plain words."""

import numpy as np

from models.calibration.correction import Correction
from models.motion.thresholds import MAX_BIAS_DPS

LEAST_RANGE_DPS = 1900.0  # a throw passes even this
MOST_SCALE_ERROR = 0.10  # the makers allow 0.03
_PARTS = {"accelerometer": slice(0, 3), "gyro": slice(3, 6)}


def mended(correction: Correction) -> list[str]:
    said = []
    for part, columns in _PARTS.items():
        gain, factor = np.array(correction.gain[columns]), correction.range_factors[columns][0]
        if correction.source[columns] != tuple(range(6))[columns] or (gain < 0).any():
            said.append(f"The {part}'s axes were swapped or mirrored.")
        if factor != 1:
            said.append(f"The {part} had a wrong range, and read {1 / factor:g} times the truth.")
        said.append(f"The {part}'s scale was out by {np.abs(factor / np.abs(gain) - 1).max():.1%}.")
    return said


def not_mended(correction: Correction, gyro_rail_dps: float) -> list[str]:
    """Each of them means another board."""
    said, factors, gain = [], correction.range_factors, np.abs(correction.gain)
    if factors[3] < 1 and (range_dps := gyro_rail_dps * factors[3]) < LEAST_RANGE_DPS:
        said.append(f"Its gyro reaches only {range_dps:.0f} deg/s, which is too slow for a throw.")
    if np.abs(factors / gain - 1).max() > MOST_SCALE_ERROR:
        said.append("Its scale is far beyond the maker's limits, and may not stay as it is.")
    if np.abs(gain * correction.bias)[3:].max() > MAX_BIAS_DPS:
        said.append(f"Its gyro reads over {MAX_BIAS_DPS:g} deg/s at rest.")
    return said
