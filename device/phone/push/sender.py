"""Takes the outbox's news to the server, one request at a time, so that it arrives in order."""

import time
from typing import Literal

from device.phone.push import answers, wording
from device.phone.push.answers import Result
from device.phone.push.choices import Address
from device.phone.push.gathering import Gathering
from device.phone.push.jobs import Job, LookUp, Publish
from device.phone.push.news import News
from device.phone.push.outbox import Outbox, new_id
from device.phone.push.pace import Pace
from device.phone.push.request import Request

GIVE_UP_S = 45.0  # a socket's timeout covers neither a name's look-up nor a trickle of bytes


class Sender:
    """It lasts as long as one address is in use."""

    def __init__(self, address: Address, outbox: Outbox) -> None:
        self.address, self._outbox = address, outbox
        self.failure: answers.Failure | None = None  # the latest
        self.refusal: answers.Failure | None = None  # it stands until a message gets through
        self.test_id = ""  # while a test message is waiting
        self.test: Literal["waiting", "failed", "sent"] | None = None  # the latest one
        self._gathering, self._pace = Gathering(), Pace()
        self._request: Request | None = None
        self._batch: list[News] = []
        self._give_up_s = 0.0
        self._must_ask = outbox.attempt is not None  # the daemon stopped before it heard back

    def step(self, now_s: float, may_gather: bool = True) -> None:
        self._collect(now_s)
        self._outbox.follow(now_s)
        may_begin = not self._request and self._pace.allows(now_s)
        if may_begin and (job := self._next_job(now_s, may_gather)):
            self._request, self._give_up_s = Request(self.address, job), now_s + GIVE_UP_S

    def send_test(self) -> None:
        self.test_id, self.test = self.test_id or new_id(), "waiting"
        self._pace.hurry()

    def cancel(self) -> None:
        if self._request:
            self._request.cancel()

    def flush(self, now_s: float, within_s: float) -> None:
        """Sends all that it can, and stops at the first failure."""
        began_s = time.monotonic()
        self._collect(now_s)
        self._pace.hurry()
        while (spent_s := time.monotonic() - began_s) < within_s:
            self.step(now_s + spent_s, may_gather=False)
            if self._request:
                self._request.wait(within_s - spent_s)
            elif not self._outbox.is_behind:
                break
        self.cancel()

    def _next_job(self, now_s: float, may_gather: bool) -> Job | None:
        outbox = self._outbox
        if self.test_id:
            return Publish(self.test_id, wording.TEST)
        if not outbox.waiting or outbox.is_behind:
            return None
        if self._must_ask and outbox.attempt:
            return LookUp(outbox.attempt.id, outbox.attempt.crc)
        if may_gather and not self._gathering.is_due(outbox, now_s):
            return None
        self._batch, message = self._gathering.next_message(outbox)
        return Publish(outbox.begin(self._batch[-1].seq, message.crc), message)

    def _collect(self, now_s: float) -> None:
        if (request := self._request) and (request.result or now_s >= self._give_up_s):
            request.cancel()
            self._request = None
            self._settle(request.job, request.result or Result(failure=answers.NO_ANSWER), now_s)

    def _settle(self, job: Job, result: Result, now_s: float) -> None:
        failure = result.failure
        if failure != answers.NO_NETWORK:
            self._pace.spend(now_s)
        if job.id == self.test_id:
            self.test_id = "" if result.delivered else self.test_id
            self.test = "sent" if result.delivered else "failed"
        elif result.delivered:
            self._gathering.note_sent(self._batch, self._outbox, now_s)
            self._outbox.finish()
            self._must_ask = False
        elif isinstance(job, LookUp):
            self._must_ask = failure is not None
            if not failure:
                return  # that says nothing yet of whether the server takes messages
        elif failure == answers.TOO_LONG and self._gathering.shorten(self._batch):
            return
        else:
            self._must_ask = bool(failure and failure.may_have_arrived)
        self._pace.note(failure, now_s)
        self.failure = failure
        if failure is None or failure.needs_someone:
            self.refusal = failure
