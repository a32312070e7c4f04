"""Runs under the emulator, where each `os.getppid()` marks the count. Each job imports its own."""

import os
import sys


def start(folder, libraries=None):
    """`armcoach run`, until it tells systemd that it is ready.

    With `libraries`, where dbus-fast is, it then loads what the radio's and push's threads would.
    """
    import sdnotify

    from device.cli import main

    def notify(_, message):
        if "READY=1" in message:
            if libraries:
                sys.path.append(libraries)
                import device.phone.push.ntfy  # noqa: F401
                import drivers.bluetooth.adapter  # noqa: F401
            os.getppid()
            os._exit(0)

    sdnotify.SystemdNotifier.notify = notify
    main(["run", "--data-dir", folder, "--settings", f"{folder}/settings.toml"])


def progress(folder, weeks):
    """What a phone's first `progress` command has the running daemon do."""
    import gc
    import json
    from dataclasses import replace
    from datetime import date
    from pathlib import Path

    import device.cli.commands.run  # noqa: F401
    from device.settings import parse_settings
    from device.store.folder import chosen_players, reading

    rules = parse_settings("").rules
    gc.freeze()
    os.getppid()
    from device.report.progress import progress

    with reading(Path(folder)) as store:
        player = replace(chosen_players(store, None)[0], age=12)
        view = progress(store, player, rules, [], {}, date.today(), int(weeks))
    json.dumps(view)
    os.getppid()
    assert view["weeks"]


{"start": start, "progress": progress}[sys.argv[1]](*sys.argv[2:])
