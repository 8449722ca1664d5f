"""Carries out a plan: trades, self-trade prevention, and the refills that follow."""

from typing import Any

from ladderlab.engine.exchange.matching import last_sale, reserve, self_trade
from ladderlab.engine.exchange.matching.contra_side import AT_RANKED_PRICE
from ladderlab.engine.exchange.matching.planning import Fill, Plan
from ladderlab.engine.exchange.matching.self_trade import Prevention
from ladderlab.engine.exchange.state import lifecycle
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Event, Reason
from ladderlab.engine.model.views import Status, Tier

_FILLED, _DISPLAYED, _RESERVE = Status.FILLED, Tier.DISPLAYED, Tier.RESERVE
_new = tuple.__new__


def execute(stock: Stock, order: Order, plan: Plan) -> None:
    for step in plan.steps:
        if isinstance(step, Prevention):
            self_trade.carry_out(stock, order, step)
        else:
            trade(stock, order, step)
    for step in plan.steps:
        if isinstance(step, Fill):
            reserve.refill(stock, step.match.resting)
    reserve.refill(stock, order)
    last_sale.start_restriction(stock)


def explain(stock: Stock, plan: Plan) -> None:
    """Report why orders did not trade: each reason once, however often it recurs."""
    for subject, reason, figures in plan.passes:
        if subject.passed_for is not reason and not subject.recorded:
            subject.passed_for = reason
            stock.emit(reason, subject, **figures)


def trade(stock: Stock, order: Order, fill: Fill) -> None:
    (resting, slot, price, reason, swapped, more), qty = fill
    tier = _RESERVE if slot and slot == resting.reserve_slot else resting.tier
    figures = _figures(stock, order, resting, qty, price, resting if swapped else order, tier)
    if more:
        figures.update(more)
    stock.core.emit(reason, stock.symbol, order.id, order.trader, figures)
    lifecycle.fill(stock, resting, qty, slot)
    lifecycle.fill(stock, order, qty)
    last_sale.record(stock, qty, price, stock.rules.venue)


def take(stock: Stock, order: Order, in_turn: list[Order]) -> None:
    """Trade with ordinary orders, each at its price: there is nothing to prevent, swap or refill."""
    core, (low, high), volumes = stock.core, stock.idle_sales, stock.volumes
    rule = core.execution_rule
    for resting in in_turn:
        price = resting.displayed or 0
        qty = order.open if order.open < resting.open else resting.open
        figures = _figures(stock, order, resting, qty, price, order, _DISPLAYED)
        core.events.append(
            _new(Event, (core.time, AT_RANKED_PRICE, rule, stock.symbol, order.id, order.trader, figures))
        )
        resting.traded += qty
        if qty == resting.open:
            lifecycle.finish(stock, resting, _FILLED)
        else:
            lifecycle.reduce(stock, resting, qty, resting.slot)
        order.traded += qty
        order.open -= qty
        if not order.open:
            lifecycle.retire(stock.core, order, _FILLED)
        if low < price < high:
            stock.last = price
            volumes[price] = volumes.get(price, 0) + qty
        else:
            last_sale.record(stock, qty, price, stock.rules.venue)
    if stock.tripped_at:
        last_sale.start_restriction(stock)


def report_match(stock: Stock, reason: Reason, newer: Order, older: Order, qty: int, price: int) -> None:
    """Emit a trade in an opening match, which has no remover and no fees."""
    figures = _figures(stock, newer, older, qty, price, newer, _DISPLAYED)
    del figures["ranked"], figures["tier"]
    figures.update(remover=None, buy_fee=0, sell_fee=0)
    stock.core.emit(reason, stock.symbol, newer.id, newer.trader, figures)


def _figures(
    stock: Stock, order: Order, resting: Order, qty: int, price: int, remover: Order, tier: Tier
) -> dict[str, Any]:
    buy, sell = (order, resting) if order.sign > 0 else (resting, order)
    settings = stock.core.settings
    return {
        "buy": buy.id,
        "sell": sell.id,
        "buyer": buy.trader,
        "seller": sell.trader,
        "qty": qty,
        "price": price,
        "venue": stock.rules.venue,
        "remover": remover.id,
        "buy_fee": settings["remove-fee" if buy is remover else "add-fee"],
        "sell_fee": settings["remove-fee" if sell is remover else "add-fee"],
        "incoming": order.id,
        "resting": resting.id,
        "ranked": resting.ranked,
        "tier": tier,
    }
