"""The list of files that could not be taken, kept from one run to the next."""

from collections.abc import Collection, Iterator, Sequence

from grader.course.record import Record
from grader.course.rows import Arrival


def update_problems(
    record: Record, id: str, met: Sequence[Arrival], roots: Collection[str], senders: Collection[str]
) -> list[Arrival]:
    """Store the problems `met` in a run that read `roots` and found answers from `senders`, and drop
    those that it settled. Returns the new ones, without mere attachments."""
    arrivals = record.arrivals(id)
    taken = [arrival for arrival in arrivals if arrival.attempt]
    files, students = {arrival.sha256 for arrival in taken}, {arrival.student for arrival in taken}
    for old in (arrival for arrival in arrivals if arrival.problem):
        renewed = old.sha256 in files or old.student in senders or old.origin.split("/")[0] in roots
        # A mistyped path, or another assignment's archive, is the instructor's own slip: once is enough.
        no_file = not old.sha256 and "/" not in old.origin
        if renewed or no_file or (old.problem == "other_assignment" and old.student in students):
            record.forget_problem(id, old)
    problems = list(_without_attachments(met, taken))
    for problem in problems:
        record.save_arrival(id, problem)
    return problems


def _without_attachments(problems: Sequence[Arrival], taken: Sequence[Arrival]) -> Iterator[Arrival]:
    students = {arrival.student for arrival in taken}
    stems = {arrival.origin.rpartition(".")[0] for arrival in taken}
    # A folder that holds one student's answers is theirs, whatever it is called.
    owners: dict[str, set[str | None]] = {}
    for arrival in taken:
        owners.setdefault(arrival.origin.rpartition("/")[0], set()).add(arrival.student)
    for problem in problems:
        folder = problem.origin.rpartition("/")[0]
        in_own_folder = "/" in folder and len(owners.get(folder, ())) == 1
        beside = in_own_folder or problem.origin.rpartition(".")[0] in stems
        has_answers = problem.student in students if problem.student else beside
        if problem.problem != "not_markable" or not has_answers:
            yield problem
