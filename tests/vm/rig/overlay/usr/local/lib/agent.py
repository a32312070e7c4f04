"""Runs in the guest: takes one JSON request a line from the host, and answers each in turn."""

import base64
import json
import os
import subprocess
import tempfile

PORT = "/dev/virtio-ports/agent"


def execute(request):
    # Files, not pipes: a child left in the background must not hold up the answer.
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        limit = ["timeout", "--kill-after=5", str(request["timeout"])]
        status = subprocess.run(
            [*limit, "bash", "-e", "-o", "pipefail", "-c", request["command"]],
            input=base64.b64decode(request["stdin"]),
            stdout=out,
            stderr=err,
        ).returncode
        return {"status": status, "out": text(out), "err": text(err)}


def text(file):
    file.seek(0)
    return file.read().decode(errors="replace")


def main():
    port = os.open(PORT, os.O_RDWR)  # it can be opened only once
    with open(port) as requests, open(port, "w", closefd=False) as answers:
        print("{}", file=answers, flush=True)
        for line in requests:
            print(json.dumps(execute(json.loads(line))), file=answers, flush=True)


if __name__ == "__main__":
    main()
