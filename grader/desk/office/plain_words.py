"""What these pages say of an assignment, and of a change."""

from contextlib import suppress

from flask import abort, g
from werkzeug import Response

from grader.course.operations.changing import Corrected
from grader.desk.frame import course, done, folder, language
from grader.desk.frame.homes import demo_folder
from grader.errors import GraderError
from grader.texts.wording import Wording


def known(id: str) -> str:
    """An assignment's id from an address."""
    return id if id in course().registry.ids else abort(404)


def wording_of(id: str, number: int = 1) -> Wording:
    """In the language of the desk."""
    made: dict[tuple[str, int], Wording] = g.setdefault("wordings", {})
    if (id, number) not in made:
        made[id, number] = course().wording(course().registry.variant(id, number), language())
    return made[id, number]


def label_of(id: str, key: str) -> str:
    """Of an answer, a given or a checklist item."""
    with suppress(GraderError):
        for number in course().registry.table(id).rows or [1]:
            wording = wording_of(id, number)
            if node := wording.variant.graph.nodes.get(key):
                return str(wording.label(node.label))
            if key in course().terms(id).checklist:
                return str(wording.named("checklist", key))
    return key.replace("_", " ")


def told(result: Corrected) -> Response:
    """A change of the roster, the settings or a table is in the history, but cannot be undone from there."""
    # Whoever made the course on the desk never saw its roster's file, and need not hear that it is replaced.
    is_ours = folder().parent == demo_folder().parent.resolve()
    warnings = [one for one in result.warnings if not (is_ours and one.facts.keys() == {"new", "old"})]
    return done(result.message, warnings=warnings)
