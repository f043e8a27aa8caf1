"""The terms on which a course sets one assignment: its settings, checked against the assignment itself."""

from pathlib import Path
from typing import Any

from grader.assignments.registry import Registry
from grader.course.settings import AssignmentRules
from grader.errors import GraderError
from grader.messages import Remedy

# Items that every assignment has a label for.
READY_ITEMS = ("report", "graphs", "conclusions", "questions", "defence")


class Terms:
    """`checklist` holds the instructor's points, and `text_settings` the changes to the texts."""

    def __init__(self, id: str, rules: AssignmentRules, registry: Registry, settings_file: Path) -> None:
        table = registry.table(id)
        self.rules = rules
        self.policy = rules.policy
        self.checklist = dict(table.checklist)
        self.bands = table.bands
        self.text_settings: dict[str, Any] = {}
        if rules.formulas_on_sheet is not None:
            self.text_settings["formulas_on_sheet"] = rules.formulas_on_sheet
        if rules.checklist is not None:
            self.checklist = {key: item.points for key, item in rules.checklist.items()}
            labelled = {*READY_ITEMS, *table.checklist}
            self.text_settings["checklist"] = {
                key: item.label or key
                for key, item in rules.checklist.items()
                if item.label or key not in labelled
            }
            # The manual's bands are bounds on the manual's total.
            if sum(self.checklist.values()) != sum(table.checklist.values()):
                self.bands = {}
        if rules.points or rules.tolerances_percent or rules.checklist:
            _check_keys(id, rules, registry, f"{settings_file}: assignments.{id}")


def _check_keys(id: str, rules: AssignmentRules, registry: Registry, place: str) -> None:
    graphs = {variant.graph for variant in registry.standard(id) or [registry.variant(id, 1)]}
    labels = [step.label for graph in graphs for step in graph.steps.values()]
    known = {name for label in labels for name in (label.key, label.name)}
    if unknown := sorted((rules.points.keys() | rules.tolerances_percent.keys()) - known):
        raise GraderError(
            "“{key}” is not an answer.", key=unknown[0], assignment=id, place=place, remedy=Remedy.LIST_KEYS
        )
    if taken := sorted(known.intersection(rules.checklist or ())):
        raise GraderError(
            "“{key}” is an answer's key. Give the checklist item another name.", key=taken[0], place=place
        )
    if not any(rules.points.get(label.key, rules.points.get(label.name, 1)) for label in labels):
        raise GraderError("Every answer has 0 points. Give some a weight.", place=place)
