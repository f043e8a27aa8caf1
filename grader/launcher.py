"""What the Windows shortcut runs: the desk with no console, so with a log and a message box instead."""

import faulthandler
import importlib
import logging
import os
import sys
import tempfile
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import TextIO

import click

from grader.errors import GraderError
from grader.messages import Message, program_language

_LOG_NAME = "desk.log"
_LARGEST_LOG = 1_000_000
_WARNING_ICON, _IN_FRONT = 0x30, 0x10000
_HEAVY_MODULES = ("grader.desk.server", "pandas", "scipy.stats", "xlsxwriter", "ziamath")


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.argv[1:] == ["--prepare"]:
        _prepare()
        return
    log = _start_log()
    try:
        from grader.desk.server import serve

        serve(None, 0, _open_in_browser)
    # Whatever went wrong, there is no terminal in which a traceback would be seen.
    except Exception as error:
        logging.exception("The desk could not start")
        _show(
            Message(
                "Grader could not start.\n\n{cause}\n\nThe details are in this file:\n{log}",
                cause=_cause(error),
                log=log.name,
            )
        )
        sys.exit(1)


def _prepare() -> None:
    """For the installer: compile the modules and list the system's fonts, so that a first start is quick."""
    from grader.documents.pdf.printing import pdf_available

    pdf_available()
    for module in _HEAVY_MODULES:
        importlib.import_module(module)


def _start_log() -> TextIO:
    try:
        log = _opened_log(Path(click.get_app_dir("grader", roaming=False)) / _LOG_NAME)
    except OSError:
        log = _opened_log(Path(tempfile.gettempdir()) / f"grader-{_LOG_NAME}")
    sys.stdout = sys.stderr = log
    logging.basicConfig(stream=log, format="%(asctime)s %(levelname)s %(name)s: %(message)s", force=True)
    faulthandler.enable(log)
    return log


def _opened_log(path: Path) -> TextIO:
    path.parent.mkdir(parents=True, exist_ok=True)
    # It may be missing, or held by a desk that is running.
    with suppress(OSError):
        if path.stat().st_size > _LARGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
    return path.open("a", buffering=1, encoding="utf-8", errors="backslashreplace")


def _open_in_browser(address: str) -> None:
    if not webbrowser.open(address):
        _show(
            Message(
                "Grader is running, but the browser did not open. Press Ctrl+C to copy this message, "
                "and open this address in a browser:\n\n{address}",
                address=address,
            )
        )


def _cause(error: Exception) -> Message:
    if isinstance(error, GraderError):
        return error.message
    if isinstance(error, ImportError):
        return Message(
            "A part of the program is missing or blocked, perhaps by an antivirus. Install Grader again; "
            "your courses will not be touched."
        )
    return Message("An unexpected error occurred ({kind}).", kind=type(error).__name__)


def _show(message: Message) -> None:
    try:
        text = message.worded(program_language())
    # The translations may be the very part that is damaged.
    except (ImportError, OSError, ValueError):
        text = str(message)
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, text, "Grader", _WARNING_ICON | _IN_FRONT)
    else:
        print(text, file=sys.__stderr__)


if __name__ == "__main__":
    main()
