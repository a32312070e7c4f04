import logging
import subprocess
import sys
from pathlib import Path

import pytest

from device.daemon.health.log_file import FILE_NAME, MOST_BYTES, keeping_log
from device.daemon.loop import Daemon

FILL = "[logging.warning('x' * 50_000) for _ in range(23)]"


def test_a_crash_of_the_daemon_leaves_its_trace_after_the_next_start(
    armcoach, tmp_path, monkeypatch
):
    def faulty_step(self, look):
        raise ZeroDivisionError("a bug")

    run = ("run", "--simulate", "--speed", 0, "--data-dir", tmp_path)
    with monkeypatch.context() as patch:
        patch.setattr(Daemon, "step", faulty_step)
        with pytest.raises(ZeroDivisionError):
            armcoach(*run)
    with keeping_log(tmp_path):
        pass
    log = (tmp_path / FILE_NAME).read_text()
    assert "in faulty_step" in log
    assert log.endswith("Stopped\n")


@pytest.mark.parametrize("before", ["pass", FILL])
@pytest.mark.parametrize(
    "end", ["os.abort()", "t = threading.Thread(target=lambda: 1 / 0); t.start(); t.join()"]
)
def test_a_fatal_signal_or_a_dying_thread_leaves_its_trace_in_a_bounded_log(tmp_path, before, end):
    script = (
        "import logging, os, pathlib, resource, sys, threading\n"
        "from device.daemon.health.log_file import keeping_log\n"
        "resource.setrlimit(resource.RLIMIT_CORE, (0, 0))\n"
        f"with keeping_log(pathlib.Path(sys.argv[1])):\n {before}\n {end}"
    )
    root = Path(__file__).parents[4]
    subprocess.run([sys.executable, "-c", script, tmp_path], cwd=root, check=False)
    assert 'File "<string>", line 6' in (tmp_path / FILE_NAME).read_text()
    assert sum(path.stat().st_size for path in tmp_path.iterdir()) <= 2 * MOST_BYTES


@pytest.mark.parametrize("spoil", [Path.mkdir, lambda path: path.symlink_to("/dev/full")])
def test_a_log_that_cannot_be_written_stops_nothing(tmp_path, spoil, capsys, monkeypatch):
    monkeypatch.setattr(logging.getLogger(), "handlers", [logging.StreamHandler()])
    spoil(tmp_path / FILE_NAME)
    with keeping_log(tmp_path):
        logging.warning("Screen is missing")
    told = capsys.readouterr().err
    assert told.endswith("Screen is missing\n")
    assert "Traceback" not in told
