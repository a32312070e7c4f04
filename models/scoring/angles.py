"""Scores orientations and joint angles against a recording's ref_ columns."""

from collections import defaultdict
from collections.abc import Mapping
from statistics import fmean
from typing import Any

import numpy as np

from models.motion import rotation
from models.samples import SEGMENTS, Array

_QUATERNION = [f"ref_q{part}" for part in "wxyz"]
_ANGLES = {
    "ref_elevation": "upperarm_elevation",
    "ref_shoulder_elevation": "shoulder_elevation",
    "ref_elbow_flexion": "elbow_flexion",
}
REFERENCE_COLUMNS = [*_QUATERNION, *_ANGLES]


def inclination_error_deg(q: Array, true_q: Array) -> Array:
    """The error in tilt alone, since heading cannot be known without a magnetometer."""
    return rotation.angle_between_deg(rotation.up_in_sensor(q), rotation.up_in_sensor(true_q))


class AngleScore:
    def __init__(self) -> None:
        self.files = 0
        self._rmse_deg: dict[str, dict[str, float]] = defaultdict(dict)

    def add(self, name: str, estimate: Mapping[str, Array], truth: Mapping[str, Array]) -> None:
        self.files += 1
        errors = {
            angle: estimate[angle] - truth[column]
            for column, angle in _ANGLES.items()
            if column in truth and angle in estimate
        }
        if truth.keys() >= set(_QUATERNION):
            segment = next(s for s in SEGMENTS if f"{s}_qw" in estimate)
            errors["inclination"] = inclination_error_deg(
                np.column_stack([estimate[f"{segment}_q{part}"] for part in "wxyz"]),
                np.column_stack([truth[column] for column in _QUATERNION]),
            )
        for angle, error in errors.items():
            if not np.isnan(error).all():
                self._rmse_deg[angle][name] = round(float(np.sqrt(np.nanmean(error**2))), 3)

    def result(self) -> dict[str, Any]:
        return {
            angle: {"mean_deg": round(fmean(files.values()), 3), "files_deg": files}
            for angle, files in self._rmse_deg.items()
        }
