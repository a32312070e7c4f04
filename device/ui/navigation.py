"""Which screen is up, and what a press means there."""

from collections import deque
from collections.abc import Callable, Sequence
from typing import NamedTuple

from device.commands import Command
from device.state import State
from device.ui import screens
from device.ui.menu import Item
from device.ui.notices import NOTICE_S, Notice, View
from drivers.buttons import Press
from models.events import ThrowEvent

MENU_S = 15.0
SEEN_S = 2.0  # a notice that is swept away sooner has not been read


class Pages(NamedTuple):
    """What there is to move between. The modes supply it."""

    home: Callable[[State], View]
    menu: Callable[[State], Sequence[Item]]
    past_throw: Callable[[ThrowEvent], View]
    beeps: Callable[[State], Sequence[float]]


class Navigator:
    """At home, NEXT looks back at throws and SELECT opens the menu. A long press goes home."""

    def __init__(self, pages: Pages) -> None:
        self._pages = pages
        self._notices: deque[Notice] = deque(maxlen=4)
        self._unseen: list[Notice] = []
        self._stand_in: tuple[View, float] | None = None  # for the home screen, and until when
        self._items: Sequence[Item] = ()
        self._place = 0
        self._back = 0  # how many throws back the player is looking
        self.now_s = self._since_s = 0.0

    def show(self, notice: Notice) -> None:
        if notice.shown == "next_throw":
            self._clear_last_throw()
        if notice.view is None:
            return
        if notice.shown == "if_free":
            self._stand_in = notice.view, self.now_s + notice.seconds
            return
        if notice.shown == "now":
            self._go_home()
        elif notice.shown == "until_seen" and notice not in self._unseen:
            self._unseen.append(notice)
        if not self._notices and not self._items and not self._back:
            self._since_s = self.now_s
        self._notices.append(notice)

    def press(self, press: Press, state: State) -> Command | None:
        items, place, back = self._items, self._place, self._back
        if self._notices and not items and not back:
            self._mark_seen()
        self._go_home()
        if press.long:
            return None
        if items and press.button == "next":
            self._items, self._place = items, (place + 1) % len(items)
        elif items:
            self._items, self._place = items[place].items, 0
            return items[place].command
        elif press.button == "select":
            self._items, self._place = () if back else self._pages.menu(state), 0
        elif state.recent_throws:
            self._back = (back + 1) % (len(state.recent_throws) + 1)
        else:
            self.show(Notice((screens.message, "", "No throws yet", "")))
        return None

    def view(self, now_s: float, state: State) -> View:
        self._expire(now_s)
        if self._items:
            item = self._items[self._place]
            return screens.menu, item.label, item.detail, self._place, len(self._items)
        if 0 < self._back <= len(state.recent_throws):
            return self._pages.past_throw(state.recent_throws[-self._back])
        for notice in self._unseen:
            if notice not in self._notices:
                self.show(notice)
        if self._notices and (view := self._notices[0].view):
            return view
        if self._stand_in and now_s < self._stand_in[1]:
            return self._stand_in[0]
        return self._pages.home(state)

    def _expire(self, now_s: float) -> None:
        self.now_s, shown_s = now_s, now_s - self._since_s
        if self._items or self._back:
            if shown_s > MENU_S:
                self._items, self._back, self._since_s = (), 0, now_s
        elif self._notices:
            if shown_s > SEEN_S:
                self._mark_seen()
            # With more to tell, a verdict has only as long as any notice.
            due_s = self._notices[0].seconds if len(self._notices) == 1 else NOTICE_S
            if shown_s > due_s:
                self._notices.popleft()
                self._since_s = now_s

    def _mark_seen(self) -> None:
        self._unseen = [notice for notice in self._unseen if notice != self._notices[0]]

    def _clear_last_throw(self) -> None:
        """Such a notice sweeps the others away as it comes, so it can only be the first."""
        self._stand_in = None
        if self._notices and self._notices[0].of_last_throw:
            self._notices.popleft()
            self._since_s = self.now_s

    def _go_home(self) -> None:
        self._items, self._back, self._since_s = (), 0, self.now_s
        self._notices.clear()
