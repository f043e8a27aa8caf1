"""The schemes that a student may take a drawn one for."""

from collections.abc import Iterator

from grader.reliability.structures import Bridge, Group, Parallel, Series, Structure


def misreadings(structure: Structure) -> Iterator[Structure]:
    """With one thing amiss: series and parallel confused, a part overlooked, a diagonal open or shorted."""
    if isinstance(structure, Bridge):
        upper_in, lower_in, _, upper_out, lower_out = structure.parts
        yield Parallel((Series((upper_in, upper_out)), Series((lower_in, lower_out))))
        yield Series((Parallel((upper_in, lower_in)), Parallel((upper_out, lower_out))))
    if isinstance(structure, Series | Parallel):
        yield _flipped(structure)
        yield _dual(structure)
    if isinstance(structure, Group):
        for place, part in enumerate(structure.parts):
            before, after = structure.parts[:place], structure.parts[place + 1 :]
            for misread in misreadings(part):
                yield structure.with_parts((*before, misread, *after))
            if isinstance(structure, Series | Parallel) and (before or after):
                yield structure.with_parts((*before, *after))


def _flipped(group: Series | Parallel) -> Group:
    return Parallel(group.parts) if isinstance(group, Series) else Series(group.parts)


def _dual(structure: Structure) -> Structure:
    if isinstance(structure, Series | Parallel):
        return _flipped(structure).with_parts(map(_dual, structure.parts))
    return structure
