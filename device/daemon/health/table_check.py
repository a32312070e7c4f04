"""Guides a builder through the table check, one sensor after another, and keeps what it finds."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from device.daemon.sampling.sampler import Round
from device.files.calibration import Calibration, read_calibration, write_calibration
from device.state import Problem, TablePrompt
from device.store.workload.notes import Note
from device.wording import SENSOR_NAMES
from models.samples import InputError

if TYPE_CHECKING:
    from models.calibration.rolling import Rolling

FACE_NAMES = {3: "Label", 1: "Arrow", 2: "Dot"}
SILENT_S = 3.0


class TableCheck:
    def __init__(self, folder: Path, note: Callable[[str, str], None]) -> None:
        self._folder, self._tell = folder, note
        self.results: list[Note] = []
        self.calibration: dict[str, Calibration] = {}  # the aligner shares it
        self.problem: Problem | None = None
        self._left: list[str] = []
        self._rolling: Rolling | None = None
        try:
            self.calibration |= read_calibration(folder)
        except (InputError, OSError) as error:
            self.problem = Problem("calibration_lost", "Not calibrated", f"{error}.")

    @property
    def prompt(self) -> TablePrompt | None:
        if not self._rolling:
            return None
        from models.calibration.rolling import FACES

        face, done = FACES[self._rolling.done], self._rolling.done
        hint = "Roll it, and let go" if done else "Lift it, lay it down"
        return TablePrompt(
            f"{SENSOR_NAMES[self._left[0]]} pod",
            f"{FACE_NAMES[abs(face)]} {'up' if face > 0 else 'down'}",
            "Not that side" if self._rolling.is_wrong_face else hint,
            done,
            len(FACES),
        )

    def start(self, segments: Sequence[str]) -> None:
        """With none, it stops."""
        self.results = []
        self._go_on(segments)

    def _note(self, title: str, text: str) -> None:
        self.results = [*self.results, Note("table_check", title, text)]
        self._tell(title, text)

    def _go_on(self, segments: Sequence[str]) -> None:
        from models.calibration.rolling import Rolling  # it is needed once in a device's life

        self._left, self._rolling = list(segments), Rolling() if segments else None
        self._heard_s: float | None = None
        self._sides: dict[str, set[int]] = {}  # that each sensor has shown

    def forget(self) -> None:
        self.calibration.clear()
        self._save()

    def step(self, look: Round) -> None:
        from models.calibration.fit import BrokenSensorError, CarelessRunError

        assert self._rolling
        segment, name = self._left[0], SENSOR_NAMES[self._left[0]]
        for other, its in look.batches.items():
            accel_g = its.last_reading[:3]
            self._sides.setdefault(other, set()).add(max(range(3), key=lambda n: abs(accel_g[n])))
        batch = look.batches.get(segment)
        if batch or self._heard_s is None:
            self._heard_s = look.t
        try:
            if (batch and batch.lost and self._rolling.done) or look.t - self._heard_s > SILENT_S:
                raise CarelessRunError("Samples were lost. Look for a loose wire.")
            if batch:
                self._rolling.feed(batch.readings, batch.step_s, batch.rails[1])
        except CarelessRunError as error:
            cause = self._swap() or error
            self._go_on([])
            self._note("Try it again", f"{name} pod: {cause} Nothing was changed.")
        except BrokenSensorError as error:
            self._go_on(self._left[1:])
            assert batch  # only its samples can show that
            self._keep(segment, Calibration.of_broken(batch.rails, str(error)))
        else:
            if batch and (correction := self._rolling.correction):
                self._go_on(self._left[1:])
                self._keep(segment, Calibration(batch.rails, correction))

    def _swap(self) -> str:
        moved = [segment for segment, sides in self._sides.items() if len(sides) > 1]
        if not moved or self._left[0] in moved:
            return ""
        return (
            f"The {SENSOR_NAMES[moved[0]].lower()} sensor moved instead. "
            "If you held the right pod, the two boards are in each other's."
        )

    def _keep(self, segment: str, calibration: Calibration) -> None:
        self.calibration[segment] = calibration
        self._save()
        is_sound, text = verdict(calibration)
        title = "It measures truly" if is_sound else "Replace the board"
        self._note(title, f"{SENSOR_NAMES[segment]} pod: {text}")

    def _save(self) -> None:
        try:
            write_calibration(self._folder, self.calibration)
            self.problem = None
        except (InputError, OSError) as error:
            advice = f"It holds only until the device is switched off ({error})."
            self.problem = Problem("calibration_unsaved", "Check not saved", advice)


def verdict(calibration: Calibration) -> tuple[bool, str]:
    """Whether the sensor is fit for use, and why."""
    from models.calibration import findings

    if calibration.fault:
        return False, f"{calibration.fault} That cannot be corrected."
    mended = " ".join([*findings.mended(calibration.correction), "That is corrected."])
    if left := findings.not_mended(calibration.correction, calibration.rails[1]):
        return False, " ".join([mended, *left, "That cannot be corrected."])
    return True, mended
