"""What a cell is called, by the text beside it or above it."""

import re
from dataclasses import dataclass

from grader.assignments.own.area import Area
from grader.assignments.own.workbook import Workbook

_REACH = 4
_LONGEST_UNIT = 14
_SYMBOL = re.compile(r"[^\W\d_]{1,2}[\d*′]{0,2}(?:_?\w{1,4})?(?:\([\w,; ]{1,6}\))?")
_UNIT_AT_THE_END = re.compile(r"(.+?)(?:, *([^,]+)| +\(([^()]+)\)| *\[([^\[\]]+)\])")
_UNIT_WORDS = (
    "м|мм|см|км|с|хв|год|рік|років|міс|кг|г|т|Н|кН|Па|кПа|МПа|ГПа|В|кВ|А|Ом|Вт|кВт|Гц|Дж|грн|шт|од|"
    "m|mm|cm|km|s|h|kg|kN|Pa|MPa|kW|Hz|years|months|UAH|USD"
)
_UNIT = re.compile(rf"%|°.?|.*[/·].*|(?:\w+\. ?)*(?:{_UNIT_WORDS})\.?[²³⁻¹23]*")


@dataclass(frozen=True)
class Naming:
    """`source` is the text as it stands in the workbook, by which the cell is known again."""

    label: str = ""
    symbol: str = ""
    unit: str = ""
    source: str = ""


def naming(workbook: Workbook, area: Area) -> Naming:
    """A column is named from above; a row or a single cell from the left, if anything stands there."""
    left, above = _texts(workbook, area, 0, -1), _texts(workbook, area, -1, 0)
    from_above = bool(above) and (area.height > 1 or not left)
    label = ""
    short: list[str] = []
    for text in above if from_above else left:
        bare = text.rstrip(" =:")
        if len(short) < 2 and (
            _is_symbol(bare) or (_UNIT.fullmatch(bare) and " " not in bare and "," not in bare)
        ):
            short.append(bare)
        else:
            label = bare
            break
    source = " ".join([label, *short]).strip()
    # Of two short texts the nearer is the unit, as in "Span | L | m | 4".
    units = [text for text in short[:1] if len(short) > 1 or (label and _UNIT.fullmatch(text))]
    symbol = next((text for text in short[len(units) :]), "")
    unit = units[0] if units else ""
    if not unit and not from_above:
        unit = _unit_after(workbook, area)
    elif unit and len(short) == 1 and not from_above and (after := _unit_after(workbook, area)):
        symbol, unit = unit, after
    if (found := _UNIT_AT_THE_END.fullmatch(label)) and not unit:
        ending = found[2] or found[3] or found[4]
        if len(ending) <= _LONGEST_UNIT and (
            _UNIT.fullmatch(ending) or not (" " in ending or _is_symbol(ending))
        ):
            label, unit = found[1], ending
    words, _, last = label.rpartition(" ")
    if not symbol and _is_symbol(last) and not re.fullmatch("[а-яіїєґ]+|[a-z]{2,}", last):
        label, symbol = words.rstrip(", "), last
    # A cell that is formatted as 12 % holds 0.12.
    if area.cell() in workbook.percentages:
        unit = unit.replace("%", "") if unit == "%" else ""
    return Naming(label=label or symbol, symbol=symbol if label else "", unit=unit, source=source)


def _is_symbol(text: str) -> bool:
    is_word = re.fullmatch("[А-ЯІЇЄҐа-яіїєґ]{3,}|[A-Za-z][a-z]{2,}", text) and not text.endswith(
        ("max", "min")
    )
    return bool(_SYMBOL.fullmatch(text)) and not is_word


def _texts(workbook: Workbook, area: Area, down: int, across: int) -> list[str]:
    """The texts in that direction, the nearest first, up to a number or a formula."""
    texts = []
    for distance in range(1, _REACH + 1):
        cell = area.cell(down * distance, across * distance)
        value = workbook.values.get(cell)
        if cell in workbook.formulas or not isinstance(value, str | None) or (down and value is None):
            break
        if value and value.strip(" =:"):
            texts.append(" ".join(value.split()))
    return texts


def _unit_after(workbook: Workbook, area: Area) -> str:
    cell = area.cell(0, area.width)
    text = workbook.values.get(cell)
    if not isinstance(text, str) or cell in workbook.formulas or len(text.strip()) > _LONGEST_UNIT:
        return ""
    next_cell = cell.cell(0, 1)
    names_the_next = next_cell in workbook.formulas or isinstance(workbook.values.get(next_cell), float)
    return "" if names_the_next and not _UNIT.fullmatch(text.strip()) else text.strip(" -–—")
