"""A new version of an assignment that has been issued. The students' data must still fit it."""

import json

from grader.assignments.own.authoring.moves import find_moves
from grader.assignments.own.binding import Binding
from grader.assignments.own.description import Description
from grader.assignments.own.formulas.workbook import Workbook
from grader.assignments.own.own_assignment import OwnAssignment, load_own
from grader.assignments.own.own_files import IssuedData, OwnFiles
from grader.errors import GraderError
from grader.messages import Message
from grader.steps.kinds import Column
from grader.steps.variant import Variant


def load_revision(files: OwnFiles, kept: OwnFiles, data: IssuedData) -> OwnAssignment:
    if files != kept:
        check_cells(files, kept)
        check_issued_data(load_own(files), load_own(kept), data)
    return load_own(files)


def check_issued_data(revised: OwnAssignment, issued: OwnAssignment, data: IssuedData) -> None:
    path = revised.files.description_path
    if revised.givens.keys() != issued.givens.keys():
        raise GraderError(
            "The assignment was issued with the givens {givens}, so none can be added, renamed or removed. "
            "Undo that, or start another assignment.",
            givens=list(issued.givens),
            place=path,
        )
    for key in issued.givens:
        if not _holds_the_same(revised.model.bindings[key], issued.model.bindings[key]):
            raise GraderError(
                "The given {key} was issued with another kind, length or options. "
                "Undo that, or start another assignment.",
                key=key,
                place=revised.model.description.place_of(key),
            )
    for number, given in data:
        source = Message("{file}, on the data that were issued", file=revised.files.workbook_path)
        Variant(revised, number, json.loads(given), source=source).require_solvable()


def check_cells(files: OwnFiles, kept: OwnFiles) -> None:
    """A description that still names a moved cell's old address would mark by the wrong cell."""
    if files.workbook == kept.workbook:
        return
    try:
        earlier = load_own(kept).model
    except GraderError:
        # A first draft is kept even if it needs mending, and then there is nothing to compare with.
        return
    description = Description(files.description, files.description_path)
    before, now = earlier.contents.entries, description.contents.entries
    for move in find_moves(earlier, Workbook(files.workbook, files.workbook_path)):
        if move.key in now and now[move.key].cell == before[move.key].cell:
            raise GraderError(
                "“{label}” seems to have moved from {old} to {new}. Correct its address.",
                label=move.label,
                old=move.old,
                new=move.new,
                place=description.place_of(move.key, "cell"),
            )


def _holds_the_same(revised: Binding, issued: Binding) -> bool:
    kinds = {type(one.kind.cell if isinstance(one.kind, Column) else one.kind) for one in (revised, issued)}
    return (
        len(kinds) == 1
        and revised.area.size == issued.area.size
        and issued.words.keys() <= revised.words.keys()
    )
