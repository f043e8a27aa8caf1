"""The language of the program's messages."""

import os
import sys

LANGUAGES = ("uk", "en")

_LOCALE_VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
_WINDOWS_UKRAINIAN = 0x422


def chosen_language() -> str | None:
    """The language that `GRADER_LANG` asks for, if it names one of ours."""
    chosen = os.environ.get("GRADER_LANG", "").strip().lower()[:2]
    return chosen if chosen in LANGUAGES else None


def program_language() -> str:
    return chosen_language() or ("uk" if _system_is_ukrainian() else "en")


def _system_is_ukrainian() -> bool:
    if sys.platform == "win32":
        import ctypes

        # Many run an English or Russian Windows with Ukrainian regional settings.
        kernel = ctypes.windll.kernel32
        return _WINDOWS_UKRAINIAN in (kernel.GetUserDefaultUILanguage(), kernel.GetUserDefaultLangID())
    locale = next(filter(None, map(os.environ.get, _LOCALE_VARIABLES)), "")
    return locale.startswith("uk")
