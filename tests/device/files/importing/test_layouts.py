"""One motion, in the many ways that people log it."""

import json
from datetime import datetime, timedelta

import numpy as np
import pytest

from device import read_recording
from device.files.importing import rates
from models.samples import GRAVITY_M_S2, InputError
from models.synthetic.practice import Practice
from tests.device.files.importing import exports
from tests.device.files.importing.exports import assert_same, table

RECORDING = Practice(1).rest(2).hold(1.0, 0.5, elevation=120).hold(1.0, 0.5).record(50)
ARM, OTHER = RECORDING.readings["forearm"], RECORDING.readings["upperarm"]
ROWS = np.arange(len(ARM))
T = ROWS / 50
ACCEL, GYRO = ARM[:, :3], ARM[:, 3:]
GRAVITY = ACCEL / np.linalg.norm(ACCEL, axis=1)[:, None]
SI = np.column_stack(exports.si(ARM))
SIX = "ax(g),ay(g),az(g),gx(deg/s),gy(deg/s),gz(deg/s)"
MIDNIGHT = datetime(2025, 3, 31, 23, 59, 58)


def xyz(*shapes):
    return ",".join(shape.format(axis) for shape in shapes for axis in "XYZ")


def cells(row, separator=","):
    return separator.join(f"{value:.5f}" for value in row)


def stamp(t, shape="%H:%M:%S.%f"):
    return (MIDNIGHT + timedelta(seconds=float(t))).strftime(shape)


def stamped(shape, t=T):
    return f"When,{SIX}\n" + "".join(
        f"{stamp(at, shape)},{cells(row)}\n" for at, row in zip(t, ARM, strict=True)
    )


def printed(shape, values=ARM):
    lines = (
        shape.format(*row, at=stamp(t)[:-3], ms=round(t * 1e3))
        for t, row in zip(T, values, strict=True)
    )
    return "rst:0x1 (POWERON_RESET)\nMPU6050 found at 0x68\nRange set to: +-8G\n" + "".join(lines)


def counts(range_g, range_dps, rows=ROWS):
    values = np.rint(ARM * 32768 / np.repeat([range_g, range_dps], 3))
    return table("millis,ax,ay,az,gx,gy,gz", 20 * rows, values[rows], number="{:.0f}")


def in_turn(column, names, t=T):
    rows = (
        f"{at + 0.001 * i:.3f},{name},{cells(values[row])}\n"
        for row, at in enumerate(t)
        for i, (name, values) in enumerate(zip(names, (ARM, OTHER), strict=True))
    )
    return f"time,{column},{SIX}\n" + "".join(rows)


def shuffled(order):
    return table(f"time,{SIX}", T[order], ARM[order])


F = "{:.5f}"
READ = {
    "iso dates": stamped("%Y-%m-%dT%H:%M:%S.%f+01:00"),
    "day first, past midnight": stamped("%d/%m/%Y %H:%M:%S.%f"),
    "twelve hours": stamped("%I:%M:%S.%f %p"),
    "minutes only": stamped("%M:%S.%f"),
    "whole seconds": stamped("%Y-%m-%d %H:%M:%S"),
    "bursts": stamped("%Y-%m-%d %H:%M:%S.%f", (ROWS // 3 * 3 + 2) / 50),
    "a coarse clock first": table(f"timestamp,micros,{SIX}", 1.7e9 + T // 1, T * 1e6, ARM),
    "a dead clock first": table(f"time,millis,{SIX}", 0 * T, T * 1e3, ARM),
    "16 bits": table(f"millis,{SIX}", (64_000 + 20 * ROWS) % 2**16, ARM),
    "32 bits": table(f"SampleTimeFine,{SIX}", (20_000 * (ROWS - 70)) % 2**32, ARM),
    "swapped rows": shuffled(np.r_[:120, 121, 120, 122:150, 153, 150:153, 154 : len(T)]),
    "a late block": shuffled(np.r_[:60, 70:170, 60:70, 170 : len(T)]),
    "a repeated block": shuffled(np.r_[:150, 50 : len(T)]),
    "newest first": shuffled(ROWS[::-1]),
    "g-force beside linear": table(
        "time," + xyz("a{}", "gF{}", "w{}"), T, (ACCEL - GRAVITY) * 9.8, ACCEL, SI[:, 3:]
    ),
    "plain without gravity": table(
        "time," + xyz("acc{}", "grav{}", "gyro{}"),
        T, (ACCEL - GRAVITY) * GRAVITY_M_S2, GRAVITY * GRAVITY_M_S2, GYRO,
    ),
    "plain with gravity": table(
        "time," + xyz("acc{}", "grav{}", "gyro{}"), T, SI[:, :3], GRAVITY * GRAVITY_M_S2, GYRO
    ),
    "linear in g": table(
        "time," + xyz("linacc{}", "grav{}", "gyro{}"), T, ACCEL - GRAVITY, GRAVITY, GYRO
    ),
    "a browser": table(
        "time," + xyz("acceleration.{}", "accelerationIncludingGravity.{}", "rotationRate.{}"),
        T, (ACCEL - GRAVITY) * GRAVITY_M_S2, SI[:, :3], GYRO,
    ),
    "apple": table(
        "time," + xyz("accelerometerAcceleration{}(G)", "gyroRotation{}(rad/s)"),
        T, -ACCEL, SI[:, 3:],
    ),
    "a spare accelerometer": table("time," + xyz("acc1{}", "acc2{}", "gyro2{}"), T, -ACCEL, ARM),
    "milli-units": table("T [ms]," + xyz("A_{} [mg]", "G_{} [mdps]"), T * 1e3, ARM * 1e3),
    "bare milli-units": table("time,ax,ay,az,gx,gy,gz", T, np.rint(ARM * 1e3)),
    "counts": counts(8, 1000),
    "counts, only the gyro set": counts(2, 2000),
    "french": table("Temps (s)," + xyz("Accélération {}", "Vitesse angulaire {}"), T, ARM),
    "german": table("Zeit," + xyz("Beschleunigung {}", "Drehrate {}"), T, ARM),
    "spanish": table("Tiempo," + xyz("Aceleración en {}", "Velocidad angular {}"), T, ARM),
    "russian": table("Время," + xyz("Ускорение {}", "Гироскоп {}"), T, ARM),
    "japanese": table("時刻," + xyz("{}軸加速度", "{}軸角速度"), T, ARM),
    "units only": table("Aika (s)," + xyz("Kiihtyvyys {} (m/s²)", "Kulma {} (rad/s)"), T, SI),
    "a row for each sensor": "time,sensor,x,y,z\n" + "".join(
        f"{t},ACC,{cells(row[:3])}\n{t},GYRO,{cells(row[3:])}\n"
        for t, row in zip(T, ARM, strict=True)
    ),
    "monitor, bare": printed("{at} -> " + "\t".join([F] * 6) + "\n"),
    "monitor, typeset minus": printed("{at}," + ",".join([F] * 6) + "\n").replace("-", "\u2212"),
    "monitor, bars": printed(
        f"{{at}} -> AcX = {F} | AcY = {F} | AcZ = {F} | Tmp = 24.5 | "
        f"GyX = {F} | GyY = {F} | GyZ = {F}\n"
    ),
    "monitor, units on each": printed(
        f"[{{at}}] accX: {F} g\taccY: {F} g\taccZ: {F} g\n"
        f"[{{at}}] gyroX: {F} dps\tgyroY: {F} dps\tgyroZ: {F} dps\n"
    ),
    "monitor, bracketed": printed(
        f"{{at}} -> Scaled. Acc (mg) [ {F}, {F}, {F} ], Gyr (DPS) [ {F}, {F}, {F} ], "
        "Mag (uT) [ 1.0, 2.0, 3.0 ], Tmp (C) [ 25.0 ]\n", ARM * [1e3, 1e3, 1e3, 1, 1, 1],
    ),
    "monitor, axes in the label": printed(
        f"{{at}} -> Acceleration in g (x,y,z):\n{{at}} -> {F}  {F}  {F}\n"
        f"{{at}} -> Gyroscope data in degrees/s:\n{{at}} -> {F}  {F}  {F}\n"
    ),
    "monitor, one letter": printed(f"{{at}} -> A: {F}, {F}, {F}\n{{at}} -> G: {F}, {F}, {F}\n"),
    "monitor, chip's name": printed(
        f"{{at}} -> MPU6050 Accel: X={F} Y={F} Z={F}\n{{at}} -> MPU6050 Gyro: X={F} Y={F} Z={F}\n"
    ),
    "monitor, six offsets first": "09:00:00.000 -> Active offsets: 1 2 3 4 5 6\n"
    + printed("{at} -> " + " ".join([F] * 6) + "\n"),
    "monitor, counter": printed("{ms} " + " ".join([F] * 6) + "\n"),
    "monitor, header": f"10:00:00.000 -> millis,{SIX}\n" + "".join(
        f"{stamp(t)} -> {t * 1e3:.0f},{cells(row)}\n" for t, row in zip(T, ARM, strict=True)
    ),
    "monitor, header with no clock": f"[23:59:57.000] {SIX}\n" + "".join(
        f"[{stamp(t)}] {cells(row)}\n" for t, row in zip(T, ARM, strict=True)
    ),
    "monitor, plotter": printed(
        "t:{ms},gx:{3:.5f},gy:{4:.5f},gz:{5:.5f},ax:{0:.5f},ay:{1:.5f},az:{2:.5f},temp:21.5\n"
    ),
    "monitor, several lines": printed(
        f"{{at}} -> Acceleration X: {F}, Y: {F}, Z: {F} m/s^2\n"
        f"{{at}} -> Rotation X: {F}, Y: {F}, Z: {F} rad/s\n"
        "{at} -> Temperature: 24.10 degC\n{at} -> \n", SI,
    ),
    "monitor, headings": printed(
        f"{{at}} -> Accelerometer:\n{{at}} ->  X = {F}\n{{at}} ->  Y = {F}\n{{at}} ->  Z = {F}\n"
        f"{{at}} -> Gyroscope:\n{{at}} ->  X = {F}\n{{at}} ->  Y = {F}\n{{at}} ->  Z = {F}\n"
    ),
    "monitor, groups": printed(f"time={{ms}} Acc (g): {F} {F} {F} | Gyro (dps): {F} {F} {F}\n"),
    "monitor, json": printed(
        '{{"ms": {ms}, "accel": [' + f"{F}, {F}, {F}" + '], "gyro": [' + f"{F}, {F}, {F}]" + "}}\n"
    ),
}  # fmt: skip


@pytest.mark.parametrize("layout", READ)
def test_each_layout_gives_back_the_motion(layout, saved, imported):
    batch, _ = imported(saved({"log.txt": READ[layout]}) / "log.txt")
    assert_same(batch.readings["forearm"], ARM)
    assert batch.t == pytest.approx(T, abs=1e-4)


def slide(push_g, rock_share):
    """Level, to and fro, rocking in step by this share of the tilt that it seems to have."""
    t = np.arange(500) / 50
    values = np.random.default_rng(0).normal(0, [0.003] * 3 + [0.05] * 3, (500, 6))
    values[:, 0] += push_g * np.sin(4 * t)
    values[:, 2] += 1
    values[:, 4] -= np.degrees(4 * push_g * np.cos(4 * t)) * rock_share
    return t, values


RESTARTING = np.where(T < 3, T + 40, T - 2.5)
REFUSED = {
    "(sensor left), ": in_turn("DeviceName", ["left", "right"]),
    "several sensors in turn": table(
        f"time,{SIX}", np.arange(2 * len(T)) / 100, np.hstack([ARM, ARM * -1]).reshape(-1, 6)
    ),
    "give --gyro-range": counts(16, 2000, ROWS[:80]),
    "opposite way": table(f"time,{SIX}", T, ACCEL, -GYRO),
    "scale or the clock is wrong": table(f"time,{SIX}", T, ACCEL, GYRO / 4),
    "with gravity included": table("time,ax,ay,az,gx,gy,gz", T, (ACCEL - GRAVITY) * 9.8, GYRO),
    "--accel-sign": table(
        "time," + xyz("acc{}", "grav{}", "gyr{}"), T, ACCEL - GRAVITY, GRAVITY, GYRO
    ),
    "keeps falling back": table(f"dt (ms),{SIX}", 20 + np.sin(ROWS**2), ARM),
    "no sensor reads": table(f"time,{SIX}", T, ARM + 5e5 * np.outer(ROWS == 9, np.eye(6)[0])),
    "split the file there": table(f"time,{SIX}", 1.7e9 + RESTARTING, ARM),
    "cannot be lined up": table(
        "acc_time,gyro_time," + xyz("acc{}", "gyro{}"), RESTARTING, RESTARTING, ARM
    ),
    "add a header line": table("", ARM, ARM),
}  # fmt: skip


@pytest.mark.parametrize("cause", REFUSED)
def test_what_cannot_be_decided_is_refused(cause, saved, run):
    result = run(saved({"log.csv": REFUSED[cause]}) / "log.csv")
    assert result.status == 2
    assert cause in result.err.splitlines()[-1]


def test_a_restart_leaves_a_gap_and_loses_no_row(saved, imported):
    lines = table(f"millis,{SIX}", RESTARTING * 1e3, ARM).splitlines(keepends=True)
    lines[151:151] = [
        "43000,0.5,0\n",
        "ets Jul 29 2019 12:21:46\n",
        "rst:0xc,boot:0x13\n",
        lines[0],
    ]
    batch, said = imported(saved({"log.csv": "".join(lines)}))
    assert_same(batch.readings["forearm"], ARM)
    assert batch.t[150] - batch.t[149] == pytest.approx(1)
    assert "line 156: the clock restarts" in said


def test_each_quantity_keeps_its_own_clock(saved, imported):
    header = f"Accel time,{xyz('accel{}')},Gyro time,{xyz('gyro{}')}"
    batch, _ = imported(saved({"a.csv": table(header, T[:-9], ACCEL[:-9], T[9:], GYRO[9:])}))
    assert_same(batch.readings["forearm"], ARM[9:-9])


@pytest.mark.parametrize("flags", [(), ("--rate", 50)])
def test_devices_that_take_turns_are_told_apart(flags, saved, imported):
    folder = saved({"a.csv": in_turn("imu_id", [7, 3])})
    batch, _ = imported(folder, "--segment", "upperarm", *flags)
    assert_same(batch.readings["forearm"][-99:], ARM[-99:], 0.02, 3)
    assert_same(batch.readings["upperarm"][-99:], OTHER[-99:], 0.02, 3)
    assert_same(imported(folder, "--sensor", 3, *flags)[0].readings["forearm"], OTHER)


def test_devices_side_by_side_are_told_apart_by_name(saved, imported):
    header = "time," + xyz("wrist_acc_{}", "wrist_gyr_{}", "arm_acc_{}", "arm_gyr_{}")
    batch, _ = imported(saved({"a.csv": table(header, T, ARM, OTHER)}), "--segment", "upperarm")
    assert_same(batch.readings["upperarm"], OTHER)


def test_stray_files_in_a_folder_are_passed_over(saved, imported):
    strays = {
        "power.csv": table("Time,Volts,Amps,Heat,Left,Full", T, ARM[:, :5]),
        "notes.txt": "Felt good.\n",
        "empty.csv": "",
        "sheet.csv": b"PK\x03\x04",
        "linear.csv": table("Time (s)," + xyz("Linear acc {} (g)"), T[:1], ACCEL[:1]),
    }
    batch, _ = imported(saved(exports.xio(T, ARM) | strays))
    assert_same(batch.readings["forearm"], ARM)


@pytest.mark.parametrize("push_g", [0.15, 0.4])
@pytest.mark.parametrize("rock_share", [0, 1 / 57, 1 / 8])
def test_a_level_slide_is_no_evidence_against_the_gyros_unit(push_g, rock_share, saved, imported):
    t, values = slide(push_g, rock_share)
    batch, _ = imported(saved({"a.csv": table(f"time,{SIX}", t, values)}))
    assert_same(batch.readings["forearm"], values)


def test_a_small_rocking_in_radians_is_still_caught_in_a_recording(tmp_path):
    t = np.arange(500) / 50
    angle, zero = 0.3 * np.sin(2 * t), 0 * t
    columns = t, np.sin(angle), zero, np.cos(angle), zero, -0.6 * np.cos(2 * t), zero
    header = "t," + ",".join(f"forearm_{q}{axis}" for q in "ag" for axis in "xyz")
    (tmp_path / "a.csv").write_text(table(header, *columns))
    with pytest.raises(InputError, match="looks like rad/s"):
        list(read_recording(tmp_path / "a.csv"))


@pytest.mark.parametrize(("peak_dps", "status"), [(400, 2), (0, 0)])
def test_the_chip_s_default_range_is_not_guessed_for_a_turn_about_the_vertical(
    peak_dps, status, saved, run
):
    t, values = slide(0, 0)
    values[:, 5] += peak_dps * np.sin(3 * t)
    raw = np.rint(values * 32768 / np.repeat([2, 1000], 3))
    text = table("millis,ax,ay,az,gx,gy,gz", t * 1e3, raw, number="{:.0f}")
    result = run(saved({"log.csv": text}))
    assert result.status == status
    assert ("give --gyro-range" if status else "points up reads +1 g") in result.err


def two_sensors(first, second):
    shapes = (f"{kind}_{{}}{end}" for end in (first, second) for kind in ("acc", "gyro"))
    return table(f"time,{xyz(*shapes)}", T, OTHER, ARM)


@pytest.mark.parametrize("ends", [("_chest", "_wrist"), (" (hip)", " (lower arm)")])
def test_a_sensor_is_chosen_by_a_name_that_follows_the_axis(ends, saved, imported):
    batch, _ = imported(saved({"a.csv": two_sensors(*ends)}))
    assert_same(batch.readings["forearm"], ARM)


def test_sensors_with_names_that_say_nothing_are_asked_about(saved, run, imported):
    folder = saved({"a.csv": two_sensors("_L", "_R")})
    assert "choose with --sensor" in run(folder).err
    assert_same(imported(folder, "--sensor", "r")[0].readings["forearm"], ARM)


def test_another_limbs_gyro_does_not_stand_in(saved, run):
    header = "time," + xyz("chest_acc_{}", "chest_gyro_{}", "wrist_acc_{}")
    result = run(saved({"a.csv": table(header, T, OTHER, ACCEL)}))
    assert (result.status, "export the forearm's gyroscope" in result.err) == (2, True)


def test_sensors_one_after_the_other_are_not_joined(saved, imported):
    sensors = [
        {"placement": place, "acc": rows[:, :3].tolist(), "gyro": rows[:, 3:].tolist()}
        for place, rows in (("chest", OTHER), ("wrist", ARM))
    ]
    batch, _ = imported(saved({"a.json": json.dumps({"rate": 50, "sensors": sensors})}))
    assert_same(batch.readings["forearm"], ARM)


@pytest.mark.parametrize(
    ("preamble", "rate_hz"),
    [
        ("Sample rate: 1,000 Hz", 1000),
        ("Epoch period: 1 s\n100 Hz", 100),
        ("Activity: moderate 90\nSampling: 100Hz", 100),
        ("Video frame rate: 30\nSample rate: 100 Hz 16 bit", 100),
    ],
)
def test_the_stated_rate_is_told_from_other_figures(preamble, rate_hz):
    assert rates.in_text(preamble.splitlines()) == {rate_hz}


def test_a_clock_in_ticks_gives_way_to_the_stated_rate(saved, imported):
    text = "Sample rate: 50 Hz\n" + table(f"timestamp,{SIX}", np.round(32_768 * T), ARM)
    assert imported(saved({"a.csv": text}))[0].t == pytest.approx(T, abs=1e-4)


def test_a_label_with_a_factor_is_used(saved, imported):
    text = table("time," + xyz("acc_{}", "gyro_{} (0.01 deg/s)"), T, ACCEL, np.round(100 * GYRO))
    assert_same(imported(saved({"a.csv": text}))[0].readings["forearm"], ARM)


def test_a_very_wide_table_is_refused(saved, run):
    text = table(SIX + "".join(f",time{n}" for n in range(1000)), ARM[:3], np.ones((3, 1000)))
    assert "may have 1,000 columns" in run(saved({"a.csv": text}) / "a.csv").err


def test_one_stated_rate_is_not_given_to_lists_of_different_lengths(saved, run):
    log = {"rate": 50, "acc": ACCEL[::2].tolist(), "gyro": GYRO.tolist()}
    result = run(saved({"a.json": json.dumps(log)}))
    assert (result.status, "may hold for only one" in result.err) == (2, True)
