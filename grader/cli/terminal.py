"""Results on stdout; progress and warnings on stderr."""

import json
import os
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from grader.cli.speech import _, worded
from grader.messages import Message, program_language

# Students' text must not move the cursor, retitle the window or start a line.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−—\u00a0", "-0123456789-- ", "\u202f")


def echo(text: Message | str = "", err: bool = False) -> None:
    _write(_lines(text), err)


def echo_json(line: Mapping[str, Any]) -> None:
    _write(json.dumps(line, allow_nan=False))


def warn(*messages: Message) -> None:
    for message in messages:
        _write(click.style(_("Warning:"), fg="yellow") + f" {_lines(message)}", err=True)


def complain(message: Message) -> None:
    _write(click.style(_("Error:"), fg="red") + f" {_lines(message)}", err=True)


def confirm(question: str) -> None:
    """End with status 1 unless the answer is yes. With nobody to ask, it is no."""
    answer = click.prompt(
        _("{question} (yes/no)", question=question), default="", show_default=False, err=True
    )
    if answer.strip().casefold() not in ("y", "yes", "т", "так"):
        raise click.Abort


def finish(failures: Sequence[Message]) -> None:
    """End with status 1 if some input could not be used."""
    for failure in dict.fromkeys(failures):
        complain(failure)
    if failures:
        raise click.exceptions.Exit(1)


def table(heads: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Columns of numbers are set to the right. Nothing is cut, so that the output can be searched."""
    listed = list(rows)
    numeric = [any(isinstance(row[at], int | float) for row in listed) for at in range(len(heads))]
    texts = [list(heads), *([_cell(cell) for cell in row] for row in listed)]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    for index, row in enumerate(texts):
        cells = zip(row, widths, numeric, strict=True)
        line = "  ".join(text.rjust(width) if right else text.ljust(width) for text, width, right in cells)
        _write(click.style(line.rstrip(), bold=index == 0))


def typeable(text: str) -> str:
    """7.8·10⁻⁵ h⁻¹ as 7.8e-5 1/h, which any console can show and any program can read."""
    return re.sub(r"([^\W\d]+)⁻¹", r"1/\1", text).replace("·10", "e").translate(_PLAIN)


def shown(path: Path) -> str:
    """The shorter way to name a path from here."""
    path = path.absolute()
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)


def warn_of_html(paths: Iterable[Path | str]) -> None:
    if any(str(path).endswith(".html") for path in paths):
        from grader.documents.pdf.printing import PDF_REMEDY

        warn(
            Message.lines(
                [Message("The PDF libraries are missing, so documents were written as HTML."), PDF_REMEDY]
            )
        )


def announced(written: Sequence[tuple[Path, list[Message]]]) -> list[Path]:
    """The paths of documents, once the warnings about them are shown."""
    warn(*dict.fromkeys(warning for _path, warnings in written for warning in warnings))
    paths = [path for path, _warnings in written]
    warn_of_html(paths)
    return paths


def _lines(text: Message | str) -> str:
    """Only a message's own words may break a line."""
    lines = worded(text).split("\n") if isinstance(text, Message) else [text]
    return "\n".join(_CONTROL.sub(" ", line) for line in lines)


def _write(text: str, err: bool = False) -> None:
    try:
        click.echo(text, err=err)
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. The work goes on.
        os.dup2(os.open(os.devnull, os.O_WRONLY), (sys.stderr if err else sys.stdout).fileno())


def _cell(cell: object) -> str:
    if cell is None:
        return "-"
    if isinstance(cell, float):
        return f"{round(cell, 2):g}".replace(".", "," if program_language() == "uk" else ".")
    return _CONTROL.sub(" ", worded(cell) if isinstance(cell, Message) else str(cell))
