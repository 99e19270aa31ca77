"""Work beside the main thread, which stays free to report progress and to see Ctrl-C."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

Result = TypeVar("Result")
_TICK_SECONDS = 0.1


def side_by_side(
    jobs: Sequence[Callable[[], Result]], tick: Callable[[], object], stop: Callable[[], object]
) -> list[Result]:
    """If `tick` raises, or Ctrl-C is pressed, `stop` is called until the jobs have ended."""
    with ThreadPoolExecutor(min(len(jobs), os.cpu_count() or 1)) as executor:
        running = [executor.submit(job) for job in jobs]
        try:
            while wait(running, _TICK_SECONDS).not_done:
                tick()
        finally:
            while not all(future.done() for future in running):
                stop()
                wait(running, _TICK_SECONDS / 20)
    return [future.result() for future in running]
