"""Making Cyrillic names work, whatever the system's encoding."""

import io
import os
import sys


def prepare_console() -> None:
    if sys.platform != "win32" and not _can_name_files() and not sys.flags.utf8_mode:
        # The encoding of file names is fixed when Python starts.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")


def _can_name_files() -> bool:
    try:
        os.fsencode("Ґ’")
    except UnicodeEncodeError:
        return False
    return True
