import pytest

from grader.assignments.own.authoring.trial import try_variants
from grader.errors import GraderError
from tests.assignments.own.books import PLAIN, example, own

SECOND = '[given.z]\ncell = "B1"\nlabel = "Z"\nrange = [1, 9]\nstep = 1\n'


@pytest.mark.parametrize("id", ["my-beam", "my-pumps"])
def test_a_sound_assignment_draws_no_warning(id):
    trial = try_variants(example(id))
    assert (trial.drawn, trial.usable, trial.warnings) == (300, 300, [])


@pytest.mark.parametrize(
    ("description", "formula", "said"),
    [
        (PLAIN, "=SQRT(5-A1)", "passed over. The cell S!A2 gives #NUM!"),
        (PLAIN + 'kind = "probability"', "=A1/5", "passed over. The value of y (S!A2) is not of its kind"),
        ('conditions = ["=A1<5"]\n' + PLAIN, "=A1*3", "The condition =A1<5 does not hold"),
        (PLAIN, "=A1/A1", "“Y” is the same in every variant"),
        (PLAIN, "=1000+A1", "“Y” varies too little"),
        (PLAIN, "=A1<8.8", "can be guessed"),
        (PLAIN + SECOND, "=A1*3", "No answer depends on “Z”"),
        (PLAIN + SECOND, "=A1*B1/B1", "“Y” does not change with “Z”"),
        (PLAIN.replace("0.01", "1"), "=A1*3", "only about 9 different variants"),
        (PLAIN.replace("step = 0.01", ""), "=A1*3", "has a range but no step"),
        (PLAIN.replace("step = 0.01", ""), "=A1*3", "Every student would get the same data"),
        (PLAIN + "[variant.1]\n[variant.2]\nx = 2", "=A1*3", "Variants 1 and 2 have the same data"),
        (PLAIN + '[[answer.y.mistakes]]\nname = "m"\nformula = "=3*A1"\ntext = "!"', "=A1*3", "mistake m"),
        (PLAIN, "=A1*3", "holds no results"),
    ],
)
def test_the_author_is_told(description, formula, said):
    warnings = try_variants(own(description, A2=formula, B1=4)).warnings
    assert said in " ".join(map(str, warnings))


def test_ranges_that_hardly_ever_give_an_answer_are_refused():
    with pytest.raises(GraderError, match=r"Hardly any draw .* S!A2 gives #NUM!"):
        try_variants(own(A1=1, A2="=SQRT(1.05-A1)"))


def test_a_standard_variant_with_no_answer_is_refused():
    with pytest.raises(GraderError, match=r"variant 1: .* S!A2 gives #DIV/0!"):
        try_variants(own(PLAIN + "[variant.1]\nx = 0", A2="=1/A1"))
