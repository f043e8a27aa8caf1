"""Answers in a CSV file or a workbook."""

from collections.abc import Iterator

from grader.intake.answers.collector import Collector, Key
from grader.intake.answers.erased_keys import with_keys_restored
from grader.intake.answers.grid import Grid, KeyedRows
from grader.intake.cells import Cell, unread_numbers
from grader.intake.spreadsheets.sheet import Sheet


class GridAnswers:
    """The sheets that name an assignment are the form; the others are its data or the student's working."""

    def __init__(self, sheets: list[Sheet]) -> None:
        self._grids = [Grid(sheet) for sheet in sheets]
        named = [grid for grid in self._grids if grid.names_assignment]
        self._forms = named or [grid for grid in self._grids if grid.heading] or self._grids

    def facts(self) -> Iterator[tuple[str, Cell]]:
        for grid in self._forms:
            yield from grid.facts

    def collect(self, collector: Collector) -> None:
        forms = self._keyed_forms(collector)
        for grid, keyed in forms:
            grid.collect(collector, keyed)
        self._collect_elsewhere(collector)
        collector.see(cell for _, cell in self.facts())
        for grid in (grid for grid, keyed in forms if keyed):
            cells, among_answers = grid.unread(collector)
            if among_answers:
                notice = unread_numbers(cells)
                collector.notice(notice.cause, notice.facts)
            else:
                collector.drafts += cells

    def _keyed_forms(self, collector: Collector) -> list[tuple[Grid, KeyedRows]]:
        forms = [(grid, grid.keyed_rows(collector)) for grid in self._forms]
        if len(forms) == 1 and (restored := with_keys_restored(*forms[0], collector)):
            return [(restored, restored.keyed_rows(collector))]
        return forms

    def _collect_elsewhere(self, collector: Collector) -> None:
        """Margins and working sheets hold drafts too, so they answer only for keys that the form lacks."""
        absent = {
            key: column for key, column in collector.is_column.items() if key not in collector.mentioned
        }
        if not absent:
            return
        elsewhere = Collector(absent, collector.tables)
        for grid in self._grids:
            grid.collect(elsewhere, grid.keyed_rows(elsewhere, margins=True))
        collector.seen |= elsewhere.seen
        for name, entry in elsewhere.entries().by_key.items():
            collector.add(Key(name), entry if isinstance(entry, list) else [entry])
