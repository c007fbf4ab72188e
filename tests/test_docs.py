"""The manual's commands and examples, taken from the Markdown and run; and its links, paths and tables."""

import json
import re
import shlex
import shutil
import subprocess
import sys

import pytest

import pfsoas
from pfsoas import cli, limits
from pfsoas.draft.tables import COLUMNS, SETTINGS
from pfsoas.locations import APP_FOLDER, SAMPLE_FOLDER
from pfsoas.solver import options

DOCS = APP_FOLDER / "docs"
PAGES = {path: path.read_text("utf-8") for path in (APP_FOLDER / "README.md", *sorted(DOCS.glob("*.md")))}
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
BLOCKS = [block for text in PAGES.values() for block in FENCE.findall(text)]
# These need the network, or would start the tests again.
SETTING_UP = re.compile(r"python run\.py( test.*)?$|pip install |pytest$|streamlit run dashboard\.py$")
BENCHMARKS = sorted({*re.findall(r"python (benchmarks/\w+\.py)([^`\n#|]*)", "\n".join(PAGES.values()))})
START_BENCHMARK = "import runpy, sys; sys.path.insert(0, 'benchmarks'); runpy.run_path(sys.argv[1])"
NOT_ALWAYS_THERE = re.compile(r"No module named '(ortools|playwright|openpyxl|resource)'")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(language):
    return [code for named, code in BLOCKS if named == language]


def commands():
    """Each command alone. A block that advances a case stays whole, since each line needs what the last one wrote."""
    found = []
    for code in blocks("sh"):
        lines = (line.split(" #")[0].strip() for line in code.replace("\\\n", "").splitlines())
        kept = [line for line in lines if line and not SETTING_UP.match(line) and "python benchmarks/" not in line]
        found += ["\n".join(kept)] if " advance " in code else kept
    return found


def prose(page):
    return FENCE.sub("", PAGES[page])


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def quoted_in(name):
    return set(re.findall(r"`(\w+)`", PAGES[DOCS / name]))


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """The files that the examples name, and a shorter default run."""
    for folder in ("sample_data", "docs/examples"):
        shutil.copytree(APP_FOLDER / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(options, "DEFAULT_SECONDS", 0.3)
    return tmp_path


def test_every_block_is_of_a_kind_that_is_run_or_is_plain_text():
    assert {language for language, _ in BLOCKS} - {"text"} == {"sh", "python", "toml"}


@pytest.mark.parametrize("command", commands())
def test_a_command_runs(command, checkout, capsys, monkeypatch):
    monkeypatch.setattr(cli, "serve_dashboard", lambda *arguments, **more: 0)
    for line in command.splitlines():
        run_command(line, checkout, capsys)


def run_command(command, checkout, capsys):
    program, *arguments = shlex.split(command.split(" > ")[0].replace("python run.py", "pfsoas"))
    assert program == "pfsoas"
    assert cli.main(arguments) == 0, capsys.readouterr().err
    if arguments[0] == "solve":
        assert json.loads((checkout / arguments[arguments.index("--out") + 1] / "summary.json").read_bytes())[
            "accepted"
        ]
    if arguments[0] == "convert":
        assert len(capsys.readouterr().out.splitlines()) > 1


@pytest.mark.parametrize("code", blocks("python"), ids=lambda code: code.splitlines()[-1].strip()[:40])
def test_an_example_runs(code, checkout, capsys):
    exec(code, {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("settings", blocks("toml"), ids=lambda code: code.split()[0])
def test_the_settings_are_read(settings, checkout):
    (checkout / "sample_data/paper_setting/settings.toml").write_text(settings, "utf-8")
    assert pfsoas.read_case("sample_data/paper_setting").clock.label(0) == "Mon 2 Mar 2026 06:00"
    assert set(re.findall(r"^\w+", settings, re.MULTILINE)) == {*SETTINGS, "format"}


@pytest.mark.parametrize("script", sorted({script for script, _ in BENCHMARKS}))
def test_a_benchmark_starts(script):
    """It is loaded but not run, and has the flags that the manual gives it."""
    command = [sys.executable, "-c", START_BENCHMARK, script]
    started = subprocess.run(command, cwd=APP_FOLDER, capture_output=True, text=True)
    if missing := NOT_ALWAYS_THERE.search(started.stderr):
        pytest.skip(f"{script} needs {missing[1]}")
    assert started.returncode == 0, started.stderr
    flags = {flag for named, rest in BENCHMARKS if named == script for flag in re.findall(r"--[\w-]+", rest)}
    assert flags <= set(re.findall(r'"(--[\w-]+)"', (APP_FOLDER / script).read_text("utf-8")))


@each_page
def test_links_resolve(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        path = (page.parent / target).resolve() if target else page
        assert path.exists(), target
        assert not anchor or anchor in anchors(path), f"{target}#{anchor}"


@each_page
def test_the_source_files_that_are_named_exist(page):
    for name in re.findall(r"`([\w./]+\.py|[\w./]+/)`", prose(page)):
        assert any((root / name).exists() for root in (APP_FOLDER, APP_FOLDER / "pfsoas")), name


def test_the_readme_lists_every_page():
    listed = re.findall(r"^\| \[.*?\]\(docs/(.*?)\)", PAGES[APP_FOLDER / "README.md"], re.MULTILINE)
    assert sorted(listed) == sorted(path.name for path in DOCS.glob("*.md"))


def test_every_column_of_a_case_is_described():
    assert {column for columns in COLUMNS.values() for column in columns} <= quoted_in("formats.md")


def test_the_stated_limits_are_the_real_ones():
    stated = PAGES[DOCS / "formats.md"].split("## Limits")[1].replace(",", "")
    counts = [value for name, value in vars(limits).items() if name.startswith("MOST_") and isinstance(value, int)]
    sizes = [size // limits.MEGABYTE for size in (limits.LARGEST_FILE_BYTES, limits.LARGEST_UNPACKED_BYTES)]
    assert {*counts, *sizes, *limits.MOST_ROWS.values()} <= set(map(int, re.findall(r"[0-9]+", stated)))


def test_every_field_of_a_plans_files_is_described(tmp_path):
    pfsoas.write_plan(pfsoas.solve(pfsoas.read_case(SAMPLE_FOLDER / "paper_setting"), "ehts"), tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_bytes())
    headers = [path.read_text("utf-8-sig").splitlines()[0] for path in tmp_path.glob("*.csv")]
    fields = {*summary, *summary["stages"][0], *summary["worth"], *summary["worth"]["parts"]}
    assert fields | set(",".join(headers).split(",")) <= quoted_in("exports.md")
