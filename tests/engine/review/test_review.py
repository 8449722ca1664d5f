"""A review's figures, worked out by hand for a small session, and held to the accounts in a long one."""

import random
import re

import pytest

from ladderlab.engine import price, time_of_day
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.review.page import review_html
from ladderlab.engine.review.reviewing import Reviewing
from ladderlab.engine.review.tables import NOTHING, review_text, summary, tables
from ladderlab.tui.cli import main
from support.desk import played, typed

SESSION = """
quote EDGX 1000@20.00 1000@20.02
wait 5s
LONG: buy 200 @20.02
wait 5s
quote EDGX 1000@20.12 1000@20.14
wait 20s
quote EDGX 1000@19.92 1000@19.94
wait 10s
TURN: sell 300 @19.92
BID: buy 100 @19.93
NEVER: buy 400 @19.00
BAD: buy 100 @19.001
wait 4s
sell 100 @19.93 by Bob
wait 70s
"""


def reviewed(session, trader="me"):
    return Reviewing(session, [trader]).review(trader)


def test_the_headline_figures():
    assert summary(reviewed(played(SESSION))) == {
        "P&L": "-$22.30 after fees",
        "Deepest drawdown": "$43.90, from 10:00:29 to 10:00:40",
        "Round trips": "2 closed; 2 lost, $11.15 on average",
        "Fees and rebates": "$1.50 paid, $0.20 earned",
        "Fill rate": "60% of 1,000 shares in 4 orders; 20% of 500 shares in those that rested; "
        "1 more rejected",
        "Time in the queue": "4.0s as a rule, 4.0s at most",
    }


def test_a_fill_that_turns_the_position_round_is_in_two_trips_and_each_fill_has_its_midpoints():
    trips, markouts, fills = (table.rows for table in tables(reviewed(played(SESSION))))
    assert trips[0] == (
        "10:00:05",
        "long 200 XYZ",
        "20.02",
        "19.92",
        "35.0s",
        "+$21.40",
        "-$21.20",
        "-$21.20",
    )
    assert (trips[1][1:4], trips[1][-1]) == (("short 100 XYZ", "19.92", "19.93"), "-$1.10")
    assert fills[0] == ("10:00:05", "LONG", "buy 200 XYZ", "20.02", "taker", "20.01", "20.13", "19.93")
    assert markouts[0] == ("As taker", "-1.00", "+3.80", "-4.20")


def test_the_costliest_moment_leads_back_to_where_it_can_be_tried_again():
    session = played(SESSION)
    first, second, *_ = reviewed(session).moments()
    assert (first.cost, first.place.time) == (price("42.60"), time_of_day("10:00:29"))
    assert first.text.startswith("You were $21.40 up, long 200 XYZ, and held on.")
    assert "(TURN)" in second.text
    session.go_to(second.place)
    assert session.knows("LONG") and not session.knows("TURN")
    session.go_to(first.place)
    session.execute("sell 200 market")
    assert reviewed(session).net == price("18.80")


@pytest.mark.parametrize("seed", range(3))
def test_round_trips_add_up_to_the_accounts_in_a_live_market(seed):
    chance, session = random.Random(seed), typed("market volatile", "wait 5s", seed=seed)
    for _ in range(25):
        side, at = chance.choice(("buy", "sell")), chance.choice(("@bid", "@ask", "market"))
        session.execute(f"{side} {chance.randint(1, 5)}00 {at}")
        session.advance(session.time + chance.randint(1, 4) * SECOND)
    place, job = session.place, Reviewing(session, ["me"])
    assert not job.run(0) and job.fraction < 1
    review = job.review("me")
    assert sum(trip.net for trip in review.trips) == review.net == session.total("me")
    assert review.fees - review.rebates == session.position().fees
    assert len(review.deals) > 10 and session.place == place


def test_the_page_stands_alone_and_a_name_stays_text():
    session = played(SESSION.replace("Bob", '"<script>x</script>"'))
    page = review_html([reviewed(session), reviewed(session, "<script>x</script>")])
    assert "<script" not in page and "&lt;script&gt;x" in page and "<polyline" in page
    assert not re.search(r"src=|href=|url\(|https?:", page)


def test_with_no_fill_it_says_so():
    review = reviewed(typed("buy 100 @20.00"))
    assert NOTHING in review_text(review) and NOTHING in review_html([review])


def test_the_report_command_prints_and_writes_it(tmp_path, capsys):
    script, page = tmp_path / "day.lab", tmp_path / "day.html"
    script.write_text(SESSION)
    assert main(["report", str(script), "--review", "--html", str(page)]) == 0
    out = capsys.readouterr().out
    assert (
        "Review of your trading" in out
        and "Review of Bob" in out
        and "-$22.30 after fees" in page.read_text()
    )
    assert main(["report", str(script), "--trader", "bbo"]) == 2
    assert "did you mean 'Bob'" in capsys.readouterr().err
