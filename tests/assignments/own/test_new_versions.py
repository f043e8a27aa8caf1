from dataclasses import replace

import pytest

from grader.assignments.catalogue import assignment_ids
from grader.assignments.own.authoring.moves import find_moves, moved_description
from grader.assignments.own.formulas.workbook import Workbook
from grader.assignments.own.own_assignment import load_own
from grader.assignments.registry import Registry
from grader.assignments.synopsis import synopsis
from grader.errors import GraderError
from tests.assignments.own.books import PLAIN, edited, example, own, variant_of, with_row_inserted, workbook
from tests.papers import worked

BEAM = example("my-beam")


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "assignments"
    folder.mkdir()
    (folder / "my-beam.toml").write_bytes(BEAM.files.description)
    (folder / "my-beam.xlsx").write_bytes(BEAM.files.workbook)
    return folder


def moved(assignment, book):
    return {str(move.old): str(move.new) for move in find_moves(assignment.model, book)}


def test_an_inserted_row_moves_the_cells_and_the_mistakes_formulas():
    data = with_row_inserted(BEAM.files.workbook)
    moves = find_moves(BEAM.model, Workbook(data, BEAM.files.workbook_path))
    assert [move.new.top - move.old.top for move in moves] == [1] * 8
    revised = load_own(
        replace(BEAM.files, workbook=data, description=moved_description(BEAM.model, moves).encode())
    )
    assert worked(variant_of(revised), "cantilever") == worked(variant_of(BEAM), "cantilever")


@pytest.mark.parametrize("change", [{"B7": "=B3*B2^2/12"}, {"B6": "=B3*B4/2"}, {"A2": "Довжина"}, {"B2": 5}])
def test_a_corrected_formula_label_or_value_is_no_move(change):
    assert moved(BEAM, Workbook(edited(BEAM.files.workbook, **change), BEAM.files.workbook_path)) == {}


def test_cells_with_no_labels_are_known_by_their_formulas():
    assert moved(own(), workbook(C3=2, C5="=C3*3")) == {"S!A1": "S!C3", "S!A2": "S!C5"}


def test_a_renamed_sheet_and_a_longer_column_are_noticed():
    assignment = own(PLAIN.replace('"A1"', '"C2:C3"'), C1="Маси", C2=1, C3=5, A2="=SUM(C2:C3)")
    book = workbook(sheet="Нова", C1="Маси", C2=1, C3=3, C4=5, A2="=SUM(C2:C4)")
    assert moved(assignment, book) == {"S!C2:C3": "Нова!C2:C4", "S!A2": "Нова!A2"}


def test_a_course_lists_its_own_assignments_even_when_broken(folder):
    (folder / "My-Broken.toml").write_text("title = ", encoding="utf-8")
    (folder / "notes.toml").write_text("", encoding="utf-8")
    assert assignment_ids(folder.parent)[-2:] == ["my-beam", "my-broken"]
    found = [synopsis(id, folder.parent) for id in ("my-beam", "my-broken")]
    assert [(one.title, one.variants) for one in found] == [("Балка на двох опорах", 2), ("my-broken", 0)]


def test_a_corrected_workbook_is_used(folder):
    (folder / "my-beam.xlsx").write_bytes(edited(BEAM.files.workbook, B7="=B3*B2^2/12"))
    registry = Registry(folder.parent, kept=[BEAM.files])
    assert (registry.variant("my-beam", 1).answers["moment"], registry.fallback_warning("my-beam")) == (
        16,
        None,
    )


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("my-beam.xlsx", None, "The workbook is missing"),
        ("my-beam.toml", None, "no such file"),
        ("my-beam.xlsx", b"PK\x03\x04", "damaged"),
        ("my-beam.xlsx", with_row_inserted(BEAM.files.workbook), "moved from Розв’язок!B2 to Розв’язок!B3"),
        ("my-beam.toml", BEAM.files.description.replace(b"given.allowed", b"given.limit"), "was issued with"),
        ("my-beam.toml", BEAM.files.description.replace(b"options =", b'kind = "count"\noptions ='), "kind"),
    ],
    ids=["no workbook", "no description", "damaged", "moved", "renamed", "another kind"],
)
def test_the_kept_copy_stands_in_for_files_that_cannot_be_used(folder, name, content, said):
    (folder / name).unlink()
    if content:
        (folder / name).write_bytes(content)
    registry = Registry(folder.parent, kept=[BEAM.files])
    assert registry.variant("my-beam", 1).answers["moment"] == 24
    assert said in str(registry.fallback_warning("my-beam"))


def test_with_no_copy_a_missing_workbook_is_an_error(folder):
    (folder / "my-beam.xlsx").unlink()
    with pytest.raises(GraderError, match="The workbook is missing"):
        Registry(folder.parent).variant("my-beam", 1)
