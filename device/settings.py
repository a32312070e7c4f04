"""The settings file. settings.toml, beside this module, is its manual and its defaults."""

import json
import logging
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from device.files.text import read_document
from device.files.trained import SHIPPED_MODELS
from device.push_address import check_server, check_topic
from device.store.players import AGES, CEILINGS_DEG, clean_name
from device.store.team.rules import Rules
from drivers import battery, display
from drivers.battery import BatteryConfig, max17048
from drivers.display import DisplayConfig
from drivers.imu.chips import CHIPS
from drivers.imu.stream import ImuConfig
from models import toml_text
from models.counting.workload import AgeLimit
from models.samples import ARMS, Arm, InputError, naming
from models.throwing.steps.reference import SHIPPED

FORMAT = 1
SYSTEM_PATH = Path("/etc/armcoach/settings.toml")
RATES_HZ = (50, 100, 125, 200, 250, 500)  # each divides an MPU6050's 1 kHz
LONGEST_REST_DAYS = 7
LONGEST_PAGE = 106  # what fits the screen as a QR code
_PINS = range(4, 28)  # the header's, less those of I2C buses 0 and 1
_SPI_PINS = range(7, 12)
_SECOND_BUS, _SECOND_BUS_PINS = 3, (23, 24)  # as docs/system.md sets it up
_PLAYER_RANGES = {"age": AGES, "ceiling_deg": CEILINGS_DEG}  # or 0, for none

# By a key's full name, or failing that by its last part.
_ALLOWED: Mapping[str, Collection[Any]] = {
    "arm": ARMS,
    "rate_hz": RATES_HZ,
    "bus": range(100),
    "address": range(0x08, 0x78),
    "chip": ("auto", *CHIPS),
    "accel_range_g": sorted({0, *(g for chip in CHIPS.values() for g in chip.COUNTS_PER_G)}),
    "gyro_range_dps": sorted({0, *(r for chip in CHIPS.values() for r in chip.COUNTS_PER_DPS)}),
    "display.chip": display.CHIPS,
    "interface": ("i2c", "spi"),
    "spi_device": range(2),
    "battery.source": ("auto", *battery.SOURCES),
    "ina219_address": range(0x40, 0x50),
    "shunt_milliohms": range(1, 1001),
    **dict.fromkeys(["most_days_running", "most_games_a_day"], range(8)),
    "warn_before_rest": range(11),
    "quota_mb": range(1, 1_000_001),
    **dict.fromkeys(["pin", "dc_pin", "reset_pin", "next_pin", "select_pin"], _PINS),
}
_KINDS = {
    bool: "true or false",
    int: "a whole number",
    str: "text in quotes",
    dict: "a [table]",
    list: "a [list]",
}


@dataclass(frozen=True)
class Settings:
    player_name: str
    arm: Arm
    age: int | None
    fit_check_at_start: bool
    reference: str
    models: Mapping[str, str]
    plan: Path | None
    rules: Rules
    ceiling_deg: int
    rate_hz: int
    sensors: Mapping[str, ImuConfig]
    display: DisplayConfig | None
    button_pins: Mapping[str, int]
    buzzer_pin: int | None
    battery: BatteryConfig | None
    bluetooth: bool
    adapter: str
    page: str
    recording: bool
    quota_bytes: int
    push_server: str
    push_topic: str
    warnings: tuple[str, ...] = ()  # mistakes that files in use may hold, so they stop nothing


def default_text() -> str:
    return Path(__file__).with_name("settings.toml").read_text(encoding="utf-8")


def load_settings(path: Path | None = None) -> Settings:
    """From this file, or else from the system's, or else the defaults."""
    if path is None and not SYSTEM_PATH.exists():
        return parse_settings("")
    path = path or SYSTEM_PATH
    text = read_document(path)
    with naming(path):
        settings = parse_settings(text, path.parent)
    for warning in settings.warnings:
        logging.warning("%s: %s", path, warning)
    return settings


def parse_settings(text: str, folder: Path = Path()) -> Settings:
    """A path in the text is relative to `folder`."""
    given = toml_text.parse(text.replace("\xa0", " "))
    if type(version := given.get("format")) is int and version > FORMAT:
        raise InputError(f"settings format {version} is newer than this armcoach; upgrade it")
    table = _overlay(tomllib.loads(default_text()), given, "")
    warnings = (*_fit_player(table["player"]), *_check_clashes(table))
    sensors = {s: ImuConfig(**keys) for s, t in table["sensors"].items() if (keys := _if_on(t))}
    if not sensors:
        raise InputError("sensors: none is enabled")
    with naming("player.name"):
        name = clean_name(table["player"]["name"])
    with naming("push.server"):
        push_server = check_server(table["push"]["server"])
    with naming("push.topic"):
        push_topic = check_topic(table["push"]["topic"])
    page = table["bluetooth"]["page"].strip()
    if page and not (page.startswith("https://") and len(page.encode()) <= LONGEST_PAGE):
        raise InputError(
            f"bluetooth.page must begin with https:// and have at most {LONGEST_PAGE} characters"
        )
    panel, workload = _if_on(table["display"]), table["workload"]

    def file(name: str, shipped: Collection[str]) -> str:
        return name.lower() if name.lower() in shipped else str(folder / name)

    return Settings(
        player_name=name,
        arm=table["player"]["arm"],
        age=table["player"]["age"] or None,
        fit_check_at_start=table["coaching"]["fit_check_at_start"],
        reference=file(table["coaching"]["reference"], SHIPPED),
        models={mode: file(name, SHIPPED_MODELS) for mode, name in table["models"].items()},
        plan=folder / table["rehab"]["plan"] if table["rehab"]["plan"] else None,
        rules=Rules(_age_limits(workload.pop("limits")), **workload),
        ceiling_deg=table["player"]["ceiling_deg"],
        rate_hz=table["sampling"]["rate_hz"],
        sensors=sensors,
        display=DisplayConfig(**panel) if panel else None,
        button_pins={k.removesuffix("_pin"): pin for k, pin in _if_on(table["buttons"]).items()},
        buzzer_pin=_if_on(table["buzzer"]).get("pin"),
        battery=BatteryConfig(**gauge) if (gauge := _if_on(table["battery"])) else None,
        bluetooth=table["bluetooth"]["enabled"],
        adapter=table["bluetooth"]["adapter"],
        page=page,
        recording=table["recording"]["enabled"],
        quota_bytes=table["recording"]["quota_mb"] * 1_000_000,
        push_server=push_server,
        push_topic=push_topic,
        warnings=warnings,
    )


def _fit_player(player: dict[str, Any]) -> list[str]:
    """Holds the numbers to the phone's ranges. Format 1 allows lower ones, so those are raised."""
    warnings = []
    for key, allowed in _PLAYER_RANGES.items():
        if player[key] and player[key] not in allowed:
            mistake = f"player.{key} must be {_choices(allowed)}, or 0 for none, not {player[key]}"
            if not 0 < player[key] < allowed.start:
                raise InputError(mistake)
            player[key] = allowed.start
            warnings.append(f"{mistake}; using {allowed.start}")
    return warnings


def _age_limits(rows: list[Any]) -> list[AgeLimit]:
    for row in rows:
        whole = isinstance(row, list) and all(type(n) is int and n > 0 for n in row)
        if not (whole and 2 <= len(row) <= 2 + LONGEST_REST_DAYS and row[2:] == sorted(row[2:])):
            raise InputError(
                f"workload.limits has {_shown(row)}; a row is an age, a daily limit, "
                f"and up to {LONGEST_REST_DAYS} rising pitch counts"
            )
    return [AgeLimit(age, most, tuple(rest)) for age, most, *rest in sorted(rows)]


def _if_on(table: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in table.items() if key != "enabled" and table["enabled"]}


def _overlay(defaults: dict[str, Any], given: dict[str, Any], prefix: str) -> dict[str, Any]:
    merged, seen = dict(defaults), set()
    for spelled, value in given.items():
        key = spelled.strip().lower().replace("-", "_")
        name = prefix + key
        if key not in defaults:
            from difflib import get_close_matches  # a sound file starts sooner without it

            close = get_close_matches(key, defaults, 1)
            hint = f"did you mean {close[0]}?" if close else f"expected {', '.join(defaults)}"
            if prefix and key in tomllib.loads(default_text()):
                hint = f"set it under [{key}] instead"
            raise InputError(f"unknown key {prefix}{spelled}; {hint}")
        if key in seen:
            raise InputError(f"{name} is set twice")
        seen.add(key)
        if type(value) is not type(defaults[key]):
            raise InputError(f"{name} must be {_KINDS[type(defaults[key])]}, not {_shown(value)}")
        if isinstance(value, dict):
            value = _overlay(defaults[key], value, f"{name}.")
        elif allowed := _ALLOWED.get(name, _ALLOWED.get(key)):
            value = value.strip().lower() if isinstance(value, str) else value
            if key.endswith("address") and isinstance(value, int) and value not in allowed:
                # Boards are often marked with the address and the read bit together.
                hint = f"; try {value // 2:#04x}" if value // 2 in allowed else ""
                span = f"from {min(allowed):#04x} to {max(allowed):#04x}"
                raise InputError(f"{name} must be {span}, not {value:#04x}{hint}")
            if value not in allowed:
                raise InputError(f"{name} must be {_choices(allowed)}, not {_shown(value)}")
        merged[key] = value
    return merged


def _check_clashes(table: dict[str, Any]) -> list[str]:
    """A clash with the second bus is only a warning, as config.txt may give it other pins."""
    parts = {f"sensors.{segment}": keys for segment, keys in table["sensors"].items()}
    parts |= {name: table[name] for name in ("display", "buttons", "buzzer")}
    uses_spi = _if_on(table["display"]).get("interface") == "spi"
    owners = {f"GPIO {pin}": "the SPI bus" for pin in _SPI_PINS if uses_spi}
    gauge = table["battery"]
    addresses = {"max17048": max17048.ADDRESS, "ina219": gauge["ina219_address"]}
    if gauge["enabled"] and gauge["source"] in addresses:
        owners[f"0x{addresses[gauge['source']]:02x} on bus {gauge['bus']}"] = "the battery's gauge"
    for name, keys in parts.items():
        on_spi = keys.get("interface") == "spi"
        for key, value in _if_on(keys).items():
            if key == "address" and not on_spi:
                place = f"0x{value:02x} on bus {keys['bus']}"
            elif key.endswith("pin") and (on_spi or name != "display"):
                place = f"GPIO {value}"
            else:
                continue
            if owners.setdefault(place, f"{name}.{key}") != f"{name}.{key}":
                raise InputError(f"{name}.{key} and {owners[place]} are both {place}")
    if not any(place.endswith(f" on bus {_SECOND_BUS}") for place in owners):
        return []
    return [
        f"{owner} is GPIO {pin}, which docs/system.md gives to bus {_SECOND_BUS}; "
        "choose another pin, unless that bus is wired elsewhere"
        for pin in _SECOND_BUS_PINS
        if (owner := owners.get(f"GPIO {pin}"))
    ]


def _choices(allowed: Collection[Any]) -> str:
    if isinstance(allowed, range):
        return f"from {allowed[0]} to {allowed[-1]}"
    return f"one of {', '.join(map(str, allowed))}"


def _shown(value: Any) -> str:
    return json.dumps(value, default=str, ensure_ascii=False)[:60]
