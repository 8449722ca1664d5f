"""The lively presets fit the recorded markets, move together, and answer their news."""

from functools import cache
from itertools import pairwise
from statistics import correlation, mean

import pytest
from benchmarks import realism

from ladderlab.engine.desk.session import Session
from ladderlab.engine.feeds.simulated import story
from ladderlab.engine.feeds.simulated.news import is_news
from ladderlab.engine.feeds.simulated.presets import PRESETS
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.prices import CENT, DOLLAR
from ladderlab.engine.rulebooks.books import RULEBOOKS
from support.shared import needs_shared

LIVELY = [name for name, preset in PRESETS.items() if preset.flow]
SECTOR = ["XYZ", "RIVAL", "PARTS", "INDEX"]
real = cache(realism.real_figures)


def started(*lines, **setup):
    session = Session(**setup)
    for line in lines:
        session.execute(line)
    return session


def midpoint(session, symbol):
    return session.exchange.view(symbol).nbbo().midpoint


def news(session):
    return [entry.event for entry in session.log.kept.played() if is_news(entry.event)]


@cache
def sector():
    """The session after 15 minutes, and each symbol's midpoint at each second from the first."""
    session, paths = started("market sector"), {symbol: [] for symbol in SECTOR}
    for second in range(1, 900):
        session.advance(session.start + second * SECOND)
        for symbol, path in paths.items():
            path.append(midpoint(session, symbol))
    return session, paths


def misfits(preset, like):
    found = realism.simulated_figures(preset, range(2), realism.STRETCH)
    return {
        name: round(times, 2) for name, times in realism.misfits(like, found, real()).items() if times > 1.6
    }


@needs_shared
@pytest.mark.parametrize("preset", realism.FITTED)
def test_every_figure_is_near_the_real_one(preset):
    assert misfits(preset, like=preset) == {}


@needs_shared
def test_a_preset_that_was_not_fitted_is_far_from_them():
    found = realism.simulated_figures("volatile", [0], realism.STRETCH)
    name = "Trades in 10 s, variance over mean"
    assert real()[realism.TAQ][name] > 4 * found[name]


def test_a_sector_has_four_symbols_each_at_its_own_price():
    _, paths = sector()
    assert [round(path[0] / DOLLAR) for path in paths.values()] == [42, 36, 27, 35]
    assert started("symbol RIVAL", "market sector", "wait 1s").exchange.symbols() == [
        "RIVAL",
        "XYZ",
        *SECTOR[2:],
    ]


def test_its_stocks_move_together_and_the_fund_with_their_average():
    moves = {symbol: [b - a for a, b in pairwise(path[::20])] for symbol, path in sector()[1].items()}
    average = [mean(each) for each in zip(*(moves[symbol] for symbol in SECTOR[:3]), strict=True)]
    assert 0.2 < correlation(moves["XYZ"], moves["PARTS"]) < 0.95
    assert correlation(average, moves["INDEX"]) > 0.9


def test_a_headline_is_told_once_and_the_price_follows_it_in_time_to_trade():
    session, paths = sector()
    good = {pair[0].format(symbol) for pair in story._OF_A_STOCK + story._OF_ALL for symbol in SECTOR}
    gains = []
    for event in news(session)[:-1]:
        path, second = paths[event.symbol], (event.time - session.start) // SECOND
        gains.append((path[second + 20] - path[second + 2]) * (1 if event.figures["text"] in good else -1))
    assert len(gains) >= 8
    assert all(b.time - a.time > 10 * SECOND for a, b in pairwise(news(session)))
    assert mean(gains) > 2 * CENT


def test_going_back_and_playing_on_gives_the_same_market():
    session = started("market sector", "wait 100s")
    first = [event.text for event in session.all_events()], [midpoint(session, symbol) for symbol in SECTOR]
    session.seek(session.start + 70 * SECOND)
    session.seek(session.start + 100 * SECOND)
    assert ([event.text for event in session.all_events()], [midpoint(session, s) for s in SECTOR]) == first


def test_with_no_volatility_there_is_no_news():
    assert news(started("market lively", "wait 200s")) != []
    assert news(started("market lively", "steer volatility 0", "wait 200s")) == []


@pytest.mark.parametrize("rulebook", RULEBOOKS)
@pytest.mark.parametrize("preset", LIVELY)
def test_the_book_is_full_and_orderly(preset, rulebook):
    session = started(f"market {preset}", rulebook=rulebook)
    for _ in range(15):
        session.execute("wait 2s")
        for symbol in session.exchange.symbols():
            view = session.exchange.view(symbol)
            assert view.nbbo().bid < view.nbbo().ask
            assert all(8 <= len(view.displayed(sign)) <= 30 for sign in (1, -1))
    assert not [entry.event.text for entry in session.log if entry.event.kind is Kind.REJECTED]


@pytest.mark.parametrize("start", ["09:29:50", "15:59:50"])
def test_it_trades_through_the_open_the_close_and_a_halt(start):
    session = started(f"at {start}", "market lively", "wait 15s", "halt", "wait 5s", "resume", "wait 10s")
    assert len(session.exchange.view().displayed(1)) >= 8
