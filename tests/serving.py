"""Start the app on the loopback address, as the command does."""

import os
import signal
import subprocess
from contextlib import contextmanager

from running import command


@contextmanager
def served(folder, *arguments, is_killed=False, **environment):
    """Gives its address. Its rounds are kept in `folder`. Ctrl-C must end it cleanly."""
    is_killed = is_killed or os.name == "nt"  # Windows cannot send SIGINT to one process.
    with subprocess.Popen(
        command("app", *arguments, "--port", "0", "--no-browser"),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"TIEMATCH_ROUNDS": str(folder)} | environment,
    ) as server:
        try:
            yield server.stdout.readline().split()[-1]
        finally:
            server.kill() if is_killed else server.send_signal(signal.SIGINT)
            _, said = server.communicate(timeout=30)
        assert (is_killed or server.returncode == 0) and "Traceback" not in said, said
