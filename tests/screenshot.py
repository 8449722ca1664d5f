"""Draws the README's picture: the README's first order, sent by keys in the simulated market."""

import asyncio
import os
import re
import tempfile

from ladderlab.tui.opening import Opening
from support.shared import ROOT
from support.workstation import workstation


async def picture():
    async with workstation(
        "wait 20s", "sell 900 @ask+0.02 floor 200", "buy 300 @bid-0.02 hidden", opening=Opening()
    ) as desk:
        await desk.keys("b", "o", "p")
        for _ in range(10):
            if "Ranks" not in desk.text("ticket"):
                await desk.keys(">")
                desk.finish()
        await desk.keys("enter")
        assert desk.order("O3").note == "slid"
        await desk.pilot.pause(0.5)  # for the footer, which waits for a lull
        return desk.app.export_screenshot(title="ladderlab")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["LADDERLAB_HOME"]:
        svg = asyncio.run(picture())
    svg = re.sub(r"@font-face \{.*?\}|<!--.*?-->", "", svg, flags=re.S)  # it should fetch nothing
    (ROOT / "docs/screenshot.svg").write_text(svg.replace("<svg ", '<svg xml:space="preserve" ', 1), "utf-8")
