"""Catalogue entries for instructions on how an order trades and how long it lives."""

from ladderlab.engine.rulebooks.books import offering
from ladderlab.engine.rulebooks.catalogue.rule import Rule, before_2015, in_2015_and_before

SECTIONS = {
    "Posting and taking": (
        Rule(
            "book-only",
            "11.6(n)(3)",
            "Book Only",
            "The order trades here or rests here, and is never routed. If it would lock or cross an away "
            "quote it is re-priced.",
            renumbered=before_2015("11.5(c)(4)"),
        ),
        Rule(
            "post-only",
            "11.6(n)(4)",
            "Post Only",
            "The order is meant to add liquidity, and is never routed. It removes only under $1.00, or when "
            "the price it gains covers the highest fee plus the highest rebate it gives up: on EDGX for a "
            "cent but not half a cent, on EDGA in 2019 always. With Cancel Back, under edga-lp2 and before "
            "2015 it never removes. If on entry it would lock or cross an order that we display, it is "
            "cancelled from 2018; up to 2015 it is re-priced, as for an away quote.",
            assumed="One that does not remove may rest locking or crossing hidden orders. Its gain is "
            "measured from its limit, even where it would have been re-priced. A MidPoint Peg takes the same "
            "test.",
            renumbered=before_2015("11.5(c)(5)"),
        ),
        Rule(
            "discretion",
            "11.6(d)",
            "Discretionary Range",
            "The order is ranked at its limit, but will trade up to a second, unseen price, using no more "
            "of the range than it must. Orders ranked at a price go ahead of it there. Inside the range, an "
            "IOC or FOK order is the remover; against any other, or a Post Only order, the discretionary "
            "order is. It is routed at its full discretionary price.",
            offering("discretion"),
            assumed="Who removes is borrowed from 2019 for the earlier rulebooks.",
        ),
        Rule(
            "minimum",
            "11.6(h)",
            "Minimum Execution Quantity",
            "A hidden or IOC order trades only if it can get its minimum, from one order or several. Once "
            "resting, it needs the minimum from a single incoming order, and lets smaller ones pass to "
            "those behind it. When fewer shares are left, they become the minimum. It is never routed, and "
            "is cancelled if it would rest crossing a displayed order.",
            assumed="Up to 2015 a resting order that is re-priced may still add several orders together.",
        ),
        Rule(
            "minimum-each",
            "11.6(h)",
            "A minimum from each order",
            "Each resting order must meet the minimum by itself. The order trades down the queue until it "
            "meets one that is too small, and stops there.",
            offering("min-each"),
        ),
        Rule(
            "minimum-price",
            "11.6(h)",
            "Prices open to an order with a minimum",
            "A resting order with a minimum can be locked or crossed by orders too small for it. It may not "
            "then trade at or through the price of a displayed one, nor through the price of a hidden one, "
            "but can trade at a price just short of theirs.",
            renumbered=in_2015_and_before("11.6(h) of 2019"),
        ),
        Rule(
            "nds",
            "11.6(n)(7)",
            "Non-Displayed Swap",
            "When a Post Only order locks a hidden order with this instruction, they trade, and the hidden "
            "order is the remover. It goes ahead of earlier hidden orders without the instruction, but "
            "never ahead of a displayed one or a better price.",
            offering("nds"),
            basis="published",
            assumed="It also swaps when crossed, at the Post Only order's price. A hidden order's better "
            "price stops it too.",
        ),
        Rule(
            "aggressive",
            "11.6(n)(1)",
            "Aggressive",
            "The resting order is routed when an away quote crosses it, and from 2018 also when one locks "
            "it. That goes by its limit, however it has been re-priced. From 2018 every routable hidden "
            "order does the same.",
            assumed="The whole order leaves the book, and what comes back has a new time stamp. A quote "
            "that its strategy passed by on entry does not call it out, but any other venue's does. A "
            "hidden order without the instruction goes by its ranked price.",
        ),
        Rule(
            "super-aggressive",
            "11.6(n)(2)",
            "Super Aggressive",
            "The resting order is routed when an away quote locks or crosses it; it can ask for this only "
            "once it is down to an odd lot. From 2018 it also takes a Post Only order that locks it: on "
            "EDGX if that order is displayed, on EDGA if no order without the instruction is ahead. It "
            "never goes ahead of a better price.",
            offering("super-aggressive"),
        ),
    ),
    "Time in force": (
        Rule(
            "day",
            "11.6(q)(2)",
            "Day",
            "The order trades from the first session of the day and expires at 16:00. After that it is "
            "rejected.",
        ),
        Rule(
            "ioc",
            "11.6(q)(1)",
            "Immediate or Cancel",
            "The order takes what it can at once, here or by routing, and the rest is cancelled.",
        ),
        Rule(
            "fok",
            "11.6(q)(3)",
            "Fill or Kill",
            "The order fills whole, at once and on our book, or not at all.",
        ),
        Rule(
            "gtd",
            "11.6(q)(4)",
            "Good 'til Day",
            "The order expires at the time it names, which is no later than 20:00.",
        ),
        Rule(
            "gtx",
            "11.6(q)(5)",
            "Good 'til Extended Day",
            "The order lasts through the Post-Closing Session, to 20:00.",
        ),
        Rule(
            "rho",
            "11.6(q)(6)",
            "Regular Hours Only",
            "The order waits for the opening, takes part in it, and expires at 16:00.",
        ),
        Rule(
            "pre",
            "11.8(b)(2)",
            "PRE, PTX and PTD",
            "As Day, GTX and GTD, except that the order sits out the Early Trading Session and starts at "
            "08:00.",
            offering("pre"),
            basis="published",
        ),
    ),
}
