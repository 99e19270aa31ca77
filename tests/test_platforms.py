"""The suite can be imported where there is no Unix, as on Windows."""

import subprocess
import sys

import pytest

from markets import ROOT

# The standard library and our dependencies choose by the platform's name, and need these here. So
# they are hidden only from this project's own files.
WITHOUT_UNIX = """
import builtins, importlib, os, signal, sys, types

import pytest

MODULES = {"pty", "tty", "termios", "fcntl", "resource", "pwd", "grp", "posix", "curses"}
SIGNALS = {"SIGABRT", "SIGFPE", "SIGILL", "SIGINT", "SIGSEGV", "SIGTERM", "SIG_DFL", "SIG_IGN"}
LACKING = {
    "signal": {"alarm", "setitimer", "pause", "pthread_kill"}
    | {name for name in vars(signal) if name.startswith("SIG") and name not in SIGNALS},
    "os": {"fork", "forkpty", "openpty", "killpg", "setsid", "mkfifo", "getuid", "geteuid", "uname"}
    | {"nice", "wait", "wait4", "chown", "sched_getaffinity", "sched_setaffinity"},
}
OURS = tuple(os.path.join(sys.argv[1], name, "") for name in ("src", "tests", "benchmarks"))
usual = builtins.__import__


def guarded(name, globals=None, locals=None, fromlist=(), level=0):
    if level or not str((globals or {}).get("__file__")).startswith(OURS):
        return usual(name, globals, locals, fromlist, level)
    if name in MODULES:
        raise ModuleNotFoundError(f"No module named {name!r}")
    if name not in LACKING:
        return usual(name, globals, locals, fromlist, level)
    reduced = types.ModuleType(f"{name} without Unix")
    whole = vars(importlib.import_module(name))
    vars(reduced).update((k, v) for k, v in whole.items() if k not in LACKING[name])
    return reduced


builtins.__import__ = guarded
sys.exit(pytest.main(["--collect-only", "-q", "-p", "no:cacheprovider", "tests"]))
"""


def collected(root):
    arguments = [sys.executable, "-c", WITHOUT_UNIX, root]
    return subprocess.run(arguments, cwd=root, capture_output=True, text=True)


@pytest.mark.slow
def test_the_suite_is_collected_without_the_modules_of_unix():
    result = collected(ROOT)
    assert result.returncode == 0, result.stdout[-3000:] + result.stderr


def test_each_kind_of_use_would_be_caught(tmp_path):
    uses = ["import pty", "import signal; signal.SIGKILL", "from os import fork"]
    (tmp_path / "tests").mkdir()
    for number, line in enumerate(uses):
        (tmp_path / f"tests/test_{number}.py").write_text(line, "utf-8")
    assert "3 errors" in collected(tmp_path.resolve()).stdout
