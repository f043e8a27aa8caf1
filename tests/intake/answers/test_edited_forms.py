"""Issued forms as students leave them: sorted, trimmed, labelled, and with their own separators."""

import csv
import io

import pytest

from grader.documents.forms.answer_forms import answer_forms
from grader.documents.outline import Header
from grader.intake.labels import without_label, yes_or_no
from grader.intake.spreadsheets.sheet import read_sheets
from grader.marking.marker import mark
from grader.marking.reading import with_corrections
from grader.texts.phrases import Phrases
from grader.texts.wording import Wording
from tests.intake.files import DATA, entries_for, workbook
from tests.papers import REGISTRY

LR2 = REGISTRY.variant("lr2", 1)
PHRASES = Phrases("uk")


def marked(content, variant=LR2):
    data = content.encode() if isinstance(content, str) else content
    return mark(variant, entries_for(variant, data))


def causes(marks):
    return [notice.cause for notice in marks.notices]


def lost(marks):
    return [item.key for item in marks.items if item.points < item.max_points]


class Form:
    """The rows of a rightly filled form, to be edited. The XLSX and CSV forms are laid out differently."""

    def __init__(self, variant=LR2, format="xlsx"):
        self.variant = variant
        data = answer_forms(Wording(variant, PHRASES), Header(), variant.answers)[format]
        rows = read_sheets(data, "form")[0].rows
        self.rows = [[cell.value if cell else "" for cell in row] + [""] * (8 - len(row)) for row in rows]

    def find(self, key):
        return next((index, row.index(key)) for index, row in enumerate(self.rows) if key in row)

    def body(self, key):
        top = self.find(key)[0] + 1
        return slice(top, top + len(self.variant.key[key]))

    def marked(self):
        text = io.StringIO()
        csv.writer(text, delimiter=";").writerows(self.rows)
        return marked(text.getvalue(), self.variant)


@pytest.mark.parametrize(
    ("file", "notices"),
    [
        ("rows-descending.xlsx", []),
        ("row-for-time-zero.xlsx", ["extra_row"]),
        ("key-row-deleted.xlsx", ["erased_keys"]),
        ("thousands-comma.csv", []),
    ],
)
def test_right_work_earns_everything(file, notices):
    marks = marked((DATA / "forms" / file).read_bytes())
    assert (marks.score, causes(marks)) == (60, notices)


TABLES = [
    ("pr1", "q_at_t"),
    ("pr6", "element_p"),
    ("pr9", "star_q"),
    ("coursework", "p_system"),
    ("problems", "t14_hypotheses"),
    ("problems", "t15_probabilities"),
    ("lr3", "rate_m2"),
]


@pytest.mark.parametrize(("id", "key"), TABLES)
def test_rows_are_matched_by_their_labels(id, key):
    form = Form(REGISTRY.variant(id, 2))
    form.rows[form.body(key)] = form.rows[form.body(key)][::-1]
    marks = form.marked()
    assert (marks.score, marks.notices) == (60, ())


def test_a_deleted_row_costs_only_itself():
    form = Form()
    del form.rows[form.body("p_table").start + 2]
    assert [cell == "correct" for cell in form.marked()["p_table"].cells] == [True] * 2 + [False] + [True] * 7


def test_a_table_that_starts_from_zero_and_stops_short():
    rows = [f"{1500 * step};{p}" for step, p in enumerate([1, *LR2.answers["p_table"][:9]])]
    cells = marked("\n".join(["t;p_table", *rows]))["p_table"].cells
    assert [cell == "correct" for cell in cells] == [True] * 9 + [False]


@pytest.mark.parametrize("labels", [range(1, 11), range(10), range(3000, 33000, 3000), [7] * 10])
def test_rows_with_labels_of_their_own_stay_where_they_stand(labels):
    form = Form()
    for row, label in zip(form.rows[form.body("p_table")], labels, strict=True):
        row[0] = label
    assert form.marked().score == 60


def test_a_sample_that_was_sorted_with_its_row_numbers_is_in_order():
    form = Form(REGISTRY.variant("pr4", 2))
    for number, row in enumerate(form.rows[form.body("sorted_sample")][::-1], 1):
        row[0] = number
    assert form.marked().score == 60


@pytest.mark.parametrize("id", ["lr1", "lr3", "coursework", "pr5", "tech2"])
def test_a_form_is_read_with_all_its_rows_of_keys_deleted(id):
    form = Form(REGISTRY.variant(id, 2))
    columns = {key for key, step in form.variant.graph.steps.items() if step.is_column}
    form.rows = [row for row in form.rows if not columns & set(row)]
    marks = form.marked()
    assert (lost(marks), causes(marks)) == ([], ["erased_keys"])


@pytest.mark.parametrize("typed", ["", "P(t)"])
@pytest.mark.parametrize("key", ["system_rate", "mttf", "mean_rate", "p_table", "risk_ratio_3n"])
@pytest.mark.parametrize("format", ["xlsx", "csv"])
def test_one_key_erased_or_typed_over(format, key, typed):
    form = Form(format=format)
    row, column = form.find(key)
    form.rows[row][column] = typed
    marks = form.marked()
    assert (marks.score, [notice.facts for notice in marks.notices]) == (60, [{"keys": key}])


def test_numbers_that_cannot_be_placed_are_reported():
    form = Form()
    top = form.find("p_table")[0]
    del form.rows[top]
    form.rows[top - 1][3] = ""
    marks = form.marked()
    assert (marks["p_table"].status, causes(marks)) == ("missing", ["unread_numbers"])
    assert marks.notices[0].facts["place"].startswith(f"A{top + 1}, B{top + 1}, ")


def test_working_in_the_margin_is_reported_only_while_an_answer_is_missing():
    form = Form()
    index, column = form.find("mttf")
    row = form.rows[index]
    row[-1] = "4219,4"
    assert causes(form.marked()) == []
    row[column + 1] = ""
    assert causes(form.marked()) == ["unread_numbers"]


def test_another_sheet_is_neither_answers_nor_unread():
    form = [["key", "value"], ["assignment", "lr2"], ["mttf", 4219.4]]
    marks = marked(workbook(Form=form, Data=[["time", 1500], ["rates"], [1.1e-5], [2e-5]]))
    assert ([item.key for item in marks.items if item.answer.present], marks.notices) == (["mttf"], ())


@pytest.mark.parametrize(
    ("mttf", "others", "value", "flagged"),
    [
        ("4,219", "0.7008", 4219, False),
        ("T = 4,219 год", "0.7008", 4219, False),
        ("4.219", "0,7008", 4219, False),
        ("4,219", "0,7008", 4.219, False),
        ("4.219", "0.7008", 4.219, False),
        ("4.219", "", 4.219, False),
        ("4,219", "", 4219, True),
        ("4,219e3", "0.7008", 4219, False),
        ("4,219·10^3", "", 4219, False),
    ],
)
def test_the_files_own_decimal_sign_decides(mttf, others, value, flagged):
    marks = marked(f"mttf;{mttf}\np_at_t;{others}")
    assert (marks["mttf"].answer.value, causes(marks) == ["thousands_sign"]) == (value, flagged)


def test_a_stray_decimal_comma_among_points_is_not_thousands():
    marks = marked("p_at_t;1,000\nmttf;4219.4")
    assert (marks["p_at_t"].answer.value, causes(marks)) == (1, ["thousands_sign"])


def test_labelled_values():
    marks = marked((DATA / "forms" / "labelled-values.csv").read_bytes(), REGISTRY.variant("lr2", 7))
    assert [item.status for item in marks.items if item.status != "missing"] == ["correct"] * 4


@pytest.mark.parametrize(
    "label",
    [
        "P=",
        "P(t = 1000) = ",
        "λ_c ≈ ",
        "Відповідь: ",
        "P = e^(-0,39) = ",
        "Q = 1 - 0,33 = ",
        "T₁ = 1/λ = 1/1,5 ≈ ",
        "1 − P = ",
        "P = 1 - Q = ",
    ],
)
def test_any_label_is_dropped(label):
    assert without_label(f"{label}0,67 год") == "0,67 год"


@pytest.mark.parametrize(
    "text",
    [
        "P1 = 0,5; P2 = 0,6",
        "P = 0,5 або P = 0,6",
        "P >= 0,5",
        "λ·10^5 = 7,8",
        "=B7",
        "12:30",
        "Помилка: 502",
        "P =",
    ],
)
def test_what_changes_the_value_is_no_label(text):
    assert without_label(text) == text


@pytest.mark.parametrize(
    ("key", "answers"),
    [
        ("risk_acceptable", {"Допустимий": "yes", "ризик не є допустимим": "no", "неприйнятний": "no"}),
        ("risk_acceptable", {"not acceptable": "no", "Так, бо R < 5000": "yes", "ні, недопустимий": "no"}),
        (
            "risk_acceptable",
            dict.fromkeys(["так, недопустимий", "так/ні", "так, ні", "не знаю чи допустимий"]),
        ),
        ("meets_p", {"не задовольняє": "no", "виконується": "yes", "допустимий": None}),
        ("set1_law_fits", {"узгоджується": "yes", "does not fit": "no", "не можна прийняти": None}),
        ("maintenance_pays_1h", {"невигідне": "no", "доцільно": "yes"}),
    ],
)
def test_yes_or_no_in_the_questions_own_words(key, answers):
    assert {text: yes_or_no(text, key) for text in answers} == answers


def test_an_instructor_can_type_what_a_cell_was_meant_to_hold():
    entries = entries_for(LR2, "mttf;4219 тис\nrisk_rate;1\np_table;0,7008;0,49,12;0,3442".encode())
    faults = {item.key: fault for item in mark(LR2, entries).items for fault in item.answer.faults}
    typed = {("mttf", faults["mttf"].row): "4219", ("p_table", faults["p_table"].row): "0,4912"}
    marks = mark(LR2, with_corrections(entries, typed | {("risk_rate", None): "", ("p_table", 4): "0,1691"}))
    assert (marks["mttf"].status, marks["risk_rate"].status) == ("correct", "missing")
    assert marks["p_table"].cells[:5] == ("correct",) * 3 + ("missing", "correct")
    assert entries.by_key["p_table"][1].value == "0,49,12"
