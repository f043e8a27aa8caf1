"""A description that is being written. It need not be sound yet, and editing it keeps its comments."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import tomlkit

from grader.assignments.own.authoring.proposal import Candidate, Proposal
from grader.assignments.own.description import Description
from grader.assignments.own.formulas.workbook import Workbook
from grader.assignments.own.model import locate
from grader.assignments.own.own_files import OwnFiles
from grader.errors import GraderError
from grader.intake.answers.collector import spelled
from grader.messages import Message

_ADVICE = (
    Message("Proposed from the workbook. Write the task, and delete what is not to be given or asked."),
    Message("Check each range: generated variants draw from it. Delete range and step to keep a constant."),
    Message("Points are scaled to 60 in all."),
)


class Draft:
    """With no description yet, all that the workbook seems to give and to ask is ticked."""

    def __init__(self, files: OwnFiles) -> None:
        self.files = files
        self.workbook = Workbook(files.workbook, files.workbook_path)
        self.description = (
            Description(files.description, files.description_path) if files.description else None
        )

    @cached_property
    def proposal(self) -> Proposal | None:
        try:
            return Proposal(self.workbook)
        except GraderError:
            # What a description leaves out need not be calculable.
            if self.description is None:
                raise
            return None

    @property
    def faults(self) -> list[Message]:
        """Why some of the workbook's formulas are not offered."""
        return self.proposal.faults if self.proposal else []

    @property
    def title(self) -> str:
        if self.description:
            return self.description.contents.title
        return (self.proposal and self.proposal.title) or self.files.id

    @property
    def task(self) -> str:
        return self.description.contents.task if self.description else ""

    @cached_property
    def candidates(self) -> list[Candidate]:
        """Those that the description has, then what else the workbook offers."""
        proposed = self.proposal.candidates if self.proposal else []
        if self.description is None:
            return proposed
        entries = self.description.contents.entries
        found = self._described(self.description)
        taken = {cell for candidate in found for cell in candidate.area.cells}
        keys = set(map(spelled, entries))
        for candidate in proposed:
            if taken.isdisjoint(candidate.area.cells):
                key = candidate.key
                while spelled(key) in keys:
                    key += "_2"
                keys.add(spelled(key))
                found.append(replace(candidate, key=key, likely=False))
        return found

    def proposed(self, language: str) -> OwnFiles:
        """The files with all that is likely, and advice in that language on what to check."""
        ticked: dict[str, dict[str, Any]] = {
            candidate.key: {} for candidate in self.candidates if candidate.likely
        }
        advice = "".join(f"# {line.worded(language)}\n" for line in _ADVICE)
        files = self.edited(self.title, self.task, ticked)
        return replace(files, description=advice.encode() + files.description)

    def edited(self, title: str, task: str, ticked: Mapping[str, Mapping[str, Any]]) -> OwnFiles:
        """`ticked` holds the changed fields of each candidate to keep. A field of None is removed."""
        document = tomlkit.parse(self.description.text if self.description else "")
        if self.description is None or title != self.title:
            document["title"] = title
        if self.description is None or task != self.task:
            document["task"] = tomlkit.string(task, multiline=True)
        unticked = {candidate.key for candidate in self.candidates} - ticked.keys()
        for candidate in self.candidates:
            if candidate.section not in document:
                document[candidate.section] = tomlkit.table(is_super_table=True)
            section, key = document[candidate.section], candidate.key
            if key in unticked:
                for table in (section, *document.get("variant", {}).values()):
                    table.pop(key, None)
                continue
            fields = {**candidate.fields, **ticked[key]}
            if fields.get("rows") in unticked:
                fields["rows"] = None
            if key not in section:
                section[key] = {name: value for name, value in fields.items() if value is not None}
            _update(section[key], fields)
        return replace(self.files, description=tomlkit.dumps(document).encode())

    def _described(self, description: Description) -> list[Candidate]:
        found = []
        for section, entries in description.contents.sections.items():
            for key, entry in entries.items():
                try:
                    area = locate(self.workbook, entry.cell)
                except GraderError as error:
                    raise GraderError(error.message.at(description.place_of(key, "cell"))) from None
                values = [self.workbook.values.get(cell) for cell in area.cells]
                fields = entry.model_dump(exclude_unset=True, exclude={"mistakes"})
                found.append(Candidate(section, key, area, values, fields, likely=True))
        return found


def _update(table: Any, fields: Mapping[str, Any]) -> None:
    for name, value in fields.items():
        if value is None:
            table.pop(name, None)
        elif table.get(name) != value:
            table[name] = value
