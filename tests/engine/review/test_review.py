"""A review's figures, worked out by hand for a small session, and held to the accounts in a long one."""

import random
import re

import pytest

from ladderlab.engine import price, time_of_day
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.review.moments import costliest
from ladderlab.engine.review.page import review_html
from ladderlab.engine.review.reviewing import Memory, Reviewing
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
    first, second = costliest(reviewed(session))
    assert (first.cost, first.place.time) == (price("42.60"), time_of_day("10:00:29"))
    assert first.text == (
        "You were $21.40 up, long 200 XYZ. The trade ended at 10:00:40, $21.20 down: $42.60 given back."
    )
    assert second.text == (
        "You sold 100 XYZ at 19.92 (TURN). They were bought back at 19.93, and with fees lost $1.10."
    )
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
        if chance.random() < 0.2:
            session.execute(f"deal {chance.choice(('buy', 'sell'))} 300 @mid")
        session.advance(session.time + chance.randint(1, 4) * SECOND)
    place, job = session.place, Reviewing(session, ["me"])
    assert not job.run(0) and job.fraction < 1
    review = job.review("me")
    assert sum(trip.net for trip in review.trips) == review.net == session.total("me")
    assert review.fees - review.rebates == session.position().fees
    assert f"on the simulated market '{session.market}', seed {seed}, under" in review_text(review)
    assert len(review.deals) > 10 and session.place == place


QUOTE = "quote NYSE 5000@{:.2f} 5000@{:.2f}\n".format


def moments_of(script):
    return [(moment.cost, moment.text) for moment in costliest(reviewed(played(script)))]


def test_a_fall_after_the_stop_got_out_is_no_cost():
    script = QUOTE(20, 20.01) + "A: buy 100 market stop-loss 19.95\nwait 5s\n" + QUOTE(19.95, 19.96)
    [(cost, text)] = moments_of(script + "print 100@19.95\nwait 5s\n" + QUOTE(19, 19.01) + "wait 2m")
    assert cost == price("6.58") and "(A). They were sold at 19.95" in text


def test_a_target_that_took_its_profit_is_not_blamed_for_the_rise_that_followed():
    script = QUOTE(20, 20.01) + "A: buy 100 market target 20.05\nwait 5s\nbuy 100 @20.05 iso by Bo\n"
    assert moments_of(script + QUOTE(21, 21.01) + "wait 2m") == []


def test_a_gain_given_back_names_the_position_of_that_time_and_adding_to_a_loser_is_its_own_moment():
    script = QUOTE(20, 20.01) + "buy 100 market\nwait 5s\n" + QUOTE(20.2, 20.22) + "wait 5s\n"
    script += QUOTE(19.9, 19.91) + "MORE: buy 300 market\nwait 5s\n" + QUOTE(19.8, 19.82)
    (_, given_back), (_, added) = moments_of(script + "sell 200 market")
    assert given_back.startswith("You were $19.71 up, long 100 XYZ. The trade is now")
    assert added == (
        "You bought 300 XYZ at 19.91 (MORE). Some are still open, at 19.81, and with fees have lost $32.16."
    )


def test_an_order_with_latency_is_gone_back_to_before_it_was_sent():
    session = played(QUOTE(20, 20.01) + "set latency 50ms\nwait 1s\nA: buy 100 market\nwait 1s")
    session.go_to(costliest(reviewed(session))[0].place)
    assert not session.knows("A") and session.time == time_of_day("10:00:01")


def test_a_high_between_two_acts_of_one_instant_counts():
    script = (
        QUOTE(20, 20.01)
        + "buy 200 market\nwait 5s\n"
        + QUOTE(20.1, 20.2)
        + "sell 100 market\nsell 100 market"
    )
    assert reviewed(played(script)).trips[0].best[0] == price("22.13")


def test_a_deal_counts_at_its_own_time_and_price():
    review = reviewed(
        played(QUOTE(20, 20.02) + "wait 9s\ndeal buy 100 @19.50\nwait 9s\ndeal sell 100 @19.75")
    )
    assert tables(review)[0].rows == [
        ("10:00:09", "long 100 XYZ", "19.50", "19.75", "9.0s", "+$51.00", "+$25.00", "+$25.00")
    ]


def test_the_fill_rate_leaves_out_stops_that_never_woke_and_refusals_that_are_not_of_orders():
    script = QUOTE(20, 20.01) + "flatten\nbuy 100 market stop-loss 19\nreplace O1-stop price 5\n"
    script += "sell 500 stop 19\nsell 100 stop 19.99\nprint 100@19.99"
    assert summary(reviewed(played(script)))["Fill rate"] == "100% of 200 shares in 2 orders"


def test_a_second_review_plays_only_what_is_new_and_comes_to_the_same(monkeypatch):
    session, memory = typed("market calm", "wait 2s", "buy 100 market", "wait 40s"), Memory()
    looked, look = [], Reviewing._look
    monkeypatch.setattr(Reviewing, "_look", lambda *given: looked.append(given[1].time) or look(*given))

    def earliest_played():
        looked.clear()
        remembered, earliest = Reviewing(session, ["me"], memory).review("me"), min(looked, default=None)
        fresh = reviewed(session)
        assert (remembered.curve, review_text(remembered)) == (fresh.curve, review_text(fresh))
        return earliest

    assert earliest_played() == time_of_day("10:00:02")
    assert earliest_played() is None
    session.execute("wait 5s")
    assert earliest_played() == time_of_day("10:00:43")
    session.seek(time_of_day("10:00:20"))
    session.execute("buy 3000 market")
    session.execute("wait 20s")
    assert earliest_played() == time_of_day("10:00:20")


def test_the_page_stands_alone_and_a_name_stays_text():
    session = played(SESSION.replace("Bob", '"<script>x</script>"'))
    page = review_html([reviewed(session), reviewed(session, "<script>x</script>")])
    assert "<script" not in page and "&lt;script&gt;x" in page and "<polyline" in page
    assert "XYZ, with fills from 10:00:05 to 10:00:44, under edgx-2018" in page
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
    assert "<title>ladderlab review: day.lab</title>" in page.read_text()
    assert main(["report", str(script), "--trader", "bbo"]) == 2
    assert "did you mean 'Bob'" in capsys.readouterr().err


def test_a_fill_in_the_opening_match_is_neither_made_nor_taken():
    script = "at 09:29\nbuy 100 market rho\nsell 100 @9.90 rho by Ann\n"
    script += "at 09:30\nquote NYSE 100@10 100@10.02\nwait 2s"
    [deal] = Reviewing(played(script), ["me"]).review("me").deals
    assert (deal.role, deal.price) == ("auction", price("10.01"))
