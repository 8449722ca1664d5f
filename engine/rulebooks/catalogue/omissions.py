"""The paragraphs of the rule texts that are not simulated, each with what that means."""

OMISSIONS = {
    "11.1(b)-(c)": "Holidays and early closes. A session is one ordinary day.",
    "11.6(a)(2), 11.21(e)": "Ports. A default mark belongs to a trader, and anyone may use the Retail mark.",
    "11.8(c), 11.8(f)(10), 11.9(a)(3)(E) of 2013": "Members' own duties: nothing checks that an ISO's sender "
    "swept the other venues, or that a market maker keeps quoting.",
    "11.10(a)(2)": "The exceptions of Rule 611(b) other than an ISO, a crossed market and, under edga-lp2, a "
    "flickering quote.",
    "11.10(b), 11.10(f)(2) and (3)(i), (iv), (v)": "System failures and manual quotations. Every lit venue's "
    "quote is automated and protected.",
    "11.10(b)(4) of edga-lp2": "A delay made longer by a backlog. Messages take no time, so it is "
    "exactly 4 ms.",
    "11.21(a)-(b) of 2019": "The Tick Size Pilot's limits on trade prices, and its trade-at rule.",
}
