"""A person on the roster."""

from dataclasses import dataclass, field

from grader.intake.spelling import words


@dataclass(frozen=True)
class Student:
    """Missing text is empty. `variant` pins a number, and `language` overrules the course's.

    An id that the roster does not give is made from the e-mail address or the name. `former_id` is the id
    that earlier versions gave this row, if it was another: a course's record may still hold it.
    """

    id: str
    name: str
    group: str = ""
    email: str = ""
    variant: int | None = None
    language: str | None = None
    id_is_made: bool = False
    former_id: str = field(default="", compare=False)

    @property
    def unordered_name(self) -> tuple[str, ...]:
        return tuple(sorted(words(self.name)))
