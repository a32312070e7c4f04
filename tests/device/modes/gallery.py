"""Every screen. `python -m tests.device.modes.gallery OUT.png` draws them as a sheet.

Given a folder, it draws the manual's strips there instead.
"""

import sys
from pathlib import Path

from PIL import Image

from device.modes import count, fit_check, range_of_motion, rehab, tasks, wear
from device.modes.coach import screens as coach_screens
from device.modes.coach.doubts import DOUBTS
from device.modes.drill import screens as drill_screens
from device.store.workload.notes import GAME_ENDED, of_pause
from device.ui import pictures, screens
from drivers.battery import BatteryLevel
from models.throwing.faults import FAULTS, STEPS
from models.wear.fit_check import POSES

TITLES = [
    "Upper arm: address clash", "Upper arm is a clone", "Bus is too slow", "History was damaged",
    "Own reference is lost", "Teaching is not saved", "Cannot shut down", "Not recording",
    "Bluetooth is blocked", "No classic Bluetooth", "No BLE advertising", "No battery level",
]  # fmt: skip

WORKLOAD_TITLES = ["Near the pitch limit", "Pitching on a rest day", "Elbow height is higher"]


def throw(step_name=None, code=None, status="fault"):
    steps = [
        {
            "step": number,
            "name": name,
            "status": status if name == step_name else "ok",
            "faults": [code] if name == step_name and code else [],
        }
        for number, name in enumerate(STEPS, 1)
    ]
    angles = {fault.angle: fault.limit_deg + (18 if fault.when_over else -18) for fault in FAULTS}
    return {
        "type": "throw",
        "steps": steps,
        "faults": [code] if code else [],
        "angles": angles,
        "limits": {fault.angle: fault.limit_deg for fault in FAULTS},
        "clipped": True,
        "peak_speed_dps": 3458,
    }


def left_out(step_name):
    event = throw(step_name, "off_pattern")
    event["steps"][STEPS.index(step_name)]["left_out"] = True
    return event


def unsure(reason):
    verdict = throw("cocking", status="unknown")
    verdict["steps"][2]["reason"] = reason
    return verdict


def worn(*codes):
    screen, *words = wear.view({"problems": codes})
    return screen(*words)


def told(count, code=None):
    """The first steps of a throw, with a fault in the last."""
    steps = throw(STEPS[count - 1] if count and code else None, code)["steps"][:count]
    return [{"type": "step", **step} for step in steps]


def drill():
    for arm in ("right", "left"):
        yield from (drill_screens.pose(told(step), step + 1, arm) for step in range(6))
    yield drill_screens.gauge(told(3, "elbow_too_low"), "elbow_too_low", 15)
    yield drill_screens.gauge(told(3, "forearm_flyout"), "forearm_flyout", 45)
    yield drill_screens.gauge(told(6, "no_follow_through"), "no_follow_through", 5)
    yield drill_screens.again(told(2, "inverted_w"), "inverted_w")
    yield from (
        drill_screens.again(told(step, "off_pattern"), "off_pattern") for step in range(1, 7)
    )
    yield coach_screens.verdict(throw() | {"tempo_s": 4.0, "peak_speed_dps": 300}, 12)
    yield coach_screens.verdict(throw("follow_through", "off_pattern") | {"reference": "paper"}, 12)
    yield coach_screens.steps(told(2), 12)
    yield coach_screens.steps(told(4, "elbow_not_high_enough"), 12)
    yield coach_screens.steps(throw("cocking", status="unknown")["steps"][:3], 12)


def focus(code, status, clear=0):
    return coach_screens.focus({"fault": code, "status": status, "clear": clear})


def summary(throws, percents, change=None):
    """`percents` has each step's clean share, and then that of whole throws."""
    *steps, whole = ({"percent": percent, "change": change} for percent in percents)
    step_shares = dict(zip(STEPS, steps, strict=True))
    return coach_screens.summary({"throws": throws, "share": whole, "step_shares": step_shares})


def every_screen():
    yield from (coach_screens.ready(phase, 0, "right") for phase in ("moving", "ready", "throwing"))
    yield from (fit_check.pose_screen(pose, 0.4) for pose in POSES)
    yield from (fit_check.result_screen({"status": status}) for status in ("ok", "unknown"))
    for code in fit_check.ADVICE:
        sensor = "both" if code in ("sensors_swapped", "wrong_arm") else "upperarm"
        yield fit_check.result_screen(
            {"status": "fault", "problems": [{"fault": code, "sensor": sensor}]}
        )
    yield coach_screens.verdict(throw(), 7)
    yield from (coach_screens.verdict(throw(fault.step, fault.code), 12) for fault in FAULTS)
    yield from (coach_screens.verdict(throw(step, "off_pattern"), 188) for step in STEPS)
    yield coach_screens.verdict(throw("cocking", status="unknown"), 999)
    yield from (coach_screens.verdict(unsure(reason), 12) for reason in DOUBTS)
    yield coach_screens.steps(unsure("near_limit")["steps"][:3], 12)
    yield from map(worn, wear.NAMES)
    yield worn(*wear.NAMES)
    problems = [{"fault": "upside_down", "sensor": "upperarm"}] * 2
    yield fit_check.result_screen({"status": "fault", "problems": problems})
    yield screens.menu("Use right arm", "Worn there. Save it", 3, 8)
    yield from (coach_screens.verdict(left_out(step), 1) for step in ("stride", "cocking"))
    yield coach_screens.drill_offer()
    yield coach_screens.abandoned(12)
    yield from (focus(fault.code, "new") for fault in FAULTS)
    yield from (focus("no_follow_through", "improving", clear) for clear in (0, 2))
    yield focus("elbow_too_low", "fixed", 4)
    yield summary(128, [100] * 7, 100)
    yield summary(1, [100, 100, 0, None, None, 100, 0], 0)
    yield summary(24, [100, 92, 58, 75, 100, 96, 54])
    yield screens.menu("End practice", "Sum up 128 throws", 4, 8)
    yield from drill()
    yield from system_screens()


def battery():
    ready = coach_screens.ready("ready", 12, "right")
    yield screens.with_battery(ready, BatteryLevel(73, False))
    yield screens.with_battery(ready, BatteryLevel(40, True))
    yield screens.message("Warning", "Battery is low", "Charge it soon")
    yield screens.flat_battery()


def system_screens():
    yield from battery()
    yield screens.menu("Fit check", "Three poses", 0, 7)
    yield screens.menu("Standard reference", "Now: your own", 4, 7)
    yield screens.progress("Teaching: 2 of 5", "Throw a good one", 0.4)
    yield screens.message("Teaching", "Learned", "Now judged by these")
    yield screens.message("Teaching", "Learned", "Counted by these")
    yield screens.message("Shutting down", "Battery is empty", "Wait until LED is off")
    yield screens.message("", "Upper arm sensor lost", "Check the wires", "12")
    yield from (screens.message("Warning", title, "See the coach page") for title in TITLES)
    yield coach_screens.ready("ready", 12, "left", "Player", "History is not saved")
    yield screens.message("Shutting down", "Goodbye", "Wait until LED is off")
    yield screens.message("On the phone, pick", "armcoach-1A2B", "Any button cancels")
    yield screens.pairing_digits("004217")
    day = {"throws": 128, "serves": 3, "toward_limit": 105, "limit": 105, "resting": False}
    practice = day | {"toward_limit": 0}
    yield count.counts("Player", practice, False)
    yield count.counts("Player", practice | {"serves": 0}, False, "", "baseball")
    yield count.counts("Player", day | {"limit": None, "game_pitches": 105}, True)
    yield from (count.warning(title, day) for title in WORKLOAD_TITLES)
    yield count.warning("Heavy day of throwing", day, count.HINTS["heavy_day"])
    for note in (of_pause(0), GAME_ENDED):
        yield count.warning(note.title, day, count.HINTS[note.code])
    yield screens.menu("Start a game", "For the pitch limits", 2, 8)
    yield screens.menu("Resume the game", "Throws are pitches", 0, 8)
    yield screens.message("Ceiling", "Arm is too high", "Keep it under 120°")
    yield screens.menu("End the game", "Throws are practice", 2, 8)
    yield from (
        rehab.counting(kind, 12, 20) for kind in ("trapezius_extension", "external_rotation")
    )
    yield from (rehab.waiting(kind, 15, 10, 12) for kind in ("trapezius_extension", None))
    for words in (*rehab.FAULT_WORDS.values(), "175° of 180°", "Hold 30"):
        yield rehab.gauge("abduction", "10/12", words, 0.5)
    yield rehab.set_done(
        {"kind": "forward_elevation", "reps": 20, "range_deg": 158, "tempo_s": 2.4}
    )
    part = {"seconds": 10.8, "peak_elevation_deg": 131}
    yield tasks.task_done({"kind": "wash_upper_back", "parts": dict.fromkeys("abc", part)})
    yield range_of_motion.range_live("external_rotation", None, 0)
    yield from (
        range_of_motion.range_live("internal_rotation", angle, angle) for angle in (12, 158)
    )
    yield range_of_motion.range_done({"kind": "abduction", "deg": 158, "leaned": True})
    yield screens.message("Counted", "Throw 128", "Not judged")
    for pitched in (0, 105):
        yield count.counts("Player", day | {"resting": True, "toward_limit": pitched}, False)
    yield screens.test_card("ssd1306")


def strips():
    """The rows of screens that the guides show, by name."""
    day = {"throws": 96, "serves": 0, "toward_limit": 75, "limit": 85, "resting": False}
    done = {"kind": "abduction", "reps": 10, "range_deg": 158, "tempo_s": 2.4}
    return {
        "fit-check": [
            *(fit_check.pose_screen(pose, 0.4) for pose in POSES),
            fit_check.result_screen({"status": "ok"}),
        ],
        "throw": [
            *(coach_screens.ready(phase, 0, "right") for phase in ("moving", "ready")),
            coach_screens.verdict(throw(), 7),
            coach_screens.verdict(throw("acceleration", "elbow_not_high_enough"), 12),
        ],
        "cue": [coach_screens.verdict(throw("acceleration", "elbow_not_high_enough"), 12)],
        "elbow": [
            coach_screens.verdict(throw("cocking", "elbow_too_low"), 11),
            coach_screens.verdict(throw("acceleration", "elbow_not_high_enough"), 12),
        ],
        "table": [
            screens.message("Forearm pod", "Arrow up", "Roll it, and let go", "13"),
            screens.message("Upper arm pod", "Dot down", "Not that side", "7"),
        ],
        "wear": [worn(code) for code in wear.NAMES],
        "steps": [
            *(coach_screens.steps(told(count), 7) for count in (1, 2, 3)),
            coach_screens.steps(told(4, "elbow_not_high_enough"), 7),
        ],
        "drill": [
            *(drill_screens.pose(told(step), step + 1, "right") for step in range(6)),
            drill_screens.gauge(told(3, "elbow_too_low"), "elbow_too_low", 15),
            drill_screens.again(told(2, "inverted_w"), "inverted_w"),
        ],
        "practice": [
            focus("elbow_too_low", "new"),
            focus("elbow_too_low", "improving", 2),
            focus("elbow_too_low", "fixed", 4),
            summary(24, [100, 92, 58, 75, 100, 96, 54], 12),
        ],
        "menu": [
            screens.menu("Fit check", "Three poses", 0, 7),
            screens.menu("End the game", "Throws are practice", 2, 8),
            screens.progress("Teaching: 2 of 5", "Throw a good one", 0.4),
            screens.message("Shutting down", "Goodbye", "Wait until LED is off"),
        ],
        "pairing": [
            screens.message("On the phone, pick", "armcoach-1A2B", "Any button cancels"),
            screens.page_code("https://example.org/armcoach/", "armcoach-1A2B"),
            screens.pairing_digits("004217"),
        ],
        "battery": list(battery()),
        "limits": [
            count.warning("Near the pitch limit", day),
            count.warning("Pitch limit reached", day | {"throws": 106, "toward_limit": 85}),
        ],
        "exercises": [
            rehab.waiting("abduction", 10, 1, 2),
            rehab.counting("abduction", 6, 10),
            rehab.set_done(done),
            rehab.waiting(None, 0, 2, 2),
        ],
    }


def sheet(images, columns=4):
    tiles = [pictures.enlarge(image) for image in images]
    width, height = tiles[0].width + 8, tiles[0].height + 8
    page = Image.new("RGB", (columns * width, -(-len(tiles) // columns) * height), "gray")
    for index, tile in enumerate(tiles):
        page.paste(tile, (index % columns * width + 4, index // columns * height + 4))
    return page


if __name__ == "__main__":
    out = Path(sys.argv[1])
    if out.is_dir():
        for name, strip in strips().items():
            sheet(strip, min(len(strip), 4)).quantize(4).save(
                out / f"screens-{name}.png", optimize=True
            )
    else:
        sheet(every_screen()).save(out)
