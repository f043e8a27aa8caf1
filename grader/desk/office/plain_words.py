"""Titles and labels in place of the ids and keys that the commands use."""

from contextlib import suppress

from flask import abort, g
from werkzeug import Response

from grader.course.operations.changing import Corrected
from grader.desk.frame import course, done, language
from grader.desk.frame.rendering import title_of
from grader.errors import GraderError
from grader.messages import Message
from grader.texts.wording import Wording


def known(id: str) -> str:
    """An assignment's id from an address."""
    return id if id in course().registry.ids else abort(404)


def kind_of(id: str) -> str:
    """Such as "Laboratory work 2". An instructor's own assignment has only a title."""
    with suppress(GraderError):
        return str(course().phrases(language()).file(f"{language()}/assignments/{id}")["kind"])
    return title_of(id)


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


def plain(message: Message, id: str | None = None) -> Message:
    """`id` is the assignment that it is about, if it does not say."""
    named = message.facts.get("assignment")
    id = named if named in course().registry.ids else id
    facts: dict[str, object] = {
        name: plain(fact, id) for name, fact in message.facts.items() if isinstance(fact, Message)
    }
    if id and named == id and not message.remedy:
        facts["assignment"] = Message("“{name}”", name=kind_of(id))
    if id and (key := message.facts.get("key")):
        facts["key"] = label_of(id, key)
    return message.with_facts(**facts)


def told(result: Corrected, *, undoable: bool = False, to: str | None = None) -> Response:
    """A change of the roster, the settings or a table is in the history, but cannot be undone from there."""
    change = result.change if undoable else None
    return done(plain(result.message), warnings=map(plain, result.warnings), change=change, to=to)
