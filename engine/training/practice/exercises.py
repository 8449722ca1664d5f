"""The scored trading exercises: each one's market, its goal, and how a record of it is marked."""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

from ladderlab.engine.desk.session import Session
from ladderlab.engine.feeds.simulated.dice import Dice
from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.commands import NewOrder
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.prices import CENT, DOLLAR, format_price
from ladderlab.engine.model.terms import Side
from ladderlab.engine.model.views import Phase
from ladderlab.engine.training.practice.record import Record, Recorder, Sample

REJECT_POINTS, MOST_REJECT_POINTS = 2, 10


class Gauge(NamedTuple):
    """One figure of the live display."""

    label: str
    value: str
    fraction: float | None = None
    """How far towards its goal it is, where it has one."""
    alarm: bool = False


class Mark(NamedTuple):
    """One line of a score."""

    label: str
    points: int
    most: int
    """0 for a penalty."""
    why: str


class Exercise(ABC):
    """One run, on the market of one seed. Its session stands at the start, and stops at the end."""

    name: ClassVar[str]
    title: ClassVar[str]
    about: ClassVar[str]
    seconds: ClassVar[int]
    market: ClassVar[tuple[str, ...]]
    """The statements that set it up, after which the clock runs."""
    advice: ClassVar[str]
    drifts: ClassVar[bool] = False
    """Whether the market's own moves are taken out of the cost."""

    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.session = Session(seed=seed)
        price = format_price(20 * DOLLAR + CENT * Dice(seed).below(1_000))
        for line in self.market:
            self.session.execute(line.format(price=price))
        self.end = self.session.horizon = self.session.time + self.seconds * SECOND
        self.recorder = Recorder(self.session)
        self.arrival = self.recorder.record().samples[0].midpoint

    @property
    def over(self) -> bool:
        return self.session.time >= self.end

    @property
    @abstractmethod
    def goal(self) -> str:
        """In one line."""

    @property
    @abstractmethod
    def scoring(self) -> list[str]:
        """How points are won and lost, a sentence or two each."""

    @abstractmethod
    def gauges(self, record: Record) -> list[Gauge]: ...

    @abstractmethod
    def summary(self, record: Record) -> str: ...

    @abstractmethod
    def _marks(self, record: Record) -> list[Mark]: ...

    def benchmark(self, record: Record) -> tuple[int, str]:
        """The price that slippage is counted from, and what it is."""
        return self.arrival, "the midpoint at the start"

    def marks(self, record: Record) -> list[Mark]:
        marks = self._marks(record)
        if count := len(record.rejects):
            lost = min(MOST_REJECT_POINTS, REJECT_POINTS * count)
            why = f"{count} rejected, at {REJECT_POINTS} points each and {MOST_REJECT_POINTS} at most."
            marks.append(Mark("Rejects", -lost, 0, why))
        return marks

    def score(self, record: Record) -> int:
        return max(0, sum(mark.points for mark in self.marks(record)))


class _Execution(Exercise):
    """A client's order to fill."""

    shares: ClassVar[int]
    sign = 1

    def done(self, record: Record) -> int:
        return self.sign * record.position

    def gauges(self, record: Record) -> list[Gauge]:
        done = self.done(record)
        label = "Bought" if self.sign > 0 else "Sold"
        return [Gauge(label, f"{done:,}/{self.shares:,}", done / self.shares, not 0 <= done <= self.shares)]

    def _finished(self, record: Record, marks: list[Mark]) -> list[Mark]:
        """The marks, less twice the share of the size that was missed: half of it is worth nothing."""
        done = self.done(record)
        missed = abs(self.shares - done)
        if not missed:
            return marks
        lost = round(sum(mark.points for mark in marks) * min(1, 2 * missed / self.shares))
        how = "too many" if done > self.shares else "short"
        why = f"You ended {missed:,} shares {how}. Each 1% missed costs 2% of the points."
        return [*marks, Mark("Size missed", -lost, 0, why)]


class LargeOrder(_Execution):
    name = "large-order"
    title = "Work a large order"
    about = "Fill a client's 8,000 shares in three minutes without moving the price against yourself."
    seconds = 180
    shares = 8_000
    market = ("market calm price {price}", "wait 20s")
    advice = (
        "Taking pays the spread and a fee, and pushes the price. Size on show draws the price away too. "
        "Rest a Reserve or midpoint order, follow the market with it, and take in small pieces if you "
        "fall behind."
    )
    _PAR = 0
    drifts = True

    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self.sign = Dice(f"side {seed}").sign()
        sweep = NewOrder(Side.BUY if self.sign > 0 else Side.SELL, self.shares, None)
        trades = [e.figures for e in self.session.exchange.preview(sweep).events if e.kind is Kind.TRADE]
        fee = f"{sweep.side}_fee"
        paid = sum(each["qty"] * (self.sign * (each["price"] - self.arrival) + each[fee]) for each in trades)
        self.sweep: int = paid // sum(each["qty"] for each in trades)
        """What one market order at the start would cost a share."""

    @property
    def goal(self) -> str:
        verb, way = ("Buy", "low") if self.sign > 0 else ("Sell", "high")
        return (
            f"{verb} {self.shares:,} shares, as {way} as you can. The midpoint began at "
            f"{format_price(self.arrival)}."
        )

    @property
    def scoring(self) -> list[str]:
        return [
            "Cost, 100 points: your prices and fees, against where the midpoint would have been "
            "without you, so "
            f"that luck does not count. Matching it earns all 100. One market order now would cost "
            f"{cents(self.sweep)} a share, and earns none.",
            _SIZE_RULE,
        ]

    def gauges(self, record: Record) -> list[Gauge]:
        cost = self._cost(record)
        return [*super().gauges(record), Gauge("Cost", f"{cents(cost)} a share", alarm=cost >= self.sweep)]

    def summary(self, record: Record) -> str:
        return (
            f"{self.done(record):,} of {self.shares:,} shares, at a cost of {cents(self._cost(record))} each"
        )

    def _marks(self, record: Record) -> list[Mark]:
        if self.done(record) <= 0:
            return [Mark("Cost", 0, 100, "None of the order was filled.")]
        cost = self._cost(record)
        why = (
            f"{cents(cost)} a share with fees. Full marks at {cents(self._PAR)}; none at "
            f"{cents(self.sweep)}, "
        )
        why += "the cost of one market order."
        return self._finished(record, [Mark("Cost", _scaled(100, cost, self.sweep, self._PAR), 100, why)])

    def _cost(self, record: Record) -> int:
        """A share, with fees, against where the midpoint would have been without the learner."""
        done = self.done(record)
        return (record.cost(self.arrival) - record.luck + record.fees) // done if done > 0 else 0


class Pause(_Execution):
    name = "pause"
    title = "Trade through a pause"
    about = "Buy 3,000 shares as the stock falls to its band, pauses and re-opens."
    seconds = 180
    shares = 3_000
    market = ("set pause 30s", "market flash-crash price {price}", "wait 15s")
    advice = (
        "Nothing trades below the band, so in a limit state the sellers' real price is lower than "
        "the one you "
        "see. A pause cancels some orders and refuses others; a plain limit order waits for the Re-Opening."
    )

    @property
    def goal(self) -> str:
        return (
            f"Buy {self.shares:,} shares, as low as you can. Bad news is on its way; a pause "
            "lasts 30 seconds."
        )

    @property
    def scoring(self) -> list[str]:
        return [
            "Price, 70 points: your average price with fees. The run's lowest midpoint earns all 70, and the "
            "midpoint at the start earns none.",
            "Re-Opening, 30 points: for the part of the order that is queued when the pause ends.",
            _SIZE_RULE,
        ]

    def gauges(self, record: Record) -> list[Gauge]:
        gauges, now = super().gauges(record), record.samples[-1]
        if self.done(record) > 0:
            gauges.append(Gauge("Average", _rounded(self._average(record))))
        if now.phase is Phase.PAUSED:
            gauges.append(Gauge("Queued", f"{now.queued:,}", alarm=now.queued <= 0))
        return gauges

    def benchmark(self, record: Record) -> tuple[int, str]:
        return min(sample.midpoint for sample in record.samples), "the lowest midpoint"

    def summary(self, record: Record) -> str:
        above = self._average(record) - self.benchmark(record)[0]
        price = f", {cents(above)} above the low" * (self.done(record) > 0)
        return f"{self.done(record):,} of {self.shares:,} shares{price}"

    def _marks(self, record: Record) -> list[Mark]:
        if self.done(record) <= 0:
            return [
                Mark("Price", 0, 70, "None of the order was filled."),
                Mark("Re-Opening", 0, 30, "Nor here."),
            ]
        average, low = self._average(record), self.benchmark(record)[0]
        price = (
            f"{_rounded(average)} with fees. Full marks at the low of {format_price(low)}; none at "
            f"{format_price(self.arrival)}, where it began."
        )
        paused = [sample for sample in record.samples if sample.phase is not Phase.REGULAR]
        queued = paused[-1].queued if paused else 0
        ready = f"{max(0, queued):,} of {self.shares:,} shares were queued when the pause ended."
        marks = [
            Mark("Price", _scaled(70, average, self.arrival, low), 70, price),
            Mark(
                "Re-Opening",
                _scaled(30, queued, 0, self.shares),
                30,
                ready if paused else "There was no pause.",
            ),
        ]
        return self._finished(record, marks)

    def _average(self, record: Record) -> int:
        """The price paid, with fees."""
        return (record.cost(0) + record.fees) // max(1, self.done(record))


class MakeAMarket(Exercise):
    name = "make-a-market"
    title = "Make a market"
    about = "Keep a bid and an offer up for three minutes, earn the spread, and hold little."
    seconds = 180
    market = ("market volatile price {price}", "steer volatility 1", "wait 20s")
    advice = (
        "Post Only earns the rebate and never pays the fee. A Primary Peg follows the quote for you, and "
        "Reserve refills by itself. When you are long, bid less keenly and offer more keenly."
    )
    NEAR, LIMIT = 2 * CENT, 1_000
    _PRESENCE, _PROFIT, _RISK_SECONDS = 0.8, 80 * DOLLAR, 60

    @property
    def goal(self) -> str:
        return (
            f"Show a bid and an offer within {self.NEAR // CENT}¢ of the best. Hold at most "
            f"{self.LIMIT:,} shares."
        )

    @property
    def scoring(self) -> list[str]:
        return [
            f"Presence, 40 points: the time that you show 100 shares or more on both sides, within "
            f"{self.NEAR // CENT}¢ of the NBBO. {self._PRESENCE:.0%} earns all 40.",
            f"Profit, 60 points: with fees, and any shares left valued at the price that would close them. "
            f"{dollars(self._PROFIT)} earns all 60, in proportion to your presence.",
            f"Each second long or short more than {self.LIMIT:,} shares costs 1/{self._RISK_SECONDS} "
            "of the points.",
        ]

    def gauges(self, record: Record) -> list[Gauge]:
        bid, ask = self._sides(record.samples[-1])
        state = "both sides" if bid and ask else "no offer" if bid else "no bid" if ask else "neither side"
        presence, held = self._presence(record), record.position
        return [
            Gauge("Present", f"{presence:.0%}", presence / self._PRESENCE),
            Gauge("Now", state, alarm=not (bid and ask)),
            Gauge("Held", f"{held:+,}" if held else "0", alarm=abs(held) > self.LIMIT),
            Gauge("Profit", dollars(self._profit(record))),
        ]

    def benchmark(self, record: Record) -> tuple[int, str]:
        return record.samples[-1].midpoint, "the last midpoint"

    def summary(self, record: Record) -> str:
        profit = dollars(self._profit(record))
        return f"present {self._presence(record):.0%} of the time, {profit} on {record.volume:,} shares"

    def _marks(self, record: Record) -> list[Mark]:
        presence, profit = self._presence(record), self._profit(record)
        present = _scaled(40, presence, 0, self._PRESENCE)
        earned = round(_scaled(60, profit, 0, self._PROFIT) * present / 40)
        cut = f", and your presence keeps {present / 40:.0%} of that" * (present < 40 and profit > 0)
        marks = [
            Mark(
                "Presence",
                present,
                40,
                f"On both sides {presence:.0%} of the time. Full marks at {self._PRESENCE:.0%}.",
            ),
            Mark(
                "Profit",
                earned,
                60,
                f"{dollars(profit)} with fees. Full marks at {dollars(self._PROFIT)}{cut}.",
            ),
        ]
        if over := sum(abs(held) > self.LIMIT for held in record.positions()):
            most = max(map(abs, record.positions()))
            why = f"Over {self.LIMIT:,} shares for {over} s, and at most {most:,}."
            marks.append(Mark("Risk", -_scaled(present + earned, over, 0, self._RISK_SECONDS), 0, why))
        return marks

    def _sides(self, sample: Sample) -> list[bool]:
        return [
            own is not None and sign * ((sample.nbbo.price(sign) or own) - own) <= self.NEAR
            for sign, own in zip((1, -1), sample.quoted, strict=True)
        ]

    def _presence(self, record: Record) -> float:
        later = record.samples[1:]
        return sum(all(self._sides(sample)) for sample in later) / len(later) if later else 0.0

    def _profit(self, record: Record) -> int:
        last = record.samples[-1]
        closing = last.nbbo.price(1 if record.position > 0 else -1) or last.midpoint
        return -record.cost(closing) - record.fees


EXERCISES: dict[str, type[Exercise]] = {kind.name: kind for kind in (LargeOrder, MakeAMarket, Pause)}

_SIZE_RULE = "Each 1% of the size that you miss, under or over, costs 2% of the points."


def _scaled(points: int, value: float, worst: float, best: float) -> int:
    return round(points * max(0, min(1, (value - worst) / (best - worst)))) if best != worst else 0


def _rounded(price: int) -> str:
    return f"{price / DOLLAR:.3f}"


def cents(amount: float) -> str:
    return f"{round(amount / CENT, 2) + 0:.2f}¢"


def dollars(amount: int) -> str:
    rounded = round(amount / DOLLAR, 2)
    return f"{'-' * (rounded < 0)}${abs(rounded):,.2f}"
