"""Catalogue entries for the trading day, halts, price bands and short sales."""

from ladderlab.engine.rulebooks.catalogue.rule import Rule, before_2015, having

SECTIONS = {
    "The trading day": (
        Rule(
            "hours",
            "11.1(a)(1)",
            "Hours",
            "Orders are taken from 06:00 to 20:00. They trade from 07:00 (08:00 up to 2015), when those "
            "waiting go to the book in time order. Before then, Post Only, ISO, IOC and FOK orders are "
            "rejected, as are market orders that are not RHO. Regular hours run from 09:30 to 16:00.",
            assumed="A session is one ordinary day: there are no holidays or early closes.",
            basis="published",
        ),
        Rule(
            "opening",
            "11.7(b)",
            "The Opening Process",
            "RHO orders that reach the midpoint of the NBBO are matched there, oldest first, whatever their "
            "limits; the rest then go to the book. The signal is the listing venue's first two-sided quote "
            "after 09:30. For NYSE and AMERICAN listings it is that quote and a trade, or one second after "
            "the quote. Post Only orders, Supplemental Pegs and orders with a minimum sit the match out.",
            assumed="The NBBO that includes the listing venue's quote is the first one after it. A symbol "
            "does not open on a crossed NBBO.",
        ),
        Rule(
            "contingent-open",
            "11.7(d)",
            "The Contingent Open",
            "If the listing venue has given no signal by 09:45, the queued orders go to the book one by "
            "one, oldest first, with no match.",
        ),
        Rule(
            "halt",
            "11.7(e)",
            "Halts",
            "Nothing trades during a halt. Resting and new orders queue for the Re-Opening, and an ISO "
            "loses its mark. IOC, FOK, Post Only and minimum-quantity orders cannot queue: new ones are "
            "rejected, and resting ones cancelled.",
            assumed="Away quotes stay as they were until each venue quotes again.",
        ),
        Rule(
            "reopening",
            "11.7(e)(1)",
            "The Re-Opening",
            "After a halt, all queued orders are matched at the midpoint as at the opening. The signal is "
            "the listing venue's first quote and trade, or one second after the quote. Up to 2015 its trade "
            "and any later quote are enough.",
        ),
        Rule(
            "discretionary-open",
            "11.7(e)(2)",
            "Opening at the exchange's discretion",
            "The exchange can end the wait for the listing venue. The queued orders then go to the book one "
            "by one, with no match.",
            assumed="The same can be done for the first opening of the day.",
        ),
    ),
    "Limit Up-Limit Down": (
        Rule(
            "bands",
            "11.10(a)(3)",
            "Price bands",
            "In regular hours nothing trades outside the bands. Computed bands lie around the mean price of "
            "five minutes' sales, which is followed in moves of 1% or more, at most every 30 seconds. They "
            "are 5% either side for Tier 1 and 10% for Tier 2; 20% for a close from $0.75 to $3; below that "
            "the lesser of 15 cents and 75%. They are doubled before 09:45 and from 15:35.",
            having(lambda book: book.bands),
            basis="published",
            assumed="The mean is checked at each change in the market and when the 30 seconds end. The "
            "first reference is the opening price, or else the last sale, close or midpoint.",
            renumbered=before_2015("11.9(a)(3)"),
        ),
        Rule(
            "band-reprice",
            "11.10(a)(3)",
            "Re-pricing at a band",
            "An order priced beyond a band, or overtaken by one, is moved to the band. If it cannot be "
            "routed to every protected quote, it stays there when the band moves back out. While the best "
            "price on the other side is beyond the band, nothing is routed or posted away.",
            having(lambda book: book.bands),
            assumed="A resting order is moved even if it has Cancel Back.",
            renumbered=before_2015("11.9(a)(3)(B)"),
        ),
        Rule(
            "band-follow",
            "11.11(b)(1)",
            "Following a band",
            "An order on ROUT, ROUX, ROUC, ROUE or ROOC follows the band back out, as far as its limit, and "
            "is routed again once the away quote is inside the bands. A market order held at the band "
            "follows it as far as its collar. A market order on any other strategy is cancelled.",
            having(lambda book: book.bands),
            renumbered=before_2015("11.9(b)(1)(B)"),
        ),
        Rule(
            "market-at-band",
            "11.8(a)(4)",
            "A market order that cannot be routed, at a band",
            "While the best price on the other side is beyond the band, a market order that cannot be routed "
            "is displayed at the band, and follows it as far as its collar. In 2013 one that is Book Only is "
            "cancelled instead.",
            having(lambda book: book.bands),
        ),
        Rule(
            "band-priority",
            "11.9(a)(8)",
            "Priority at a band",
            "When a band moves, the orders it overtakes and those already at its price all get new time "
            "stamps, in the order of their old ones. A better price before the move earns nothing.",
            having(lambda book: book.bands),
            renumbered=before_2015("11.8(a)(8)"),
        ),
        Rule(
            "limit-state",
            "11.10(a)(3)",
            "Limit states",
            "A symbol is in a limit state while the best offer is at the lower band, or the best bid at the "
            "upper one. Computed bands stand still meanwhile.",
            having(lambda book: book.bands),
            basis="published",
            renumbered=before_2015("11.9(a)(3)"),
        ),
        Rule(
            "pause",
            "11.16(e)",
            "Trading pauses",
            "Under computed bands, a limit state that lasts 15 seconds brings a five-minute pause, which is "
            "handled as a halt. If the listing venue has not re-opened ten minutes after the pause began, "
            "we open without it.",
            having(lambda book: book.bands),
            basis="published",
            renumbered=before_2015("11.14(d)"),
        ),
        Rule(
            "circuit-breaker",
            "11.14(d) of 2013",
            "Single-stock circuit breakers",
            "Before a stock had price bands, its listing venue paused it for five minutes when a sale was "
            "10% from another within five minutes, between 09:45 and 15:35; for Tier 2 that was 30%, or "
            "50% under $1. We pause with it, and open without it after ten minutes. It is off until you give "
            "Tier 1's figure: `set circuit-breaker 10`.",
            having(lambda book: book.circuit_breakers),
            assumed="The trigger, which is the listing venues' rule and not in these texts.",
        ),
        Rule(
            "sweep-band",
            "11.11(d)",
            "Sweeps and the bands",
            "An order on an SWP strategy that is priced beyond a band is cancelled at once.",
            having(lambda book: book.bands),
            renumbered=before_2015("11.9(b)(1)(B)(iii)"),
        ),
    ),
    "Short sales": (
        Rule(
            "short-trigger",
            "11.10(a)(1)",
            "The short-sale restriction",
            "Under Rule 201 of Regulation SHO, a sale in regular hours at 10% or more below the previous "
            "close restricts short selling: short sales must then be priced above the best bid. Orders "
            "marked short exempt are free of it.",
            basis="published",
            renumbered=before_2015("11.9(a)(1)"),
        ),
        Rule(
            "short-reprice",
            "11.6(l)(2)",
            "Re-pricing a short sale",
            "A restricted short sale at or below the best bid is moved to the Permitted Price, one tick "
            "above it. From 2018 it stays there; up to 2015 it follows the bid down once more, and under "
            "Hide Not Slide is ranked at the midpoint. A hidden one moves up whenever the bid reaches it. "
            "A market order is priced like any other, and so is one that had slid before the restriction. In "
            "2015 a hidden order or odd lot ranks at the midpoint, with discretion to the Permitted Price.",
            assumed="A multiple re-pricing instruction also asks to follow the bid all the way down to the "
            "limit.",
            renumbered=before_2015("11.5(c)(4)"),
        ),
        Rule(
            "short-adjust",
            "11.9(b)(1)(A) of 2013",
            "Short sale price adjust",
            "Before 2015, a restricted short sale that would have been routed, or that asks for Price "
            "Adjust, is both ranked and displayed at the Permitted Price. It follows the bid down to its "
            "limit, with a new time stamp each time.",
            having(lambda book: book.short_adjust),
            assumed="The process is the one that the 2015 filing deletes. Hide Not Slide opts out of it.",
        ),
        Rule(
            "short-execution",
            "11.6(l)(2)(B)",
            "When a short sale may trade at the bid",
            "A short sale that was displayed above the best bid may trade at its displayed price even after "
            "the bid has risen to it.",
            assumed="That covers the displayed shares only, and not a reserve.",
            renumbered=before_2015("11.9(a)(1)"),
        ),
        Rule(
            "short-routing",
            "11.11(a)",
            "Short sales are not routed",
            "A restricted short sale stays on our book, whatever its strategy. If it is IOC, what it cannot "
            "trade here is cancelled.",
            renumbered=before_2015("11.9(b)(1)(A)"),
        ),
        Rule(
            "short-iso",
            "11.8(c)(6)",
            "A short ISO",
            "An ISO is not exempt from the restriction. One that cannot trade or be displayed at its limit "
            "is cancelled, not re-priced.",
        ),
    ),
}
