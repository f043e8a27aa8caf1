"""What goes back to Moodle: grades in its worksheet, and files that it delivers to each student."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from grader.course.course import Course
from grader.course.grading import Standing
from grader.course.issuing import form_paths
from grader.course.outputs import SHEETS
from grader.course.rows import Work
from grader.course.senders import Senders
from grader.files import replacing, write_file
from grader.moodle.feedback_zip import feedback_zip
from grader.moodle.names import Participant
from grader.moodle.worksheet import ReturnedGrade, Worksheet
from grader.texts.number_format import format_points
from grader.texts.phrases import Phrases


@dataclass
class Export:
    """`unserved` are those who should have got something and will not."""

    paths: list[Path] = field(default_factory=list)
    students: int = 0
    unserved: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def return_grades(course: Course, standing: Standing, worksheet: Worksheet) -> Export:
    export, grades, reports = Export(), {}, []
    graded = [work for work in standing.works if work.student.id in standing.results]
    for participant, work in _recipients(course, standing.id, graded, worksheet, export):
        result, language = standing.results[work.student.id], course.language(work.student)
        if result.pending:
            export.warnings.append(
                f"{work.student.name}: the grade lacks checklist items that are not marked yet."
            )
        score, most = (format_points(points, language) for points in (result.score, result.max_score))
        comment = Phrases(language, course.folder)("instructor.moodle.comment", score=score, max=most)
        grades[participant.id] = ReturnedGrade(result.score / result.max_score, str(comment))
        if report := standing.reports.get(work.student.id):
            # Moodle replaces a feedback file of the same name, and the sheet must stay beside the report.
            path = course.folder / report.path
            reports.append((participant, f"{standing.id}_report{path.suffix}", path))
    export.paths.append(course.folder / "moodle" / standing.id / "grades.csv")
    write_file(export.paths[0], worksheet.filled(grades))
    _write_zip(export.paths[0].with_name("feedback.zip"), reports, export)
    return export


def deliver_sheets(course: Course, id: str, worksheet: Worksheet) -> Export:
    export, files = Export(), []
    with course.record() as record:
        sheets = record.outputs(id, SHEETS)
    listed = {student.id for student in course.roster}
    works = [work for work in course.issued_works(id) if work.student.id in listed]
    for participant, work in _recipients(course, id, works, worksheet, export):
        paths = [course.folder / sheets[work.student.id].path] if work.student.id in sheets else []
        paths += form_paths(course.folder, work)
        if work.student.id in sheets and all(path.is_file() for path in paths):
            files += [(participant, path.name, path) for path in paths]
        else:
            export.students -= 1
            export.unserved.append(f"{work.student.name} has no sheet yet. Run `grader issue {id}`.")
    _write_zip(course.folder / "moodle" / id / "sheets.zip", files, export)
    return export


def _recipients(
    course: Course, id: str, works: Sequence[Work], worksheet: Worksheet, export: Export
) -> Iterator[tuple[Participant, Work]]:
    with course.record() as record:
        senders = Senders(course.people, record.participants(id), worksheet)
    rows: dict[str, list[Participant]] = {}
    for row in worksheet.rows:
        if len(students := senders.of_participant(row.participant)) == 1:
            rows.setdefault(students[0].id, []).append(row.participant)
    for work in works:
        found = rows.get(work.student.id, [])
        if len(found) == 1:
            export.students += 1
            yield found[0], work
        else:
            export.unserved.append(
                f"{work.student.name} ({work.student.id}) matches no single row of the worksheet. "
                "Put their Moodle e-mail address in the roster, or spell the name as Moodle does."
            )


def _write_zip(target: Path, files: Sequence[tuple[Participant, str, Path]], export: Export) -> None:
    with replacing(target) as file:
        feedback_zip(((participant, name, path.read_bytes()) for participant, name, path in files), file)
    export.paths.append(target)
