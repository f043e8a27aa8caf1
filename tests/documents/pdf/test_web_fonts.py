import base64
import re
from io import BytesIO

from fontTools.ttLib import TTFont

from grader.documents.outline import Header
from grader.documents.pages.solution import solution_page
from grader.documents.pdf import printing
from grader.marking.policy import DEFAULT_POLICY
from grader.texts.phrases import Phrases
from grader.texts.wording import Wording
from tests.papers import REGISTRY


def test_html_in_place_of_a_pdf_carries_the_letters_that_it_uses(monkeypatch):
    monkeypatch.setattr(printing, "pdf_available", lambda: False)
    wording = Wording(REGISTRY.variant("lr2", 1), Phrases("uk"))
    html = printing.printed(solution_page(wording, Header(student="Ґудзь Żaneta"), DEFAULT_POLICY)).decode()
    fonts = re.findall(r"data:font/woff;base64,([^\"]+)", html.partition("</head>")[0])
    assert len(fonts) == 4
    for font in fonts:
        assert set(map(ord, "ҐŻλ")) <= TTFont(BytesIO(base64.b64decode(font))).getBestCmap().keys()
    assert sum(map(len, fonts)) < 200_000
