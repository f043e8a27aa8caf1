"""Every message has a Ukrainian translation that names the same facts."""

import ast
import re

import pytest

from scripts import messages

WANTED = messages.wanted()
FACT = re.compile(r"\{\w+(?:![rs])?\}|%\(\w+\)s")


def forms(text):
    return [text] if isinstance(text, str) else list(text)


@pytest.mark.parametrize("name", sorted(WANTED))
def test_a_catalogue_translates_just_what_the_code_says(name):
    catalogue = {message.id: message for message in messages.read(name) if message.id}
    assert set(catalogue) == set(WANTED[name]), "run `python -m scripts.messages`"
    for id, message in catalogue.items():
        translations = forms(message.string)
        assert len(translations) == (3 if message.pluralizable else 1), id
        assert all(translations) and not message.fuzzy, id
        facts = set(FACT.findall(forms(id)[-1]))
        assert [text for text in translations if set(FACT.findall(text)) != facts] == []
        has_words = re.search("[A-Za-z]{3} [a-z]{3}", FACT.sub("", forms(id)[0]))
        assert not has_words or all(re.search("[а-яіїє]", text) for text in translations), id


def test_a_message_in_two_catalogues_has_one_translation():
    first = {}
    listed = [message for name in WANTED for message in messages.read(name) if message.id]
    assert [m.id for m in listed if first.setdefault(m.id, m.string) != m.string] == []


def calls():
    for path in messages.PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in messages.KEYWORDS and node.args:
                yield f"{path.relative_to(messages.PACKAGE)}:{node.lineno}", node


def test_no_message_is_built_from_fragments():
    built = ast.JoinedStr | ast.BinOp | ast.IfExp
    assert [place for place, call in calls() if isinstance(call.args[0], built)] == []


def test_a_message_that_is_given_facts_is_given_all_that_it_names():
    lacking = []
    for place, call in calls():
        given = {keyword.arg for keyword in call.keywords}
        if isinstance(call.args[0], ast.Constant) and given - {"remedy"} and None not in given:
            named = set(re.findall(r"\{(\w+)\}", call.args[0].value))
            lacking += [(place, name) for name in named - (given - {"place", "remedy"})]
    assert lacking == []
