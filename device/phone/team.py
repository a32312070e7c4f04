"""The commands for a team's counts, and those by which the page carries them between devices."""

import json
from datetime import date, timedelta
from itertools import islice

from device.phone.services import Services
from device.phone.values import whole_number
from device.phone.viewer import Viewer
from device.store import records
from device.store.history import ledger
from device.store.history.database import Store
from device.store.players import SIMULATED, UNNAMED
from device.store.team import entries, identity
from device.store.team.availability import availability, days_needed
from models.samples import InputError, Record

CARRIED_DAYS = 35  # all that rest days and the trend go by; older ones travel in an export
RECORDS_AT_ONCE = 10  # a line that holds a verdict up for about a second


def team(services: Services, viewer: Viewer, text: str) -> Record:
    journal, state = services.journal, viewer.state()
    day, now_s = date.fromisoformat(_day(text or services.game.today())), state.now.unix_s
    rows = [
        availability(player, journal.records(player, *days_needed(day)), services.rules, day, now_s)
        | {"card": identity.card(player), "shared": player.name not in (UNNAMED, SIMULATED)}
        for player in state.players
        if player.name
    ]
    return {"type": "team", "day": day.isoformat(), "date_known": state.now.known, "players": rows}


def games(services: Services, viewer: Viewer, text: str) -> Record:
    word, _, name = text.partition(" ")
    day, player = _day(word), viewer.player(name)
    names = {its: each.name for each in viewer.state().players for its in each.ids}
    listing = entries.listing(services.journal.records(player, day, day), names)
    return {"type": "games", "player": player.name, "day": day, **listing}


def count(services: Services, viewer: Viewer, text: str) -> Record:
    with services.journal.stored_or_refused():
        its_id = entries.enter(services.journal, services.rules, _object(text), viewer.name)
    return {"type": "count", "id": its_id}


def new_records(services: Services, viewer: Viewer, text: str) -> Record:
    serial = whole_number(text or "0", range(10**15), "records")
    first_day = (viewer.state().today_date - timedelta(CARRIED_DAYS)).isoformat()
    ids = {its for player in viewer.state().players for its in player.ids}

    def read(store: Store) -> tuple[list[tuple[int, Record]], int]:
        db = store.ledger_db
        theirs = (row for row in ledger.after(db, serial, first_day) if row[1]["player"] in ids)
        return list(islice(theirs, RECORDS_AT_ONCE)), ledger.last_serial(db)

    if (found := services.journal.read(read)) is None:
        raise InputError("the history cannot be read")
    rows, last = found
    more = len(rows) == RECORDS_AT_ONCE
    reply = {"type": "records", "records": [record for _, record in rows], "more": more}
    return reply | {"serial": rows[-1][0] if more else last, "first_day": first_day}


def put(services: Services, viewer: Viewer, text: str) -> Record:
    given, journal = _object(text), services.journal
    if "card" in given:
        return {"type": "put"} | _put_card(services, viewer, given)
    if not journal.with_id(records.checked(given)["player"]):
        return {"type": "put", "outcome": "unknown"}
    with journal.stored_or_refused():
        journal.merge_records([given])
    return {"type": "put", "outcome": "kept"}


def _put_card(services: Services, viewer: Viewer, given: Record) -> Record:
    journal, other = services.journal, identity.from_card(given["card"])
    players, same = journal.players.values(), given.get("same")
    if identity.deleted_ids(journal) & set(other.ids) and not any(map(journal.with_id, other.ids)):
        return {"outcome": "deleted"}
    try:
        today = viewer.state().today_date
        here = identity.match(players, other, today, None if same is None else bool(same), True)
    except identity.DoubtError as doubt:
        return {"outcome": "doubt", "text": str(doubt), "here": doubt.here_id}
    # A coach may follow two families' devices, and must not put one's child on the other's.
    if here is None and viewer.rights.role != "owner":
        return {"outcome": "unknown"}
    if (player := identity.joined(players, other, here)) != here:
        journal.keep(player, is_edit=False)
    return {"outcome": "kept"}


def _day(text: str) -> str:
    if not records.is_day(text):
        raise InputError("a day is written as 2026-06-19")
    return text


def _object(text: str) -> Record:
    try:
        given = json.loads(text)
    except (ValueError, RecursionError):
        given = None
    if not isinstance(given, dict):
        raise InputError("that command takes a JSON object")
    return given
