"""Which commands each role may give."""

from device.store.access import Role
from models.samples import InputError

# Any other is refused to a reader, so a new command is closed to it until it is listed.
_READING = {
    *("status", "json", "text", "help", "since", "history", "load", "date"),
    *("progress", "days", "csv", "reps", "export", "cancel", "limits", "team", "games", "records"),
}
_OWNING = {"delete", "phones", "allow", "forget", "backup", "merge"}


def check(role: Role, word: str, argument: str) -> None:
    if role == "reader" and not (
        word in _READING or (word in ("plan", "programme") and not argument)
    ):
        raise InputError("this phone may only read; the owner's phone can change that")
    if role != "owner" and (word in _OWNING or (word == "wifi" and argument)):
        raise InputError("only the owner's phone may do that; see Paired phones on the device")
