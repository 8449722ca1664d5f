"""The examples in the docs run, and their links lead somewhere."""

import re

import pytest

import ladderlab.engine
import ladderlab.engine.client
from ladderlab.tui.cli import main
from support.shared import ROOT

PAGES = {
    path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
PUBLIC = {ladderlab.engine: "library.md", ladderlab.engine.client: "bots.md"}


def examples(language):
    found = [
        pytest.param(match[1], id=f"{path.name}:{text.count(chr(10), 0, match.start()) + 1}")
        for path, text in PAGES.items()
        for match in re.finditer(rf"^```{language}\n(.*?)^```", text, re.S | re.M)
    ]
    assert found
    return found


def anchors(text):
    headings = re.findall(r"^#+ (.*)", text, re.M)
    made = {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
    return made | set(re.findall(r'<a (?:id|name)="(.*?)"', text))


@pytest.mark.parametrize("script", examples("lab"))
def test_a_script_passes_its_check(script, tmp_path, capsys):
    path = tmp_path / "example.lab"
    path.write_text(script, encoding="utf-8")
    assert main(["check", str(path)]) == 0, capsys.readouterr()


@pytest.mark.parametrize("program", examples("python"))
def test_a_program_runs_on_the_public_api(program):
    imported = set(re.findall(r"(?:from|import) (ladderlab\S*)", program))
    assert imported
    assert imported <= {api.__name__ for api in PUBLIC}
    exec(program, {})


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", PAGES[page])
    targets = [((page.parent / name).resolve() if name else page, anchor) for name, anchor in links]
    broken = [
        (path, anchor)
        for path, anchor in targets
        if not path.exists() or (anchor and anchor not in anchors(PAGES[path]))
    ]
    assert broken == []


def test_the_readme_lists_every_page():
    readme, *others = PAGES
    assert [path.name for path in others if f"(docs/{path.name})" not in PAGES[readme]] == []


@pytest.mark.parametrize("api", PUBLIC, ids=PUBLIC.values())
def test_every_public_name_is_documented(api):
    page = PAGES[ROOT / "docs" / PUBLIC[api]]
    assert [name for name in api.__all__ if not re.search(rf"[` ]{name}[`(]", page)] == []
