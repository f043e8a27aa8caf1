"""Worked lines as a drawing. Laid out by WeasyPrint, each of their many symbols would cost a millisecond."""

from collections.abc import Iterator, Sequence

from grader.documents.graphics.drawing import PAGE_WIDTH, Drawing, Words, text_width
from grader.texts.markup import Text, unbroken_words

_TEXT, _LINE = 8.0, 11.0
_INDENT, _HANG, _MARGIN = 12.0, 12.0, 3.0
_BLUE = "#17365d"


def draw_worked(lead: Text, lines: Sequence[Text]) -> Drawing:
    """A single line follows the `lead` directly."""
    texts = [lead.filled, *(line.filled for line in lines)]
    paragraphs = [" ".join(texts)] if len(lines) == 1 else texts
    pieces = [piece for paragraph in paragraphs for piece in _broken(paragraph)]
    shapes = [
        Words(x, _TEXT + row * _LINE, text, _TEXT, "start", _BLUE, symbols=True)
        for row, (x, text) in enumerate(pieces)
    ]
    return Drawing(PAGE_WIDTH, len(pieces) * _LINE + _MARGIN, shapes)


def _broken(paragraph: str) -> Iterator[tuple[float, str]]:
    """Each line of the paragraph, with its indent."""
    start = end = _INDENT
    words: list[str] = []
    for word in unbroken_words(paragraph):
        width = Words(0, 0, word, _TEXT, symbols=True).width
        if words and end + width > PAGE_WIDTH - _MARGIN:
            yield start, " ".join(words)
            start = end = _INDENT + _HANG
            words = []
        words.append(word)
        end += width + text_width(" ", _TEXT)
    yield start, " ".join(words)
