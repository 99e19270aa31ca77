"""How soon the app answers, through its own server, as a browser would ask."""

import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import numpy as np

from allocation import outside
from rounds import city
from timing import row, table

PAGES = (
    *("rounds", "files", "people", "people?q=p79", "seats", "rules", "choose", "results"),
    *("results?q=p79", "results?show=unplaced", "results?by=projects", "person?name=P79"),
    *("letters", "history"),
)


class Client:
    def __init__(self, address):
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())
        with self._opener.open(address) as response:
            self._base, self.page = response.url, response.read().decode()

    def get(self, name, form=None):
        """Gives the seconds."""
        began = time.perf_counter()
        body = form and urlencode(form).encode()
        with self._opener.open(urljoin(self._base, name), body) as response:
            self.page = response.read().decode()
        return time.perf_counter() - began

    def do(self, action, **form):
        revision = re.search('name="revision" value="(.*?)"', self.page)[1]
        self.get(f"do/{action}", form | {"revision": revision, "from": "results"})
        assert 'id="message"' not in self.page, self.page

    def until_idle(self):
        while 'id="running"' in self.page:
            time.sleep(0.05)
            self.get("results")

    def change(self, action, **form):
        """The seconds until a page shows its effect, and how many it moves."""
        began = time.perf_counter()
        self.do(action, **form)
        self.until_idle()
        seconds = time.perf_counter() - began
        moved = re.search(r"([0-9,]+|[Nn]obody) (?:\w+ )?(?:moved|would move)", self.page)
        if "Make this change" in self.page:
            self.do("confirm")
        assert 'id="waiting"' not in self.page, self.page
        return seconds, moved[1]


@contextmanager
def served(*files):
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "tiematch", "app", *files, "--no-browser"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
        with subprocess.Popen(
            command, env=os.environ | {"TIEMATCH_ROUNDS": folder}, **pipes
        ) as app:
            try:
                yield Client(app.stdout.readline().split()[-1])
            finally:
                app.send_signal(signal.SIGINT)


def changes():
    names = ("student_preference", "project_preference", "project_capacity")
    with served(*(outside("wpi", "2017", f"{name}.csv") for name in names)) as app:
        app.do("accept", next="choose")
        app.until_idle()
        table("WPI 2017: a change", "seconds", "students who move")
        for is_announced, people in ((False, range(11, 900, 90)), (True, range(50, 900, 90))):
            when = "after announcing" if is_announced else "before announcing"
            found = [app.change("withdraw", name=name) for name in people]
            most = max(int(moved.replace(",", "")) for _, moved in found if moved[0].isdigit())
            row(f"a withdrawal {when}, the worst of {len(found)}", max(found)[0], most)
            late = {"name": f"Late {when}", "choice:1": "1; 6", "choice:2": "20"}
            row(f"a latecomer {when}", *app.change("add_person", **late))
            seats = {"project:capacity:7": 7 - is_announced, "project:minimum:7": 0}
            row(f"a seat fewer {when}", *app.change("set_seats", **seats))
            if not is_announced:
                app.do("announce")
        row("a move by hand", *app.change("move", name="5", to="19"))


def pages():
    pupil, school, rank, priority, _, seats = city(80_000)
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "pairs.csv"), Path(folder, "seats.csv")
        columns = np.column_stack([pupil, school, rank, priority])
        np.savetxt(paths[0], columns, "P%d,S%d,%d,%d", comments="", header=_PAIRS)
        np.savetxt(
            paths[1], list(enumerate(seats)), "S%d,%d", comments="", header="School,Capacity"
        )
        with served(*paths) as app:
            app.do("accept", next="choose")
            app.until_idle()
            table("80,000 pupils: a page", "first time, s", "again, s")
            for name in PAGES:
                row(name, app.get(name), app.get(name))
            row("a withdrawal, and its effect", app.change("withdraw", name="P79")[0], "")
            row("a person's page after it", app.get("person?name=P80"), app.get("person?name=P80"))


_PAIRS = "Pupil,School,Pupil rank,School rank"


def run():
    changes()
    pages()
