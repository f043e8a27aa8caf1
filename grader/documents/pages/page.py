"""A document before it is printed, and the Jinja templates that turn it into HTML."""

import hashlib
import math
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, TypeAlias

import jinja2
from markupsafe import Markup

from grader.documents.graphics.drawing import PAGE_WIDTH, Drawing, text_width
from grader.documents.graphics.formulas import Formula, typeset
from grader.messages import Message
from grader.resources import SHIPPED, locate
from grader.texts.number_format import format_points
from grader.texts.phrases import Phrases

Picture: TypeAlias = Drawing | Formula


@dataclass(frozen=True)
class Page:
    """`warnings` is filled when the page is composed."""

    template: str
    phrases: Phrases
    context: Mapping[str, Any]
    warnings: list[Message] = field(default_factory=list)

    @property
    def stylesheet(self) -> str:
        """A course's styles follow the shipped ones, since its copy may know nothing of newer pages."""
        name = "templates/print.css"
        files = dict.fromkeys([SHIPPED / name, locate(name, self.phrases.course)])
        return "\n".join(file.read_text("utf-8-sig", errors="replace") for file in files)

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

        values = {
            **self.context,
            "say": self.phrases,
            "language": self.phrases.language,
            "picture": picture,
            "points": lambda value: format_points(value, self.phrases.language),
            "styles": "" if source_of else Markup(self.stylesheet),
        }
        try:
            return _environment(self.phrases).get_template(self.template).render(values)
        # A course's copy may have been made for an earlier release, and can fail in any way.
        except Exception as error:
            if (fault := _own_template_fault(error, self.phrases.course, self.template)) is None:
                raise
        html = _environment(None).get_template(self.template).render(values)
        if fault not in self.warnings:
            self.warnings.append(fault)
        return html


def _own_template_fault(error: Exception, course: Path | None, template: str) -> Message | None:
    """The warning about a page that failed, unless the course has no pages of its own."""
    if course is None or not any((course / "templates").glob("*.html")):
        return None
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if Path(frame.filename).is_relative_to(course / "templates")]
    place = Message("{file}, line {line}", file=own[-1].filename, line=own[-1].lineno) if own else None
    return Message(
        "The course's own template for {template} does not work, so the shipped one was used. "
        "Mend or remove your copy.",
        template=template,
        place=place or course / "templates",
    )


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


def _environment(phrases: Phrases | None) -> jinja2.Environment:
    has_own = phrases and phrases.course and (phrases.course / "templates").is_dir()
    return _compiled(phrases if has_own else None)


@lru_cache(maxsize=8)
def _compiled(phrases: Phrases | None) -> jinja2.Environment:
    """A course's templates are kept no longer than its phrases, so that new phrases see a new copy."""
    folders = [folder / "templates" for folder in (phrases and phrases.course, SHIPPED) if folder]
    made = jinja2.Environment(
        loader=jinja2.FileSystemLoader(folders, encoding="utf-8-sig"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    made.globals.update(typeset=typeset, spans=_spans, widest=_widest)
    return made
