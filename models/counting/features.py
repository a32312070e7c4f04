"""What the classifiers see of one sensor's window around a peak."""

import numpy as np

from models.counting import thresholds as th
from models.counting.arc import arc_of
from models.learning import window as win
from models.learning.window import ACCEL, GYRO, RATE_HZ, UP
from models.motion import rotation
from models.samples import Array

PEAK = round(th.BEFORE_S * RATE_HZ)  # its row
GRID_S = np.arange(-PEAK, round(th.AFTER_S * RATE_HZ) + 1) / RATE_HZ

# Spans that narrow toward the peak, where things happen fastest.
_SPANS_S = (
    -3,
    -2,
    -1.4,
    -1,
    -0.7,
    -0.5,
    -0.35,
    -0.22,
    -0.12,
    -0.04,
    0.04,
    0.12,
    0.22,
    0.35,
    0.5,
    0.75,
    1,
)
_EDGES = PEAK + np.round(np.array(_SPANS_S) * RATE_HZ).astype(int)
# Places along the way that the arm turns, which are the same at any pace.
_MARKS_DEG = np.array([-400, -300, -220, -160, -110, -70, -35, 0, 35, 70, 110, 160, 220.0])
# The same two ideas for the arc: times from the peak, and places along the segment's own sweep.
_ARC_EDGES = PEAK + np.array([-75, -50, -35, -24, -16, -10, -6, -3, 0, 3, 6, 10, 16, 25, 37, 50])
_ARC_MARKS_DEG = np.array([-280, -200, -140, -95, -60, -30, 0, 25, 50, 80, 120, 170.0])
_PAPER_BANDS_HZ = np.array([0.0, 0.5, 1.5, 2.5, 5.0, 10.0])


def _rows(start_s: float, end_s: float) -> slice:
    return slice(PEAK + round(start_s * RATE_HZ), PEAK + round(end_s * RATE_HZ))


def shape_features(window: Array) -> Array:
    """The swing's course in time, and along its own path, with gravity's direction throughout."""
    gyro, up = window[:, GYRO], window[:, UP]
    linear = window[:, ACCEL] - up
    speed = rotation.norm(gyro)
    swing = np.hypot(gyro[:, 1], gyro[:, 2])  # these five do not mind a turned strap
    yaw = (gyro * up).sum(axis=1)
    lowering = gyro[:, 2] * up[:, 1] - gyro[:, 1] * up[:, 2]
    lift, push = (linear * up).sum(axis=1), rotation.norm(linear)
    signals = np.column_stack([window, speed, swing, yaw, lowering, lift, push, linear[:, 0]])
    means = np.add.reduceat(signals[: _EDGES[-1]], _EDGES[:-1]) / np.diff(_EDGES)[:, None]

    path_deg = np.cumsum(speed + 5.0) / RATE_HZ
    marks = np.minimum(np.searchsorted(path_deg, path_deg[PEAK] + _MARKS_DEG), len(window) - 1)
    peak_dps = speed[_rows(-0.06, 0.08)].max() + 1.0
    rates = np.column_stack([gyro, yaw, lowering])
    turned_deg = np.cumsum(rates[:, :4], axis=0) / RATE_HZ
    along = [
        up[marks],
        rates[marks] / (speed[marks, None] + 20.0),
        speed[marks] / peak_dps,
        (marks - PEAK) * peak_dps / 1e4,
        turned_deg[marks] - turned_deg[PEAK],
    ]

    phases = [signals[_rows(*span)] for span in ((-1.0, -0.2), (-0.2, 0.2), (0.2, 1.0))]
    before, near = _rows(-th.BEFORE_S, -0.8), _rows(-0.16, 0.18)
    whole = [
        peak_dps,
        # A stroke or a stride is one of many; a throw comes out of calm.
        speed[before].max() / peak_dps,
        speed[before].mean() / peak_dps,
        np.sort(speed[:PEAK])[PEAK // 5] / peak_dps,
        speed[before].min(),
        up[before, 0].mean(),
        up[before, 0].min(),
        # The radius of the swing: a serve is hit with a straighter arm.
        linear[near, 0].max() / (swing[near].max() ** 2 + 1e3) * 1e5,
        linear[near, 0].sum() / (np.square(swing[near]).sum() + 1e3) * 1e5,
        lowering[_rows(0.08, 0.24)].mean() / peak_dps,
        up[_rows(0.8, 1.0), 0].mean() - up[_rows(0.1, 0.3), 0].mean(),
    ]
    extremes = [extreme(phase, axis=0) for phase in phases for extreme in (np.min, np.max)]
    return np.concatenate([means.ravel(), np.column_stack(along).ravel(), *extremes, whole])


def centred(window: Array) -> Array:
    """On the middle of the sweep. The trigger's peak includes the roll, which comes later."""
    near = _rows(-0.12, 0.13)
    weight = np.square(np.square(window[near, GYRO][:, 1:]).sum(axis=1)) + 1e-9
    middle = near.start + weight @ np.arange(len(weight)) / weight.sum()
    return win.interpolate(window, np.arange(len(window)) + middle - PEAK)


def arc_features(window: Array) -> Array:
    """The swing's path through space, scaled by its own speed, so a gentle one looks as a hard."""
    window, near = centred(window), _rows(-0.12, 0.13)
    arc, roll_dps = arc_of(window, PEAK), window[:, GYRO][:, 0]
    peak_dps = arc.swing_dps[_rows(-0.06, 0.07)].mean() + 50.0
    pace, pull_g = peak_dps / 600.0, (window[:, ACCEL] - window[:, UP])[:, 0]
    signals = np.column_stack(
        [
            arc.along,
            arc.outward,
            arc.velocity_m_s / 3.0 / pace,
            arc.swing_dps / peak_dps,
            np.tanh(roll_dps / peak_dps),
            np.tanh(pull_g / 4.0 / pace**2),
        ]
    )
    means = np.add.reduceat(signals[: _ARC_EDGES[-1]], _ARC_EDGES[:-1])
    means /= np.diff(_ARC_EDGES)[:, None]
    path_deg = np.cumsum(arc.swing_dps + 0.02 * peak_dps) / RATE_HZ
    marks = np.interp(path_deg[PEAK] + _ARC_MARKS_DEG, path_deg, np.arange(len(window)))
    before, swing = _rows(-th.BEFORE_S, -0.8), _rows(-0.3, 0.3)
    rise_m = np.cumsum(arc.velocity_m_s[_rows(-0.5, 0.5), 2]) / RATE_HZ
    whole = [
        np.log(pace),
        np.log1p(np.abs(roll_dps[swing]).max() / 300.0),
        # A stroke or a stride is one of many; a throw comes out of calm.
        np.tanh(arc.swing_dps[before].max() / peak_dps),
        np.tanh(arc.swing_dps[before].mean() / peak_dps),
        np.tanh(np.sort(arc.swing_dps[:PEAK])[PEAK // 5] / peak_dps),
        window[before, UP][:, 0].mean(),
        window[before, UP][:, 0].min(),
        # The radius of the swing, from its speed and from its pull: a serve's arm is straighter.
        np.arcsinh(3 * arc.velocity_m_s[_rows(-0.02, 0.05), 0].mean() / np.radians(peak_dps)),
        np.arcsinh(
            30 * pull_g[near].sum() / (np.square(np.radians(arc.swing_dps[near])).sum() + 9)
        ),
        # A serve reaches up to the ball and comes down from it.
        rise_m[RATE_HZ // 2] - rise_m[: RATE_HZ // 2].min(),
        rise_m[RATE_HZ // 2] - rise_m[RATE_HZ // 2 :].min(),
        *np.arcsinh(arc.velocity_m_s[swing].max(axis=0) / 3.0),
        *np.arcsinh(arc.velocity_m_s[swing].min(axis=0) / 3.0),
    ]
    delays = np.arcsinh((marks - PEAK) * pace / 10.0)
    return np.concatenate([means.ravel(), win.interpolate(signals, marks).ravel(), delays, whole])


def paper_features(window: Array) -> Array:
    """The 60 that Rawashdeh et al. name of their 81, over the two seconds around the peak."""
    window = window[_rows(-1.0, 1.0)]
    gyro = window[:, GYRO]
    elevations = np.degrees(np.arccos(np.clip(window[:, UP], -1.0, 1.0)))
    signals = np.hstack([window[:, :6], elevations])
    fastest = gyro[rotation.norm(gyro).argmax()]
    spectrum = np.abs(np.fft.rfft(gyro, axis=0))
    bands = np.searchsorted(np.fft.rfftfreq(len(gyro), 1 / RATE_HZ), _PAPER_BANDS_HZ)
    band_means = np.add.reduceat(spectrum, bands) / np.diff(bands, append=len(spectrum))[:, None]
    return np.concatenate(
        [
            *(statistic(signals, axis=0) for statistic in (np.min, np.max, np.ptp, np.median)),
            gyro[elevations[:, 0].argmax()],
            fastest / (rotation.norm(fastest) + 1e-9),
            band_means.ravel(),
        ]
    )


def arc_and_shape_features(window: Array) -> Array:
    """The arc needs a gyro that kept up with the swing. The shape serves where it did not."""
    return np.concatenate([arc_features(window), shape_features(window)])


METHODS = {"arc": arc_and_shape_features, "shape": shape_features, "paper": paper_features}
ARC_SIZE, _SHAPE_SIZE = 15 * 12 + 12 * 13 + 17, 16 * 16 + 13 * 14 + 6 * 16 + 11
JOLT_G = ARC_SIZE + 16 * 16 + 13 * 14 + 3 * 16 + 14  # which is the most `push` about the peak
SIZES = {"arc": ARC_SIZE + _SHAPE_SIZE, "shape": _SHAPE_SIZE, "paper": 60}
