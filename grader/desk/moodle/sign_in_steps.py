"""Signing in and choosing a Moodle course, whether for a course that exists or for a new one.

These steps change no course, so they run in the request: a job would keep the form, password and all.
"""

from flask import abort, render_template, request, url_for
from werkzeug import Response

from grader.course.operations.moodle.signing_in import moodle_courses, sign_in, sign_in_with_token
from grader.desk.frame import FormError, beside, done, typed
from grader.errors import GraderError
from grader.messages import Message
from grader.moodle.service.replies import MoodleCourse
from grader.moodle.service.site import Site
from grader.moodle.service.web_service import check_site

_NOT_STORED = Message(
    "This computer has no safe place for the token, so you stay signed in only until you quit."
)


def typed_site() -> Site:
    with beside("site"):
        return Site.at(typed("site", required=True))


def checked_site() -> Site:
    """A site whose service is off says so before any password is typed."""
    site = typed_site()
    with beside("site"):
        check_site(site)
    return site


def sign_in_page(site: Site | None) -> str:
    return render_template("moodle/sign_in.html", site=site)


def asked_site() -> Site | None:
    return Site.at(request.args["site"]) if request.args.get("site") else None


def sign_in_as_typed(site: Site, then: str) -> Response:
    if "token" in request.form:
        with beside("token"):
            signed = sign_in_with_token(site, typed("token", required=True))
    else:
        username, password = typed("username", required=True), request.form.get("password", "")
        with beside("password"):
            signed = sign_in(site, username, password)
    said = Message("Signed in as {name}.", name=signed.account.name)
    return done(said, warnings=[] if signed.is_stored else [_NOT_STORED], to=then)


def courses_page() -> str:
    site = asked_site() or abort(404)
    try:
        courses = moodle_courses(site)
    except GraderError as error:
        return render_template(
            "moodle/unreachable.html", message=error.message, again=url_for(".show_sign_in")
        )
    return render_template("moodle/courses.html", site=site, courses=courses)


def chosen_course(site: Site) -> MoodleCourse:
    for course in moodle_courses(site):
        if str(course.id) == typed("chosen"):
            return course
    raise FormError({"chosen": Message("Choose a course.")})
