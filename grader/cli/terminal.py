"""Results on stdout; progress and warnings on stderr."""

import io
import json
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import click

# Students' text must not move the cursor or retitle the window.
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−—\u00a0", "-0123456789-- ", "\u202f")


def tolerate_any_console(*streams: object) -> None:
    for stream in streams:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def say(text: str = "") -> None:
    click.echo(_CONTROL.sub(" ", text))


def say_json(line: Mapping[str, Any]) -> None:
    click.echo(json.dumps(line, allow_nan=False))


def warn(text: str) -> None:
    click.echo(click.style("Warning: ", fg="yellow") + _CONTROL.sub(" ", text), err=True)


def complain(text: str) -> None:
    click.echo(click.style("Error: ", fg="red") + _CONTROL.sub(" ", text), err=True)


def finish(failures: Sequence[str]) -> None:
    """End with status 1 if some input could not be used."""
    for failure in failures:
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
        click.echo(click.style(line.rstrip(), bold=index == 0))


def typeable(text: str) -> str:
    """7.8·10⁻⁵ h⁻¹ as 7.8e-5 1/h, which any console can show and any program can read."""
    return re.sub(r"([a-z]+)⁻¹", r"1/\1", text).replace("·10", "e").translate(_PLAIN)


def shown(path: Path) -> str:
    """The shorter way to name a path from here."""
    path = path.absolute()
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)


def progress(items: Iterable[Any], total: int | None, doing: str) -> Iterator[Any]:
    if not sys.stderr.isatty():
        yield from items
        return
    from rich.console import Console
    from rich.progress import track

    yield from track(items, doing, total, console=Console(stderr=True), transient=True)


def warn_of_html(paths: Iterable[Path | str]) -> None:
    if any(str(path).endswith(".html") for path in paths):
        from grader.documents.pdf.printing import PDF_REMEDY

        warn(f"The PDF libraries are missing, so documents were written as HTML.\n{PDF_REMEDY}")


def _cell(cell: object) -> str:
    if cell is None:
        return "-"
    return f"{round(cell, 2):g}" if isinstance(cell, float) else _CONTROL.sub(" ", str(cell))
