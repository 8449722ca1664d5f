"""Carries out a plan: trades, self-trade prevention, and the refills that follow."""

from typing import Any

from ladderlab.engine.exchange.matching import last_sale, reserve, self_trade
from ladderlab.engine.exchange.matching.planning import Fill, Plan
from ladderlab.engine.exchange.matching.self_trade import Prevention
from ladderlab.engine.exchange.state import lifecycle
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Reason
from ladderlab.engine.model.views import Tier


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
    (resting, slot, price, reason, swapped, figures), qty = fill
    remover = resting if swapped else order
    tier = Tier.RESERVE if slot and slot == resting.reserve_slot else resting.tier
    report(stock, reason, order, resting, qty, price, remover, ranked=resting.ranked, tier=tier, **figures)
    lifecycle.fill(stock, resting, qty, slot)
    lifecycle.fill(stock, order, qty)
    last_sale.record(stock, qty, price, stock.rules.venue)


def report(
    stock: Stock,
    reason: Reason,
    order: Order,
    resting: Order,
    qty: int,
    price: int,
    remover: Order | None,
    **more: Any,
) -> None:
    """Emit a trade on our book. An auction has no remover, and no fees."""
    buy, sell = (order, resting) if order.sign > 0 else (resting, order)
    settings = stock.core.settings
    fees = [
        settings["remove-fee" if party is remover else "add-fee"] if remover else 0 for party in (buy, sell)
    ]
    figures = {
        "buy": buy.id,
        "sell": sell.id,
        "buyer": buy.trader,
        "seller": sell.trader,
        "qty": qty,
        "price": price,
        "venue": stock.rules.venue,
        "remover": remover and remover.id,
        "buy_fee": fees[0],
        "sell_fee": fees[1],
        "incoming": order.id,
        "resting": resting.id,
        **more,
    }
    stock.core.emit(reason, stock.symbol, order.id, order.trader, figures)
