"""Press the app's buttons with no browser and no server."""

from tiematch.app import pages, rendering
from tiematch.app.pages.files import add
from tiematch.app.shelf import Shelf
from tiematch.app.workspace import Workspace
from tiematch.reading.tables.files import held


class Desk:
    def __init__(self, **texts):
        self.space = Workspace(Shelf())
        if texts:
            self.drop(**texts)

    @classmethod
    def reopened(cls, path):
        desk = cls()
        desk._run(lambda space: space.open_file(path))
        return desk

    def _run(self, work):
        with self.space.lock:
            work(self.space)
            self.space.runner.wait(600)
        assert "fault" not in self.space.message, self.space.message

    def drop(self, **texts):
        files = [held(f"{name}.csv", text.encode()) for name, text in texts.items()]
        self._run(lambda space: add(space, files))

    def do(self, action, /, **form):
        self._run(lambda space: pages.ACTIONS[action](space, {"from": "files"} | form))

    def page(self, name, /, **query):
        with self.space.lock:
            return rendering.page(name, self.space, query)
