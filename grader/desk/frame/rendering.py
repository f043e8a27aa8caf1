"""What templates can use. A message, a time or a number is worded by being shown."""

from datetime import datetime
from typing import Any

import jinja2
from flask import Flask, current_app, g, request, url_for
from werkzeug.routing import BuildError

from grader.course.course import Course
from grader.desk.frame import visit
from grader.desk.frame.conflict import standing
from grader.desk.frame.naming import name_of, title_of, worded
from grader.desk.frame.notice import Link, News, Returned
from grader.desk.frame.sections import ROOT, buttons, slot
from grader.errors import GraderError
from grader.messages import Message, Plural
from grader.messages.message import format_time
from grader.resources import SHIPPED
from grader.texts.number_format import format_points


def furnish(app: Flask) -> None:
    shipped = jinja2.PrefixLoader({"shipped": jinja2.FileSystemLoader(SHIPPED / "templates")})
    app.jinja_options = {
        "loader": jinja2.ChoiceLoader([jinja2.FileSystemLoader([ROOT / "templates", ROOT]), shipped]),
        "finalize": _shown,
        "undefined": jinja2.StrictUndefined,
        "trim_blocks": True,
        "lstrip_blocks": True,
    }
    app.jinja_env.globals.update(
        _=lambda text, /, **facts: worded(Message(text, **facts)),
        Message=Message,
        Plural=Plural,
        language=visit.language,
        opened=_opened,
        errands=lambda: list(visit.desk().errands.items()),
        is_busy=lambda: visit.desk().is_busy,
        news=_news,
        here=_here,
        seen=_seen,
        slot=slot,
        remedy=_remedy,
        returned=_returned,
        has_page=lambda endpoint: endpoint in current_app.view_functions,
        name_of=name_of,
        title_of=title_of,
        points=lambda value: format_points(value, visit.language()),
    )


@jinja2.pass_context
def _shown(context: object, value: Any) -> Any:
    match value:
        case Message():
            return worded(value)
        case datetime():
            course = _opened()
            return format_time(course.local(value) if course and value.tzinfo else value, visit.language())
        case None:
            return ""
    return value


def _opened() -> Course | None:
    """The course, if the page is in one and it can be opened."""
    try:
        return visit.course() if "folder" in g else None
    except GraderError:
        return None


def _here() -> str:
    """A page that answers a form cannot be asked for again, so the form's own page stands for it."""
    return request.full_path.removesuffix("?") if request.method == "GET" else visit.back()


def _seen() -> str:
    if "seen" not in g:
        try:
            g.seen = standing(visit.course()) if "folder" in g else ""
        except GraderError:
            g.seen = ""
    return str(g.seen)


def _news() -> News:
    if "news" not in g:
        g.news = visit.desk().news.pop(request.path, None) or News()
    news: News = g.news
    return news


def _returned(action: str | None = None) -> Returned | None:
    """Given an `action`, a form begins. Returns what that form came back with, if it did."""
    if action is not None:
        returned = _news().returned
        g.returned = returned if returned and returned.action == visit.path_of(action) else None
        g.is_returned_shown = g.get("is_returned_shown") or g.returned is not None
    found: Returned | None = g.get("returned")
    return found


def _remedy(message: Message) -> Link | None:
    button = buttons().get(message.remedy) if message.remedy else None
    if button is None or button.endpoint not in current_app.view_functions:
        return None
    facts = {"id": message.facts.get("assignment"), "student": message.facts.get("student")}
    known = (request.view_args or {}) | {name: fact for name, fact in facts.items() if fact}
    wanted = next(current_app.url_map.iter_rules(button.endpoint)).arguments
    try:
        values = {name: known[name] for name in wanted & known.keys()}
        url = url_for(button.endpoint, _anchor=button.anchor, **values)
    except BuildError:
        return None
    # A message about no assignment in particular says "ID".
    return Link(button.label, url_for("course.show") if values.get("id") == "ID" else url)
