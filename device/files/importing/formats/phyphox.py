"""The phyphox app: a table for each sensor, with the date in meta/time.csv."""

from pathlib import Path

from device.files.importing.formats.generic_table import GenericTable
from device.files.table import Table


class Phyphox(GenericTable):
    telltale_column = "gyroscope_x"
    side_files = ("time.csv", "device.csv")

    def usual_gyro_unit(self, path: Path) -> str | None:
        return "rad/s" if (path.parent / "meta" / "device.csv").is_file() else None

    def start_s(self, path: Path) -> float | None:
        """After a pause there is no one such time."""
        times = path.parent / "meta" / "time.csv"
        if not times.is_file():
            return None
        needed = {"event", "system_time"}
        table = Table(times, lambda names: needed <= set(names), "event and system time")
        starts_s = [
            table.number(line, "system time", row["system_time"])
            for line, row in table.rows()
            if row["event"].upper() == "START"
        ]
        return starts_s[0] if len(starts_s) == 1 and starts_s[0] > 0 else None
