"""Runs that bring every pair of instructions together in every state of the market, and the count of them."""

from dataclasses import replace
from itertools import combinations_with_replacement, pairwise, product
from random import Random

from ladderlab.engine import Kind, NewOrder, Side, Terms
from ladderlab.engine.model import commands as c
from ladderlab.engine.model.clock import HOUR, MINUTE
from ladderlab.engine.model.prices import CENT
from ladderlab.engine.model.views import Phase
from ladderlab.engine.rulebooks.books import RULEBOOKS
from support.chaos import CENTRE, Chaos, Run


def _quote(venue, bid, ask):
    """Deep enough that routed orders leave it standing. Prices are in cents from the centre."""
    return c.Quote(venue, CENTRE + bid * CENT, 900_000, CENTRE + ask * CENT, 900_000)


_WIDE = _quote("NYSE", -2, 2)
STATES = {
    "normal": (10 * HOUR, [_WIDE]),
    "locked": (10 * HOUR, [_quote("NYSE", -2, 0), _quote("ARCA", 0, 2)]),
    "crossed": (10 * HOUR, [_quote("NYSE", -3, -1), _quote("ARCA", 1, 3)]),
    "unquoted": (10 * HOUR, []),
    "beyond a band": (10 * HOUR, [_quote("NYSE", -4, 4), c.Bands(CENTRE - 2 * CENT, CENTRE + 2 * CENT)]),
    "restricted": (10 * HOUR, [_WIDE, c.ShortSaleRestriction(True)]),
    "halted": (10 * HOUR, [_WIDE, c.Halt()]),
    "before hours": (6 * HOUR + 59 * MINUTE, [_WIDE]),
    "pre-opening": (9 * HOUR + 29 * MINUTE, [_WIDE]),
    "awaiting open": (9 * HOUR + 29 * MINUTE, [_WIDE, c.Advance(9 * HOUR + 30 * MINUTE)]),
    "after hours": (17 * HOUR, [_WIDE]),
}
"""When each begins, and what brings it about."""
_PHASES = {
    Phase.HALTED: "halted",
    Phase.ORDER_ENTRY: "before hours",
    Phase.PRE_OPENING: "pre-opening",
    Phase.OPENING: "awaiting open",
    Phase.POST_CLOSING: "after hours",
}
_WORDS_IN_A_RUN = 14
_TRIES = 6


def _states(scene):
    market, nbbo = scene.market, scene.market.nbbo
    away = [price for price in (scene.away(1), scene.away(-1)) if price]
    found = {
        "locked": nbbo.locked,
        "crossed": nbbo.crossed,
        "unquoted": len(away) < 2,
        "beyond a band": not all(map(scene.inside_bands, away)),
        "restricted": market.short_restricted,
    }
    if market.phase is not Phase.REGULAR:
        return [_PHASES.get(market.phase)]
    return [state for state, holds in found.items() if holds] or ["normal"]


class Coverage:
    """A pair is reached in a state when, in that state, an order is sent with both instructions, or with one
    while an order with the other is open on the other side or has just been sent there.

    It has *met* if the exchange accepted both. Many pairs cannot: a halt refuses every IOC order.
    """

    def __init__(self, rulebook, states=STATES):
        self.rules = RULEBOOKS[rulebook]
        pairs = list(combinations_with_replacement(sorted(self.rules.words), 2))
        states = [state for state in states if self.rules.bands or state != "beyond a band"]
        self.all = {(state, *pair) for state in states for pair in pairs}
        self.reached, self.met = set(), set()

    def count(self, steps):
        for before, step in pairwise(steps):
            if not isinstance(order := step.command, NewOrder):
                continue
            words, sign = order.terms.words, order.side.sign
            others = [o for o in before.after.orders.values() if o.live and o.side.sign != sign]
            beside = {*words, *(word for other in others for word in other.terms.words)}
            last = before.command
            just_sent = last.terms.words if isinstance(last, NewOrder) and last.side.sign != sign else ()
            for state in _states(before.after):
                self.reached |= self._pairs(state, words, {*beside, *just_sent})
                if _accepted(step):
                    self.met |= self._pairs(
                        state, words, {*beside, *(just_sent if _accepted(before) else ())}
                    )

    def _pairs(self, state, words, others):
        return self.all & {(state, *sorted(pair)) for pair in product(words, others)}

    def tour(self, seed=0):
        """Runs aimed at the pairs that are missing. Give each run's steps to `count` before the next."""
        random = Random(f"{self.rules.name}/tour/{seed}")
        for _ in range(_TRIES):
            targets = sorted(self.all - self.reached)
            random.shuffle(targets)
            for target in targets:
                if target not in self.reached:
                    yield self._run(random, *target)

    def _run(self, random, state, first, second):
        """The pair first, then the instructions with most left to meet, then whatever chance brings."""
        words = [first, second]
        wanted = dict.fromkeys(random.sample(sorted(self.rules.words), len(self.rules.words)), 0)
        while len(words) < _WORDS_IN_A_RUN:
            for word in wanted:
                wanted[word] += (state, *sorted((word, words[-1]))) not in self.reached
            words.append(max((word for word in wanted if word not in words), key=wanted.get))
        chaos = Chaos(self.rules, random, symmetric=False)
        start, setup = STATES[state]
        chaos.aim(start + MINUTE * (state == "awaiting open"), words)
        sell = Side.SHORT if state == "restricted" else Side.SELL
        sides = random.choice(((Side.BUY, sell), (sell, Side.BUY)))
        # Each rests on one side and then arrives on the other.
        orders = [(sides[0], [first], -1), (sides[1], [second], -1), (sides[0], [first, second], 0)]
        orders += [(sides[0], [word], -1) for word in words[1:]]
        orders += [(sides[1], [word], random.choice((-1, 0, 2))) for word in words]
        commands = [c.Declare("XYZ"), *setup, *(self._order(chaos, state, *order) for order in orders)]
        if state == "halted":
            commands += [c.Resume(), c.Print(100, CENTRE, "NYSE"), _WIDE]
        return Run(self.rules.name, start, commands + [chaos.command() for _ in range(12)])

    def _order(self, chaos, state, side, words, lean):
        price = CENTRE + side.sign * CENT * (lean + chaos.random.choice((-1, 0, 0, 1)))
        terms = Terms()
        if state == "after hours" and "day" not in words:
            words = ["gtx", *words]
        for word in words:
            terms = replace(terms, **chaos.instruction(word, side.sign, price))
        return chaos.numbered(side, chaos.size() + (terms.floor or 0), price, terms)


def _accepted(step):
    return bool(step.moments) and step.events[0].kind is Kind.ACCEPTED
