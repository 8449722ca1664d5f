"""Checks an installed ladderlab: it holds every source file listed, and the workstation starts and trades."""

import asyncio
import sys
from pathlib import Path

import ladderlab.engine
from ladderlab.engine.desk.opening import open_session
from ladderlab.tui.app import Workstation


async def trade() -> int:
    app = Workstation(open_session(), play=False)
    async with app.run_test(size=(120, 36)) as pilot:
        await pilot.press("b", "enter")
        return len(app.session.exchange.orders())


def main(sources: str) -> None:
    root = Path(ladderlab.engine.__file__).parents[1]
    if missing := [name for name in Path(sources).read_text().splitlines() if not (root / name).exists()]:
        sys.exit(f"missing from the wheel: {', '.join(missing)}")
    if asyncio.run(trade()) != 1:
        sys.exit("the ticket sent no order")
    print("The installed workstation runs.")


if __name__ == "__main__":
    main(sys.argv[1])
