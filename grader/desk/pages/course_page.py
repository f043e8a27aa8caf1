"""Course: where each assignment stands."""

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from grader.course.operations.undo import undo
from grader.desk.frame import change, course, done

blueprint = Blueprint("course", __name__)


@blueprint.get("/")
def show() -> str:
    return render_template("course.html", ids=course().issued_ids())


@blueprint.post("/undo/<int:number>")
def undo_change(number: int) -> ResponseReturnValue:
    return done(change(undo, number).message)
