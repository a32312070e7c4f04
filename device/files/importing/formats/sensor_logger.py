"""The Sensor Logger app: a table for each sensor, with the kind of phone in Metadata.csv."""

from pathlib import Path

from device.files.importing.formats.base import ExportFile
from device.files.importing.formats.generic_table import GenericTable
from device.files.table import Table
from models.samples import InputError

_ONE_SENSOR = {"time", "seconds_elapsed", "x", "y", "z"}
_WATCH = {"time", "seconds_elapsed", "rotationratex", "gravityx", "accelerationx"}


def _metadata(path: Path) -> Path:
    return path.parent / "Metadata.csv"


class SensorLogger(GenericTable):
    telltale_column = "seconds_elapsed"
    side_files = ("metadata.csv", "annotation.csv")
    accel_has_gravity = False

    def recognises(self, file: ExportFile) -> bool:
        names = set(file.table.names if file.table else ())
        is_its_own = names >= _ONE_SENSOR or names >= _WATCH
        return is_its_own or (super().recognises(file) and _metadata(file.path).is_file())

    def usual_gyro_unit(self, path: Path) -> str:
        return "rad/s"

    def flips_accel(self, path: Path) -> bool:
        metadata = _metadata(path)
        if metadata.is_file():
            for _, row in Table(metadata, lambda names: "platform" in names, "platform").rows():
                standardised = row.get("standardisation", "").lower() == "true"
                return row["platform"].lower() == "ios" and not standardised
        raise InputError(
            f"{path}: without Metadata.csv the sign of acceleration is unknown; give --accel-sign "
            "flip for an iPhone, or keep for Android or standardised units"
        )
