"""Files with no answers in them, such as a write-up or photos, are kept with their sender's attempt."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from grader.course.receiving.incoming import Incoming
from grader.course.record.arrivals import Arrival
from grader.course.record.record import Record
from grader.course.record.work import Attachment, Work


def attach(
    record: Record,
    id: str,
    works: Mapping[str, Work],
    files: Sequence[Incoming],
    added: Mapping[str, list[int]],
) -> list[Arrival]:
    """`added` has the numbers of the attempts that came in the same run. Returns the files that are left."""
    neighbours = _Neighbours([arrival for arrival in record.arrivals.of(id) if arrival.attempt])
    begun, left = record.begun_at(), []
    for file in files:
        arrival = replace(file.arrival, student=file.arrival.student or neighbours.owner(file.arrival))
        work = works.get(arrival.student or "")
        if work is None:
            left.append(arrival)
            continue
        new, last = added.get(work.student.id), work.attempts[-1] if work.attempts else None
        number = max(new or [attempt.number for attempt in work.attempts], default=None)
        kept = next((one for one in work.attachments if one.file == arrival.sha256), None)
        if kept is None or kept.attempt is None:
            # Format 1 kept no attachments, so an old one may be met for the first time long after its
            # attempt.
            was_there = last and begun and file.modified and file.modified <= last.recorded_at < begun
            later = bool(last and not new and not was_there)
            record.attach(work, Attachment(arrival.sha256, arrival.name, number, later))
        if number is None and work.whole_mark is None:
            left.append(arrival)
        else:
            record.arrivals.save(
                id, Arrival(origin=arrival.origin, sha256=arrival.sha256, student=work.student.id)
            )
    for student, numbers in added.items():
        for waiting in (one for one in works[student].attachments if one.attempt is None and numbers):
            record.attach(works[student], waiting._replace(attempt=numbers[-1]))
    return left


class _Neighbours:
    """A file belongs to the answers that share its name, or whose folder holds nobody else's."""

    def __init__(self, answer_files: Sequence[Arrival]) -> None:
        self._owners: dict[str, set[str | None]] = {}
        for arrival in answer_files:
            for place in _places(arrival):
                self._owners.setdefault(place, set()).add(arrival.student)

    def owner(self, arrival: Arrival) -> str | None:
        owners = (self._owners.get(place, set()) for place in _places(arrival))
        return next((next(iter(one)) for one in owners if len(one) == 1), None)


def _places(arrival: Arrival) -> list[str]:
    stem, folder = arrival.origin.rpartition(".")[0] or arrival.origin, arrival.origin.rpartition("/")[0]
    # The outermost folder or archive is the whole class's.
    return [stem, f"{folder}/"] if "/" in folder else [stem]
