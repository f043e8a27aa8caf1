"""Text files as people save them."""

import tomllib
from pathlib import Path
from typing import Any

from grader.errors import GraderError


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (OSError, ValueError) as error:
        raise GraderError(f"{path}: {error}") from None
