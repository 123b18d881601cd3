"""The manual is held to the product: its examples run, its links lead somewhere."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from rlnet.cli import COMMANDS, main, parser_of
from tests.support import public_interface

ROOT = Path(__file__).parents[1]
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]
}
FIRST_MANUAL = {
    f"1.0.0/{section.split()[0]}": section
    for section in (ROOT / "tests/first_manual.txt").read_text(encoding="utf-8").split("\n## ")[1:]
}
EVERY_PAGE = PAGES | FIRST_MANUAL
NOT_RUN = ("serve", "worker", "study", "roads")
"""These are endless or slow, or need a server."""


def blocks(page, language):
    return re.findall(rf"^```(?:{language})\n(.*?)^```", EVERY_PAGE[page], re.M | re.S)


def commands(page):
    """The words after `rlnet` of each command in a page's shell examples."""
    script = "".join(blocks(page, "sh|bash|shell")).replace("\\\n", " ")
    for line in re.findall(r"^rlnet ([a-z][^|>\n]*)", script, re.MULTILINE):
        yield shlex.split(line, comments=True)


def worth_running(pages, steps):
    """A page of the first manual needs no run of its own while today's begins with its steps."""

    def covered(page):
        old, now = list(steps(page)), page.removeprefix("1.0.0/")
        return now != page and now in PAGES and list(steps(now))[: len(old)] == old

    return [page for page in pages if any(steps(page)) and not covered(page)]


def python_blocks(page):
    return blocks(page, "python")


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """What examples may rely on, in a place where they may write."""
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("checkout")
@pytest.mark.parametrize("page", worth_running(EVERY_PAGE, python_blocks))
def test_the_python_examples_run_in_order(page):
    names = {"__name__": "__main__"}
    for number, block in enumerate(python_blocks(page), start=1):
        exec(compile(block, f"{page}, example {number}", "exec"), names)


@pytest.mark.usefixtures("checkout")
@pytest.mark.parametrize(
    "page", worth_running(["docs/commands.md", "1.0.0/docs/commands.md"], commands)
)
def test_the_examples_of_the_commands_page_run_in_order(page):
    for words in commands(page):
        assert words[0] in NOT_RUN or main(words) == 0, words


def test_every_command_has_an_example():
    assert {words[0] for words in commands("docs/commands.md")} == set(COMMANDS)


@pytest.mark.parametrize("page", worth_running(EVERY_PAGE, commands))
def test_every_command_shown_is_well_formed(page):
    for command, *words in commands(page):
        assert command in COMMANDS
        parser_of(command).parse_args(words)


def test_every_link_leads_to_a_file_and_a_heading_that_exist():
    broken = []
    for page, text in PAGES.items():
        for file, _, anchor in (t.partition("#") for t in re.findall(r"\]\(([^):]+)\)", text)):
            target = (ROOT / page).parent / file if file else ROOT / page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((page, file, anchor))
    assert broken == []


def anchors(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_settings_page_is_current():
    page = runpy.run_path(str(ROOT / "scripts" / "write_settings_page.py"))["page"]()
    assert PAGES["docs/settings.md"] == page, "run: python scripts/write_settings_page.py"


def test_every_flag_is_in_the_manual():
    flags = {flag for command in COMMANDS for flag in public_interface.flags(command)}
    known = set(re.findall(r"--[a-z-]+", PAGES["docs/commands.md"]))
    declared = re.findall(r"^\| `(\w+)`", PAGES["docs/settings.md"], re.MULTILINE)
    known |= {f"--{name.replace('_', '-')}" for name in declared}
    assert {flag for flag in flags if flag.startswith("--")} - known == set()


def test_every_public_name_is_in_the_manual():
    names = {name.rpartition(".")[2] for name, _ in public_interface.public_names()}
    names |= set(" ".join(public_interface.MEMBERS.values()).split()) - {"__init__"}
    names |= set(" ".join(public_interface.RESULTS.values()).split())
    in_code = " ".join(re.findall(r"`([^`\n]+)`", PAGES["docs/api.md"]))
    assert names - set(re.findall(r"\w+", in_code)) == set()
