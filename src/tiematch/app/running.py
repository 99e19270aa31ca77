"""One piece of long work at a time, in a thread, which a page can watch and stop."""

from collections.abc import Callable
from dataclasses import dataclass
from threading import Condition, Thread

from ..errors import BudgetExceeded, InputError
from ..explain.notices import our_fault

_SECONDS_TO_STOP = 10


@dataclass
class Run:
    what: str
    share: float = 0.0
    is_stopped: bool = False

    def report(self, share: float) -> None:
        self.share = share
        if self.is_stopped:
            raise KeyboardInterrupt


class Runner:
    """Hold `lock` to call it. The work takes the lock only to hand in what it found."""

    def __init__(self, lock: Condition, fail: Callable[[str], None]) -> None:
        self._lock, self._fail = lock, fail
        self.run: Run | None = None

    def start(self, what: str, work: Callable[[Run], None]) -> None:
        self.require_idle()
        self.run = run = Run(what)
        Thread(target=self._guarded, args=(work, run), daemon=True).start()

    def _guarded(self, work: Callable[[Run], None], run: Run) -> None:
        message = ""
        try:
            work(run)
        except BudgetExceeded:
            message = "no allocation that meets all the musts was found; make one of them a wish"
        except InputError as error:
            message = "\n".join(error.problems)
        except KeyboardInterrupt:
            message = "it was stopped before it had found anything"
        except Exception as error:
            message = our_fault(error)
        with self._lock:
            self.run = None
            if message:
                self._fail(message)
            self._lock.notify_all()

    def wait(self, seconds: float) -> None:
        """Others may take the lock meanwhile."""
        self._lock.wait_for(lambda: self.run is None, seconds)

    def stop(self) -> None:
        if self.run:
            self.run.is_stopped = True

    def end(self) -> None:
        """A solver that is still at work when Python exits can crash it."""
        self.stop()
        self.wait(_SECONDS_TO_STOP)

    def require_idle(self) -> None:
        if self.run and self.run.is_stopped:
            self.wait(_SECONDS_TO_STOP)
        if self.run:
            raise InputError("a search is still running; wait for it, or stop it first")
