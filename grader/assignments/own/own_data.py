"""The data of an assignment of one's own: its standard variants, and the draws for generated ones."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from grader.assignments.own.description import GivenEntry
from grader.assignments.own.model import Model
from grader.assignments.tables import StandardVariant, Table, numbered_variants
from grader.errors import BadValueError, GraderError
from grader.steps.draw import Draw
from grader.steps.kinds import Column, Kind

_MAX_STEPS = 10**12


def variant_table(model: Model) -> Table:
    """A given that a variant leaves out keeps the workbook's value."""
    common = {}
    for key in model.contents.given:
        binding = model.bindings[key]
        with model.at(key, "cell"):
            common[key] = binding.kind.dump(binding.kind.load(binding.from_cells(model.own_values(key))))
    path, variants = model.description.path, model.contents.variant
    rows = {}
    for number, stated in numbered_variants(path, variants).items() if variants else ():
        _check_variant(model, number, stated)
        rows[number] = StandardVariant(common | stated, stand_ins=(), answers_in_print=False)
    return Table(
        path=path,
        common=StandardVariant(common, stand_ins=(), answers_in_print=False),
        rows=rows,
        checklist={},
        bands={},
    )


def data_generator(model: Model) -> Callable[[Draw], dict[str, Any]]:
    drawers = {}
    for key, entry in model.contents.given.items():
        with model.at(key, "options" if entry.options else "range"):
            if drawer := _drawer(entry, model.bindings[key].kind):
                drawers[key] = drawer

    def draw_givens(draw: Draw) -> dict[str, Any]:
        drawn = {}
        for key, drawer in drawers.items():
            cells = [drawer(draw) for _ in range(model.areas[key].size)]
            if model.contents.given[key].ascending:
                cells.sort()
            drawn[key] = cells if len(cells) > 1 else cells[0]
        return drawn

    return draw_givens


def _check_variant(model: Model, number: int, stated: dict[str, Any]) -> None:
    for key, value in stated.items():
        place = model.description.place("variant", number, key)
        if key not in model.contents.given:
            raise GraderError(
                "“{key}” is not a given. The givens are: {givens}.",
                key=key,
                givens=list(model.contents.given),
                place=place,
            )
        try:
            model.bindings[key].kind.load(value)
        except BadValueError as error:
            raise GraderError(error.message.at(place)) from None
        if isinstance(value, list) and len(value) != model.areas[key].size:
            raise GraderError(
                "The list must have a value for each cell of {cell}: {wanted}, not {found}.",
                cell=model.areas[key],
                wanted=model.areas[key].size,
                found=len(value),
                place=place,
            )


def _drawer(entry: GivenEntry, kind: Kind) -> Callable[[Draw], Any] | None:
    kind = kind.cell if isinstance(kind, Column) else kind
    if entry.options and entry.range:
        raise BadValueError("A given is drawn either from a range or from options. Keep one of the two.")
    if entry.options:
        options = [kind.dump(kind.load(option)) for option in entry.options]
        return lambda draw: draw.choice(options)
    if entry.step is None:
        return None
    if entry.range is None:
        raise BadValueError("A step needs a range to go through. Add one: range = [2, 6]")
    # In decimals, so that the sheet says 0.3 and not 0.30000000000000004.
    low, high, step = (Decimal(repr(number)) for number in (*entry.range, entry.step))
    if low > high:
        raise BadValueError("The range runs backwards. Put the smaller number first.")
    if low < high < low + step or max(abs(low), abs(high)) / step >= _MAX_STEPS:
        raise BadValueError("The step {step} does not suit this range. Choose another.", step=entry.step)
    steps = int((high - low) / step)
    for value in (low, low + min(steps, 1) * step, low + steps * step):
        kind.load(float(value))
    return lambda draw: float(low + draw.integer(0, steps) * step)
