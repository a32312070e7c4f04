"""The commands that show one group of settings, after changing it if asked to."""

import json
from functools import partial

from device import commands
from device.modes.coach import words
from device.phone.jobs import Work
from device.phone.services import Services
from device.phone.viewer import NOBODY, Viewer
from drivers.wifi import Wifi
from models.samples import InputError, Record
from models.throwing.faults import FAULTS

PUSH_STAYS = "If that phone has the push link, it still gets every player's messages."
WIFI_FORM = 'wifi takes {"ssid": "NAME", "password": "PASSWORD"}, scan or forget'


def limits(services: Services, viewer: Viewer, text: str) -> Record:
    player = viewer.player(text)
    defaults_deg = services.default_limits_deg(player)
    rows = [
        {
            "angle": fault.angle,
            "name": words.ANGLE_NAMES[fault.angle],
            "fault": words.ADVICE[fault.code].name,
            "deg": player.limits_deg.get(fault.angle, defaults_deg[fault.angle]),
            "default_deg": defaults_deg[fault.angle],
            "usual_deg": fault.limit_deg if player.reference else defaults_deg[fault.angle],
            "limit_is_most": fault.when_over,
        }
        for fault in FAULTS
    ]
    return {"type": "limits", "player": player.name, "limits": rows}


def push(services: Services, viewer: Viewer, text: str) -> Record:
    word, _, rest = text.partition(" ")
    match word.lower(), rest:
        case "", _:
            pass
        case ("on" | "off") as choice, "":
            services.obey(commands.SetPush(on=choice == "on"))
        case "on", _:
            services.obey(commands.SetPush(on=True, server=rest))
        case "renew", "":
            services.obey(commands.SetPush(renew=True))
        case "server", _:
            services.obey(commands.SetPush(server=rest))
        case "kinds", _:
            kinds = frozenset(rest.lower().replace(",", " ").split())
            services.obey(commands.SetPush(kinds=kinds))
        case "test", "":
            services.obey(commands.SendTestPush())
        case _:
            raise InputError("push takes on, off, renew, test, server URL or kinds KIND...")
    return services.describe_push()


def phones(services: Services, viewer: Viewer, text: str) -> Record:
    listed = []
    for phone in services.state().bluetooth.phones:
        role, player_id = services.access.rights(phone.address)
        player = None if player_id is None else services.journal.players.get(player_id, NOBODY)
        about = {"address": phone.address, "name": phone.name, "role": role}
        is_this = phone.address == viewer.address
        listed.append(about | {"player": player and player.name, "this": is_this})
    return {"type": "phones", "phones": listed}


def allow(services: Services, viewer: Viewer, text: str) -> Record:
    match text.split(" ", 2):
        case [address, what] if what.lower() == "all":
            player_id = None
        case [address, what, asked] if what.lower() == "read":
            player_id = viewer.player(asked).id
        case _:
            raise InputError("allow takes ADDRESS all, or ADDRESS read PLAYER")
    services.obey(commands.LimitPhone(_other_phone(services, viewer, address), player_id))
    keeps_link = player_id and services.describe_push()["on"]
    return phones(services, viewer, "") | ({"warning": PUSH_STAYS} if keeps_link else {})


def forget(services: Services, viewer: Viewer, text: str) -> Record:
    services.obey(commands.ForgetPhone(_other_phone(services, viewer, text)))
    keeps_link = services.describe_push()["on"]
    return phones(services, viewer, "") | ({"warning": PUSH_STAYS} if keeps_link else {})


def doctor(services: Services, viewer: Viewer, text: str) -> Work:
    check = services.doctor()
    if text.lower() == "report":
        return lambda: {"type": "build_report", "report": services.build_report(check())}
    return lambda: {"type": "doctor", "findings": check()}


def wifi(services: Services, viewer: Viewer, text: str) -> Work:
    """No error may quote `text`, which holds the password."""
    link = services.wifi
    if not text:
        return partial(_network, link)
    if text.lower() == "scan":
        return lambda: {"in_range": link.scan()} | _network(link)
    if text.lower() == "forget":
        change = link.forget
    else:
        try:
            given = json.loads(text)
            ssid, password = given["ssid"], given.get("password", "")
            "".join([ssid, password]).encode()  # both must be text
        except (ValueError, KeyError, TypeError, RecursionError):
            raise InputError(WIFI_FORM) from None
        change = partial(link.join, ssid, password)

    def work() -> Record:
        change()
        return _network(link)

    return work


def _network(link: Wifi) -> Record:
    return {"type": "wifi", "network": link.network() or None}


def _other_phone(services: Services, viewer: Viewer, text: str) -> str:
    paired = {phone.address.lower(): phone.address for phone in services.state().bluetooth.phones}
    if (address := paired.get(text.lower())) is None:
        raise InputError("no paired phone has that address; type phones")
    if address == viewer.address:
        raise InputError("that is this phone; choose another owner on the device first")
    return address
