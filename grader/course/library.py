"""What a course sets its tasks from: the registry and the texts, its own files over the shipped ones."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import TypeAlias

from grader.assignments.own.own_files import FOLDER, IssuedData, OwnFiles
from grader.assignments.registry import Registry
from grader.course.record.connecting import RECORD_FILE, damaged
from grader.course.record.record import Record
from grader.course.record.work import IssuedVariant
from grader.marking.other_variant import VariantIndex
from grader.messages import LANGUAGES, Message
from grader.steps.variant import Variant
from grader.texts.phrases import Phrases

IssuedOwn: TypeAlias = tuple[OwnFiles, IssuedData]


def issued_own_assignments(record: Record, folder: Path) -> list[IssuedOwn]:
    """The record's copy of each assignment of the course's own that has been issued, with its data."""
    return [
        (OwnFiles(id, *contents, folder / FOLDER), data)
        for id, contents in record.own_assignments().items()
        if (data := [(variant.number, variant.given) for variant in record.variants(id)])
    ]


class Library:
    """It reads each file once, and serves for as long as the `stamp` of the course's own files holds."""

    def __init__(self, folder: Path, seed: str, stamp: str, issued: Sequence[IssuedOwn] = ()) -> None:
        self.stamp = stamp
        self.own_folder = folder / FOLDER
        self.copies = {files.id: files for files, _ in issued}
        self.issued_data = {files.id: data for files, data in issued}
        self.registry = Registry(folder, seed, kept=self.copies.values(), issued=self.issued_data)
        self.phrases = {language: Phrases(language, folder) for language in LANGUAGES}
        self._folder = folder
        self._indexes: dict[str, tuple[list[str], VariantIndex]] = {}

    def variant(self, issued: IssuedVariant) -> Variant:
        try:
            given, stand_ins = json.loads(issued.given), json.loads(issued.stand_ins)
        except ValueError:
            raise damaged(self._folder / RECORD_FILE) from None
        assignment = self.registry.assignment(issued.assignment)
        return Variant(assignment, issued.number, given, stand_ins, issued.generated, Message("The record"))

    def index(self, id: str, issued: Sequence[IssuedVariant]) -> VariantIndex:
        """The variants that a paper may have been copied from.

        It is kept, since making it solves them all.
        """
        fingerprints = [variant.fingerprint for variant in issued]
        if id not in self._indexes or self._indexes[id][0] != fingerprints:
            index = VariantIndex(lambda: [*map(self.variant, issued), *self.registry.standard(id)])
            self._indexes[id] = fingerprints, index
        return self._indexes[id][1]
