"""Which course on which site this course is tied to. The record holds that, and never the token."""

from pydantic import BaseModel, ConfigDict

from grader.course.course import Course
from grader.course.record.record import Record
from grader.errors import GraderError
from grader.messages import Message, Remedy
from grader.moodle.service.refusals import SignInNeededError
from grader.moodle.service.site import Site
from grader.moodle.service.tokens import kept_token
from grader.moodle.service.web_service import WebService

_LINK = "link"


class Pairing(BaseModel):
    """An assignment in Moodle. It `is_approved` once the instructor has agreed to a first plan of writes."""

    model_config = ConfigDict(frozen=True)

    activity: int
    name: str
    is_approved: bool = False


class Link(BaseModel):
    """`course` and `name` are Moodle's, and `pairings` are by our assignments' ids."""

    model_config = ConfigDict(frozen=True)

    url: str
    course: int
    name: str
    pairings: dict[str, Pairing] = {}

    @property
    def site(self) -> Site:
        return Site.at(self.url)

    def pairing(self, id: str) -> Pairing:
        if id not in self.pairings:
            raise GraderError(
                "{assignment} is not paired with an assignment in Moodle.",
                assignment=id,
                remedy=Remedy.PAIR_MOODLE,
            )
        return self.pairings[id]

    def with_pairing(self, id: str, pairing: Pairing | None) -> "Link":
        others = {other: known for other, known in self.pairings.items() if other != id}
        return self.model_copy(update={"pairings": others | {id: pairing} if pairing else others})

    def note_name(self, note: str, id: str) -> str:
        """What was noted of one assignment in Moodle must not be taken for another's."""
        return f"{note} {self.url} {self.pairing(id).activity}"


def find_link(course: Course) -> Link | None:
    with course.record() as record:
        stored = record.moodle.get(_LINK)
    return Link.model_validate(stored) if stored else None


def link_of(course: Course) -> Link:
    if link := find_link(course):
        return link
    raise GraderError("This course is not connected to Moodle.", remedy=Remedy.CONNECT_MOODLE)


def save_link(record: Record, link: Link | None) -> None:
    record.moodle.save(_LINK, link.model_dump() if link else None)


def open_service(site: Site) -> WebService:
    token = kept_token(site)
    if token is None:
        raise SignInNeededError(
            Message("You are not signed in.", place=site.url, remedy=Remedy.CONNECT_MOODLE)
        )
    return WebService(site, token)
