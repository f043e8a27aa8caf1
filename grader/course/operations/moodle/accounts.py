"""Which student each account in Moodle belongs to. Nobody is ever guessed at."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from grader.course.course import Course
from grader.intake.people.directory import Directory
from grader.intake.people.roster import Student
from grader.messages import Message
from grader.moodle.service.replies import User

MOST_NAMED = 10


@dataclass(frozen=True)
class Accounts:
    """`of` is by student. `strangers` fit nobody on the roster, or fit no better than a namesake does."""

    of: dict[str, User]
    strangers: list[User]


def match_accounts(course: Course, url: str, users: Sequence[User]) -> Accounts:
    """A match is remembered, since students can change their names and addresses in Moodle."""
    note, directory = f"account {url}", course.directory
    with course.record() as record:
        remembered = record.moodle.by_student(note)
    owners = {user: student for student, user in remembered.items()}

    def by_name(user: User) -> list[Student]:
        return directory.find(user.name)

    surest_first: list[Callable[[User], list[Student]]] = [
        lambda user: directory.find(owners[user.id]) if user.id in owners else [],
        lambda user: directory.find(user.email) if user.email else [],
        lambda user: [one for one in directory.find(roster_id(user)) if one.id == roster_id(user)],
        by_name,
        lambda user: [one for one in by_name(user) if one.group in (group.name for group in user.groups)],
    ]
    matched: dict[str, User] = {}
    rest = list(users)
    for candidates in surest_first:
        fits = {user.id: [one.id for one in candidates(user) if one.id not in matched] for user in rest}
        claims = Counter(student for students in fits.values() for student in students)
        sure = {user: ids[0] for user, ids in fits.items() if len(ids) == 1 == claims[ids[0]]}
        matched |= {sure[user.id]: user for user in rest if user.id in sure}
        rest = [user for user in rest if user.id not in sure]
    with course.record() as record:
        for student, user in matched.items():
            if remembered.get(student) != user.id:
                record.moodle.save(note, user.id, student=student)
    return Accounts(matched, _not_left_out(course, url, rest))


def roster_id(user: User) -> str:
    """Where a site hides both ID numbers and addresses, its own number tells namesakes apart."""
    return user.id_number or ("" if user.email else f"m{user.id}")


def _not_left_out(course: Course, url: str, users: list[User]) -> list[User]:
    """Those whom the instructor has left out are remembered: a rewritten roster drops their rows."""
    marked = [row.student for row in course.enrolment.roster.skipped if row.student]
    unwanted, note = Directory([*marked, *course.enrolment.departed]), f"left out {url}"
    with course.record() as record:
        known = set(record.moodle.get(note) or ())
        left_out = known | {
            user.id for user in users if unwanted.find(user.email) or unwanted.find(user.name)
        }
        if left_out != known:
            record.moodle.save(note, sorted(left_out))
    return [user for user in users if user.id not in left_out]


def not_in_moodle(names: list[str]) -> Message:
    return Message(
        "On the roster but not found in Moodle ({count}): {names}. If they are there, put their Moodle "
        "e-mail addresses in the roster.",
        count=len(names),
        names=names[:MOST_NAMED],
    )
