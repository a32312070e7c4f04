"""One phone, from when it connects until it leaves.

Events are read from the history as fast as the phone takes them. So a slow phone costs no memory,
and catching up is no different from keeping up.
"""

from collections import deque
from collections.abc import Mapping
from typing import Any

from device.commands import SetGame
from device.phone import messages, panels, permissions, queries, rehab, team
from device.phone.jobs import Jobs
from device.phone.messages import Form
from device.phone.parsing import CHANGES
from device.phone.profile import FieldError
from device.phone.services import Services
from device.phone.transfer import Transfer, Writer
from device.phone.values import whole_number
from device.phone.viewer import Viewer
from device.store.workload.days import overview
from drivers.bluetooth.connection import LONGEST_LINE_BYTES, Connection
from models.events import Event
from models.samples import InputError, Record

SETTLE_S = 3.0  # for the app to subscribe, and to say what it already has
COMMAND_BURST, COMMANDS_PER_S = 20, 5
WINDOW = 8  # messages that may wait for the radio before events are held back
MOST_WAITING = 64  # beyond this the phone is not reading, so it gets no replies either
LOAD_DAYS = 7
HISTORY_DEFAULT, HISTORY_MOST = 10, 200
CHUNK_WINDOW = 2  # so few of a file's lines wait ahead of a verdict
# Each with its line of help.
_PANELS = {
    "limits": (panels.limits, "limits"),
    "plan": (rehab.plan, rehab.PLAN_FORM),
    "programme": (rehab.programme, rehab.PROGRAMME_FORM),
    "push": (panels.push, "push [on [URL]|off|renew|test|server URL|kinds KIND...]"),
    "phones": (panels.phones, "phones"),
    "allow": (panels.allow, "allow ADDRESS all|read PLAYER"),
    "forget": (panels.forget, "forget ADDRESS"),
    "team": (team.team, "team [YYYY-MM-DD]"),
    "games": (team.games, "games YYYY-MM-DD [PLAYER]"),
    "count": (team.count, "count {ENTRY}"),
    "records": (team.new_records, "records [SERIAL]"),
    "put": (team.put, "put {RECORD}"),
}
_SLOW = {
    "progress": (queries.progress, "progress [WEEKS [PLAYER]]"),
    "days": (queries.days, "days [PLAYER]"),
    "doctor": (panels.doctor, "doctor [report]"),
    "wifi": (panels.wifi, 'wifi [{"ssid": "NAME", "password": "PASSWORD"}|scan|forget]'),
}
_FILES = {
    "csv": (queries.csv, "csv YYYY-MM-DD [PLAYER]"),
    "reps": (queries.reps, "reps FIRST_DAY LAST_DAY [PLAYER]"),
    "export": (queries.export, "export [PLAYER]"),
    "backup": (queries.backup, "backup"),
}
HELP = [
    *("status", "load", "history [N]", "since N|today", "json", "text"),
    *(line for table in (CHANGES, _PANELS, _SLOW, _FILES) for _, line in table.values()),
    *("for PLAYER_ID COMMAND", "cancel", "upload AT BASE64", "merge [same|apart]..."),
]
_WORDS = {"help", *(line.split()[0] for line in HELP)}


class Conversation:
    def __init__(self, services: Services, connection: Connection, now_s: float) -> None:
        self._services, self._journal, self.connection = services, services.journal, connection
        self._viewer = Viewer(services, connection.phone.rpartition("/")[2])
        self._jobs, self._wifi_jobs = Jobs(), Jobs()  # nothing else waits for a join
        self._transfer: Transfer | None = None
        self._upload = self._viewer.upload
        self._key = f"phone:{connection.phone}"
        self._form = Form()
        last_seq = self._journal.last_seq
        known = self._journal.state.get(self._key, "")
        self._seq = min(int(known), last_seq) if known.isdecimal() else last_seq
        self._past: deque[Event] = deque()
        self._start_s, self._has_place = now_s + SETTLE_S, False
        self._allowance, self._allowed_s, self._scolded_s = float(COMMAND_BURST), now_s, -1e9
        self._status: Record = {}
        self._send_status(self._seq)

    @property
    def is_behind(self) -> bool:
        return bool(self.connection.waiting or self._past or self._seq < self._journal.last_seq)

    @property
    def is_busy(self) -> bool:
        has_jobs = self._jobs.under_way or self._wifi_jobs.under_way or self._upload.is_merging
        return bool(self.connection.lines or has_jobs or self._transfer or self.is_behind)

    def step(self, now_s: float, check_status: bool, listens: bool) -> None:
        self._viewer.follow_wearer()
        if self._viewer.follow_rights():  # what it asked for may no longer be its to read
            self.close()
        while listens and self.connection.lines:
            self._take(self.connection.lines.popleft(), now_s)
        if not self.connection.closed:
            for reply in [*self._jobs.step(), *self._wifi_jobs.step(), self._upload.step()]:
                if reply:
                    self._send(reply)
            self._send_events(now_s, check_status)
            self._send_file()
        reached = self.connection.reached
        if reached is not None and self._journal.state.get(self._key) != str(reached):
            self._journal.remember(self._key, str(reached), at_once=False)

    def close(self) -> None:
        """Drops whatever is still to be answered."""
        self._jobs.drop()
        self._wifi_jobs.drop()
        self._past.clear()
        self._upload.close()
        self._end_transfer()

    def _send_file(self) -> None:
        while self._transfer and self.connection.waiting < CHUNK_WINDOW:
            if not (message := self._transfer.next_message()):
                break
            self.connection.send(Form(is_json=True).reply(message))
        if self._transfer and self._transfer.is_over:
            self._transfer = None

    def _send_events(self, now_s: float, check_status: bool) -> None:
        while self._past and self.connection.waiting < WINDOW:
            self.connection.send(self._form.past(self._past.popleft()), None)
        room = WINDOW - self.connection.waiting
        if room > 0 and now_s >= self._start_s and self._seq < self._journal.last_seq:
            if (player := self._viewer.only_player) is not None:
                self._seq = self._journal.skip_others(self._seq, player)
            events = self._journal.after(self._seq, room)
            for event in events:
                self._seq = event["seq"]
                if self._viewer.may_see(event):
                    self.connection.send(self._form.event(event), self._seq)
            if not events and not self._journal.failure:  # the rest has been deleted
                self._seq = self._journal.last_seq
        is_due = check_status and room > 0 and self._form.is_json
        if is_due and _lasting(self._status_now()) != self._status:
            self._send_status()

    def _take(self, line: bytes, now_s: float) -> None:
        earned = (now_s - self._allowed_s) * COMMANDS_PER_S
        self._allowance, self._allowed_s = min(self._allowance + earned, COMMAND_BURST), now_s
        if self.connection.waiting >= MOST_WAITING:
            return
        if self._allowance < 1:
            if now_s - self._scolded_s >= 1.0:
                self._scolded_s = now_s
                self._send({"type": "error", "text": "too many commands; some were ignored"})
            return
        self._allowance -= 1
        word = ""
        try:
            if len(line) > LONGEST_LINE_BYTES:
                raise InputError(f"a line may have {LONGEST_LINE_BYTES} bytes")
            word, argument = _first_word(line.decode())
            if word == "for":
                player_id, command = _first_word(argument)
                word, argument = _first_word(command)
                if player_id != self._viewer.state().player.id:
                    raise InputError("another player wears the device now, so nothing was changed")
            # Spaces matter only in a network's name and password.
            self._answer(word, argument if word == "wifi" else " ".join(argument.split()), now_s)
        except UnicodeDecodeError:
            self._send({"type": "error", "text": "that is not UTF-8 text"})
        except InputError as error:
            known = {"command": word} if word in _WORDS else {}
            known |= {"field": error.field} if isinstance(error, FieldError) else {}
            self._send({"type": "error", "text": str(error), **known})

    def _answer(self, word: str, argument: str, now_s: float) -> None:
        if word not in _WORDS:
            raise InputError("unknown command; type help")
        services, viewer = self._services, self._viewer
        permissions.check(viewer.rights.role, word, argument)
        if word in CHANGES:
            state = viewer.state()
            command = CHANGES[word][0](state, argument)
            if isinstance(command, SetGame):
                command = SetGame(command.on, viewer.name)
            if command and not (viewer.rights.role == "reader" and state.now.known):
                services.obey(command)
            self._send_status(answers=word)
        elif word in _PANELS:
            self._send(_PANELS[word][0](services, viewer, argument))
        elif word in _SLOW:
            jobs = self._wifi_jobs if word == "wifi" else self._jobs
            jobs.add(word, _SLOW[word][0](services, viewer, argument))
        elif word in _FILES:
            self._begin_transfer(word, _FILES[word][0](services, viewer, argument))
        elif word == "upload":
            self._send(self._upload.take(argument))
        elif word == "merge":
            self._upload.begin_merge(argument)
        elif word == "cancel":
            self._upload.close()
            self._end_transfer()
            self._send_status(answers=word)
        elif word == "since":
            if argument.lower() == "today":
                self._seq = self._journal.last_seq_before_today()
            else:
                self._seq = min(
                    whole_number(argument, range(10**15), "since"), self._journal.last_seq
                )
            self._start_s, self._has_place = now_s, True
        elif word == "history":
            count = whole_number(
                argument or str(HISTORY_DEFAULT), range(1, HISTORY_MOST + 1), "history"
            )
            self._past = deque(self._journal.latest(count, "step", viewer.only_player))
            if not self._past:
                raise InputError("there is no history yet")
        elif word == "load":
            state = viewer.state()
            about = state.player, services.rules, state.today_date, LOAD_DAYS
            load = self._journal.read(lambda store: overview(store, *about))
            self._send(load or {"type": "error", "text": "the history cannot be read"})
        elif word == "help":
            self._send({"type": "help", "commands": HELP})
        elif word in ("status", "json", "text") and not argument:
            if word == "json" and not self._form.is_json:  # its `since` may be on the way
                self._start_s = max(self._start_s, now_s if self._has_place else now_s + SETTLE_S)
            self._form = self._form if word == "status" else Form(word == "json")
            self._send_status()
        else:
            raise InputError("unknown command; type help")

    def _begin_transfer(self, word: str, write: Writer) -> None:
        if not self._form.is_json:
            raise InputError("a file needs the coach page, or the json form")
        self._end_transfer()
        transfer = Transfer(self._services.folder, word, write)
        self._jobs.add(word, transfer.prepare)
        self._transfer = transfer

    def _end_transfer(self) -> None:
        if self._transfer:
            self._transfer.close()
        self._transfer = None

    def _status_now(self) -> Record:
        return messages.status(self._viewer.state(), self._journal, self._viewer.rights.role)

    def _send_status(self, mark: int | None = None, answers: str = "") -> None:
        status = self._status_now()
        self._status = _lasting(status)
        self._send(status | ({"answers": answers} if answers else {}), mark)

    def _send(self, message: Mapping[str, Any], mark: int | None = None) -> None:
        self.connection.send(self._form.reply(message), mark)


def _first_word(text: str) -> tuple[str, str]:
    word, *rest = text.split(maxsplit=1) or [""]
    return word.lower(), "".join(rest).strip()


def _lasting(status: Record) -> Record:
    """Without what changes all the time."""
    return status | {"time": None, "last_seq": None}
