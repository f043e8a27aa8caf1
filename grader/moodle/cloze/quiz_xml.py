"""Moodle XML. It is written by hand because the standard library cannot write CDATA."""

import base64
import re
from collections.abc import Iterable, Mapping
from xml.sax.saxutils import quoteattr

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def quiz_xml(parts: Iterable[str]) -> bytes:
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', "<quiz>", *parts, "</quiz>\n"]).encode()


def category_xml(name: str) -> str:
    """The category of the questions that follow. A single slash would nest one category in another."""
    path = f"$course$/top/{name.replace('/', '//')}"
    return f'<question type="category"><category>{_text(path)}</category></question>'


def cloze_xml(name: str, html: str, files: Mapping[str, bytes]) -> str:
    attached = "".join(
        f'<file name={quoteattr(file)} path="/" encoding="base64">{base64.b64encode(content).decode()}</file>'
        for file, content in files.items()
    )
    return (
        f'<question type="cloze"><name>{_text(name)}</name>\n'
        f'<questiontext format="html">{_text(html)}{attached}</questiontext></question>'
    )


def _text(text: str) -> str:
    """Moodle reads escaped text in pieces and drops those that are only a space, which glues words."""
    content = _NOT_IN_XML.sub("", text).replace("]]>", "]]]]><![CDATA[>")
    return f"<text><![CDATA[{content}]]></text>"
