"""A new course, from one in Moodle."""

from flask import Blueprint, abort, redirect, url_for
from flask.typing import ResponseReturnValue

from grader.course.operations.moodle.class_list import TakenRoster, start_course
from grader.desk.frame import desk, done, language, new_course_folder, start_outside, typed
from grader.desk.moodle import sign_in_steps as steps
from grader.messages import LANGUAGES, Message

blueprint = Blueprint("moodle_start", __name__, url_prefix="/moodle")


@blueprint.get("/sign-in")
def show_sign_in() -> str:
    return steps.sign_in_page(steps.asked_site())


@blueprint.post("/site")
def name_site() -> ResponseReturnValue:
    return redirect(url_for(".show_sign_in", site=steps.checked_site().url), 303)


@blueprint.post("/sign-in/<any(password, token):way>")
def sign_in(way: str) -> ResponseReturnValue:
    site = steps.typed_site()
    return steps.sign_in_as_typed(site, url_for(".show_courses", site=site.url))


@blueprint.get("/courses")
def show_courses() -> str:
    return steps.courses_page()


@blueprint.post("/courses")
def choose_course() -> ResponseReturnValue:
    site, documents, notes = steps.typed_site(), typed("documents"), language()
    if documents not in LANGUAGES:
        abort(400)
    chosen = steps.chosen_course(site)
    folder = new_course_folder(chosen.name)

    def finished(started: TakenRoster) -> ResponseReturnValue:
        page = url_for("moodle.show", course=desk().shelf.add(started.course.folder))
        return done(started.message, warnings=started.warnings, to=page)

    return start_outside(
        Message("Taking the roster from Moodle"),
        lambda run: start_course(folder, run, site, chosen, language=documents, notes_language=notes),
        finished,
    )
