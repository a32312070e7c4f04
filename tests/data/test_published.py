"""Beside Driveline's own figures for the same pitches. `pytest -rP` prints the comparison."""

import csv
import json

import numpy as np
import pytest

pytestmark = pytest.mark.data


def rows_of(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def test_torque_and_arm_slot_follow_the_laboratorys(armcoach, data):
    folder, pairs, guesses = data / "pitches", [], []
    arms = {row["file"]: row["arm"] for row in rows_of(folder / "index.csv")}
    unedited = [row for row in rows_of(folder / "truth.csv") if row["edit"] == "none"]
    for lab in rows_of(folder / "published.csv"):
        flags = ["--height-m", lab["height_m"], "--mass-kg", lab["mass_kg"], "--json"]
        out = armcoach("analyze", folder / lab["file"], "--arm", arms[lab["file"]], *flags).out
        times = [float(row["t"]) for row in unedited if row["file"] == lab["file"]]
        for event in map(json.loads, out.splitlines()):
            if event["type"] == "throw" and min(abs(event["t"] - t) for t in times) < 1:
                ours = [
                    event["elbow_torque_nm"],
                    *map(event["angles"].get, ("arm_slot", "layback")),
                ]
                theirs = [lab[key] for key in ("elbow_torque_nm", "arm_slot_deg", "layback_deg")]
                pairs.append([ours, list(map(float, theirs))])
                guesses.append(float(lab["height_m"]) * float(lab["mass_kg"]))
    ours, theirs = np.array(pairs).transpose(1, 2, 0)
    r = [np.corrcoef(a, b)[0, 1] for a, b in zip(ours, theirs, strict=True)]
    miss = np.median(np.abs(ours[0] / theirs[0] - 1))
    print("r", np.round(r, 2), "mean difference", (ours - theirs).mean(axis=1).round(1), miss)
    assert len(pairs) == 16
    assert r[0] > np.corrcoef(guesses, theirs[0])[0, 1]  # or height and weight would do as well
    assert r[1] >= 0.7
    assert miss <= 0.15
