"""A new version of an assignment that has been issued. The students' data must still fit it."""

from grader.assignments.own.binding import Binding
from grader.assignments.own.description import Description
from grader.assignments.own.moves import find_moves
from grader.assignments.own.own_assignment import OwnAssignment, load_own
from grader.assignments.own.own_files import OwnFiles
from grader.assignments.own.workbook import Workbook
from grader.errors import GraderError
from grader.steps.kinds import Column


def load_revision(files: OwnFiles, kept: OwnFiles) -> OwnAssignment:
    if files == kept:
        return load_own(files)
    issued = load_own(kept)
    if files.workbook != kept.workbook:
        _check_cells(files, issued)
    revised = load_own(files)
    check_givens(revised, issued)
    return revised


def check_givens(revised: OwnAssignment, issued: OwnAssignment) -> None:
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


def _check_cells(files: OwnFiles, issued: OwnAssignment) -> None:
    """A description that still names a moved cell's old address would mark by the wrong cell."""
    description = Description(files.description, files.description_path)
    before, now = issued.model.contents.entries, description.contents.entries
    for move in find_moves(issued.model, Workbook(files.workbook, files.workbook_path)):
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
