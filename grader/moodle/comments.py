"""Our part of a feedback comment, which stands beside whatever the instructor wrote."""

import html
import re

# Visible text marks our part, since Moodle's editor and its export may drop any markup.
_OURS = re.compile(r"\[grader: [^\[\]]*\]")
_ROUND_BRACKETS = str.maketrans("[]", "()")
_TAG = re.compile(r"</?(?:a|b|br|div|em|i|img|li|ol|p|span|strong|sub|sup|u|ul)(?:\s[^<>]*)?/?>")


def with_our_comment(earlier: str, comment: str) -> str:
    """Ours replaces our earlier one, or follows the instructor's. `earlier` is HTML, and `comment` text."""
    ours = _marked(comment)
    replaced, count = _OURS.subn(lambda _: ours, earlier, count=1)
    return replaced if count else f"{earlier}<p>{ours}</p>"


def has_our_comment(earlier: str, comment: str) -> bool:
    return any(_letters(found) == _letters(_marked(comment)) for found in _OURS.findall(earlier))


def has_instructors_words(earlier: str) -> bool:
    return bool(_letters(_OURS.sub("", earlier)))


def exported_as_html(cell: str) -> str:
    """Old releases put a comment's HTML into the worksheet, and new ones only its text."""
    return cell if _TAG.search(cell) else html.escape(cell.strip(), quote=False)


def _marked(comment: str) -> str:
    lines = html.escape(comment.translate(_ROUND_BRACKETS), quote=False).splitlines()
    return f"[grader: {'<br>'.join(lines)}]"


def _letters(markup: str) -> str:
    return "".join(html.unescape(_TAG.sub("", markup)).split())
