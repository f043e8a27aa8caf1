"""Who may use the desk, and what a request cannot make it do."""

import io
import re
from pathlib import Path

import pytest
from flask import g
from werkzeug.exceptions import NotFound

from grader.desk.frame import download
from tests.commands import write_zip
from tests.desk.visitor import ADDRESS, text_of

PAPER = "assignments/lr2/papers/0042/"
MARKUP = "<img src=x onerror=alert(1)>"


def addresses(visitor, method):
    """One for every route."""
    known = {"course": visitor.root.split("/")[2], "id": "lr2", "student": "0042", "index": 0, "number": 1}
    for rule in visitor.app.url_map.iter_rules():
        if method in rule.methods:
            yield re.sub(
                r"<(?:any\((\w+)[^:]*:|\w+:)?(\w+)>", lambda at: at[1] or str(known.get(at[2], 1)), rule.rule
            )


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file() and path.name != ".lock"}


def test_without_the_key_every_address_is_refused(visitor):
    stranger = visitor.app.test_client()
    stranger.set_cookie("desk-8460", "a guess", domain="127.0.0.1")
    for method in ("GET", "POST"):
        for address in (*addresses(visitor, method), "/nowhere", "/c/unknown/", "/?key=ключ", "/?key="):
            assert stranger.open(address, method=method).status_code == 401, address
    assert not visitor.desk.quitting.is_set()


def test_the_key_is_exchanged_for_a_strict_cookie(visitor):
    response = visitor.app.test_client().get(f"{visitor.root}?key={visitor.desk.key}")
    assert response.location == ADDRESS + visitor.root
    assert {"HttpOnly", "SameSite=Strict"} <= set(response.headers["Set-Cookie"].split("; "))
    page = visitor.get()
    assert visitor.desk.key not in page.text
    assert "frame-ancestors 'none'" in page.headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.invalid:8460"},
        {"Origin": "http://example.invalid"},
        {"Origin": "http://127.0.0.1:8461"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_foreign_host_or_origin_is_refused_even_with_the_cookie(visitor, classroom, headers):
    client = visitor.app.test_client(use_cookies=False)
    own = {"Cookie": f"desk-8460={visitor.desk.key}", "Origin": ADDRESS}
    address = visitor.url(PAPER + "whole")
    assert client.post(address, data={"score": "60"}, headers=own | headers).status_code == 403
    assert classroom.book()["0042"] is None
    assert client.post(address, data={"score": "60"}, headers=own).status_code == 303
    assert classroom.book()["0042"] == 60


def test_nothing_changes_on_get(visitor, classroom):
    classroom.hand_in("lr2", "0042.json", classroom.paper("lr2", "0042", mttf="?"))
    classroom.run("grade", "lr2", "--no-pdf")
    before = files_in(classroom.folder)
    for address in (*addresses(visitor, "GET"), *addresses(visitor, "POST")):
        # A document is printed in memory, and one of them shows that as well as all.
        if not address.endswith("sample"):
            assert visitor.get(address).status_code < 500, address
    assert files_in(classroom.folder) == before


def test_an_upload_past_the_limit_is_refused_and_explained(visitor, classroom):
    visitor.app.config["MAX_CONTENT_LENGTH"] = 10_000
    paper = classroom.paper("lr2", "0042").encode() + b" " * 10_000
    response = visitor.post("assignments/lr2/receive", files=(io.BytesIO(paper), "0042.json"))
    assert (response.status_code, "in several parts" in text_of(response)) == (413, True)
    assert classroom.book("attempts")["0042"] == 0


def test_no_path_leads_out_of_the_course(visitor, classroom):
    secret = classroom.outside / "secret.txt"
    secret.write_text("private", encoding="utf-8")
    for address in ("/static/..%2fapp.py", "/static/../app.py", "..%2f..%2fsecret.txt", "assignments/../"):
        assert visitor.get(address).status_code == 404, address
    with visitor.app.test_request_context():
        g.folder = classroom.folder.resolve()
        assert download(Path("roster.csv")).status_code == 200
        for path in (secret, Path("../secret.txt")):
            with pytest.raises(NotFound):
                download(path)
    names = [str(secret), "../" * 12 + str(secret), "..\\..\\secret.txt", "con", "a/b", "a"]
    visitor.post("assignments/lr2/receive", files=[(io.BytesIO(name.encode()), name) for name in names])
    assert secret.read_text(encoding="utf-8") == "private"
    assert "Needs attention: 6" in text_of(visitor.get("assignments/lr2/"))


@pytest.mark.parametrize(
    "back", ["//example.invalid/", "http://example.invalid/", "/\\example.invalid", "/\t/a"]
)
def test_a_form_never_leads_to_another_site(visitor, back):
    assert visitor.client.post("/language", data={"language": "uk", "back": back}).location == "/"


def test_markup_in_names_files_and_comments_stays_text(visitor, classroom):
    classroom.enrol(f"a/../b,Іваненко {MARKUP},{MARKUP},")
    classroom.configure(f'name = "{MARKUP}"')
    classroom.run("issue", "lr2", "--no-pdf")
    script = b"<html><script>alert(1)</script></html>"
    classroom.hand_in("lr2", "0042.json", classroom.paper("lr2", "0042", mttf=MARKUP))
    archive = classroom.folder / "submissions/lr2/class.zip"
    write_zip(archive, {f"0042 {MARKUP}.html": script, f"{MARKUP}.html": script + b" "})
    classroom.run("grade", "lr2", "--no-pdf", status=1)
    pages = [
        visitor.post(PAPER + "comment", PAPER, comment=f"</textarea>{MARKUP}"),
        visitor.post(PAPER + "marks/mttf", PAPER, points=f'">{MARKUP}', reason=MARKUP),
        visitor.post(PAPER + "marks/mttf", PAPER, points="1", reason=MARKUP),
        visitor.get("assignments/lr2/papers/?student=a/../b"),
        *map(visitor.get, ("/", "", "attention/", "assignments/lr2/", "assignments/lr2/sheets")),
        *map(visitor.get, ("students", "gradebook", "settings", "history")),
    ]
    for page in pages:
        assert (page.status_code, MARKUP in text_of(page), "<img" in page.text) == (200, True, False)
    unmatched = re.search(r'href="([^"]*/files/\w+)"', visitor.get("attention/").text)[1]
    for file in (visitor.get(PAPER + "files/1"), visitor.get(unmatched)):
        assert (file.data.strip(), file.mimetype) == (script, "application/octet-stream")
        assert file.headers["Content-Disposition"].startswith("attachment")
