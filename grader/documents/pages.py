"""A document before it is printed, and the Jinja templates that turn it into HTML."""

import hashlib
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, TypeAlias

import jinja2
from markupsafe import Markup

from grader.documents.drawing import PAGE_WIDTH, Drawing, text_width
from grader.documents.formulas import Formula, typeset
from grader.documents.numbers import format_points
from grader.documents.phrases import Phrases
from grader.errors import GraderError
from grader.resources import SHIPPED, locate

Picture: TypeAlias = Drawing | Formula


@dataclass(frozen=True)
class Page:
    template: str
    phrases: Phrases
    context: Mapping[str, Any]

    @property
    def stylesheet(self) -> str:
        return locate("templates/print.css", self.phrases.course).read_text("utf-8-sig", errors="replace")

    @cached_property
    def composed(self) -> tuple[str, dict[str, Picture]]:
        """The HTML without its styles, and its pictures by their addresses."""
        pictures: dict[str, Picture] = {}

        def address_of(picture: Picture) -> str:
            pictures[address := f"picture:{len(pictures)}"] = picture
            return address

        return self.html(address_of), pictures

    @property
    def digest(self) -> str:
        """Equal for pages that would look the same."""
        html, pictures = self.composed
        drawings = [picture for picture in pictures.values() if isinstance(picture, Drawing)]
        return hashlib.sha256(repr((html, self.stylesheet, drawings)).encode("utf-8")).hexdigest()[:24]

    def html(self, source_of: Callable[[Picture], str] | None = None) -> str:
        """Self-contained, unless `source_of` serves the pictures and the caller supplies the styles."""

        def picture(item: Picture, max_width: float = PAGE_WIDTH) -> Markup:
            scale = min(1, max_width / item.width)
            style = f"width:{item.width * scale:.2f}pt;height:{item.height * scale:.2f}pt"
            alt = item.latex if isinstance(item, Formula) else item.title
            if source_of:
                return Markup('<img src="{}" alt="{}" style="{}">').format(source_of(item), alt, style)
            opening = Markup('<svg role="img" aria-label="{}" style="{}"').format(alt, style)
            return opening + Markup(item.svg().removeprefix("<svg"))

        try:
            return (
                environment(self.phrases.course)
                .get_template(self.template)
                .render(
                    self.context,
                    say=self.phrases,
                    language=self.phrases.language,
                    picture=picture,
                    points=lambda value: format_points(value, self.phrases.language),
                    styles="" if source_of else Markup(self.stylesheet),
                )
            )
        except jinja2.TemplateError as error:
            if self.phrases.course is None or not (self.phrases.course / "templates").is_dir():
                raise
            folder = self.phrases.course / "templates"
            raise GraderError(
                f"{folder}: {self.template} fails: {error}. Mend or remove your copy."
            ) from error


def _spans(rows: Sequence[Sequence[str]], room: float) -> Iterator[slice]:
    """Cut a wide table into equal stretches of cells that each fit in `room` points."""
    length = max(map(len, rows))
    widest = max(text_width(cell, 8.2) for row in rows for cell in row) + 9
    pieces = math.ceil(length / max(1, room // widest))
    size = math.ceil(length / pieces)
    return (slice(start, start + size) for start in range(0, length, size))


def _widest(formulas: Iterable[str], most: float) -> float:
    """The width of a column that holds these formulas; wider ones than `most` are shrunk to it."""
    return min(most, max((typeset(latex).width for latex in formulas if latex), default=40))


@cache
def environment(course: Path | None) -> jinja2.Environment:
    folders = [folder / "templates" for folder in (course, SHIPPED) if folder]
    made = jinja2.Environment(
        loader=jinja2.FileSystemLoader(folders, encoding="utf-8-sig"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    made.globals.update(typeset=typeset, spans=_spans, widest=_widest)
    return made
