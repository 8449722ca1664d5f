"""A real headless Chromium, and what its terminal shows."""

import shutil
from contextlib import contextmanager
from time import monotonic

from support.hosts import PATIENCE
from support.tabs import plain

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
_QUIET = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=_QUIET)
        try:
            yield browser
        finally:
            browser.close()


class Visitor:
    """One tab. The terminal is a canvas, so its text is read from what the page is sent."""

    def __init__(self, context, link):
        self.page = page = context.new_page()
        self.requests, self.sockets, self.errors, self.painted = [], [], [], b""
        page.set_default_timeout(PATIENCE * 1000)
        page.on("request", lambda request: self.requests.append(request))
        page.on("websocket", self._watch)
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("console", lambda line: line.type == "error" and self.errors.append(line.text))
        page.goto(link)

    def _watch(self, socket):
        self.sockets.append(socket.url)
        self.painted = b""
        socket.on("framereceived", self._take)

    def _take(self, frame):
        if isinstance(frame, bytes):
            self.painted += frame

    def sees(self, text):
        """Waits until that has been painted, since the last key or the last connection."""
        self.until(lambda: text in plain(self.painted))

    def until(self, wanted):
        deadline = monotonic() + PATIENCE
        while not wanted():
            assert monotonic() < deadline, " ".join(plain(self.painted).split())[-4000:]
            self.page.wait_for_timeout(50)

    def is_told(self, words):
        self.page.locator("#notice", has_text=words).wait_for()

    def types(self, text, then="Enter"):
        self.painted = b""
        self.page.keyboard.type(text)
        if then:
            self.page.keyboard.press(then)

    def reloads(self):
        with self.page.expect_websocket():
            self.page.reload()
