"""Runs the daemon on its threads, under systemd or in a terminal."""

import gc
import queue
import signal
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace

from sdnotify import SystemdNotifier

from device.daemon.controls import Controls
from device.daemon.hardware import Hardware
from device.daemon.loop import Daemon
from device.daemon.sampling.sampler import Round, Sampler
from device.state import Problem
from drivers.bluetooth.radio import Radio

BACKLOG_ROUNDS = 1200  # a minute or two at 200 Hz, by when the watchdog has acted
FEED_WATCHDOG_EVERY_S = 1.0
LONGEST_NAP_S = 0.2  # which a stop may have to wait
RADIO_AFTER_ROUNDS = 10  # its imports take a Zero seconds, so get the sensors going first


def serve(
    daemon: Daemon, hardware: Hardware, after_step: Callable[[], None] = lambda: None
) -> None:
    """Until SIGTERM, a shutdown from the buttons, or the end of the simulated motion."""
    systemd = _Systemd()
    gc.freeze()  # what has been loaded by now need never hold up a collection
    with ExitStack() as stack:
        stack.callback(gc.unfreeze)
        stop = stack.enter_context(stop_signal())
        stack.enter_context(_polling(daemon.controls))
        with sampling(daemon.sampler, hardware, stop) as rounds:
            for number, look in enumerate(rounds):
                daemon.step(look)
                after_step()
                systemd.advanced(daemon.health.problems.values())
                if number == RADIO_AFTER_ROUNDS and daemon.settings.bluetooth:
                    radio = Radio(daemon.radio, daemon.settings.adapter)
                    stack.callback(radio.close)
                if daemon.stopping:
                    stop.set()
        systemd.notifier.notify("STOPPING=1")
        daemon.close()


class _Systemd:
    def __init__(self) -> None:
        self.notifier = SystemdNotifier()
        self._status: str | None = None
        self._fed_s = -FEED_WATCHDOG_EVERY_S

    def advanced(self, problems: Iterable[Problem]) -> None:
        """Only a round that was sampled, analysed and stored feeds the watchdog."""
        if (now_s := time.monotonic()) - self._fed_s < FEED_WATCHDOG_EVERY_S:
            return
        status = "; ".join(problem.title for problem in problems) or "Running"
        if status != self._status:
            ready = "READY=1\n" if self._status is None else ""
            self.notifier.notify(f"{ready}STATUS={status}")
        self.notifier.notify("WATCHDOG=1")
        self._status, self._fed_s = status, now_s


class Flag:
    """It has no lock, since a signal handler could find one held by its own thread."""

    is_set = False

    def set(self) -> None:
        self.is_set = True


@contextmanager
def stop_signal() -> Iterator[Flag]:
    """Set by SIGTERM or Ctrl-C."""
    stop = Flag()
    numbers = (signal.SIGTERM, signal.SIGINT)
    before = [signal.signal(number, lambda *_: stop.set()) for number in numbers]
    try:
        yield stop
    finally:
        for number, handler in zip(numbers, before, strict=True):
            signal.signal(number, handler)


@contextmanager
def sampling(sampler: Sampler, hardware: Hardware, stop: Flag) -> Iterator[Iterator[Round]]:
    """Rounds from a thread of their own, which never waits for whoever reads them."""
    rounds: queue.Queue[Round | Exception | None] = queue.Queue(
        1 if hardware.waits_for_analysis else BACKLOG_ROUNDS
    )

    def sample() -> None:
        dropped: Counter[str] = Counter()
        try:
            while not stop.is_set and not hardware.has_ended():
                look = sampler.step()
                for segment in dropped.keys() & look.batches.keys():
                    batch = look.batches[segment]
                    look.batches[segment] = replace(batch, lost=batch.lost + dropped.pop(segment))
                try:
                    rounds.put(look, block=hardware.waits_for_analysis)
                except queue.Full:  # the next round that gets through tells of the gap
                    dropped.update({s: b.lost + len(b.t) for s, b in look.batches.items()})
        except Exception as error:
            rounds.put(error)
        else:
            rounds.put(None)

    def read() -> Iterator[Round]:
        while (item := rounds.get()) is not None:
            if isinstance(item, Exception):
                raise item
            yield item

    thread = threading.Thread(target=sample, name="sampler", daemon=True)
    thread.start()
    try:
        yield read()
    finally:
        stop.set()
        while thread.is_alive():
            with suppress(queue.Empty):
                rounds.get(timeout=0.01)


@contextmanager
def _polling(controls: Controls) -> Iterator[None]:
    done = threading.Event()

    def poll() -> None:
        controls.poll(time.monotonic())
        while not done.is_set():
            time.sleep(min(controls.pause_s, LONGEST_NAP_S))  # a tenth of the cost of `done.wait`
            controls.poll(time.monotonic())

    thread = threading.Thread(target=poll, name="controls", daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        controls.close()
