"""A flag's evidence, with answers called by their names and not by their keys."""

import re

from grader.course.grading.flag import Flag
from grader.marking.marks import Fault
from grader.texts.feedback import explain_fault
from grader.texts.wording import Wording

_CELL = re.compile(r"(\w+)\[(\d+)\]")


def in_words(flag: Flag, wording: Wording) -> str:
    facts = dict(flag.facts)
    if "fault" in facts:
        return f"{quantity(wording, facts['key'])}. {explain_fault(wording, Fault(**facts['fault']))}"
    if "key" in facts:
        facts["key"] = _quoted(wording, facts["key"])
    if "keys" in facts:
        facts["keys"] = [_quoted(wording, key) for key in facts["keys"][:3]]
    if "values" in facts:
        facts["values"] = {_quoted(wording, cell): value for cell, value in facts["values"].items()}
    return Flag(flag.name, facts).evidence(wording)


def cell_of(name: str) -> tuple[str, int | None]:
    """The key, and the row from 0, of `mttf` or `p_table[3]`."""
    found = _CELL.fullmatch(name)
    return (found[1], int(found[2]) - 1) if found else (name, None)


def quantity(wording: Wording, name: str) -> str:
    """An answer or a cell. One that this variant lacks keeps its key."""
    key, row = cell_of(name)
    if step := wording.variant.graph.steps.get(key):
        label = str(wording.label(step.label))
        return label if row is None else f"{label} ({row + 1})"
    return name


def _quoted(wording: Wording, name: str) -> str:
    return str(wording.phrases("pages.defence.quoted", label=quantity(wording, name)))
