import shutil
import subprocess
from io import BytesIO

import numpy as np
import pytest
import weasyprint
from PIL import Image

from grader.documents.graphics.drawing import Drawing, Inset
from grader.documents.graphics.formulas import typeset
from grader.documents.outline import Header
from grader.documents.pages.page import Page
from grader.documents.pages.solution import solution_page
from grader.documents.pdf.painter import can_paint
from grader.documents.pdf.printing import printed
from grader.marking.policy import DEFAULT_POLICY
from grader.texts.phrases import Phrases
from grader.texts.wording import Wording
from tests.papers import REGISTRY

pytestmark = pytest.mark.skipif(not shutil.which("pdftoppm"), reason="pdftoppm is not installed")


def pixels(pdf, folder, resolution=100):
    folder.mkdir()
    subprocess.run(["pdftoppm", "-r", str(resolution), "-gray", "-", folder / "page"], input=pdf, check=True)
    pages = [Image.open(BytesIO(path.read_bytes())).reduce(5) for path in sorted(folder.iterdir())]
    return np.array([np.asarray(page) for page in pages], dtype=float)


def test_the_pinned_weasyprint_is_the_one_that_the_painter_trusts():
    assert can_paint(typeset(r"\frac{a}{b}"))


@pytest.mark.parametrize("id", ["lr2", "pr9"])
def test_another_weasyprint_draws_the_same_page_from_svg(id, tmp_path, monkeypatch):
    page = solution_page(Wording(REGISTRY.variant(id, 1), Phrases("uk")), Header(), DEFAULT_POLICY)
    painted = printed(page)
    monkeypatch.setattr(weasyprint, "__version__", "999.0")
    monkeypatch.setattr("grader.documents.pdf.painter.Painter", None)
    by_svg = printed(page)
    assert np.abs(pixels(painted, tmp_path / "painted") - pixels(by_svg, tmp_path / "svg")).max() < 60


@pytest.mark.parametrize("inset", [False, True])
@pytest.mark.parametrize("command", ["boxed", "cancel"])
def test_strokes_in_a_formula_are_drawn_as_strokes(command, inset, tmp_path):
    (tmp_path / "templates").mkdir()
    (tmp_path / "templates" / "one.html").write_text("{{ picture(shown) }}", "utf-8")
    formula = typeset(rf"\{command}{{\phantom{{MMMMMM}}}}")
    shown = Drawing(formula.width, formula.height, [Inset(0, 0, formula)]) if inset else formula
    pdf = printed(Page("one.html", Phrases("en", tmp_path), {"shown": shown}))
    ink = (1 - pixels(pdf, tmp_path / "pages", resolution=144) / 255).sum() * 2.5**2
    assert 0.03 < ink / (formula.width * formula.height) < 0.3
