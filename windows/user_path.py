"""Run by the installer: `user_path.py add FOLDER` or `user_path.py remove FOLDER` changes the user's PATH.

NSIS cuts a text at 1,024 characters, so it would lose the end of a long PATH.
"""

import sys


def changed(path: str, action: str, folder: str) -> str:
    entries = path.split(";") if path else []
    others = [entry for entry in entries if entry.rstrip("\\").casefold() != folder.casefold()]
    return ";".join([*others, folder] if action == "add" else others)


if __name__ == "__main__" and sys.platform == "win32":
    import winreg

    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            path, _ = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            path = ""
        winreg.SetValueEx(key, "Path", 0, winreg.REG_EXPAND_SZ, changed(path, *sys.argv[1:]))
