"""Runs the daemon on its threads, under systemd or in a terminal."""

import gc
import queue
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from sdnotify import SystemdNotifier

from device.appliance.controls import Controls
from device.appliance.daemon import Daemon
from device.appliance.rig import Rig
from device.appliance.sampler import Round, Sampler
from drivers.buttons import POLL_S

BACKLOG_ROUNDS = 1200  # a minute or two, by when the watchdog has acted
FEED_WATCHDOG_EVERY_S = 1.0


def serve(daemon: Daemon, rig: Rig, after_step: Callable[[], None] = lambda: None) -> None:
    """Until SIGTERM, a shutdown from the buttons, or the end of the simulated motion."""
    systemd = SystemdNotifier()
    gc.freeze()  # what has been loaded by now need never hold up a collection
    status, fed_s = None, -FEED_WATCHDOG_EVERY_S
    try:
        with stop_signal() as stop, _polling(daemon.controls):
            with sampling(daemon.sampler, rig, stop) as rounds:
                for look in rounds:
                    daemon.step(look)
                    after_step()
                    if daemon.stopping:
                        stop.set()
                    # Only a round that was sampled, analysed and stored feeds the watchdog.
                    if (now_s := time.monotonic()) - fed_s >= FEED_WATCHDOG_EVERY_S:
                        titles = [problem.title for problem in daemon.health.problems.values()]
                        news, fed_s = "; ".join(titles) or "Running", now_s
                        if news != status:
                            systemd.notify("READY=1\n" * (status is None) + f"STATUS={news}")
                        systemd.notify("WATCHDOG=1")
                        status = news
            systemd.notify("STOPPING=1")
            daemon.close()
    finally:
        gc.unfreeze()


@contextmanager
def stop_signal() -> Iterator[threading.Event]:
    """Set by SIGTERM or Ctrl-C."""
    stop = threading.Event()
    numbers = (signal.SIGTERM, signal.SIGINT)
    before = [signal.signal(number, lambda *_: stop.set()) for number in numbers]
    try:
        yield stop
    finally:
        for number, handler in zip(numbers, before, strict=True):
            signal.signal(number, handler)


@contextmanager
def sampling(sampler: Sampler, rig: Rig, stop: threading.Event) -> Iterator[Iterator[Round]]:
    """Rounds from a thread of their own, which never waits for whoever reads them."""
    rounds: queue.Queue[Round | Exception | None] = queue.Queue(
        1 if rig.waits_for_analysis else BACKLOG_ROUNDS
    )

    def sample() -> None:
        try:
            while not stop.is_set() and not rig.has_ended():
                with suppress(queue.Full):
                    rounds.put(sampler.step(), block=rig.waits_for_analysis)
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
    done = False

    def poll() -> None:
        awake_until_s = 0.0
        while not done:
            # An edge can come before the contact reads as closed, so stay up for a while.
            if controls.wake.wait(
                POLL_S if controls.busy or time.monotonic() < awake_until_s else None
            ):
                controls.wake.clear()
                awake_until_s = time.monotonic() + 50 * POLL_S
            controls.poll(time.monotonic())

    thread = threading.Thread(target=poll, name="controls", daemon=True)
    thread.start()
    try:
        yield
    finally:
        done = True
        controls.wake.set()
        thread.join()
