"""Why not me? The reason that a trade went by an open order, and what would have caught it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.insight.findings import (
    Finding,
    by_side,
    capital,
    counted,
    dollars,
    named,
    peg_topic,
    short_of_limit,
)
from ladderlab.engine.insight.life import concerns
from ladderlab.engine.insight.sales import Sale
from ladderlab.engine.insight.standing import class_rule, class_topic
from ladderlab.engine.insight.trials import attempt
from ladderlab.engine.model.commands import Cancel, Command, NewOrder, RecordedTrade, Replace
from ladderlab.engine.model.events import Event, Kind
from ladderlab.engine.model.prices import reaches, snap, step
from ladderlab.engine.model.terms import Peg, Side
from ladderlab.engine.model.views import Note, OrderState, Tier

STAND_IN = "~instead"
_MOVES = (Kind.REPRICED, Kind.POSTED, Kind.RELEASED, Kind.WAITING, Kind.ROUTED, Kind.REPLACED)


def why_not(sale: Sale, history: Sequence[Event] = ()) -> Finding:
    """``history`` is the order's life, in which the exchange gives a lasting reason only once."""
    order, figures = order_at(sale), sale.event.figures
    id, sign, price = order.id, order.side.sign, figures["price"]
    if sale.event.reason.code == "trade-opening":
        return _in_auction(sale, order)
    if order.ranked is None:
        return _off_the_book(sale, order)
    if not reaches(sign, order.discretion or order.ranked, price):
        return _out_of_reach(order, price)
    if figures["venue"] != sale.home:
        return _passed(sale, sale.earlier) or _elsewhere(sale, order)
    if order.terms.peg is Peg.SUPPLEMENTAL and sale.event.reason.code != "trade-supplemental":
        text = f"{id} is a Supplemental Peg: it meets only orders that are about to be routed."
        return Finding("supplemental", text, "supplemental-peg")
    if sale.event.kind is Kind.PRINT:
        return _on_the_tape(sale, order)
    then = [event for event in history if event.time <= sale.event.time]
    return (
        _outranked(sale, order)
        or _passed(sale, [*sale.earlier, *sale.later])
        or _too_small(sale, order)
        or _passed(sale, then)
        or _unmatched(sale, order)
    )


def order_at(sale: Sale) -> OrderState:
    """The order as the sale found it: the same command may have moved it first."""
    order = sale.scene.order
    for event in sale.earlier:
        if event.order == order.id and event.kind in _MOVES and "ranked" in event.figures:
            prices = {name: event.figures[name] for name in ("ranked", "displayed", "discretion")}
            order = order._replace(hold=None, note=Note.NONE, **prices)
        elif event.order == order.id and _lifts(event):
            order = order._replace(ranked=None, displayed=None, discretion=None)
    return order


def _lifts(event: Event) -> bool:
    """Whether the order is off the book after it, if only for the rest of the command."""
    if event.kind is Kind.REPLACED:
        return event.reason.code == "replaced-anew"
    return event.kind in (Kind.RELEASED, Kind.ROUTED, Kind.WAITING) and event.reason.topic != "flicker"


def remedies(before: Exchange, sale: Sale) -> Iterator[Finding]:
    """Changes to the order, made just before, under which the same command would have traded with it."""
    order, tick = sale.scene.order, before.view(sale.event.symbol).state().tick
    id, sign = order.id, order.side.sign
    if order.ranked is None or order.limit is None or isinstance(sale.command, Cancel | Replace):
        return
    at = snap(sale.event.figures["price"], sign, tick)
    prices = () if order.terms.peg else (at, step(at, sign, tick))
    for price in (price for price in prices if not reaches(sign, order.limit, price)):
        if found := _caught(before, sale, id, [Replace(id, price=price)], f"Moved to {dollars(price)}"):
            yield found
            break
    terms = order.terms
    for wanted, how in (
        (replace(terms, minimum=None, minimum_each=False), "Sent again with no minimum"),
        (replace(terms, hidden=False, nds=False, minimum=None, minimum_each=False), "Sent again, displayed,"),
    ):
        again = NewOrder(order.side, order.open, order.limit, wanted, STAND_IN, order.trader, order.symbol)
        if wanted != terms and (found := _caught(before, sale, STAND_IN, [Cancel(id), again], how)):
            yield found
            break


def _caught(before: Exchange, sale: Sale, id: str, change: list[Command], how: str) -> Finding | None:
    order = sale.scene.order
    changed = attempt(before, order.id, change)
    if changed is None or changed.refused:
        return None
    if any(event.kind is Kind.TRADE and id in event.orders for event in changed.events):
        return None  # it would have taken what was there, which is another story
    trial = attempt(changed.exchange, id, [sale.command])
    if trial is None or not trial.traded:
        return None
    verb = by_side(order.side.sign, "bought/sold")
    return Finding("remedy", f"{how} just before, {order.id} would have {verb} {trial.fills}.")


def _in_auction(sale: Sale, order: OrderState) -> Finding:
    id, sign, price, terms = order.id, order.side.sign, sale.event.figures["price"], order.terms
    if order.limit is not None and not reaches(sign, order.limit, price):
        text = f"The opening match was at {dollars(price)}, beyond {id}'s limit of {dollars(order.limit)}."
        return Finding("auction-price", text, "opening")
    queued = any(e.order == id and e.reason.code in ("leaves-queue", "trade-opening") for e in sale.later)
    if not queued and not any(id in e.orders and e.reason.topic == "opening" for e in sale.later):
        text = f"The opening match is among the orders queued for it, and {id} was not one of them."
        return Finding("auction-absent", text, "opening")
    if terms.peg or terms.post_only or terms.minimum or terms.iso or order.side is Side.SHORT:
        text = "The opening match goes by time, among the orders whose instructions let them trade at "
        return Finding("auction-terms", text + f"{dollars(price)}. It did not come to {id}.", "opening")
    rival = named(_rival(sale))
    return Finding(
        "auction-time", f"The opening match goes by time alone, and {rival} came first.", "opening"
    )


def _off_the_book(sale: Sale, order: OrderState) -> Finding:
    moves = [event for event in sale.earlier if event.order == order.id and event.kind in _MOVES]
    if moves:
        return Finding.of(moves[-1], f"{order.id} was not on the book at that instant. ")._replace(
            code="moving"
        )
    if wait := sale.scene.wait:
        return wait._replace(text=f"It was not on our book. At that moment: {wait.text}")
    text = f"{order.id} had no price, as the NBBO gave its peg nothing to follow, and so could not trade."
    return Finding("dormant", text, peg_topic(order))


def _out_of_reach(order: OrderState, price: int) -> Finding:
    sign, reach = order.side.sign, order.discretion or order.ranked
    text = f"The trade was at {dollars(price)}, and {order.id} would "
    text += f"{by_side(sign, 'pay no more/take no less')} than {dollars(reach)}."
    if order.limit is not None and not reaches(sign, order.limit, price):
        return Finding("price", text, "priority")
    clause, topic = short_of_limit(order)
    limit = "Its limit allowed it" if order.limit else "It has no limit"
    return Finding("held-back", f"{text} {limit}, but {clause}.", topic)


def _elsewhere(sale: Sale, order: OrderState) -> Finding:
    event, id, sign = sale.event, order.id, order.side.sign
    price, venue = event.figures["price"], event.figures["venue"] or "another venue"
    lead = f"It traded on {venue}, not on our book. "
    if event.kind is Kind.TRADE:
        router = event.order
        if (router == event.figures["buy"]) == (sign > 0):
            text = (
                f"{named(router)}, on the same side as {id}, traded with a {by_side(sign, 'seller/buyer')} "
            )
            text = (
                capital(text, router) + f"on {venue}. {id} was resting here, and that order never came here."
            )
            return Finding("same-side", text, "routing")
        lead = capital(f"{named(router)} traded on {venue}, away from our book. ", router)
    if order.displayed is None:
        return Finding(
            "unseen", f"{lead}{id} is not displayed, and other venues need respect only quotes.", "nbbo"
        )
    if not reaches(sign, order.displayed, price):
        text = f"{lead}Other venues saw {id} only at {dollars(order.displayed)}, where it is displayed."
        return Finding("shown-lower", text, "nbbo")
    if order.displayed == price:
        text = f"{lead}The price was no worse than {id}'s, and there is no time priority between venues."
        return Finding("other-venue", text, "trade-through")
    if not sale.scene.protected:
        text = f"{lead}Less than a round lot was displayed at {dollars(order.displayed)}, and an odd lot is "
        return Finding("odd-lot", text + "not a protected quote.", "nbbo")
    lead += f"That went through our protected {by_side(sign, 'bid/offer')} of {dollars(order.displayed)}"
    if isinstance(sale.command, RecordedTrade):
        text = f"{lead}, so its {counted(event.figures['qty'])} are brought here first. "
        if order.shown < sale.scene.lot:
            return Finding(
                "odd-lot", text + f"They go only to round lots, and {id} showed less.", "recording"
            )
        return Finding("absorbed", text + f"They ran out before {id}'s turn.", "recording")
    if event.kind is Kind.PRINT:
        text = (
            f"{lead}, as a sweep or a late report can. A print only reports a sale, and fills nothing here."
        )
        return Finding("print", text, "last-sale")
    text = f"{lead}. An order that is on its way to a venue, or rests there, does not look at our book."
    return Finding("routed-past", text, "routing")


def _on_the_tape(sale: Sale, order: OrderState) -> Finding:
    """A sale reported in our own venue's name."""
    id, command, qty = order.id, sale.command, sale.event.figures["qty"]
    if not isinstance(command, RecordedTrade):
        return Finding("print", "A print only reports a sale. It fills nothing on our book.", "last-sale")
    if command.side is not None and command.side.sign != order.side.sign:
        sign = order.side.sign
        text = f"A {by_side(sign, 'buyer took an offer/seller hit a bid')}. {id} needs a "
        return Finding("same-side", text + f"{by_side(sign, 'seller/buyer')} to come to it.", "recording")
    if found := _passed(sale, sale.later) or _too_small(sale, order):
        return found
    ahead = sum(entry.qty for entry in sale.scene.queue[: _position(sale, id)])
    text = f"The recorded trade was for {counted(qty)}, and they ran out before {id}'s turn: "
    text += (
        f"{ahead:,} were ahead of it at {dollars(order.ranked)}." if ahead else "better prices came first."
    )
    return Finding("absorbed", text, "recording")


def _outranked(sale: Sale, order: OrderState) -> Finding | None:
    """The resting order on the same side had priority."""
    figures, rival, id = sale.event.figures, _rival(sale), order.id
    ranked, sign, name = figures.get("ranked"), order.side.sign, named(rival)
    if rival != figures.get("resting") or ranked is None or order.ranked is None:
        return None
    by_discretion = not reaches(sign, ranked, figures["price"])
    if not reaches(sign, order.ranked, figures["price"]):
        if by_discretion:
            text = f"Both needed discretion to reach {dollars(figures['price'])}, and {name} was there first."
            return Finding("discretion-time", text, "discretion")
        text = (
            f"{name} was ranked at {dollars(ranked)}. {id} reaches that only by discretion, which comes last."
        )
        return Finding("discretion", capital(text, rival), "discretion")
    if by_discretion:
        return None
    if not reaches(sign, order.ranked, ranked):
        text = f"{name} was ranked at a better price: {dollars(ranked)}, to {id}'s {dollars(order.ranked)}."
        return Finding("better-price", capital(text, rival), "priority")
    return _ahead_in_queue(sale, order, rival) if ranked == order.ranked else None


def _ahead_in_queue(sale: Sale, order: OrderState, rival: str) -> Finding | None:
    queue, id, at = sale.scene.queue, order.id, dollars(order.ranked)
    if order.ranked != sale.scene.order.ranked or any(
        event.order in (id, rival) and event.kind in (Kind.REPRICED, Kind.REFILLED, Kind.POSTED)
        for event in sale.earlier
    ):
        text = f"The queue at {at} changed in that same instant, and {named(rival)} came out ahead of {id}."
        return Finding("requeued", text, "priority")
    theirs, ours = _position(sale, rival), _position(sale, id)
    if theirs >= ours:
        return None
    first, second = queue[theirs].tier, queue[ours].tier
    if first is second:
        ahead = counted(sum(entry.qty for entry in queue[:ours]))
        text = f"{named(rival)} was at {at} with an earlier time stamp. {id} had {ahead} ahead of it."
        return Finding("time", capital(text, rival), "priority")
    text = f"{named(rival)} was at {at} too, and there {class_rule(first, second)}."
    code = "reserve" if second is Tier.RESERVE else "class"
    return Finding(code, capital(text, rival), class_topic(first, second))


def _position(sale: Sale, id: str) -> int:
    """Of the order's first place in the queue that the command had not used up before the sale."""
    used = sum(e.figures["qty"] for e in sale.earlier if e.kind is Kind.TRADE and id in e.orders)
    for number, entry in enumerate(sale.scene.queue):
        if entry.id == id:
            used -= entry.qty
            if used < 0:
                return number
    return len(sale.scene.queue)


def _passed(sale: Sale, events: Sequence[Event]) -> Finding | None:
    """The exchange's own word on why the order and the one on the other side did not trade."""
    id, other = sale.scene.order.id, _counterparty(sale)
    for event in reversed(events):
        if event.kind is Kind.PASSED and concerns(event, id) and concerns(event, other):
            return Finding.of(event)._replace(code="passed")
    return None


def _too_small(sale: Sale, order: OrderState) -> Finding | None:
    minimum, qty = min(order.terms.minimum or 0, order.open), sale.event.figures["qty"]
    if qty >= minimum:
        return None
    text = f"The trade was for {counted(qty)}, and {order.id} takes no fewer than {minimum:,} from one order."
    return Finding("minimum", text, "minimum")


def _unmatched(sale: Sale, order: OrderState) -> Finding:
    id, other, figures = order.id, _counterparty(sale), sale.event.figures
    moves = [event for event in sale.later if event.order == id and event.kind in (*_MOVES, Kind.CANCELLED)]
    if moves:
        return Finding.of(moves[0], f"{id} was itself on the move in that instant. ")._replace(code="moving")
    if other == figures.get("resting"):
        text = (
            f"{named(other)} and {id} were both resting, and their instructions kept them from trading with "
        )
        text += f"each other. Then {named(_rival(sale))} came and took it."
        return Finding("both-resting", capital(text, other), "execution")
    if sale.scene.nbbo.crossed:
        best = dollars(sale.scene.nbbo.price(-order.side.sign))
        text = (
            f"The market was crossed, and {id} could not trade at {dollars(order.ranked)}, through the best "
        )
        return Finding(
            "crossed", f"{text}{by_side(order.side.sign, 'offer/bid')} of {best}.", "crossed-market"
        )
    text = f"{id} was within reach, but the exchange passed it over and gave no reason."
    return Finding("unexplained", text, "execution")


def _rival(sale: Sale) -> str:
    """The order that traded on our order's side."""
    return str(sale.event.figures.get(by_side(sale.scene.order.side.sign, "buy/sell"), ""))


def _counterparty(sale: Sale) -> str:
    return str(sale.event.figures.get(by_side(sale.scene.order.side.sign, "sell/buy"), ""))
