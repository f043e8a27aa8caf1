"""The task sheet."""

from collections.abc import Mapping

from grader.documents.outline import Header
from grader.documents.pages.asked import precision, task_section
from grader.documents.pages.page import Page
from grader.documents.pages.statement import statement
from grader.marking.policy import Policy
from grader.texts.wording import Wording
from grader.texts.written import Written


def sheet_page(
    wording: Wording, header: Header, policy: Policy, form_name: str, checklist: Mapping[str, float]
) -> Page:
    return Page(
        "sheet.html",
        wording.phrases,
        {
            "wording": wording,
            "header": header,
            "sections": [task_section(wording, policy, section) for section in statement(wording)],
            **precision(wording, policy),
            "follow_through": policy.carried_credit == 1,
            "form_name": form_name,
            "written": Written(wording),
            "checklist": checklist,
        },
    )
