"""The one thread that changes courses and prints documents."""

import threading
from collections import deque
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from grader.desk.frame.job import Job
from grader.errors import GraderError
from grader.messages import Message
from grader.run import CancelledError, Run

T = TypeVar("T")

_PATIENCE_SECONDS = 8.0
_BUSY = Message("Other work in the course is not finished yet, so nothing was changed. Try again after it.")


class Writer:
    """Jobs are done in turn. A chore is done when nothing else waits, and gives way to any job."""

    def __init__(self, workers: int | None = None) -> None:
        self._workers = workers
        self._jobs: deque[Job] = deque()
        self._chores: dict[Hashable, Callable[[Run], object]] = {}
        self._current: Job | None = None
        self._is_chore = False
        self._closed = False
        self._changed = threading.Condition()
        self._thread = threading.Thread(target=self._serve, name="writer", daemon=True)
        self._thread.start()

    def start(self, title: Message, work: Callable[[Run], Any]) -> Job:
        job = Job(title, work, self._workers)
        with self._changed:
            self._jobs.append(job)
            if self._current and self._is_chore:
                self._current.cancel()
            self._changed.notify_all()
        return job

    def do(self, work: Callable[[Run], T]) -> T:
        """Short work, waited for. It is refused if long work, here or in a command, keeps it waiting."""
        job = self.start(_BUSY, work)
        while not job.ended.wait(_PATIENCE_SECONDS):
            with self._changed:
                if job in self._jobs:
                    self._jobs.remove(job)
                    raise GraderError(_BUSY)
            if job.is_waiting:
                job.cancel()
        if job.error:
            raise GraderError(_BUSY) if isinstance(job.error, CancelledError) else job.error
        result: T = job.result
        return result

    def later(self, name: Hashable, chore: Callable[[Run], object]) -> None:
        """A chore only brings outputs up to date, so one that fails is left to whoever needs them."""
        with self._changed:
            self._chores = {name: chore} | self._chores
            self._changed.notify_all()

    def cancel(self, job: Job) -> None:
        job.cancel()
        with self._changed:
            if job in self._jobs:
                self._jobs.remove(job)
                job.perform()
                job.ended.set()

    def wait(self) -> None:
        """Until there is nothing left to do."""
        with self._changed:
            self._changed.wait_for(lambda: not (self._current or self._jobs or self._chores))

    def close(self) -> None:
        """What is under way stops at its next item."""
        with self._changed:
            self._closed = True
            self._chores.clear()
            for job in filter(None, [self._current, *self._jobs]):
                job.cancel()
            self._changed.notify_all()
        self._thread.join()

    def _serve(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._jobs or self._chores or self._closed)
                self._is_chore = not self._jobs
                if self._jobs:
                    job = self._jobs.popleft()
                elif self._closed:
                    return
                else:
                    name = next(iter(self._chores))
                    chore = self._chores.pop(name)
                    job = Job(_BUSY, chore, workers=1)
                self._current = job
            job.perform()
            with self._changed:
                if self._is_chore and isinstance(job.error, CancelledError) and not self._closed:
                    self._chores.setdefault(name, chore)
                self._current = None
                job.ended.set()
                self._changed.notify_all()
