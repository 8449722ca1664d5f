"""What the released presets do under each rulebook, with a person trading in them.

Saved work holds a seed and commands, so one more random draw in the crowd would change what it replays to.
presets.json therefore changes only with a corrected rule, which docs/upgrading.md must list. A different
crowd takes a new name. To record it again: python tests/releases/presets.py
"""

import io
import json
from contextlib import redirect_stdout
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

from ladderlab.tui.cli import main

RECORD = Path(__file__).with_suffix(".json")
PRESETS = ("calm", "trending", "volatile", "thin", "locked", "penny", "flash-crash")
RULEBOOKS = ("edgx-2018", "edga-2019", "edga-lp2", "edgx-2015", "edgx-2013", "edga-2011")

SCRIPT = """
rulebook {rulebook}
seed 11
at 09:29:50
market {preset}
at 09:30:15
JOIN: buy 300 @bid
ICE: sell 3000 @ask floor 300 range 200
TAKE: buy 2500 @ask
wait 15s
HIDE: buy 400 @bid hidden
MID: sell 300 @bid peg mid
POST: buy 200 @ask post-only
wait 15s
sell 700 market
steer trend -2 activity 8
wait 10s
steer trend 0 activity {activity}
at {end}
"""
_SALE = ("time", "qty", "price", "venue", "buy", "sell", "buy_fee", "sell_fee")


def played(preset, rulebook):
    """The person's fills in full, and a digest of every sale and of when the crowd acted."""
    # The flash crash is followed through its pause and into the recovery.
    end, activity = ("09:37", 1) if preset == "flash-crash" else ("09:31:20", 4)
    with TemporaryDirectory() as folder, redirect_stdout(io.StringIO()) as out:
        path = Path(folder, "preset.lab")
        path.write_text(SCRIPT.format(preset=preset, rulebook=rulebook, end=end, activity=activity))
        assert main(["run", str(path), "--json"]) == 0
    events = [json.loads(line) for line in out.getvalue().splitlines()]
    sales = [event for event in events if event["event"] in ("trade", "print")]
    deeds = [(e["time"], e["order"]) for e in events if e["event"] in ("accepted", "quote")]
    return {
        "fills": [_line(sale) for sale in sales if "me" in (sale.get("buyer"), sale.get("seller"))],
        "sales": [len(sales), sum(sale["qty"] for sale in sales)],
        "tape": _digest([_line(sale) for sale in sales]),
        "crowd": _digest(deeds),
    }


def _line(sale):
    return " ".join(str(sale[name]) for name in _SALE if name in sale)


def _digest(rows):
    return sha256(json.dumps(rows).encode()).hexdigest()[:16]


if __name__ == "__main__":
    record = {f"{preset} {book}": played(preset, book) for preset in PRESETS for book in RULEBOOKS}
    RECORD.write_text(json.dumps(record, indent=1) + "\n")
