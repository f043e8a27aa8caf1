"""Reads a question bank and marks its gaps by Moodle's rules, sharing no code with the writer."""

import base64
import html
import re
from dataclasses import dataclass
from xml.etree import ElementTree

_GAP = re.compile(r"\{(\d*):(NUMERICAL|MULTICHOICE):(.*?)(?<!\\)\}", re.DOTALL)
_ANSWER = re.compile(r"(=|%\d+%)?(.+?)(?:(?<![&\\])#(.*))?", re.DOTALL)
_NUMBER = r"-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"


@dataclass
class Answer:
    credit: float
    text: str
    feedback: str


class Gap:
    def __init__(self, weight, form, body):
        self.weight, self.numerical = int(weight), form == "NUMERICAL"
        self.answers = []
        for written in body.split("~"):
            prefix, text, feedback = _ANSWER.fullmatch(written).groups("")
            credit = 1 if prefix == "=" else int(prefix.strip("%") or 0) / 100
            assert not self.numerical or re.fullmatch(f"{_NUMBER}(:{_NUMBER})?", text), text
            self.answers.append(Answer(credit, html.unescape(text), html.unescape(feedback)))
        assert any(answer.credit == 1 for answer in self.answers)

    @property
    def width(self):
        """Of the field, in characters."""
        return max(len(answer.text.partition(":")[0]) for answer in self.answers)

    def mark(self, response):
        """The first answer that fits."""
        return next((a for a in self.answers if self._fits(a.text, response)), Answer(0, "", ""))

    def _fits(self, text, response):
        if not self.numerical:
            return text == response
        value, _, tolerance = text.partition(":")
        return abs(response - float(value)) <= float(tolerance or 0) + 1e-14 * abs(float(value))


class Question:
    def __init__(self, element):
        self.name = element.findtext("name/text")
        text = element.findtext("questiontext/text")
        self.gaps = [Gap(*found) for found in _GAP.findall(text)]
        self.shown = _GAP.sub("[gap]", text)
        self.files = {file.get("name"): base64.b64decode(file.text) for file in element.iter("file")}


def read_bank(xml):
    """The categories and the questions."""
    quiz = ElementTree.fromstring(xml)
    categories = [text.text for text in quiz.findall("question[@type='category']/category/text")]
    return categories, [Question(element) for element in quiz.findall("question[@type='cloze']")]
