"""The facts that a sentence states, held against the book.

A claim is found by its words, so that it is checked in whichever sentence makes it.
"""

import re
from typing import NamedTuple

from ladderlab.engine import Kind, Peg, Tif, price
from ladderlab.engine.model.views import Hold
from support.audit.case import require
from support.audit.record import beats, best, meets

_SLOTS = {"P": r"(\d+\.\d+)", "N": r"(\d[\d,]*)", "W": r"([~\w:.-]*\w)"}
_READERS = {"P": price, "N": lambda text: int(text.replace(",", "")), "W": str}
CLAIMS = {}
"""Each claim's name, with its pattern, the readers of its slots, and its check."""


class Said(NamedTuple):
    case: object
    event: tuple
    scene: tuple
    order: tuple
    sign: int

    def others(self):
        return self.scene.resting(-self.sign)

    def placed(self, **fields):
        """Whether the order has these values once the event has taken effect, if it is then on the book."""
        moments = self.case.step.moments[len(self.case.so_far) + 1 :]
        order = (moments[0][1] if moments else self.case.step.after).orders.get(self.event.order)
        moved_on = not order or order.ranked is None or (moments and order.id in moments[0][0].orders)
        return moved_on or all(getattr(order, name) == value for name, value in fields.items())


def claim(words):
    """In ``words``, <P> is a price, <N> a number of shares and <W> an id or a venue."""

    def register(check):
        pattern = re.compile(re.sub("<(.)>", lambda slot: _SLOTS[slot[1]], words), re.MULTILINE)
        readers = [_READERS[slot] for slot in re.findall("<(.)>", words)]
        CLAIMS[check.__name__.replace("_", " ")] = (pattern, readers, check)
        return check

    return register


def judge(case, event, scene):
    text, order = event.text, scene.orders.get(event.order)
    require("{" not in text and text.endswith("."), "sentence", text)
    if event.kind in (Kind.ACCEPTED, Kind.QUOTE, Kind.PRINT, Kind.REJECTED):
        return
    said = Said(case, event, scene, order, order.side.sign if order else 0)
    for name, (pattern, readers, check) in CLAIMS.items():
        if found := pattern.search(text):
            values = (read(value) for read, value in zip(readers, found.groups(), strict=True))
            require(check(said, *values), f"says {name}", text)


# Prices


@claim(r"(?<!our book)(?<!would) <W>'s (?:better )?(?:bid|offer) of <P>")
def a_quote(said, venue, quoted):
    quotes = {**said.scene.quotes, said.case.rules.venue: said.scene.top}
    return quotes[venue].price(-said.sign) == quoted


@claim(r"to <W>, which (?:bids|offers) <P>")
def a_quote_routed_to(said, venue, quoted):
    return venue not in said.scene.quotes or a_quote(said, venue, quoted)


@claim(r"at <P>(?: \(.*?\))? would lock \S+ (?:bid|offer) of <P>")
def a_lock(_, own, away):
    return own == away


@claim(r"at <P>(?: \(.*?\))? would cross \S+ (?:bid|offer) of <P>")
def a_cross(said, own, away):
    return beats(said.sign, own, away)


@claim(r"our own book displays at <P>")
def our_quote(said, shown):
    return said.scene.top.price(-said.sign) == shown


@claim(r"at <P>,? (?:is not|that is not) above the best bid of <P>")
def the_bid(said, own, bid):
    """A market order has no price of its own to give."""
    priced = said.order.limit is not None or own in (said.order.ranked, _was(said, "ranked"))
    return priced and own <= bid and bid == said.scene.market.nbbo.bid


@claim(r"(?:upper|lower) band of <P>")
def a_band(said, band):
    return band in said.scene.market.bands


@claim(r"past its collar of <P>")
def a_collar(said, collar):
    known = said.case.collars.get(said.order.id)
    if said.order.terms.route == "OPEN":  # 11.8(a)(7) gives it none
        return False
    if known and said.order.terms.stop is not None:
        return meets(said.sign, known, collar)
    return known is None or abs(known - collar) < said.scene.market.tick


@claim(r"(?:is|and|,) (?:now )?ranked(?:, unseen,)? at <P>")
def a_rank(said, ranked):
    return said.event.kind is not Kind.REPRICED or said.placed(ranked=ranked)


@claim(r"(?:is|:) displayed (?:and ranked )?at <P>")
def a_display(said, displayed):
    return said.event.kind not in (Kind.POSTED, Kind.REPRICED) or said.placed(displayed=displayed)


@claim(r"is pegged at <P>")
def a_peg(said, ranked):
    return said.placed(ranked=ranked)


@claim(r"with (?:unseen )?discretion to <P>")
def a_range(said, furthest):
    return said.placed(discretion=furthest) or said.placed(ranked=furthest)


@claim(r"at <P>, the price at which <W> was ranked")
def a_trade_at_rank(said, traded, id):
    return id[0] == "~" or said.scene.orders[id].ranked == traded


@claim(r"opens at <P>, the midpoint")
def an_opening_price(said, opened):
    """Computed bands start afresh from that price."""
    later = (scene for _, scene in said.case.step.moments[len(said.case.so_far) :])
    return any(scene.inside_bands(opened) for scene in later)


# Counts


@claim(r"rests (?:on the book|unseen), (?:bidding|offering) <N> at <P>")
def what_rests(said, shares, ranked):
    return said.placed(open=shares, ranked=ranked)


@claim(r"refills to <N>,(?: picked at random,)? leaving <N> in reserve")
def a_refill(said, shown, reserve):
    return said.order.open == shown + reserve


@claim(r"<W>, whose <N> shares are fewer than its minimum of <N>")
def a_small_order(said, id, shares, minimum):
    return shares < minimum and (id[0] == "~" or said.scene.orders[id].open == shares)


@claim(r"only <N> shares are within its reach, and its minimum is <N>")
def too_few(said, shares, minimum):
    return shares < minimum <= said.order.terms.minimum


@claim(r"so <N> are cancelled: (?:it could trade )?(?:only )?<N> of <N> shares")
def what_it_could_trade(said, cancelled, available, wanted):
    """Shares that fell short of a minimum were available, and did not trade."""
    traded = said.order.traded
    return wanted == cancelled + traded and (available == traded or said.order.terms.minimum)


@claim(r"(?<![\d,])0 of <N> shares were available(?: at \d+\.\d+)?\.$")
def none_available(said, _):
    """With no obstacle named, nothing may be within its limit, here or at any venue."""
    limit = said.order.limit or said.sign * 10**15
    if said.order.terms.peg or not said.scene.trading:
        return True
    others = [other for other in said.others() if other.terms.peg is not Peg.SUPPLEMENTAL]
    # An order that an away quote has passed trades no better than that quote.
    here = [best(said.sign, (other.ranked, said.scene.away(said.sign))) for other in others]
    return not any(meets(said.sign, limit, each) for each in (*here, said.scene.away(-said.sign)))


# States of affairs


@claim(r"<P>: our book has nothing as good\.")
def nothing_as_good(said, away):
    return not any(
        meets(said.sign, away, other.ranked) and other.terms.peg is not Peg.SUPPLEMENTAL
        for other in said.others()
    )


@claim(r"would have taken (?:is gone|has been cancelled or changed)")
def it_is_gone(said):
    """No order that it reached before the command is still resting as it was."""
    limit = said.order.limit or said.case.collars.get(said.order.id)
    plain = [other for other in said.others() if not (other.terms.minimum or said.order.terms.minimum)]
    return said.order.terms.tif is Tif.FOK or not any(
        meets(said.sign, said.order.ranked or limit, other.ranked) and _was_takeable(said, other)
        for other in plain
    )


@claim(r"cannot sell short to <W> at <P>: .*first displayed above the bid")
def a_short_sale_barred(said, _, barred):
    short = said.order
    return not (short.displayed == barred and short.shown and said.case.shown_above_bid.get(short.id))


@claim(r"best bid no longer reaches <P>")
def a_lower_bid(said, offered):
    return not meets(1, said.scene.market.nbbo.bid, offered)


@claim(r"may not sell at or below the best bid of <P>")
def the_bid_for_a_market_order(said, bid):
    return said.order.limit is None and bid == said.scene.market.nbbo.bid


@claim(r"<P>: nothing as good here can trade with it")
def nothing_tradable(said, away):
    """A plain displayed order could, unless the market is crossed or a band or the restriction bars it."""
    scene = said.scene
    shown = [o for o in said.others() if o.displayed == o.ranked and not scene.restricts(o)]
    open_to_it = [o for o in shown if meets(said.sign, away, o.ranked) and scene.inside_bands(o.ranked)]
    crossed = any(beats(said.sign, scene.away(said.sign), o.ranked) for o in open_to_it)
    return not open_to_it or crossed or scene.market.nbbo.crossed


@claim(r"^Short sales are restricted")
def a_restriction(said):
    return said.scene.market.short_restricted


@claim(r"ISO has cleared the way, so <W> is displayed and ranked at <P>")
def an_iso(said, _, displayed):
    return any(
        o.terms.iso and meets(said.sign, o.displayed, displayed) for o in said.scene.resting(said.sign)
    )


@claim(r"keeps its place")
def a_place(said):
    return said.order.hold not in (Hold.ROUTING, Hold.DELAY) and _was(said, "hold") is not Hold.ROUTING


@claim(r"would no longer lock a quote, so it is displayed and ranked at <P>")
def no_lock(said, displayed):
    return not meets(said.sign, displayed, said.scene.away(-said.sign))


@claim(r"when the market is crossed")
def a_crossed_market(said):
    return said.scene.market.nbbo.crossed


def _was(said, field):
    return getattr(said.case.was(said.order.id), field, None)


def _was_takeable(said, other):
    """An order that an away quote has since put out of reach is not gone."""
    before = said.case.before if "is gone" in said.event.text else said.scene
    was, ranked = said.case.was(other.id), other.ranked
    barred = beats(said.sign, ranked, before.away(-said.sign)) or not before.inside_bands(ranked)
    special = said.order.terms.peg or before.restricts(said.order) or before.restricts(other)
    barred |= beats(-said.sign, ranked, before.away(said.sign)) or before.market.nbbo.crossed
    return was and was.ranked == was.displayed == ranked and not barred and not special
