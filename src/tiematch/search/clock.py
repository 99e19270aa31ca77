"""How far a search has got through its allowance of work, or of time."""

from collections.abc import Callable
from math import inf
from time import monotonic

DEFAULT_STEPS = 2_000_000_000
STEPS_A_PAIR = 500_000


class OutOfTime(Exception):
    """Ends the method that is running. What it offered so far stands."""


def default_steps(pairs: int) -> int:
    """Small markets need fewer steps, and in large ones each step waits longer for memory."""
    doublings = (pairs // 50_000).bit_length()
    return min(
        2000 * (pairs + 20) ** 2, STEPS_A_PAIR * (pairs + 1), DEFAULT_STEPS * 3 // (3 + doublings)
    )


class Clock:
    """With a time limit and no effort, only time counts. Without one, only steps do."""

    def __init__(
        self,
        usual_steps: int,
        effort: float | None,
        time_limit: float | None,
        report: Callable[[float], object] | None,
    ) -> None:
        self.usual_steps = usual_steps
        self.effort = effort or (inf if time_limit else 1.0)
        self.steps = 0
        self._seconds = time_limit or inf
        self._began = monotonic()
        self._report = report
        self._shown = 0.0

    @property
    def steps_allowed(self) -> float:
        return self.usual_steps * self.effort

    @property
    def is_timed(self) -> bool:
        """Whether only time counts."""
        return self.effort == inf

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._began + self._seconds - monotonic())

    @property
    def ran_out_of_time(self) -> bool:
        return self.seconds_left == 0

    @property
    def progress(self) -> float:
        """From 0 to 1."""
        by_time = (monotonic() - self._began) / self._seconds
        return min(1.0, max(self.steps / self.steps_allowed, by_time))

    def allowance(self, work: float, share: float) -> tuple[float, float]:
        """For a solver: its usual work, times the effort; and this share of the time left."""
        return work * self.effort, share * self.seconds_left

    def for_thread(self, share: float, report: Callable[[float], object]) -> "Clock":
        """It runs from 0 to 1 in this share of the whole."""
        seconds = min(self.seconds_left, share * self._seconds)
        return Clock(self.usual_steps, share * self.effort, max(seconds, 1e-9), report)

    def inner(self, usual_steps: int, effort: float, share: float) -> "Clock":
        """For a search within this one, with its effort times that of the whole.

        It has this share of the time that is left, and of the progress that is still to show.
        """
        before = self._shown
        return Clock(
            usual_steps,
            effort * self.effort,
            max(share * self.seconds_left, 1e-9),
            lambda own: self._show(before + (1 - before) * share * own),
        )

    def use_up(self) -> None:
        """The work that is allowed, if that is counted."""
        self.spend(0 if self.is_timed else int(self.steps_allowed))

    def tick(self) -> None:
        self.spend(0)

    def check(self) -> None:
        self.tick()
        if self.ran_out_of_time:
            raise OutOfTime

    def spend(self, steps: int) -> None:
        self.steps += steps
        self._show(self.progress)

    def _show(self, progress: float) -> None:
        self._shown = max(self._shown, progress)
        if self._report:
            self._report(self._shown)
