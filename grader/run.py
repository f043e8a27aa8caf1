"""One piece of long work: its progress, its cancelling, and the processes that share it."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import Self, TypeVar

from grader.errors import GraderError
from grader.messages import Message, Remedy

Job = TypeVar("Job")
Result = TypeVar("Result")

# Starting a worker takes about as long as this many seconds of work.
_WORTH_A_POOL = 3.0
_SECONDS_A_CHUNK = 0.3
# Windows can wait on no more processes than this.
_MOST_WORKERS = 61


class CancelledError(GraderError):
    """The instructor stopped the run. What was finished is kept."""


class Run:
    """A face shows progress by overriding `advanced` and `notify`.

    The pool of `jobs` processes is started only when some work is worth it.
    """

    def __init__(self, jobs: int | None = None) -> None:
        self._count = min(jobs or os.cpu_count() or 1, _MOST_WORKERS)
        self._pool: ProcessPoolExecutor | None = None
        self._cancelled = threading.Event()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def advanced(self, doing: Message, done: int, total: int | None) -> None:
        """Called before the first item of a stage, and after each."""

    def notify(self, message: Message) -> None:
        """Called with what the instructor should know at once, such as what the run is waiting for."""

    def cancel(self) -> None:
        """Stop at the next item. Any thread may call it."""
        self._cancelled.set()

    def pause(self, seconds: float = 0) -> None:
        """Wait so long, but stop at once if the run is cancelled."""
        if self._cancelled.wait(seconds):
            raise CancelledError(Message("It was cancelled. What was already finished is kept."))

    def tracked(self, items: Iterable[Result], total: int | None, doing: Message) -> Iterator[Result]:
        self.pause()
        if total != 0:
            self.advanced(doing, 0, total)
        for done, item in enumerate(items, start=1):
            yield item
            self.advanced(doing, done, total)
            self.pause()

    def map(
        self, function: Callable[[Job], Result], jobs: Sequence[Job], doing: Message, seconds_each: float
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
            raise GraderError("A worker process was stopped. Try again.", remedy=Remedy.FEWER_JOBS) from None


def _follow_parent() -> None:
    """Leave Ctrl+C to the parent, and do not outlive it if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()

    def exit_with_parent() -> None:
        if parent:
            parent.join()
            os._exit(1)

    threading.Thread(target=exit_with_parent, daemon=True).start()
