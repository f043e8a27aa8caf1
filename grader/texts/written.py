"""The written part of a work: its aim, what the write-up holds, control questions and a model conclusion."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from grader.errors import GraderError
from grader.resources import locate
from grader.texts.markup import PLACEHOLDER, Text
from grader.texts.wording import Wording
from grader.texts.working.scope import NO_RESULT, Scope


@dataclass(frozen=True)
class ControlQuestion:
    ask: Text
    answer: Text
    from_manual: bool


class Written:
    """What students see may quote only the givens; model answers and conclusions may quote any value."""

    def __init__(self, wording: Wording) -> None:
        self._wording = wording
        variant = wording.variant
        name = f"{wording.language}/written/{variant.assignment.id}"
        self._place = locate(f"templates/{name}.toml", wording.phrases.course)
        self._file = wording.phrases.file(name) if self._place.is_file() else {}
        self._scope = Scope(variant.solution, self._file.get("values", {}), self._place)

    @property
    def aim(self) -> Text:
        return self._wording.quoting_givens(self._file.get("aim", ""))

    def listed(self, name: str) -> list[Text]:
        """What the work requires: `graphs`, `conclusions` or the `contents` of the write-up."""
        return [self._wording.quoting_givens(str(item)) for item in self._file.get(name, [])]

    @property
    def asked(self) -> list[tuple[Text, bool]]:
        """The control questions alone, each with whether it is the manual's."""
        return [
            (self._wording.quoting_givens(self._field(entry, "ask")), entry.get("source") == "manual")
            for entry in self._file.get("questions", {}).values()
        ]

    @property
    def questions(self) -> list[ControlQuestion]:
        entries = self._file.get("questions", {}).values()
        return [
            ControlQuestion(ask, self._quoting_values(self._field(entry, "answer")), from_manual)
            for (ask, from_manual), entry in zip(self.asked, entries, strict=True)
        ]

    @property
    def model_conclusion(self) -> list[Text]:
        """The sentences that are true of this variant."""
        return [
            self._quoting_values(self._field(entry, "text"))
            for entry in self._file.get("model_conclusion", [])
            if "when" not in entry or self._applies(entry["when"])
        ]

    def _applies(self, condition: str) -> bool:
        try:
            return self._scope.holds(condition)
        except NO_RESULT:
            return False

    def _field(self, entry: Any, key: str) -> str:
        if not isinstance(entry, Mapping) or not isinstance(entry.get(key), str):
            raise GraderError("An entry has no text “{key}”. Add one.", key=key, place=self._place)
        return str(entry[key])

    def _quoting_values(self, source: str) -> Text:
        return Text(source, {name: self._shown(name) for name in PLACEHOLDER.findall(source)})

    def _shown(self, name: str) -> str:
        wording, variant = self._wording, self._wording.variant
        if name in variant.given:
            return wording.given(name)
        if name in variant.graph.nodes and (kind := variant.graph.nodes[name].kind):
            return wording.value(kind, variant.solution[name])
        cells, _, row = name.rpartition("_")
        is_cell = row.isdigit() and name not in variant.graph.nodes.keys() | self._file.get("values", {})
        try:
            return wording.term(self._scope.evaluate(f"{cells}[{row}]" if is_cell else name))
        except NO_RESULT:
            return "—"
