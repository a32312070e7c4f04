"""Made-up material for reports. `python -m tests.device.report.samples DIR` writes both kinds."""

import sys
from pathlib import Path

import numpy as np

from device.cli import demo_practice, main
from models.samples import SEGMENTS
from tests.device.store.workload.test_workload import Season
from tests.helpers import as_csv, coach

PLAN = "exercise,sets,reps,days\nabduction,2,10,mon wed fri\n"


def write_season(folder, name="Player 1"):
    """Four weeks, with a game each Friday. Returns the settings file."""
    folder.mkdir(exist_ok=True)
    (folder / "plan.csv").write_text(PLAN)
    (folder / "settings.toml").write_text('rehab.plan = "plan.csv"')
    verdicts = [e for e in coach(demo_practice.practice().record()) if e["type"] == "throw"]
    season, rng = (
        Season(folder, f'player = {{age = 12, name = "{name}"}}\nrehab.plan = "{folder}/plan.csv"'),
        np.random.default_rng(0),
    )
    for day in (0, 3, 5, 7, 10, 12, 14, 15, 17, 21, 24, 26, 28):
        is_game = day % 7 == 0 or day == 15
        publish = (
            season.on(day, is_game)
            .throw(88 if day == 14 else int(rng.integers(15, 45)))
            .worn.daemon.publish
        )
        for number in rng.choice([0, 0, 1, 1, 2, 3], 4 * (not is_game)):
            publish(verdicts[number])
        for _ in range(1 + (day < 20)):
            publish(
                {
                    "type": "set",
                    "kind": "abduction",
                    "reps": 10,
                    "range_deg": 110 + day,
                    "tempo_s": 2.5,
                }
            )
        for kind, deg in (("flexion", 125 + day), ("external_rotation", 50 + day)):
            publish({"type": "range", "kind": kind, "deg": deg, "leaned": False})
    season.worn.wait(10).close()
    return folder / "settings.toml"


if __name__ == "__main__":
    out = Path(sys.argv[1])
    settings = write_season(out / "data")
    main(
        [
            "report",
            "--data-dir",
            str(out / "data"),
            "--settings",
            str(settings),
            "-o",
            str(out / "history.html"),
        ]
    )
    (out / "practice.csv").write_text(
        as_csv(demo_practice.practice().record(segments=SEGMENTS[:2]))
    )
    main(["report", str(out / "practice.csv"), "-o", str(out / "practice.html")])
