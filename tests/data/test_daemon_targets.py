import json

import pytest

from device.files.labelled import read_folder

pytestmark = pytest.mark.data


def test_real_pitches_get_the_same_faults_through_the_simulated_bus(armcoach, data, tmp_path):
    def faults(*command):
        events = map(json.loads, armcoach(*command, "--json").out.splitlines())
        return [event["faults"] for event in events if event["type"] == "throw"]

    throws, differences = 0, []
    for recording in read_folder(data / "pitches"):
        path, arm = recording.path, ("--arm", recording.arm)
        live = faults("run", "--simulate", path, *arm, "--speed", 0, "--data-dir", tmp_path)
        offline = faults("analyze", path, *arm)
        throws += len(offline)
        differences += [(path.name, a, b) for a, b in zip(live, offline, strict=True) if a != b]
    assert throws > 0
    assert differences == []
