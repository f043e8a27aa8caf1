"""How far a student has got with handing in."""

from enum import StrEnum

from grader.intake.spelling import Vocabulary


class SubmissionStatus(StrEnum):
    """The values are those of the web service."""

    NEW = "new"
    DRAFT = "draft"
    SUBMITTED = "submitted"
    # Another attempt is allowed, and nothing has been sent in it.
    REOPENED = "reopened"

    @property
    def has_work(self) -> bool:
        return self in (SubmissionStatus.DRAFT, SubmissionStatus.SUBMITTED)


_WORDINGS = Vocabulary(
    {
        "new": "No submission|Не здано|Немає відповіді|Нет ответа на задание|Ответ не представлен",
        "draft": "Draft|Чорновик|Чернетка|Черновик",
        "submitted": "Submitted for grading|Здано на оцінення|Отправлено для оценивания",
        "reopened": "Reopened|Дозволено перездати|Возобновлено",
    }
)


def read_status(text: str) -> SubmissionStatus | None:
    """From the first of a worksheet's remarks, such as “Draft (not submitted)”."""
    meaning = _WORDINGS.meaning(text.partition("(")[0])
    return SubmissionStatus(meaning) if meaning else None
