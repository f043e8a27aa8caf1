"""The installed `grader` command does on Windows what it does on Linux."""

import json
import shutil
import subprocess
import sys

import pytest

from tests.windows.wine.rig import LOCALES
from windows.bundle import RUNTIME

# Parts of every Windows 10. Wine also has others, such as msvcp140, that a fresh Windows lacks.
SYSTEM_LIBRARIES = """
    advapi32 bcrypt bcryptprimitives comctl32 crypt32 dnsapi gdi32 iphlpapi kernel32 ntdll ole32 oleaut32
    propsys psapi rpcrt4 shell32 shlwapi user32 userenv version winmm ws2_32
"""


def on_linux(*arguments):
    return subprocess.check_output([sys.executable, "-m", "grader", *arguments], encoding="utf-8")


def printed(course):
    """Each PDF's pages, without spaces: Pango is newer there, and ends some lines at another hyphen."""
    texts = {
        path.relative_to(course): subprocess.check_output(["pdftotext", "-raw", path, "-"], encoding="utf-8")
        for path in course.rglob("*.pdf")
    }
    return {path: (text.count("\f"), "".join(text.split())) for path, text in texts.items()}


def families(pdf):
    rows = subprocess.check_output(["pdffonts", pdf], encoding="utf-8").splitlines()[2:]
    return {row.split()[0].partition("+")[2].partition("-")[0] for row in rows}


@pytest.fixture(scope="module")
def linux_demo(tmp_path_factory):
    on_linux("demo", course := tmp_path_factory.mktemp("linux") / "demo")
    return course


@pytest.fixture
def course(installed, linux_demo, tmp_path):
    return shutil.copytree(linux_demo, installed.home / "Documents" / f"Курс {tmp_path.name}")


@pytest.mark.parametrize("code_page", LOCALES)
def test_the_demo_gives_the_marks_and_documents_of_linux(installed, linux_demo, code_page):
    installed.switch_to(code_page)
    assert installed.python("import locale; print(locale.getencoding())") == f"cp{code_page}"
    course = installed.home / "Desktop" / f"Мій курс {code_page}"
    result = installed.grader("demo", course)
    assert "Шевченко Олена" in result.stdout
    assert "Fontconfig" not in result.stderr

    def marks(lines):
        return [json.loads(line) for line in lines.splitlines()]

    theirs = marks(installed.grader("-C", course, "gradebook", "--json").stdout)
    assert theirs == marks(on_linux("-C", linux_demo, "gradebook", "--json")) != []
    assert printed(course) == printed(linux_demo) != {}
    assert set().union(*map(families, course.rglob("*.pdf"))) == {"Grader"}
    assert list(installed.temp.iterdir()) == []


def test_a_disk_without_short_names_and_a_courses_own_font(installed, course):
    installed.switch_to(1252)
    script = """if True:
        import base64, pathlib, types
        from grader.documents.graphics.fonts import font_path
        from grader.documents.pdf import printing, windows_libraries
        windows_libraries._short_name = str
        own = base64.b64encode(font_path('DejaVuSansMono.ttf').read_bytes()).decode()
        page = types.SimpleNamespace(
            composed=('<p>Ґудзь <b>λ</b>', {}),
            stylesheet='@font-face { font-family: Own; src: url(data:font/ttf;base64,' + own + ') }'
            'p { font-family: Grader Sans } b { font-family: Own }',
        )
        pathlib.Path('own.pdf').write_bytes(printing.printed(page))
        print(printing._prepare_windows().parent)
    """
    assert installed.python(script, cwd=course) == r"C:\ProgramData"
    assert families(course / "own.pdf") == {"Grader", "Own"}


def test_the_language_follows_windows(installed):
    installed.switch_to(1251)
    assert "Використання" in installed.grader("--help").stdout


def test_a_backslash_that_swallows_the_quote_is_explained(installed, course):
    # This is what `-C "Курс\" gradebook` becomes.
    errors = installed.grader("-C", f'{course.name}" gradebook', status=2, GRADER_LANG="en").stderr
    assert "backslash" in errors


def test_a_sheet_that_is_open_in_a_viewer_is_named_and_kept(installed, course):
    sheet = next(course.glob("sheets/lr2/*0042*.pdf"))
    before = sheet.read_bytes()
    holding = "import sys, time; file = open(sys.argv[1]); print(flush=True); time.sleep(900)"
    viewer = installed.start(installed.program / RUNTIME / "python.exe", "-c", holding, sheet)
    viewer.stdout.readline()
    errors = installed.grader("-C", course, "issue", "lr2", "--force", status=1, GRADER_LANG="en").stderr
    installed.stop()
    assert sheet.name in errors
    assert "PDF viewer" in errors
    assert sheet.read_bytes() == before
    assert list(course.rglob("*.tmp")) == []
    installed.grader("-C", course, "issue", "lr2")


def test_every_library_that_is_imported_is_shipped_or_part_of_windows(installed):
    binaries = [path for path in installed.program.rglob("*") if path.suffix in (".dll", ".pyd", ".exe")]
    lines = subprocess.check_output(["objdump", "-p", *binaries]).splitlines()
    imported = {line.split()[-1].decode().lower() for line in lines if b"DLL Name:" in line}
    known = {path.name.lower() for path in binaries} | {f"{name}.dll" for name in SYSTEM_LIBRARIES.split()}
    assert {name for name in imported - known if not name.startswith("api-ms-win-")} == set()


def test_the_portable_zip_writes_a_pdf_wherever_it_is_unpacked(wine, portable):
    out = portable.with_name("Аркуші")
    wine.run(portable / "bin" / "grader.exe", "sheet", "lr2", "-v", "1", "--out", out)
    assert [families(path) for path in out.glob("*.pdf")] == [{"Grader"}]


def test_a_backup_takes_the_place_of_the_record(installed, course):
    before = on_linux("-C", course, "gradebook", "--json")
    backup = max((course / "backups").glob("*.zip")).stem
    installed.grader("-C", course, "override", "lr2", "0042", "--score", "7", "--reason", "Усна відповідь")
    assert on_linux("-C", course, "gradebook", "--json") != before
    installed.grader("-C", course, "restore", backup, "--yes")
    assert on_linux("-C", course, "gradebook", "--json") == before


def test_what_the_demo_does_not_reach_is_there_too(installed):
    script = """if True:
        import importlib, pkgutil, zoneinfo
        import formualizer, grader, httpx, keyring, openpyxl, scipy.stats, tomlkit, xlrd
        from grader.documents.pdf.printing import pdf_available
        assert pdf_available()
        for module in pkgutil.walk_packages(grader.__path__, 'grader.'):
            importlib.import_module(module.name)
        zoneinfo.ZoneInfo('Europe/Kyiv')
        httpx.create_ssl_context()
        keyring.set_password('grader-test', 'Олена', 'token')
        print(keyring.get_password('grader-test', 'Олена'))
    """
    assert installed.python(script) == "token"
