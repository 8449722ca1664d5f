"""Seats and demos in a real headless Chromium."""

from pathlib import Path

import pytest

from ladderlab.tui.actions.registry import actions
from ladderlab.tui.cli import main
from ladderlab.tui.keys import KEYS
from support.browser import CHROMIUM, Visitor, chromium
from support.hosts import hosted
from support.tabs import presented

needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="there is no chromium on the PATH")

BROWSERS_OWN = {*(f"ctrl+{key}" for key in "wtnqcv-+=0"), "ctrl+tab", "f5", "f11", "f12"}
"""Keys that a browser keeps, or that the page leaves to it."""
CASE = """case One minute
about A short one.
brief Buy something cheap.
quote NYSE 500@9.90 500@10.10
round 5s
buy 100 @10.10 by ann
"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def context(browser):
    context = browser.new_context(viewport={"width": 1366, "height": 680})
    yield context
    context.close()


@needs_chromium
def test_a_learner_trades_reloads_and_outlasts_a_crash_of_the_host(context, tmp_path):
    arguments = ("--seats", "ann", "--web-port", 0, "--journal", tmp_path / "class.journal")
    with hosted(*arguments) as host:
        link = host.said["links"]["ann"]
        address, key = link.split("#")
        ann = Visitor(context, link[:-1])
        ann.is_told("not one that the host knows")
        ann.page.goto(link)
        ann.sees("You are ann")
        assert ann.page.url == address
        ann.types(":Mine: buy 700 @15.00")
        ann.sees("resting")
        ann.page.keyboard.press("Control+c")
        ann.types("/", then=None)
        ann.sees("Search")
        ann.reloads()
        ann.sees("Mine")
        assert ann.errors == []
    ann.is_told("This page will go on")
    with hosted(*arguments):
        ann.sees("Mine")
        ann.page.locator("#notice").wait_for(state="hidden")
    asked = [
        *(request.url for request in ann.requests),
        *(url.replace("ws", "http", 1) for url in ann.sockets),
    ]
    assert [url for url in asked if not url.startswith(address) or key in url] == []


@needs_chromium
@pytest.mark.parametrize("secure", [True, False], ids=["secure", "as over plain http"])
def test_copying_fills_the_visitors_own_clipboard(context, secure):
    context.grant_permissions(["clipboard-read", "clipboard-write"])
    context.add_init_script(
        "window.board = navigator.clipboard;" + "delete Navigator.prototype.clipboard" * (not secure)
    )
    with hosted("--seats", "ann", "--web-port", 0) as host:
        ann = Visitor(context, host.said["links"]["ann"])
        ann.sees("You are ann")
        ann.types(":Mine: buy 700 @15.00")
        ann.sees("resting")
        ann.types("y", then=None)
        ann.until(lambda: "700" in ann.page.evaluate("board.readText()"))


@needs_chromium
def test_a_case_is_played_and_its_papers_are_downloaded(context, tmp_path):
    (case := tmp_path / "short.lab").write_text(CASE)
    with hosted(case, "--seats", "ann", "--web-port", 0) as host:
        ann = Visitor(context, host.said["links"]["ann"])
        ann.sees("Download your review")
        ann.reloads()
        ann.sees("Download your review")
        for key, name in (("r", "review.html"), ("s", "session.lab")):
            with ann.page.expect_download() as download:
                ann.types(key, then=None)
            assert download.value.suggested_filename == name
            download.value.save_as(tmp_path / name)
        ann.types("w", then=None)
        ann.sees("Debrief")
        assert ann.errors == []
    assert "</html>" in Path(tmp_path, "review.html").read_text()
    assert main(["check", str(tmp_path / "session.lab")]) == 0


@needs_chromium
def test_a_demo_comes_back_to_its_page(context):
    with presented("iceberg") as demo:
        visitor = Visitor(context, demo.link)
        visitor.sees("1 of")
        visitor.types("")
        visitor.until(lambda: visitor.page.evaluate("sessionStorage.place") == "1 iceberg")
        visitor.reloads()
        visitor.sees("2 of")
        assert visitor.errors == []


def test_no_key_that_a_browser_keeps_is_the_only_way():
    """The palette lists every action, so only it and the keys outside it need another key."""
    keys = {id: key.keys for id, key in KEYS.items()} | {"palette": actions()["palette"].keys}
    assert [id for id, own in keys.items() if set(own) <= BROWSERS_OWN] == []
