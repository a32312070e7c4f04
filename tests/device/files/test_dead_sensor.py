import numpy as np
import pytest

from tests.helpers import as_csv, changed


@pytest.fixture
def analyze_with(armcoach, practice, tmp_path):
    def run(spoil):
        recording = practice.record()
        path = tmp_path / "spoiled.csv"
        path.write_text(as_csv(changed(recording, forearm=spoil(recording.readings["forearm"]))))
        return armcoach("analyze", path)

    return run


def test_a_sensor_that_falls_to_zero_is_lost(analyze_with):
    result = analyze_with(lambda r: r * (np.arange(len(r)) < 200)[:, None])
    assert "line 202" in result.err
    assert "forearm sensor reads all zeros" in result.err
    assert "STEP3: Not measured" in result.out


def test_a_stuck_sensor_is_named(analyze_with):
    assert "forearm sensor looks stuck" in analyze_with(lambda r: r * 0 + r[0]).err


def test_a_gyro_in_counts_is_refused(analyze_with):
    result = analyze_with(lambda r: r * np.repeat([1, 16.4], 3))
    assert (result.status, "raw counts" in result.err) == (2, True)
