"""The docs' examples are run, and their links and commands exist."""

import doctest
import re
import shutil
import subprocess
import sys

import pytest

from grader.cli import grader
from grader.resources import SHIPPED

PAGES = [SHIPPED / "README.md", *sorted((SHIPPED / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_commands_and_options_exist(page):
    text = page.read_text(encoding="utf-8")
    assert [link for link in re.findall(r"\]\(([^)#]+)", text) if not (page.parent / link).exists()] == []
    for words in map(str.split, re.findall(r"(?m)(?:^|`)grader ([a-z][^`\n]*)", text)):
        command = grader.commands[words[0]]
        command = getattr(command, "commands", {}).get(words[1], command) if words[1:] else command
        known = {name for option in command.params for name in (*option.opts, *option.secondary_opts)}
        assert {word.strip("[]") for word in words if word.strip("[").startswith("--")} <= known


def test_the_api_example():
    result = doctest.testfile(str(SHIPPED / "docs" / "api.md"), module_relative=False, encoding="utf-8")
    assert (result.failed, result.attempted) == (0, 5)


def test_the_page_on_adding_an_assignment_can_be_followed(tmp_path):
    for folder in ("grader", "templates", "variants"):
        shutil.copytree(SHIPPED / folder, tmp_path / folder)
    page = (SHIPPED / "docs" / "adding-an-assignment.md").read_text(encoding="utf-8")
    for lead, content in re.findall(r"\n(`[^\n]*lr7[^\n]*):\n\n```\w+\n(.*?)```", page, re.DOTALL):
        for path in re.findall("`([^`]+)`", lead):
            (tmp_path / path).write_text(content, encoding="utf-8")
    (tmp_path / "a.csv").write_text("assignment,lr7\nvariant,1\nmttf,5000\np,0.76", encoding="utf-8")
    command = [sys.executable, "-m", "grader", "check", "a.csv", "--pdf", "."]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
    assert (b"20 out of 60" in output, b"straight line" in output, b"a_report." in output) == (
        True,
        True,
        True,
    )
