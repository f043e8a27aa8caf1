"""Long work spread over the processor's cores."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import Any, Self, TypeVar

from grader.errors import GraderError

Job = TypeVar("Job")
Result = TypeVar("Result")
Track = Callable[[Iterable[Any], int | None, str], Iterable[Any]]

# Starting a worker takes about as long as this many seconds of work.
_WORTH_A_POOL = 3.0
_SECONDS_A_CHUNK = 0.3


class Workers:
    """One pool for a whole command, started only when some work is worth it. `track` shows progress."""

    def __init__(self, jobs: int | None = None, track: Track | None = None) -> None:
        # Windows can wait on at most 61 processes.
        self._count = min(jobs or os.cpu_count() or 1, 61)
        self._track = track
        self._pool: ProcessPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def tracked(self, items: Iterable[Result], total: int | None, doing: str) -> Iterable[Result]:
        return self._track(items, total, doing) if self._track and total != 0 else items

    def map(
        self, function: Callable[[Job], Result], jobs: Sequence[Job], doing: str, seconds_each: float
    ) -> Iterator[Result]:
        """Results in the order of the jobs. `seconds_each` is a rough guess at one job's cost."""
        results: Iterable[Result] = map(function, jobs)
        if self._count > 1 and (self._pool or len(jobs) * seconds_each > _WORTH_A_POOL):
            # Spawning everywhere keeps Linux and macOS on the code path that Windows must take.
            context = multiprocessing.get_context("spawn")
            self._pool = self._pool or ProcessPoolExecutor(self._count, context, _follow_parent)
            results = self._pool.map(function, jobs, chunksize=max(1, int(_SECONDS_A_CHUNK / seconds_each)))
        try:
            yield from self.tracked(results, len(jobs), doing)
        except BrokenExecutor:
            raise GraderError(
                "A worker process was stopped. Run the command again, or add --jobs 1."
            ) from None


def _follow_parent() -> None:
    """Leave Ctrl+C to the parent, and do not outlive it if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()

    def exit_with_parent() -> None:
        if parent:
            parent.join()
            os._exit(1)

    threading.Thread(target=exit_with_parent, daemon=True).start()
