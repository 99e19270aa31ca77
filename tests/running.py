"""Run the command, in this process or in another."""

import io
import json
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

from tiematch.cli import main

COMMANDS = (
    "app",
    "allocate",
    "compare",
    "solve",
    "check",
    "why",
    "report",
    "pairs",
    "count",
    "enumerate",
    "rotations",
    "plan",
    "convert",
    "template",
    "generate",
)


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def run(*arguments):
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    with redirect_stdout(out), redirect_stderr(err):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
    return Result(status, out.buffer.getvalue().decode(), err.buffer.getvalue().decode())


def command(*arguments):
    return [sys.executable, "-m", "tiematch", *map(str, arguments)]


def run_apart(*arguments, stdin=b"", **environment):
    done = subprocess.run(
        command(*arguments),
        input=stdin,
        capture_output=True,
        env=os.environ | environment,
        timeout=120,
    )
    return Result(done.returncode, done.stdout.decode(), done.stderr.decode())
