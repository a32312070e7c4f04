"""Tells what a logger's columns hold from the shape of their names."""

import re
import unicodedata
from dataclasses import dataclass, field
from enum import Enum

from models.samples import InputError


class Kind(Enum):
    GYRO = "gyro"
    TOTAL = "total acceleration"
    ACCEL = "acceleration"  # usually with gravity, but not from Sensor Logger
    LINEAR = "acceleration without gravity"
    GRAVITY = "gravity"


EXPECTED = "x, y and z columns of a gyro or an accelerometer"
MOST_COLUMNS = 1000
SECONDS_IN = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}
_UNITS = {
    "g": r"gs?",
    "mg": r"mg|millig",
    "mdeg/s": r"m(illi)?(deg(rees?)?|°)(/?s(ec)?)?|mdps",
    "0.1 deg/s": r"0[.,]1(deg/?s|dps|°/?s)",
    "0.01 deg/s": r"(0[.,]01|c(enti)?)(deg/?s|dps|°/?s)",
    "mrad/s": r"m(illi)?rad/?s(ec)?",
    "m/s^2": r"m/?s(ec)?(-?2|/s|s)",
    "deg/s": r"(deg(rees?)?|°|º|o)/?s(ec)?(-?1)?|dps",
    "rad/s": r"rad(ians?)?/?s(ec)?(-?1)?",
    "s": r"s|secs?|seconds?",
    "ms": r"ms|millis(econds?)?",
    "us": r"[uµ\u03bc]s|micros(econds?)?",
    "ns": r"ns|nanos(econds?)?",
}
# The first that matches wins, so "gyroAngleX" and "Linear Acceleration" are not taken as plain.
_ACCEL = (
    r"acc|acel|beschleunigung|versnelling|przyspiesz|zrychlen|ivme|ускорен|加速度|加速计|가속도"
)
_GYRO = (
    r"gyr|giro|jiro|[zż]yro|rotation.?rate|angular.?(vel|rate|speed)|ang.?(vel|rate)|omega|drehrate"
    r"|winkelgeschw|hoeksnelheid|(vitesse|veloci[a-z]+).?ang|гироскоп|углов.*скорост|角速度|陀螺"
    r"|ジャイロ|각속도|자이로|^(g|gy|w|as|rotation)$|^[a-z]{3}_g$"
)
_KINDS = (
    (None, r"angle|mag|quat|euler|orient|uncal|bias|offset|compass|^ang$|ang.*acc|角加速度"),
    (Kind.TOTAL, r"total.*acc|acc.*(incl|with_?g)|^g_?f(orce)?$"),
    (
        Kind.LINEAR,
        rf"(lin|free|user|линейн|线性|線形|선형).*({_ACCEL})"
        rf"|({_ACCEL}).*(lin|free|user|without|ohne|sans|sin_g|no_?g)",
    ),
    (Kind.GRAVITY, r"grav|schwerkraft|pesanteur|гравитац|重力|중력"),
    (Kind.GYRO, _GYRO),
    (Kind.ACCEL, rf"{_ACCEL}|акселером|^(a|ac)$|^[a-z]{{3}}_a$"),
)
# Best first: a clock that other devices share comes before one that starts at zero.
_CLOCKS = (
    r"epoc|unix",
    r"^time(_?stamp)?$",
    r"time|elapsed|zeit|tiempo|tijd|czas|время|时间|時間|時刻|시간"
    r"|(^|_)(t|ts|millis|micros|ms|us|seconds?|secs?|temps|tempo)\d?$",
)
_DEVICE = re.compile(
    r"(device|sensor|imu|node|tag|mac|chip|board)_?(name|id|address|no|number|index|mac|type)?"
    r"|address|addr|id|name|type|source|segment|location|placement|position|site|limb"
    r"|body_?(part|site)|设备.*|gerat|capteur|dispositivo"
)
# Names from Apple's Core Motion, whose acceleration points down at rest.
APPLE_NAMES = re.compile(r"rotation_?rate|user_?acc|accelerometeracceleration")
_SENSOR = r"^shimmer_[^_]+|\d+|forearm|upperarm|trunk"
RATE = re.compile(r"[_,@]*(?<![\d.])(\d{1,5}(?:\.\d+)?)_?hz")
# Of one sensor's reading.
_VERSIONS = {"raw", "motion", "filtered", "filt", "cal", "calibrated", "uncal", "lsb", "counts"}
_AXIS = re.compile(r"(?P<before>.*?)(?P<axis>[xyz])(_?axis)?(?P<after>_?\d+|_.*)?")
_AXIS_FIRST = re.compile(r"(?P<axis>[xyz])_?(?P<after>[^\W\d_]{3,})(?P<before>)")


@dataclass
class Triple:
    """Three columns of one quantity."""

    kind: Kind
    sensor: str  # tells apart the sensors of one file
    unit: str | None
    by_axis: dict[str, str] = field(default_factory=dict)

    @property
    def columns(self) -> list[str]:
        return [self.by_axis[axis] for axis in "xyz"]


def unit_in(text: str) -> str | None:
    plain = re.sub(r"[\s_()^*·\u207b]", "", text.lower().replace("²", "2"))
    return next((unit for unit, shape in _UNITS.items() if re.fullmatch(shape, plain)), None)


def split_unit(name: str) -> tuple[str, str | None]:
    accentless = re.sub("[\u0300-\u0305\u0307-\u036f]", "", unicodedata.normalize("NFKD", name))
    name = unicodedata.normalize("NFC", accentless).replace("\u2212", "-")
    name = re.sub(r"_?[(\[][)\]]", "", RATE.sub("", name))
    if found := re.fullmatch(r"(.*?)_?[(\[](.*)[)\]]", name):
        return found[1], unit_in(found[2])
    stem, _, last = name.rpartition("," if "," in name else "_")
    return (stem, unit) if stem and (unit := unit_in(last)) else (name, None)


def is_header(names: list[str]) -> bool:
    is_one = any(len(axes) == 3 for axes in _by_quantity(names[:MOST_COLUMNS]).values())
    if is_one and len(names) > MOST_COLUMNS:
        raise InputError(f"a table may have {MOST_COLUMNS:,} columns; export fewer")
    return is_one


def clock_columns(names: list[str]) -> list[str]:
    clocks = (name for shape in _CLOCKS for name in names if re.search(shape, split_unit(name)[0]))
    timed = (name for name in names if split_unit(name)[1] in SECONDS_IN)
    return [name for name in dict.fromkeys([*clocks, *timed]) if names.count(name) == 1]


def own_clocks(triple: Triple, clocks: list[str]) -> list[str]:
    """The clocks named after this quantity, or else those named after no other."""

    def claim(clock: str) -> int:
        stem = re.sub(r"time_?(stamp)?|^ts?_|_ts?$", "", split_unit(clock)[0]).strip("_")
        sensor = re.search(_SENSOR, stem)
        if triple.sensor and sensor and sensor[0] != triple.sensor:
            return -2
        own = int(bool(triple.sensor and sensor))
        word = re.split(r"[_\d]", stem)[0]
        kind = _kind(word)
        if kind is triple.kind or (len(word) > 2 and triple.columns[0].startswith(word)):
            return own + 2
        return -1 if kind else own

    best = max(map(claim, clocks), default=0)
    return [clock for clock in clocks if claim(clock) == best]


def device_column(names: list[str]) -> str | None:
    """The column that may say which of several devices a row is from."""
    found = [n for n in names if _DEVICE.fullmatch(split_unit(n)[0]) and names.count(n) == 1]
    vague = "id", "name", "type", "position", "site"
    return min(found, key=lambda name: vague.index(name) if name in vague else -1, default=None)


def triples(names: list[str], units: dict[str, str], file_name: str) -> list[Triple]:
    """The motion columns. `units` is the row of units under the header, if there is one."""
    found: list[Triple] = []
    stems: list[str] = []  # what comes before the name of each quantity
    # Of a Shimmer's two accelerometers, the wide-range one clips later.
    quantities = sorted(_by_quantity(names).items(), key=lambda item: "_wr_" not in item[0])
    for quantity, by_axis in quantities:
        if len(by_axis) < 3:
            continue
        unit = split_unit(by_axis["x"])[1] or unit_in(units.get(by_axis["x"], ""))
        sensor = re.search(_SENSOR, quantity)
        words = re.sub(_SENSOR, "", quantity).strip("_")
        kind = _kind(words) if words else _kind_of_file(file_name.lower(), unit)
        if words and not re.search(_KINDS[0][1], words):
            kind = _kind_by_unit(kind, unit)
        if kind is Kind.ACCEL and _kind_of_file(file_name.lower(), None) is Kind.LINEAR:
            kind = Kind.LINEAR
        if kind is Kind.ACCEL and file_name.lower().startswith("gravity."):
            kind = Kind.GRAVITY
        if kind:
            triple = Triple(kind, sensor[0] if sensor else "", unit, by_axis)
            found.append(triple)
            stems.append(re.split(rf"{_GYRO}|{_ACCEL}|grav|lin|(?<=_)[agw]$", words)[0].strip("_"))
    gyros = [(t, stem) for t, stem in zip(found, stems, strict=True) if t.kind is Kind.GYRO]
    places, are_named = {stem for _, stem in gyros}, all(t.sensor or stem for t, stem in gyros)
    if len(places) > 1 and are_named and not places & _VERSIONS:  # wrist_gyro_x, arm_gyro_x
        for triple, stem in zip(found, stems, strict=True):
            triple.sensor += stem if stems.count(stem) > 1 else ""
    if len({t.sensor for t, _ in gyros}) < len(gyros):
        _tell_apart(found)
    turning = {t.sensor for t in found if t.kind is Kind.GYRO}
    unpaired = len(turning) == 1 and not any(
        t.sensor in turning for t in found if t.kind is not Kind.GYRO
    )
    if unpaired or len({t.kind for t in found}) == len(found):
        for triple in found:  # the digits were part of a chip's name
            triple.sensor = ""
    return found


def _tell_apart(found: list[Triple]) -> None:
    """By the words in which the gyros' names differ, if accelerometers' differ in them too."""

    def words(triple: Triple) -> set[str]:
        stem, unit = split_unit(name := triple.columns[0])
        return set(re.findall(r"[^\W_]+", stem if unit else name))

    gyros = [words(triple) for triple in found if triple.kind is Kind.GYRO]
    differing = set.union(*gyros) - set.intersection(*gyros)
    if differing & _VERSIONS:
        return
    telling = differing & set().union(*(words(t) for t in found if t.kind is not Kind.GYRO))
    for triple in found:
        own = sorted(words(triple) & telling, key=triple.columns[0].find)
        triple.sensor = "_".join(dict.fromkeys(filter(None, [triple.sensor, *own])))


def _by_quantity(names: list[str]) -> dict[str, dict[str, str]]:
    quantities: dict[str, dict[str, str]] = {}
    for name in names:
        stem = split_unit(name[:100])[0].replace(".", "_")
        # "gy" is an axis in "gy_1", but not in "gy_x".
        last = re.fullmatch(r"(?P<before>.*_)(?P<axis>[xyz])(?P<after>_?\d*)", stem)
        if found := last or _AXIS.fullmatch(stem) or _AXIS_FIRST.fullmatch(stem):
            quantity = f"{found['before']}_{found['after'] or ''}"
            # Names that differ only in a bracket are a second sensor's, or a second version.
            while found["axis"] in quantities.get(quantity, ()):
                quantity += "_"
            quantities.setdefault(quantity, {})[found["axis"]] = name
    return quantities


def _kind(words: str) -> Kind | None:
    return next((kind for kind, shape in _KINDS if re.search(shape, words)), None)


def _kind_by_unit(kind: Kind | None, unit: str | None) -> Kind | None:
    """A unit names the quantity in any language, and settles what a bare `g` stands for."""
    if unit and unit.endswith(("deg/s", "rad/s")):
        return kind or Kind.GYRO
    if unit in ("g", "mg", "m/s^2") and kind in (None, Kind.GYRO):
        return Kind.ACCEL
    return kind


def _kind_of_file(name: str, unit: str | None) -> Kind | None:
    if "uncalibrated" in name or (unit is None and re.search(r"magnet|orient", name)):
        return None
    if unit and unit.endswith(("deg/s", "rad/s")):
        return Kind.GYRO
    # A title may come first in the name, so the last word that names a sensor counts.
    stem = re.sub(r"(lin[a-z]*|total|user)[\W_]+(?=acc)|(?<=[a-z])[\W_]+(?=without)", r"\1", name)
    for word in reversed(re.findall(r"[^\W\d_]{3,}", split_unit(stem)[0])):
        if (kind := _kind(word)) and not (unit and kind is Kind.GYRO):
            return kind
    return Kind.ACCEL if unit in ("g", "mg", "m/s^2") else None
