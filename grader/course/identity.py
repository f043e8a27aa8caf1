"""Knowing the students on record again in a roster that has been edited since."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from grader.errors import GraderError
from grader.intake.people.directory import Directory
from grader.intake.people.roster import Student
from grader.intake.spelling import words

_Likeness = Callable[[Student, Student], bool]
_Alike = dict[Student, list[Student]]


def recognised(roster: Sequence[Student], recorded: Sequence[Student], place: str) -> list[Student]:
    """The roster, where a row with no id of its own has that of the one student on record whom it fits.

    A row that may be someone on record is never taken for a newcomer: they would get a second variant.
    """
    on_record = {student.id: student for student in recorded}
    found = {row.id: row.id for row in roster if not row.id_is_made and row.id in on_record}
    found |= {
        row.id: row.former_id
        for row in roster
        if row.id not in found and row.former_id not in found and row.former_id in on_record
        if _same_name(row, on_record[row.former_id]) or _same_email(row, on_record[row.former_id])
    }
    rest = [row for row in roster if row.id not in found]
    people = Directory(recorded if rest else ())
    alike = {
        row: list(dict.fromkeys(people.find(row.name) + (people.find(row.email) if row.email else [])))
        for row in rest
    }
    for likeness in _SUREST_FIRST:
        fits = {
            row: [known.id for known in others if _may_be(row, known, likeness)]
            for row, others in _unsettled(alike, found).items()
        }
        claims = Counter(id for ids in fits.values() for id in ids)
        found |= {row.id: ids[0] for row, ids in fits.items() if len(ids) == 1 == claims[ids[0]]}
    for row, doubts in _unsettled(alike, found).items():
        if doubts or row.id in on_record:
            raise _doubt(row, doubts or [on_record[row.id]], place)
    return [replace(row, id=found.get(row.id, row.id)) for row in roster]


def _unsettled(alike: _Alike, found: Mapping[str, str]) -> _Alike:
    """The rows that are not yet found, each with the students like it whom no row has claimed."""
    claimed = set(found.values())
    return {
        row: [known for known in others if known.id not in claimed]
        for row, others in alike.items()
        if row.id not in found
    }


def _may_be(row: Student, known: Student, likeness: _Likeness) -> bool:
    other_address = row.email and known.email and not _same_email(row, known)
    return row.id_is_made and not other_address and likeness(row, known)


def _same_email(row: Student, known: Student) -> bool:
    return bool(row.email) and row.email.casefold() == known.email.casefold()


def _same_name(row: Student, known: Student) -> bool:
    return row.unordered_name == known.unordered_name


def _same_group(row: Student, known: Student) -> bool:
    return words(row.group) == words(known.group)


# The last two serve a name that has gained or lost its patronymic.
_SUREST_FIRST: tuple[_Likeness, ...] = (
    _same_email,
    lambda row, known: _same_name(row, known) and _same_group(row, known),
    _same_name,
    _same_group,
    lambda row, known: True,
)


def _doubt(row: Student, others: Sequence[Student], place: str) -> GraderError:
    facts = {"name": row.name, "id": row.id, "others": map(told_apart, others), "place": place}
    if any(known.id.lstrip("0") == row.id for known in others):
        return GraderError(
            "{name} has the id {id}, but may be the student on record as {others}. If so, write that id in "
            "the column “id”, formatted as text, since Excel drops leading zeros. If not, list both "
            "students, each with their own id.",
            **facts,
        )
    if row.id_is_made:
        return GraderError(
            "{name} may be the student on record as {others}. If so, write that id in the column “id”. If "
            "not, list both students, each with their own id.",
            **facts,
        )
    return GraderError(
        "{name} has the id {id}, but may be the student on record as {others}. If so, write that id in the "
        "column “id”. If not, list both students, each with their own id.",
        **facts,
    )


def told_apart(student: Student) -> str:
    return f"{student.id} ({student.group or student.name})"
