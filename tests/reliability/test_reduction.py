import pytest

from grader.reliability.notation import parse_structure
from grader.reliability.reduction import QuasiElement, reduction


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("1", []),
        ("series(1, 2, 3)", []),
        ("parallel(1, 2)", ["A"]),
        ("series(series(1, 2), 3)", ["series(A, 3)"]),
        ("series(parallel(1, 1), parallel(1, 1))", ["series(A, B)"]),
        (
            "2of(series(1, parallel(2, 3)), standby(4, 4), 5)",
            ["2of(series(1, A), B, 5)", "2of(C, B, 5)", "D"],
        ),
        ("series(network(in-out: parallel(1, 2)), 3)", ["series(network(in-out: A), 3)", "series(B, 3)"]),
    ],
)
def test_innermost_groups_go_first(text, left):
    assert [str(done.structure) for done in reduction(parse_structure(text))] == left


def test_letters_go_on_as_spreadsheet_columns_do():
    assert [str(QuasiElement(n)) for n in (1, 26, 27, 52, 53, 703)] == ["A", "Z", "AA", "AZ", "BA", "AAA"]
