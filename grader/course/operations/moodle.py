"""What goes back to Moodle: grades in its worksheet, and files that it delivers to each student."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from grader.course.course import Course
from grader.course.grading.regrading import Reporting, regrade
from grader.course.issuing.sheets import SheetOptions, write_sheets
from grader.course.operations.changing import changing
from grader.course.receiving.senders import Senders
from grader.course.record.work import Work
from grader.course.student_files import form_paths
from grader.files import replacing, write_file
from grader.messages import Message
from grader.moodle.feedback_zip import feedback_zip
from grader.moodle.names import Participant
from grader.moodle.worksheet import ReturnedGrade, Worksheet
from grader.run import Run
from grader.texts.number_format import format_points


@dataclass
class Export:
    """`failures` tell of those who should have got something and will not."""

    paths: list[Path] = field(default_factory=list)
    students: int = 0
    warnings: list[Message] = field(default_factory=list)
    failures: list[Message] = field(default_factory=list)


def return_grades(course: Course, run: Run, id: str, worksheet: Worksheet, reporting: Reporting) -> Export:
    with changing(course, run) as course:
        grades = regrade(course, run, id, reporting)
        export, returned, reports = Export(failures=grades.failures), {}, []
        graded = [work for work in grades.works if work.student.id in grades.summaries]
        for participant, work in _recipients(course, id, graded, worksheet, export):
            summary, language = grades.summaries[work.student.id], course.language(work.student)
            if summary.pending:
                export.warnings.append(
                    Message(
                        "The grade lacks checklist items that are not marked yet.", place=work.student.name
                    )
                )
            score, most = (format_points(points, language) for points in (summary.score, summary.max_score))
            comment = course.phrases(language)("instructor.moodle.comment", score=score, max=most)
            returned[participant.id] = ReturnedGrade(summary.score / summary.max_score, str(comment))
            if report := grades.reports.get(work.student.id):
                # Moodle replaces a feedback file of the same name, and the sheet must stay beside the report.
                path = course.folder / report.path
                reports.append((participant, f"{id}_report{path.suffix}", path))
        export.paths.append(course.folder / "moodle" / id / "grades.csv")
        write_file(export.paths[0], worksheet.filled(returned))
        _write_zip(export.paths[0].with_name("feedback.zip"), reports, export)
        return export


def deliver_sheets(course: Course, run: Run, id: str, worksheet: Worksheet) -> Export:
    with changing(course, run) as course:
        works = [work for work in course.issued_works(id) if work.student.id not in course.left]
        written = write_sheets(course, run, id, SheetOptions(as_before=True))
        export, files = Export(warnings=written.warnings, failures=written.failures), []
        ready = [work for work in works if work.student.id in written.sheets]
        for participant, work in _recipients(course, id, ready, worksheet, export):
            paths = written.sheets[work.student.id].path, *form_paths(written.forms[work.student.id])
            files += [(participant, Path(path).name, course.folder / path) for path in paths]
        _write_zip(course.folder / "moodle" / id / "sheets.zip", files, export)
        return export


def _recipients(
    course: Course, id: str, works: Sequence[Work], worksheet: Worksheet, export: Export
) -> Iterator[tuple[Participant, Work]]:
    with course.record() as record:
        senders = Senders(course.directory, record.moodle.participants(id), worksheet)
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
            export.failures.append(
                Message(
                    "{name} ({id}) matches no single row of the worksheet. Put their Moodle e-mail address "
                    "in the roster, or spell the name as Moodle does.",
                    name=work.student.name,
                    id=work.student.id,
                )
            )


def _write_zip(target: Path, files: Sequence[tuple[Participant, str, Path]], export: Export) -> None:
    with replacing(target) as file:
        feedback_zip(((participant, name, path.read_bytes()) for participant, name, path in files), file)
    export.paths.append(target)
