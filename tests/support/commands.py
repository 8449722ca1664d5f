"""Hypothesis strategies for every command that a script can hold, with awkward names and any instructions."""

from hypothesis import strategies as st

from ladderlab.engine.model import commands, terms
from ladderlab.engine.model.clock import DAY
from ladderlab.engine.model.prices import MAX_PRICE
from ladderlab.engine.model.terms import Side, Terms, Tif
from ladderlab.engine.model.venues import LIT_VENUES, TRADE_REPORTS, VENUES
from ladderlab.engine.rulebooks.routes import STRATEGY_NAMES
from ladderlab.engine.rulebooks.settings import SETTINGS

AWKWARD = ["all", "in", "by", "trade", "no", "buy", "NYSE", "nyse", "-", "*", "a b", "#1", "x:y", '"', "\\"]
AWKWARD += ["[/x]", "\x1b[31m", "=1+1", "open", "market", "a,b", "a@b", "é", "ß", "\\u{41}", "\u00a0", "\n"]

names = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=12).filter(lambda name: name[0] != "~")
prices = st.integers(0, MAX_PRICE)
amounts = st.integers(-MAX_PRICE, MAX_PRICE)
sizes = st.integers(0, 10**9)
times = st.integers(0, DAY - 1) | st.integers(0, 1439).map(lambda minutes: minutes * 60 * 10**9)
venues = st.sampled_from(VENUES)
strategies = st.sampled_from(sorted(STRATEGY_NAMES))
venue_lists = st.lists(venues, max_size=3).map(tuple)


def maybe(strategy):
    return st.none() | strategy


@st.composite
def any_terms(draw):
    flags = ("book_only", "post_only", "iso", "nds", "hidden", "trade_locked", "cancel_if_crossed")
    optional = {
        "tif": st.sampled_from(Tif),
        "route": strategies,
        "destinations": venue_lists,
        "route_style": st.sampled_from(terms.RouteStyle),
        "unfilled": st.sampled_from(terms.Unfilled),
        "post_away": venues,
        "reroute": st.sampled_from(terms.Reroute),
        "reprice": st.sampled_from(terms.Reprice),
        "peg": st.sampled_from(terms.Peg),
        "offset": amounts,
        "stp": st.sampled_from(terms.Stp),
        "attribution": st.sampled_from(terms.Attribution),
        **dict.fromkeys(("floor", "range", "minimum"), sizes),
        **dict.fromkeys(("discretion", "stop"), prices),
        **dict.fromkeys(flags, st.booleans()),
    }
    fields = draw(st.fixed_dictionaries({}, optional=optional))
    if fields.get("tif") in (Tif.GTD, Tif.PTD):
        fields["expires"] = draw(times)
    if "minimum" in fields:
        fields["minimum_each"] = draw(st.booleans())
    return Terms(**fields)


symbols = st.just("XYZ") | names
_quote_sides = st.just((None, 0)) | st.tuples(prices, sizes)
_marks = st.sampled_from([Side.SELL, Side.SHORT, Side.SHORT_EXEMPT])

any_order = st.builds(
    commands.NewOrder,
    st.sampled_from(Side),
    sizes,
    maybe(prices),
    any_terms(),
    st.just("") | names,
    st.just("me") | names,
    symbols,
    st.just(False),
)

any_other_command = st.one_of(
    st.builds(commands.Cancel, names),
    st.builds(
        commands.CancelAll, maybe(names), maybe(symbols), maybe(st.sampled_from([Side.BUY, Side.SELL]))
    ),
    st.builds(
        commands.Replace, names, *map(maybe, (sizes, prices, sizes, prices)), st.booleans(), maybe(_marks)
    ),
    st.builds(
        lambda v, bid, ask, s: commands.Quote(v, *bid, *ask, s), venues, _quote_sides, _quote_sides, symbols
    ),
    st.builds(commands.Midpoint, venues, sizes, sizes, symbols),
    st.builds(commands.Print, sizes, prices, maybe(venues | st.just(TRADE_REPORTS)), symbols),
    st.builds(
        commands.Declare,
        symbols,
        maybe(prices),
        st.sampled_from([None, 1, 2]),
        maybe(st.sampled_from(LIT_VENUES)),
        st.sampled_from([None, "control", "1", "2", "3"]),
    ),
    st.builds(commands.Bands, prices, prices, symbol=symbols),
    st.builds(commands.Bands, auto=st.booleans(), symbol=symbols),
    st.builds(commands.ShortSaleRestriction, st.booleans(), symbols),
    *(st.builds(command, symbols) for command in (commands.Halt, commands.Resume, commands.OpenNow)),
    st.builds(commands.Configure, st.sampled_from(sorted(SETTINGS)), prices),
    st.builds(commands.VenueSetup, venues, maybe(times), maybe(amounts)),
    st.builds(commands.RoutingTable, strategies, venue_lists),
    st.builds(commands.TraderDefault, names, st.sampled_from(terms.Attribution)),
)
