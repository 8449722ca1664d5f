"""Catalogue entries for orders, the book and matching."""

from ladderlab.engine.rulebooks.catalogue.rule import Rule, before_2015, having

SECTIONS = {
    "Orders": (
        Rule(
            "limit",
            "11.8(b)",
            "Limit order",
            "An order to trade at a stated price or better. It trades with what it reaches on our book, may "
            "be routed to better prices elsewhere, and then rests. Unless told otherwise it is displayed, "
            "routable and good for the day.",
        ),
        Rule(
            "market",
            "11.8(a)",
            "Market order",
            "An order with no limit, which takes the best prices there are, here or by routing. It trades "
            "only in the Regular Session, never through a protected quote, and does not rest, except at a "
            "price band or above the bid as a restricted short sale.",
            assumed="A market order that is not RHO is rejected outside the Regular Session. An IOC market "
            "order is routed, as 11.8(a)(2) implies. In a crossed market it may trade through as far as any "
            "other order.",
            renumbered=before_2015("11.5(a)(2)"),
        ),
        Rule(
            "collar",
            "11.8(a)(7)",
            "The market-order collar",
            "A market order goes no further than 50 cents or 5%, whichever is more, from where the market "
            "stood when it arrived; the rest is cancelled. From 2015 that is measured from the NBBO, and "
            "before then from the last sale. The collar lasts through openings, halts and auctions; only "
            "Destination-on-Open has none.",
            assumed="Where the usual reference is missing, the other one is used; with neither, the first "
            "price that the order meets. A stop order arrives when it is triggered.",
            renumbered=before_2015("11.5(a)(2)"),
        ),
        Rule(
            "stop",
            "11.8(a)(1)",
            "Stop order",
            "A stop order waits unseen until a sale, on any venue, reaches its stop price: at or above it "
            "for a buy, at or below for a sell. It then becomes a market order. Quotes never trigger it. "
            "Its own trades are sales too, so one stop can set off the next.",
            assumed="Only sales after entry count, odd lots among them. Stops triggered together go in the "
            "order entered.",
        ),
        Rule(
            "stop-limit",
            "11.8(b)(1)",
            "Stop-limit order",
            "As a stop order, but once triggered it is a limit order, which may rest instead of trading. "
            "Its time priority dates from the trigger.",
        ),
        Rule(
            "increment",
            "11.6(i)",
            "Price increments",
            "Limits are in whole cents from $1.00 up, and in steps of $0.0001 below. Any other price is "
            "rejected. Trades at the midpoint or at a half tick may be finer.",
            basis="assumed",
        ),
        Rule(
            "size",
            "11.6(s)",
            "Round lots, odd lots and order size",
            "A round lot is 100 shares unless the symbol has its own, and fewer make an odd lot. Odd lots "
            "trade like any other order, but count towards our protected quote only when they add up to a "
            "round lot at one price. An order is for at most 999,999 shares.",
            basis="published",
        ),
        Rule(
            "order-types",
            "11.8",
            "What a rulebook offers",
            "Each rulebook has its own set of order types and instructions. An order that uses another's is "
            "rejected, with the names of those that have it. The MDO, the Supplemental Peg and the Market "
            "Maker Peg take only the modifiers that their own paragraphs list.",
            assumed="A combination that the texts neither describe nor forbid is rejected when its parts "
            "contradict each other.",
            renumbered=before_2015("11.5"),
        ),
        Rule(
            "hidden",
            "11.8(b)(4)",
            "Hidden orders",
            "A non-displayed order rests without appearing in any quote. The cost is priority: at its "
            "price, every displayed share trades first, however much later it came.",
            renumbered=before_2015("11.5(c)(8)"),
        ),
        Rule(
            "reserve",
            "11.6(m)(1)",
            "Reserve orders",
            "A reserve order displays only its Max Floor. When the display falls under a round lot it is "
            "topped up from the reserve, once the incoming order has finished. Both parts then get a new "
            "time stamp (11.9(a)(6)). The reserve trades after hidden and pegged orders at the same price.",
            assumed="The Max Floor is at least a round lot. A refill that would lock an away quote, or "
            "break the short-sale restriction, is re-priced as a new display would be. A refill is no new "
            "arrival, so it does not take a Post Only order that rests against it.",
        ),
        Rule(
            "random-reserve",
            "11.6(m)(1)(A)",
            "Random replenishment",
            "The first display is the Max Floor. Each refill is a random number of round lots, within the "
            "range either side of it: a floor of 2,000 with a range of 200 shows 1,800 to 2,200. The same "
            "seed always gives the same sizes.",
            basis="published",
        ),
        Rule(
            "attribution",
            "11.6(a)",
            "Attributable orders",
            "A displayed order can carry its sender's name on the book feed. A trader can make that the "
            "default and override it on any one order. It changes neither price nor priority.",
        ),
        Rule(
            "retail",
            "11.21(e)",
            "Retail orders",
            "An order can be marked as retail on the book feed in place of a name, one by one or as a "
            "trader's default. It changes neither price nor priority.",
            assumed="The mark comes from the 2015 text and is offered in every rulebook.",
        ),
    ),
    "Priority and matching": (
        Rule(
            "priority",
            "11.9(a)",
            "Priority",
            "The best price trades first. At one price the classes go in turn: displayed shares, hidden "
            "limit orders, hidden pegs, MidPoint Pegs, reserves, orders using discretion, and Supplemental "
            "Pegs. Within a class the oldest time stamp is first. A partial fill keeps its place.",
            renumbered=before_2015("11.8(a)"),
        ),
        Rule(
            "midpoint-priority",
            "11.9(a)(2)(B)",
            "Priority at the midpoint",
            "Orders re-priced to the midpoint from a displayed price go first. Up to 2015 Mid-Point Match "
            "comes next, ahead of hidden limit orders. From 2018 the MidPoint Peg comes after hidden limit "
            "orders and other pegs. Reserves and discretion are last in both.",
            assumed="A displayed odd lot at the midpoint ranks with the first group.",
            renumbered={"edga-2019": "11.9(a)(2)(A)", "edga-lp2": "11.9(a)(2)(A)"},
        ),
        Rule(
            "execution",
            "11.10(a)(4)",
            "Matching",
            "An incoming order trades with resting orders in priority, each at the resting order's ranked "
            "price, so any improvement goes to the incoming order. The incoming order is the remover and "
            "pays the remove fee.",
            basis="assumed",
            assumed="A re-priced order comes back as an incoming one. When something stops keeping two "
            "resting orders apart, the newer acts as the incoming order.",
            renumbered=before_2015("11.9(a)(4)"),
        ),
        Rule(
            "locked-book",
            "11.10(a)(4)(C)",
            "Locked inside the book",
            "A slid or hidden order can be ranked at the very price that is displayed on the other side. A "
            "later order on that displayed side may not jump the display by trading at that price: it "
            "queues behind, or is cancelled.",
            basis="assumed",
            assumed="Where there is no half-tick trade, an order priced through the display trades a whole "
            "tick inside it.",
        ),
        Rule(
            "half-tick",
            "11.10(a)(4)(D)",
            "The half-tick trade",
            "When the book is locked inside, an order priced through the displayed one does trade, half a "
            "tick inside the displayed price. That is a worse price than the displayed order asked for, so "
            "nobody is jumped. It applies from $1.00 up.",
            having(lambda book: book.half_tick),
            basis="published",
            assumed="The principle was published for BZX in 2011; the details are assumed.",
        ),
        Rule(
            "cancel",
            "11.10(e)",
            "Cancelling",
            "An open order can be cancelled wherever it is: on the book, in a queue, or posted at another "
            "venue. What has traded stays traded.",
            assumed="A request for an order that is on its way to another venue waits for it to come back. "
            "Several are carried out in turn.",
        ),
        Rule(
            "replace",
            "11.10(e)(3)",
            "Replacing",
            "A replace can change the size, price, stop price, Max Floor or short marking, or turn a limit "
            "order into a market order. The size is the new total, counting what has traded; at or below "
            "that, the rest is cancelled. A refused replace leaves the order as it was.",
            basis="published",
        ),
        Rule(
            "replace-priority",
            "11.9(a)(4)",
            "Priority after a replace",
            "A smaller size, or a new Max Floor, stop price or short marking, keeps the order's place. A "
            "new price or a larger size loses it.",
            assumed="An order that loses its place is handled as a new incoming order, and is no longer an "
            "ISO. A new Max Floor shows at the next refill.",
        ),
        Rule(
            "stp",
            "11.10(d)",
            "Self-trade prevention",
            "Two orders from one trader do not trade if both carry a modifier, and the incoming order's "
            "decides what happens. CN cancels the incoming order, CO the resting one, CB both, CS the "
            "smaller. DC cancels the smaller and takes its size off the larger; against a larger resting "
            "order that is not DC, it cancels both. The opening match ignores all five.",
            basis="published",
            assumed="With equal sizes, DC and CS cancel both. A FOK order that cannot fill whole is "
            "cancelled before any modifier acts.",
        ),
        Rule(
            "fees",
            "11.6(n)(4)",
            "Fees and settings",
            "Each fill pays a fee per share, or earns a rebate. EDGX pays for adding liquidity and charges "
            "for removing it; EDGA did the reverse. The figures come from the 2014 fee schedules and can be "
            "changed, as can the other figures that the texts leave open.",
            basis="published",
            assumed="The opening match is free. A fill at another venue pays the routing fee.",
        ),
    ),
    "The national market": (
        Rule(
            "nbbo",
            "11.10(a)(2)",
            "The NBBO",
            "The national best bid and offer are the best of the lit venues' quotes and our own displayed "
            "round lots. Dark venues and hidden orders are no part of it. Pegs follow an NBBO that leaves "
            "the pegs out, but for Market Maker Pegs.",
            assumed="Our own quote counts under edga-lp2 too, although it would not have been protected.",
            renumbered=before_2015("11.9(a)(2)"),
        ),
        Rule(
            "last-sale",
            "11.8(a)(1)",
            "Last sales",
            "Every trade is a last sale, whether it is ours, routed or printed elsewhere. Last sales "
            "trigger stops and the short-sale restriction, move computed price bands and signal an opening. "
            "A print alone fills nothing on our book.",
            basis="assumed",
        ),
        Rule(
            "trade-through",
            "11.10(a)(2)",
            "No trading through",
            "We do not trade at a price worse than another venue's protected quote. A routable order goes "
            "there first; any other stops at that price. An ISO is exempt.",
            assumed="A resting odd lot that an away quote has passed trades at that quote's price.",
            renumbered=before_2015("11.9(a)(2)"),
        ),
        Rule(
            "crossed-market",
            "11.10(a)(2)",
            "Trading in a crossed market",
            "While the best bid is above the best offer, trading through is allowed, but only so far: a buy "
            "pays at most five cents or 0.5%, whichever is more, over the lowest offer, and likewise for a "
            "sell. An order can ask to be cancelled instead if it arrives in a crossed market.",
            assumed="A resting order that is too far through keeps its priority, so none behind it trades.",
        ),
        Rule(
            "locking-quotes",
            "11.10(f)",
            "No locking or crossing",
            "We never display a new price that locks or crosses a protected quote, except an ISO's, and "
            "never one that locks our own book. An order already displayed keeps its price when others lock "
            "it.",
            assumed="An order that would lock a displayed order of ours, and may not trade with it, is "
            "cancelled.",
        ),
        Rule(
            "iso",
            "11.8(c)",
            "Intermarket Sweep Orders",
            "Whoever marks an order ISO vouches for having sent orders to every better protected quote. It "
            "may therefore trade through them here. It must be a limit order, is never routed and cannot be "
            "FOK. One that has to queue loses the mark.",
            renumbered=before_2015("11.5(d)"),
        ),
        Rule(
            "iso-day",
            "11.8(c)(3)",
            "A resting ISO",
            "What is left of an ISO that is not IOC is displayed at its limit, even where that locks or "
            "crosses an away quote, since its sender has swept that quote. That excuses no later quote.",
            assumed="A venue's new price, or more shares at the old one, is a later quote.",
            renumbered=before_2015("11.5(d)"),
        ),
        Rule(
            "symbols",
            "11.7(c)",
            "Facts about a symbol",
            "A symbol's listing venue decides how it opens. Its tier and previous close set the width of "
            "its price bands, and the close also sets the short-sale trigger. Unless told otherwise a "
            "symbol is Tier 1, listed on NYSE, with no close.",
            basis="assumed",
        ),
        Rule(
            "recording",
            "11.9(a)",
            "Recorded orders",
            "Orders from a recording rest on our book as they stood, and no rule re-prices or expires them. "
            "A person's order queues among them, and is filled when a recorded execution would have reached "
            "it.",
            basis="assumed",
        ),
    ),
}
