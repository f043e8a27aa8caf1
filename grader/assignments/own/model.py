"""A description laid over its workbook: where each quantity is, of what kind, and in what order."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError

from grader.assignments.own.binding import Binding, bind, outcomes
from grader.assignments.own.bounds import MAX_LENGTH
from grader.assignments.own.description import Description, QuantityEntry
from grader.assignments.own.formulas.agreement import checked_values
from grader.assignments.own.formulas.area import Area
from grader.assignments.own.formulas.cell_graph import CellGraph
from grader.assignments.own.formulas.expression import Expression, Operation, is_array, parse
from grader.assignments.own.formulas.workbook import Value, Workbook
from grader.errors import BadValueError, GraderError
from grader.steps.kinds import Column

# An address that is typed on a Ukrainian keyboard may only look Latin.
_LATIN = str.maketrans("АВСЕНІКМОРТХ", "ABCEHIKMOPTX")
_QUOTED = re.compile(r"""("[^"]*"|'[^']*'|\{[^}]*\})""")


class Model:
    """`values` are the cells' on the workbook's own inputs, and `tables` the captions of shared rows."""

    def __init__(self, description: Description, workbook: Workbook) -> None:
        self.description = description
        self.contents = description.contents
        self.workbook = workbook
        self.graph = CellGraph(workbook)
        self.areas: dict[str, Area] = {}
        self._owners: dict[Area, str] = {}
        for key, entry in self.contents.entries.items():
            with self.at(key, "cell"):
                self._add(key, locate(workbook, entry.cell))
        # A condition that names no sheet means the first given's.
        self.home = next(iter(self.areas.values())).cell()
        self.values = checked_values(self.graph, self.areas.values())
        self.bindings: dict[str, Binding] = {}
        for key in self.areas:
            with self.at(key, "cell"):
                self._check_role(key)
                self.bindings[key] = self._binding(key)

    @contextmanager
    def at(self, key: str, *names: str | int) -> Iterator[None]:
        """Gives a bad value the place of this line of the description."""
        try:
            yield
        except BadValueError as error:
            raise GraderError(error.message.at(self.description.place_of(key, *names))) from None

    def own_values(self, key: str) -> list[Value]:
        return [self.values[cell] for cell in self.areas[key].cells]

    def order(self) -> list[str]:
        """The worked-out quantities as the description lists them, but each after those that it rests on."""
        behind = {key: self._keys_behind(key) for key in self.areas if key not in self.contents.given}
        ordered: list[str] = []
        while waiting := [key for key in behind if key not in ordered]:
            # Columns may feed each other row by row. Then the first is worked out through the others.
            ready = (key for key in waiting if all(key in behind[one] for one in behind[key] & set(waiting)))
            ordered.append(next(ready, waiting[0]))
        return ordered

    def written_formula(self, text: str, area: Area) -> list[Expression]:
        """A formula of the description, for each cell of the area: an array, or else filled down."""
        text = in_english(text)
        first = parse(text, self.workbook, area.cell())
        if area.size == 1:
            expressions = [first]
        elif is_array(first):
            expressions = [Operation("INDEX", (first, float(row))) for row in range(1, area.size + 1)]
        else:
            expressions = [parse(_filled(text, area, cell), self.workbook, cell) for cell in area.cells]
        if is_array(expressions[0]):
            raise BadValueError("The formula gives several values where one is wanted. Use single cells.")
        return [self.graph.counted(expression) for expression in expressions]

    def _add(self, key: str, area: Area) -> None:
        for cell in area.cells:
            if (other := self._owners.setdefault(cell, key)) != key:
                raise BadValueError(
                    "The cell {cell} already belongs to {other}. Describe each cell once.",
                    cell=cell,
                    other=other,
                )
        self.areas[key] = area

    def _keys_behind(self, key: str) -> set[str]:
        return {
            self._owners[cell] for cell in self.graph.behind(self.areas[key].cells) if cell in self._owners
        }

    def _check_role(self, key: str) -> None:
        area = self.areas[key]
        if key in self.contents.answer and not any(cell in self.workbook.formulas for cell in area.cells):
            raise BadValueError(
                "{cell} holds no formula, so it cannot be an answer. Check the address.", cell=area
            )
        if key in self.contents.given and (others := self._keys_behind(key) - {key}):
            raise BadValueError(
                "{cell} is calculated from {others}, so it cannot be a given. Check the address.",
                cell=area,
                others=sorted(others),
            )

    def _binding(self, key: str) -> Binding:
        entry, area = self.contents.entries[key], self.areas[key]
        possible: Sequence[Value] = outcomes(self.graph, area) if area.size == 1 else ()
        if key in self.contents.given:
            stated = (variant.get(key) for variant in self.contents.variant.values())
            possible = [value for value in stated if isinstance(value, str)]
        binding = bind(entry, area, self.own_values(key), possible)
        if not isinstance(binding.kind, Column):
            return binding
        return replace(binding, kind=replace(binding.kind, rows=self._rows(key)))

    def _rows(self, key: str) -> str | None:
        """Columns that stand side by side in the workbook share a table, unless they name their rows."""
        entry, area = self.contents.entries[key], self.areas[key]
        if not isinstance(entry, QuantityEntry):
            return None
        if not entry.rows:
            beside = [other for other in self.areas if self.areas[other].lines == area.lines]
            return next((other for other in beside if other in self.contents.rows), f"#{beside[0]}")
        labels = self.areas.get(entry.rows)
        if labels is None or entry.rows in self.contents.answer or labels.size != area.size:
            raise GraderError(
                "“{name}” must be a given or a [rows.{name}] section, with as many cells as this one.",
                name=entry.rows,
                place=self.description.place_of(key, "rows"),
            )
        return entry.rows


def locate(workbook: Workbook, reference: str) -> Area:
    """The one cell, row or column that a description's `cell` names."""
    reference, first_sheet = reference.removeprefix("="), workbook.sheets[0]
    sheet, separator, address = reference.rpartition("!")
    if definition := workbook.definition(reference, first_sheet):
        found = parse(definition, workbook, Area(first_sheet, 1, 1))
    else:
        found = workbook.area(sheet + separator + address.upper().translate(_LATIN), first_sheet)
        if found and not sheet and len({cell.sheet for cell in (*workbook.values, *workbook.formulas)}) > 1:
            raise BadValueError("The workbook has several sheets. Name one, as in {example}.", example=found)
    if not isinstance(found, Area):
        raise BadValueError(
            "“{name}” is neither a cell nor a name that the workbook defines. Check its spelling.",
            name=reference,
        )
    if min(found.height, found.width) > 1 or found.size > MAX_LENGTH:
        raise BadValueError(
            "{cell} must be one row or one column of at most {limit} cells. Describe each column by itself.",
            cell=found,
            limit=MAX_LENGTH,
        )
    return found


def in_english(formula: str) -> str:
    """Excel in Ukraine writes `=ROUND(B2*0,5;1)` for `=ROUND(B2*0.5,1)`."""
    pieces = _QUOTED.split("=" + formula.removeprefix("="))
    bare = "".join(pieces[::2])
    outside_calls = re.sub(r"\w\(.*\)", "", bare)
    if ";" in bare or re.search(r"\d,\d", outside_calls) or re.search(r"(?<![\w.$,])0,\d", bare):
        pieces[::2] = [piece.replace(",", ".").replace(";", ",") for piece in pieces[::2]]
    return "".join(pieces)


def _filled(formula: str, area: Area, cell: Area) -> str:
    try:
        return Translator(formula, area.cell().on_sheet).translate_formula(cell.on_sheet)
    except (TokenizerError, TranslatorError):
        raise BadValueError(
            "The formula “{formula}” cannot be read. Check its brackets and signs, or split it up.",
            formula=formula[:80],
        ) from None
