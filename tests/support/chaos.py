"""Seeded random commands that mix every instruction with quotes, bands, halts and the clock."""

from dataclasses import replace
from random import Random
from typing import NamedTuple

from ladderlab.engine.model import commands as c
from ladderlab.engine.model.clock import HOUR, MILLISECOND, MINUTE, SECOND
from ladderlab.engine.model.prices import CENT, DOLLAR, step
from ladderlab.engine.model.terms import (
    PLAIN,
    Attribution,
    Peg,
    Reprice,
    Reroute,
    RouteStyle,
    Side,
    Stp,
    Tif,
    Unfilled,
)
from ladderlab.engine.rulebooks.books import RULEBOOKS

CENTRE = 5 * DOLLAR
"""Low enough that the collar and the crossed-market limit are fixed amounts, which have mirror images."""
VENUES = ("NYSE", "NASDAQ", "BX", "ARCA")
_STARTS = (10 * HOUR,) * 8 + tuple(t * MINUTE for t in (6 * 60 + 59, 479, 569, 569, 959, 1199))


class Run(NamedTuple):
    rulebook: str
    start: int
    commands: list


def random_run(rulebook, seed, length=60, *, symmetric=False):
    """With ``symmetric``, leave out what has no mirror image: short sales, percentages and the $1 line."""
    chaos = Chaos(RULEBOOKS[rulebook], Random(f"{rulebook}/{seed}"), symmetric)
    start = chaos.time
    return Run(rulebook, start, chaos.opening() + [chaos.command() for _ in range(length)])


class Chaos:
    def __init__(self, rules, random, symmetric):
        self.rules, self.random, self.symmetric = rules, random, symmetric
        self.time = random.choice(_STARTS)
        self.ids, self.planned = [], []
        self.centre = CENTRE if symmetric or random.random() < 0.8 else random.choice((DOLLAR, 50 * CENT))
        self.pilot = rules.pilot and random.random() < 0.08 and random.choice(("control", "2"))
        self.tick = 5 * CENT if self.pilot == "2" else CENT
        self.spread = random.choice((1, 2, 2, 3, 6))
        self.plainness = random.choice((0.1, 0.3, 0.6, 0.97))
        # Each run favours a few instructions, so that rare ones meet each other.
        words = sorted(rules.words - {f"route {name}" for name in rules.strategies})
        self.words = random.sample([*words, "route", "route", "route"], random.choice((3, 6, 12, len(words))))
        self.words += random.sample(
            ["book-only", "post-only", "hidden", "floor", "iso"], random.randint(0, 4)
        )
        self.weather = {
            kind: random.random() < 0.4
            for kind in ("bands", "ssr", "halt", "delay", "dark", "own", "lot", "gap")
        }

    def aim(self, time, words):
        """Carry on a run that began elsewhere, in an ordinary stock, with these instructions."""
        self.time, self.words = time, words
        self.centre, self.tick = CENTRE, CENT

    def opening(self):
        listing = self.random.choice(("NYSE", "NASDAQ"))
        close = None if self.symmetric else self.random.choice((None, self.centre, self.centre * 111 // 100))
        commands = [c.Declare("XYZ", close, None, listing, self.pilot or None)]
        if self.weather["lot"] and self.random.random() < 0.3:
            commands.append(c.Declare("XYZ", lot=self.random.choice((10, 40))))
        if self.weather["delay"]:
            commands += [c.Configure("route-delay", MILLISECOND), c.VenueSetup("BX", 3 * MILLISECOND)]
        return commands

    def price(self, lean=0):
        ticks = round(self.random.gauss(lean, self.spread))
        if self.random.random() < 0.01:
            ticks *= 12
        price = self.centre
        for _ in range(min(abs(ticks), 70)):
            price = step(price, 1 if ticks > 0 else -1, self.tick)
        return price

    def size(self):
        return self.random.choice((100, 100, 100, 200, 300, 500, 1000, 50, 30, 150))

    def command(self):
        if self.planned:
            return self.planned.pop(0)
        weather = self.weather
        weights = {
            self.order: 50,
            self.quote: 18,
            self.amend: 14,
            self.sale: 4,
            self.wait: 6,
            self.bands: 3 * weather["bands"],
            self.restriction: 2 * (weather["ssr"] and not self.symmetric),
            self.halt: 3 * weather["halt"],
            self.gap: 3 * (weather["gap"] and self.centre > 4 * DOLLAR),
            self.dark: 3 * weather["dark"],
        }
        return self.random.choices(list(weights), list(weights.values()))[0]()

    def order(self):
        random = self.random
        sides = [Side.BUY, Side.SELL] * 3
        if not self.symmetric:
            sides += [Side.BUY, Side.SHORT, Side.SHORT, Side.SHORT_EXEMPT] * (1 + 2 * self.weather["ssr"])
        side = random.choice(sides)
        price = self.price(-side.sign * random.choice((-1, 0, 1, 2)))
        terms = PLAIN
        while random.random() > self.plainness and len(terms.words) < 5:
            terms = replace(terms, **self.instruction(random.choice(self.words), side.sign, price))
            if random.random() < 0.4:
                break
        if terms.peg and random.random() < 0.7:
            price = self.price(side.sign * 4)
        price = None if random.random() < 0.05 + 0.1 * self.weather["gap"] else price
        return self.numbered(side, self.size() + (terms.floor or 0), price, terms)

    def numbered(self, side, size, price, terms):
        self.ids.append(f"A{len(self.ids) + 1}")
        return c.NewOrder(side, size, price, terms, self.ids[-1], self.random.choice(("me", "me", "you")))

    def instruction(self, word, sign, price):
        """The fields of `Terms` that give an order this instruction, and whatever it cannot do without."""
        random = self.random
        for field, kind in (("reprice", Reprice), ("reroute", Reroute), ("route_style", RouteStyle)):
            if word in list(kind):
                return {
                    field: kind(word),
                    **({"book_only": True} if kind is Reprice and random.random() < 0.7 else {}),
                }
        if word in list(Attribution):
            return {"attribution": Attribution(word)}
        if word in list(Tif):
            timed = word in ("gtd", "ptd")
            return {
                "tif": Tif(word),
                "expires": self.time + random.randint(1, 90) * SECOND if timed else None,
            }
        if word.startswith("peg "):
            return {} if self.symmetric and word == "peg market-maker" else {"peg": Peg(word[4:])}
        if word.startswith("route") or word == "to":
            name = "DEST" if word == "to" else word[6:] or random.choice(sorted(self.rules.strategies))
            named = self.rules.strategies[name].takes_destinations
            return {"route": name, "destinations": (random.choice(VENUES),) if named else ()}
        unseen = random.choice(({"hidden": True}, {"hidden": True}, {"tif": Tif.IOC}))
        return {
            "unfilled": {"unfilled": random.choice(list(Unfilled))},
            "post-away": {"post_away": random.choice(VENUES)},
            "floor": {"floor": random.choice((100, 200))},
            "range": {"floor": 200, "range": 100},
            "offset": {
                "peg": random.choice((Peg.PRIMARY, Peg.MARKET)),
                "offset": random.choice((-sign, -sign, sign)) * self.tick,
            },
            "trade-locked": {"peg": Peg.MID, "trade_locked": True},
            "nds": {"hidden": True, "nds": True},
            "discretion": {"discretion": step(step(price, sign, self.tick), sign, self.tick)},
            "min": {"minimum": self.size(), **unseen},
            "min-each": {"minimum": self.size(), "minimum_each": True, **unseen},
            "stop": {"stop": self.price()},
            "stp": {"stp": random.choice(list(Stp))},
        }.get(word) or {word.replace("-", "_"): True}

    def quote(self):
        random = self.random
        own = self.weather["own"] and random.random() < 0.2
        venue = self.rules.venue if own else random.choice(VENUES[: random.choice((1, 2, 4))])
        bid, ask = sorted((self.price(-1), self.price(1)))
        if bid == ask:
            bid, ask = step(bid, -1, self.tick), step(ask, 1, self.tick)
        bid, ask = (None if random.random() < 0.05 else price for price in (bid, ask))
        bid_size, ask_size = (random.choice((100, 500)) if price else 0 for price in (bid, ask))
        return c.Quote(venue, bid, bid_size, ask, ask_size)

    def amend(self):
        random = self.random
        if not self.ids:
            return self.order()
        id = random.choice(self.ids[-8:])
        choices = [
            c.Cancel(id),
            c.Cancel(id),
            c.Replace(id, qty=self.size()),
            c.Replace(id, price=self.price()),
            c.Replace(id, qty=self.size(), price=self.price()),
            random.choice(
                (c.Replace(id, floor=300), c.Replace(id, stop=self.price()), c.Replace(id, market=True))
            ),
        ]
        if not self.symmetric:
            choices.append(c.Replace(id, side=random.choice((Side.SELL, Side.SHORT))))
        return c.CancelAll("you") if random.random() < 0.03 else random.choice(choices)

    def sale(self):
        return c.Print(self.size(), self.price(), self.random.choice(VENUES))

    def wait(self):
        length = self.random.choice((MILLISECOND, 4 * MILLISECOND, SECOND, 20 * SECOND, MINUTE, 6 * MINUTE))
        self.time += length
        return c.Advance(self.time)

    def bands(self):
        draw = self.random.random()
        if draw < 0.25:
            return c.Bands(auto=draw < 0.15 and not self.symmetric)
        lower, upper = sorted((self.price(-2), self.price(2)))
        return c.Bands(step(lower, -1, self.tick), step(upper, 1, self.tick))

    def gap(self):
        """The price jumps by more than a collar, often while a market order waits out a halt."""
        random = self.random
        self.centre = CENTRE + random.choice((-60, 0, 60)) * CENT
        if random.random() < 0.5:
            waiting = self.numbered(random.choice((Side.BUY, Side.SELL)), 1000, None, PLAIN)
            quotes = [self.quote()._replace(venue=venue) for venue in VENUES]
            self.planned = [waiting, c.Resume(), *quotes, random.choice((c.OpenNow(), self.sale()))]
            return c.Halt()
        return self.quote()

    def restriction(self):
        return c.ShortSaleRestriction(self.random.random() < 0.8)

    def halt(self):
        return self.random.choice((c.Halt(), c.Resume(), c.Resume(), c.Resume(), c.OpenNow(), c.OpenNow()))

    def dark(self):
        if self.random.random() < 0.5:
            return c.Midpoint(
                self.random.choice(("DARK1", "NYSE", self.rules.sister)), self.size(), self.size()
            )
        return self.quote()._replace(venue="DARK1")
