"""What `doctor` can say while the daemon runs, which has the buses and must keep them."""

from collections.abc import Callable, Iterator
from dataclasses import asdict
from pathlib import Path

from device.daemon.health import doctor
from device.daemon.health.doctor import Check
from device.daemon.sampling.sampler import Sampler
from device.state import State
from device.store.dates import HostClock
from device.wording import SENSOR_NAMES
from drivers.battery.under_voltage import HWMON_FOLDER
from models.samples import Record


def prepare(state: State, sampler: Sampler, folder: Path) -> Callable[[], list[Record]]:
    """Looks at the parts now. What it returns reads the whole history, so give it a thread."""
    found = [*_parts(state, sampler), *doctor.check_kernel()]
    host = HostClock(is_set=lambda: state.now.known)

    def finish() -> list[Record]:
        power = doctor.check_under_voltage(HWMON_FOLDER)
        findings = [
            *found,
            *doctor.check_calibration(sampler.imus, folder),
            power,
            *doctor.check_storage(folder, host),
        ]
        return [asdict(finding) for finding in findings if finding]

    return finish


def _parts(state: State, sampler: Sampler) -> Iterator[Check]:
    for part, problem in state.problems.items():
        if part != "battery":
            yield Check(problem.title, "failed" if problem.urgent else "warning", problem.advice)
    for segment, imu in sampler.imus.items():
        if (chip := imu.chip) and segment not in state.problems:
            text = f"{chip.name}, {imu.measured_rate_hz:.1f} Hz measured"
            yield Check(f"{SENSOR_NAMES[segment]} sensor", "ok", text)
    if sampler.display and "display" not in state.problems:
        yield Check("Screen", "ok", "It takes what it is sent")
    if sampler.gauge:
        yield doctor.check_battery(state.battery, state.problems.get("battery"))
