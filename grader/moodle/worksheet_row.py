"""What the grading worksheet says of one student."""

from dataclasses import dataclass
from datetime import datetime

from grader.moodle.names import Participant
from grader.moodle.submission_status import SubmissionStatus


@dataclass(frozen=True)
class WorksheetRow:
    """Times are on the clock of whoever downloaded the worksheet.

    `due` is the later of the student's extension and the “Due date” column. Moodle adds that column once
    anybody has an override, and shows the assignment's usual date in it for everybody else.
    """

    participant: Participant
    email: str
    submitted: datetime | None
    status: SubmissionStatus = SubmissionStatus.NEW
    due: datetime | None = None
    has_instructors_comment: bool = False
    is_locked: bool = False

    @property
    def is_draft(self) -> bool:
        return self.status is SubmissionStatus.DRAFT

    @property
    def is_reopened(self) -> bool:
        return self.status is SubmissionStatus.REOPENED

    @property
    def has_submission(self) -> bool:
        """Whether the present attempt holds anything, be it only a draft."""
        return self.status.has_work
