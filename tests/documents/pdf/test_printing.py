import numpy as np
import pytest
from PIL import Image

from grader.assignments.catalogue import manual_by_id
from grader.documents.outline import Header
from grader.documents.pages.report import Receipt, report_page
from grader.documents.pages.task_sheet import sheet_page
from grader.documents.pdf.printing import printed
from grader.marking.grade import Grade
from grader.marking.policy import DEFAULT_POLICY
from grader.steps.kinds import PROBABILITY
from grader.texts.markup import Text
from grader.texts.number_format import EXACT_DIGITS, format_number
from grader.texts.phrases import Phrases
from grader.texts.wording import Wording
from tests.papers import REGISTRY, lost, marked, worked

LR2 = REGISTRY.variant("lr2", 7)
HEADER = Header("Вигаданий університет", "Надійність", "Ґава Євгенія", "0042", "АВ-31", "15.01.2027 23:59")


@pytest.mark.parametrize(
    ("value", "language", "kind", "text"),
    [
        (8.24e-5, "uk", None, "8,24·10⁻⁵"),
        (8.24e-5, "en", None, "8.24·10⁻⁵"),
        (12135.92, "uk", None, "12\u202f136"),
        (0.99996, "en", None, "1"),
        (9.99996e-4, "en", None, "0.001"),
        (0.99995123, "uk", PROBABILITY, "0,99995123"),
        (-0.35, "uk", None, "−0,35"),
        (2.5e7, "uk", None, "2,5·10⁷"),
    ],
)
def test_numbers(value, language, kind, text):
    assert format_number(value, language, kind=kind) == text


def test_values_in_a_text_are_never_markup():
    text = Text("$λ_c^*$ **is** <value>", {"value": "<b>$x$ <value>"})
    assert text.__html__() == "λ<sub>c</sub><sup>*</sup><b> is</b> &lt;b&gt;$x$ &lt;value&gt;"
    assert str(text) == "λc* is <b>$x$ <value>"


@pytest.mark.parametrize("id", manual_by_id())
def test_the_key_as_printed_earns_everything_and_the_data_are_printed_whole(id):
    for variant in (*REGISTRY.standard(id)[::3], REGISTRY.variant(id, 101)):
        wording = Wording(variant, Phrases("uk"))
        texts = {key: wording.value(step.kind, variant.key[key]) for key, step in variant.graph.steps.items()}
        answers = {
            key: text.split("; ") if variant.graph.steps[key].is_column else text
            for key, text in texts.items()
        }
        assert lost(marked(variant, answers)) == []
        for value in variant.given.values():
            cells = np.concatenate(value) if isinstance(value, list) else np.ravel(value)
            assert all(float(f"{cell:.{EXACT_DIGITS}g}") == cell for cell in cells if isinstance(cell, float))


def test_the_sheet_holds_all_that_a_student_needs(tmp_path, pdf_text):
    (path := tmp_path / "sheet.pdf").write_bytes(
        printed(sheet_page(Wording(LR2, Phrases("uk")), HEADER, DEFAULT_POLICY, "my_form", {}))
    )
    wanted = [
        "Вигаданий університет",
        "Ґава Євгенія",
        "АВ-31",
        "15.01.2027",
        "3,2·10⁻⁵",
        "my_form.xlsx",
        *LR2.key,
    ]
    assert [text for text in [*wanted, r"\sum \lambda_i r_i"] if text not in pdf_text(path)] == []


def test_the_report_starts_with_what_to_mend(tmp_path, pdf_text):
    page = report_page(
        Wording(LR2, Phrases("en")), Grade(marked(LR2, worked(LR2, "linear_risk"))), HEADER, Receipt()
    )
    (path := tmp_path / "report.pdf").write_bytes(printed(page))
    top, _, rest = pdf_text(path).partition("Quantity")
    assert "as if the risk grew linearly" in top
    assert all(
        text in top + rest for text in ("58 out of 60", "3634.1", "4273.4", "✗ 0/2", "0.67706", "0.45841")
    )


def test_rendering_reads_no_outside_file(tmp_path):
    Image.new("RGB", (40, 40), "red").save(picture := tmp_path / "secret.png")
    (tmp_path / "templates").mkdir()
    (tmp_path / "templates" / "sheet.html").write_text(
        f'<p>Own sheet <img src="{picture.as_uri()}">', "utf-8"
    )
    page = sheet_page(Wording(LR2, Phrases("uk", tmp_path)), HEADER, DEFAULT_POLICY, "form", {})
    assert "Own sheet" in page.html()
    assert b"/Image" not in printed(page)
