"""A run that shows its progress in the terminal."""

import sys
from typing import Any

from grader.cli.speech import worded
from grader.cli.terminal import echo
from grader.messages import Message
from grader.run import Run


class TerminalRun(Run):
    _bar: Any = None

    def __exit__(self, *exception: object) -> None:
        if self._bar:
            self._bar.stop()
        super().__exit__(*exception)

    def notify(self, message: Message) -> None:
        echo(message, err=True)

    def advanced(self, doing: Message, done: int, total: int | None) -> None:
        if not sys.stderr.isatty():
            return
        if self._bar is None:
            from rich.console import Console
            from rich.progress import Progress

            self._bar = Progress(console=Console(stderr=True), transient=True)
            self._bar.add_task("")
            self._bar.start()
        self._bar.update(
            self._bar.task_ids[0], description=worded(doing), completed=done, total=total or done + 1
        )
