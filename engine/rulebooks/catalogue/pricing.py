"""Catalogue entries for re-pricing and for pegs."""

from ladderlab.engine.rulebooks.books import offering
from ladderlab.engine.rulebooks.catalogue.rule import Rule, before_2015, having, in_2015_and_before
from ladderlab.engine.rulebooks.rulebook import Hidden

SECTIONS = {
    "Re-pricing": (
        Rule(
            "slide",
            "11.6(l)(1)(B)",
            "Display-Price Sliding",
            "An order that would lock or cross an away quote is displayed one tick behind that quote, but "
            "ranked at the quote's own price, the locking price, where it can still trade. When the quote "
            "moves away it is displayed at the locking price, with a new time stamp, and stays there. With "
            "the multiple option it keeps following the quote, up to its limit.",
            offering("slide"),
        ),
        Rule(
            "slide-lock-only",
            "11.6(l)(1)(B)(i)",
            "Sliding for a lock only",
            "The order slides if it would lock an away quote, and is cancelled if it would cross one.",
            offering("slide-lock-only"),
            assumed="A hidden order is cancelled for a cross too, on entry.",
        ),
        Rule(
            "slide-rerank",
            "11.6(l)(1)(B)(ii)",
            "Locked at the displayed price",
            "If the away quote comes to a re-priced order's displayed price, the order holds that price and "
            "is ranked there too, keeping its time stamp. An order that slides only once then never moves "
            "again.",
            assumed="Hide Not Slide is treated the same way, but moves up again when the quote does.",
            renumbered=in_2015_and_before("11.6(l)(1)(B)(ii) of 2019"),
        ),
        Rule(
            "adjust",
            "11.6(l)(1)(A)",
            "Price Adjust",
            "An order that would lock or cross an away quote is both displayed and ranked one tick behind "
            "it. When the quote moves away, the order moves up to the locking price, with a new time stamp, "
            "and stays there. With the multiple option it keeps following the quote, up to its limit. A Post "
            "Only order does not move up onto a price that our own book displays on the other side.",
        ),
        Rule(
            "hide-not-slide",
            "11.6(l)(1)(B)",
            "Hide Not Slide",
            "An order that would lock or cross an away quote is displayed one tick behind it and ranked at "
            "the midpoint, with discretion to the locking price. That discretion is suspended while our own "
            "book displays an opposite order there. When the quote moves away, the order is displayed at "
            "the locking price and stays.",
            offering("hide-not-slide"),
            assumed="It is the default up to 2015, and is how we read the displayed price sliding of 2013. "
            "An odd lot that leaves the midpoint behind its displayed price is ranked where it is displayed.",
            renumbered=before_2015("11.5(c)(4)"),
        ),
        Rule(
            "routed-returned",
            "11.6(l)(1)(B)(i) of 2015",
            "Routed and Returned Re-Pricing",
            "Before 2015, a limit order that comes back from routing and would lock or cross an away quote "
            "is priced as by Hide Not Slide, but then follows that quote both ways, with a new time stamp "
            "each time, until it reaches its limit. Naming another instruction opts out.",
            having(lambda book: book.routed_and_returned),
            assumed="The 2015 filing deletes this process; that it ran in 2013 and 2011 is assumed.",
        ),
        Rule(
            "unlock-priority",
            "11.9(a)(2)(C)",
            "Priority when a lock clears",
            "Orders come back to the locking price in this order: a Day ISO that clears it, slid or Hide "
            "Not Slide orders, adjusted orders, and then pegs. Within each group the order received first "
            "stays first.",
            assumed="A Day ISO frees slid orders as it does adjusted ones, but only those that were there "
            "before it. So does any other ISO that rests.",
            renumbered={"edga-2019": "11.9(a)(2)(B)", "edga-lp2": "11.9(a)(2)(B)"},
        ),
        Rule(
            "cancel-back",
            "11.6(b)",
            "Cancel Back",
            "The order is cancelled where it would otherwise be re-priced: for an away quote, a price band "
            "or the short-sale restriction. A hidden order with Cancel Back is cancelled only if it would "
            "cross an away quote, not if it would lock one.",
        ),
        Rule(
            "hidden-lock",
            "11.6(l)(3)",
            "A hidden order that would cross",
            "A hidden order may lock an away quote but not cross it, so it is ranked at that quote's price. "
            "It moves again, with a new time stamp, only when it is crossed again, and never moves back.",
            assumed="Up to 2015 this applies only where the midpoint rules do not.",
        ),
        Rule(
            "hidden-midpoint",
            "11.6(l)(3)",
            "Hidden orders ranked at the midpoint",
            "A hidden order priced through the midpoint is ranked at the midpoint, with discretion to its "
            "limit. It follows the midpoint, with a new time stamp each time, as far as its limit.",
            having(lambda book: book.hidden is Hidden.AT_MIDPOINT),
        ),
        Rule(
            "odd-lot-midpoint",
            "11.6(l)(3)",
            "Odd lots ranked at the midpoint",
            "A displayed odd lot priced through the midpoint is ranked at the midpoint, with discretion to "
            "its limit, and displayed at the nearest whole tick that is no better.",
            having(lambda book: book.hidden is Hidden.AT_MIDPOINT),
            assumed="An odd lot is judged by the size it was entered with. Like a peg, one that follows "
            "the midpoint is left out of the NBBO that the midpoint is taken from.",
        ),
        Rule(
            "hidden-refused",
            "11.5(c)(8) of 2013",
            "Hidden orders refused inside the midpoint",
            "A hidden order priced through the midpoint is rejected.",
            having(lambda book: book.hidden is Hidden.REFUSED),
            assumed="One that the midpoint passes later stays where it is.",
        ),
        Rule(
            "pilot",
            "11.21(c)",
            "The Tick Size Pilot",
            "Stocks in the pilot, the control group too, take no Market Peg, alternative midpoint price, "
            "Discretionary Range or Supplemental Peg. The three test groups are quoted in steps of five "
            "cents.",
            having(lambda book: book.pilot),
            assumed="The five-cent step. The pilot's rules on where trades may take place are not simulated.",
        ),
        Rule(
            "pilot-slide",
            "11.21(c)(7)",
            "Sliding in a pilot stock",
            "A slid order is ranked at the midpoint, not at the locking price. One that slides only once is "
            "cancelled if, when the quote moves away, a hidden order is resting at the price it would come "
            "back to.",
            having(lambda book: book.pilot),
        ),
    ),
    "Pegs": (
        Rule(
            "primary-peg",
            "11.6(j)(2)",
            "Primary Peg",
            "A buy follows the best bid and a sell the best offer, up to its limit, with a new time stamp "
            "at each move. An offset is added to that price; a displayed peg may only be offset away from "
            "the market. It is displayed a tick behind any quote that it would lock, and has no price while "
            "the quote it follows is missing.",
            offering("peg primary"),
            assumed="Pegs that move together keep their order.",
            renumbered=before_2015("11.5(c)(6)"),
        ),
        Rule(
            "market-peg",
            "11.6(j)(1)",
            "Market Peg",
            "A buy follows the best offer and a sell the best bid, up to its limit, less any offset. It is "
            "never displayed, and has no price while the quote it follows is missing.",
            offering("peg market"),
            renumbered=before_2015("11.5(c)(6)"),
        ),
        Rule(
            "midpoint-peg",
            "11.8(d)",
            "MidPoint Peg and Mid-Point Match",
            "A hidden order at the midpoint of the NBBO. It cannot trade while a side is missing, the "
            "market is crossed or the midpoint is outside the bands, nor while the market is locked unless "
            "it asks to. From 2018 it rests at its limit when the midpoint is beyond that, and takes a "
            "better price if it finds one. Mid-Point Match, before then, trades at the midpoint or not at "
            "all.",
            offering("peg mid"),
            assumed="Mid-Point Match does not trade in a locked market.",
            renumbered=before_2015("11.5(c)(7)"),
        ),
        Rule(
            "midpoint-alternative",
            "11.8(d)",
            "The MidPoint Peg's alternative price",
            "The order is pegged one tick inside its own side of the NBBO, or at the midpoint if that is "
            "less aggressive. In a wide market it gives away less.",
            offering("peg mid-alt"),
        ),
        Rule(
            "mdo",
            "11.8(g)",
            "MidPoint Discretionary Order",
            "A buy is pegged to the best bid, displayed or not, with unseen discretion up to the midpoint, "
            "all within its limit. It uses the least discretion that makes a trade. It has none while the "
            "market is locked or crossed, or a price band has reached the quote. EDGA's can take liquidity; "
            "EDGX's cannot.",
            offering("peg mdo"),
            assumed="On EDGA the remover is decided as for a Discretionary Range.",
            renumbered={"edga-2019": "11.8(e)"},
        ),
        Rule(
            "mdo-provides",
            "11.8(g)",
            "The MDO that only provides",
            "EDGX's MDO never removes. On entry it trades only with orders that swap to take it: those with "
            "NDS, and Super Aggressive ones at its displayed price. Any other order resting inside its "
            "range shortens the range to that order's price. It must be at least a round lot.",
            having(lambda book: not book.mdo_takes),
            assumed="The range grows back when that order leaves. If it grows onto a hidden order that came "
            "later, that order takes it.",
        ),
        Rule(
            "supplemental-peg",
            "11.8(g)",
            "Supplemental Peg",
            "A hidden order at the best bid or offer that never takes liquidity. It trades only with an "
            "order that is about to be routed, and only if the Supplemental Pegs there can fill that order "
            "whole. A partial fill sends it to the back. It sits out a locked or crossed market, and the "
            "opening.",
            offering("peg supplemental"),
            renumbered={"edgx-2018": "11.8(g) of 2019", **in_2015_and_before("11.8(f)")},
        ),
        Rule(
            "maker-peg",
            "11.8(f)",
            "Market Maker Peg",
            "A displayed quote kept a set percentage behind the best bid or offer, or behind the last sale "
            "if that quote is missing or crossed. It moves only when it has drifted too far or come too "
            "near. It waits for the listing venue's first trade, and is cancelled if its price would pass "
            "its limit.",
            assumed="The percentages, which are settings: 8% for Tier 1 (20% before 09:45 and from 15:35) "
            "and 28% otherwise, with 1.5 points of drift, and no nearer than 4%. Prices round "
            "towards the market.",
            renumbered=in_2015_and_before("11.8(e)"),
        ),
    ),
}
