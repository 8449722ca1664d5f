"""Why and Compare answer for the orders that the broker works, too."""

import pytest

from ladderlab.engine import price
from ladderlab.engine.insight.change import read_change
from ladderlab.engine.insight.choices import choices, in_words
from ladderlab.engine.insight.comparison import Comparison
from ladderlab.engine.insight.life import life
from ladderlab.engine.insight.sales import sales_missed
from ladderlab.engine.insight.story import story
from ladderlab.engine.insight.tally import tally
from support.desk import typed

DESK = (
    "quote NYSE 500@9.99 500@10.01",
    "A: buy 100 @10.01 target 10.10 stop-loss 9.90",
    "T: sell 100 market trail 0.50",
    "G: sell 100 market trail 0.50",
    "cancel G",
    "print 100@10.00",
    "limits size 500",
    "R: buy 900 @9.00",
    "set latency 5ms",
    "L: buy 100 @9.00",
)


def told(session, id):
    events = [entry.event for entry in life(session, id)]
    sections = story(session.exchange, session.order(id), events, session.explain(id))
    return {name: " ".join(each.text for each in found) for name, found in sections.items()}


@pytest.mark.parametrize(
    ("id", "section", "words"),
    [
        ("A-stop", "Now", "9.90"),
        ("A-target", "What your broker is doing", "100 shares to cover"),
        ("T", "Now", "9.51"),
        ("G", "Now", "cancelled"),
        ("R", "Now", "500"),
        ("L", "Now", "10:00:00.005"),
    ],
)
def test_each_has_its_story(id, section, words):
    session = typed(*DESK)
    assert words in told(session, id)[section]
    assert tally(session, id)["State"] != "not sent yet"
    assert (sales_missed(session, id).newest_first != []) == (id == "A-target")


def test_a_bracket_is_compared_with_its_exits_kept():
    session = typed(*DESK)
    assert in_words(session.order("A").terms) == "a target, a stop-loss"
    assert choices(session, "A")[0].matters
    comparison = Comparison(session, read_change("A: ioc"))
    assert comparison.follow() and comparison.shadow.order("A-stop").terms.stop == price("9.90")
