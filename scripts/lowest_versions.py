"""Prints pip constraints that hold each dependency to the lowest version that `pyproject.toml` allows."""

import sys
import tomllib
from pathlib import Path


def main() -> None:
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
    for dependency in project["dependencies"]:
        if ">=" not in dependency:
            sys.exit(f"pyproject.toml: {dependency} has no lower bound.")
        print(dependency.replace(">=", "==", 1))


if __name__ == "__main__":
    main()
