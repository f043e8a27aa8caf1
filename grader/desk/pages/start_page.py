"""Start: the courses on this computer."""

from flask import Blueprint, render_template

from grader.desk.frame import desk
from grader.desk.frame.shelf import code_of

blueprint = Blueprint("start", __name__)


@blueprint.get("/")
def show() -> str:
    return render_template("start.html", courses={code_of(one): one.name for one in desk().shelf.folders()})
