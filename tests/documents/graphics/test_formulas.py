import pytest

from grader.documents.graphics.formulas import typeset
from grader.errors import GraderError


def layout(latex):
    """How many glyphs stand above each horizontal rule, and to the left of each vertical one."""
    tree = typeset(latex).tree
    starts = [tuple(map(float, path.get("d").split()[1:3])) for path in tree.iter("path")]
    rules = [{name: float(rect.get(name)) for name in ("x", "y", "width")} for rect in tree.iter("rect")]
    above = [sum(y < rule["y"] for _, y in starts) for rule in rules if rule["width"] > 1]
    left = [sum(x < rule["x"] for x, _ in starts) for rule in rules if rule["width"] < 1]
    return above, left


@pytest.mark.parametrize(
    ("columns", "body", "above", "left"),
    [
        ("cc", r"a & b \\ c & d", [], []),
        ("|c|c|", r"\hline a & b \\ \hline c & d \\ \hline", [0, 2, 4], [0, 2, 4]),
        ("c|r", r"a & b \\ \hline c & d", [2], [2]),
        ("| l c", r"\hline a & b \\ c & d", [0], [0]),
        ("c||c", r"a & b \\ c \\ \hline", [3], [2, 2]),
        ("cc|", r"a & b \\ & \begin{array}{c} c \\ \hline d \end{array}", [3], [4]),
        ("cc|", r"a & b \\ c &", [], [3]),
    ],
)
def test_an_array_has_its_rules_where_they_were_written(columns, body, above, left):
    assert layout(rf"\begin{{array}}{{{columns}}} {body} \end{{array}}") == (above, left)


@pytest.mark.parametrize("latex", [r"\left( x", r"\frac{a}", "x^", "x_1_2", "a & b", " "])
def test_a_formula_that_cannot_be_typeset_is_quoted(latex):
    with pytest.raises(GraderError, match="cannot be typeset") as caught:
        typeset(latex)
    assert f"“{latex}”" in str(caught.value)
