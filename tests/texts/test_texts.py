"""Every text exists in both languages, and every page can be made of them."""

import re
import tomllib

import pytest

from grader.assignments.catalogue import manual_by_id
from grader.documents.outline import Header
from grader.documents.pages.report import Receipt, report_page
from grader.documents.pages.solution import solution_page
from grader.documents.pages.task_sheet import sheet_page
from grader.marking.grade import Grade
from grader.marking.policy import DEFAULT_POLICY
from grader.messages import LANGUAGES
from grader.resources import SHIPPED
from grader.texts.markup import PLACEHOLDER
from grader.texts.phrases import Phrases
from grader.texts.wording import Wording
from tests.papers import REGISTRY, marked

TEMPLATES = SHIPPED / "templates"
FILES = sorted(
    {
        path.relative_to(TEMPLATES / lang).as_posix()
        for lang in LANGUAGES
        for path in (TEMPLATES / lang).rglob("*.toml")
    }
)
# A language may respell the shared formulas, as with Cyrillic subscripts.
RESPELLED = ("symbols", "formulas", "axes")


def texts(language, file):
    def flat(table, prefix):
        for key, value in table.items():
            if isinstance(value, dict):
                yield from flat(value, f"{prefix}{key}.")
            else:
                yield prefix + key, str(value)

    table = tomllib.loads((TEMPLATES / language / file).read_text(encoding="utf-8"))
    return {key: text for key, text in flat(table, "") if key.split(".")[0] not in RESPELLED}


@pytest.mark.parametrize("file", FILES)
def test_languages_have_the_same_texts_and_placeholders(file):
    uk, en = texts("uk", file), texts("en", file)
    assert uk.keys() == en.keys()
    assert [key for key in uk if set(PLACEHOLDER.findall(uk[key])) != set(PLACEHOLDER.findall(en[key]))] == []
    assert [key for key in uk if bool(uk[key].strip()) != bool(en[key].strip())] == []
    assert [key for key in uk if re.search("[ыэъё]", uk[key]) and not key.startswith("manuals.")] == []


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("id", manual_by_id())
def test_every_page_is_fully_worded(id, language):
    table = REGISTRY.table(id)
    for variant in (REGISTRY.variant(id, 1), REGISTRY.variant(id, 101)):
        wording = Wording(variant, Phrases(language))
        grade = Grade(marked(variant, variant.answers), checklist=table.checklist, bands=table.bands)
        pages = (
            sheet_page(wording, Header(), DEFAULT_POLICY, "form", table.checklist),
            solution_page(wording, Header(), DEFAULT_POLICY),
            report_page(wording, grade, Header(), Receipt()),
        )
        for page in pages:
            text = re.sub(r"<[^>]*>", "", page.html(lambda picture: ""))
            assert re.findall(r"&lt;\w+&gt;|\$|\*\*|`", text) == []
        assert all(wording.heading(name) for name in ("kind", "title", "task"))
    assert all(wording.named("routes" if r.accepted else "mistakes", r.name) for r in variant.graph.routes)
    assert all(wording.named("bands", band) for band in table.bands)
