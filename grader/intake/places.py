"""Where in a file something is, as a message's `place` names it."""

from grader.messages import Message


def line_of(file: object, line: int) -> Message:
    return Message("{file}, line {line}", file=file, line=line)


def cells_in(file: object, first: str, second: str) -> Message:
    return Message("{file}, cells {first} and {second}", file=file, first=first, second=second)


def cell_in(file: object, cell: str) -> Message:
    return Message("{file}, cell {cell}", file=file, cell=cell)
