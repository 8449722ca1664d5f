"""Orders that do not want to take liquidity, and the resting orders that take them instead."""

from ladderlab.engine.exchange.pricing import pegs
from ladderlab.engine.exchange.state.order import Order
from ladderlab.engine.exchange.state.stock import Stock
from ladderlab.engine.model.events import Kind, Reason
from ladderlab.engine.model.prices import DOLLAR, reaches
from ladderlab.engine.model.terms import Peg, Reprice, Reroute
from ladderlab.engine.rulebooks.rulebook import Swap

TRADED = "{buy} buys {qty:n} from {sell} at {price:p}"
"""How the sentence for a trade on our book begins."""

_BY_NDS = Reason(
    "swap-nds",
    Kind.TRADE,
    "nds",
    TRADED + ". {incoming} would not take, so {resting}'s Non-Displayed Swap makes it the remover.",
)
_BY_SUPER_AGGRESSIVE = Reason(
    "swap-super-aggressive",
    Kind.TRADE,
    "super-aggressive",
    TRADED + ". {incoming} would not take, so the Super Aggressive {resting} becomes the remover.",
)
_BY_DISCRETION = Reason(
    "swap-discretion",
    Kind.TRADE,
    "discretion",
    TRADED + ". {incoming} would not take, so {resting}, which has a Discretionary Range, is the remover.",
)


def is_passive(stock: Stock, order: Order) -> bool:
    return pegs.is_post_only(stock, order) or pegs.never_takes(stock, order)


def may_remove(stock: Stock, order: Order) -> bool:
    """Whether a passive order gets the value test at all."""
    cancels_back = order.terms.reprice is Reprice.CANCEL_BACK
    return order.terms.post_only and stock.rules.post_only_removes and not cancels_back


def cost_of_removing(stock: Stock) -> int:
    """What a share that takes is worse off than one that posts: the fee paid and the rebate missed."""
    settings = stock.core.settings
    return settings["highest-fee"] + settings["highest-rebate"]


def removes(stock: Stock, order: Order, own_price: int, price: int) -> bool:
    """Post Only's value test."""
    gain = order.sign * (own_price - price)
    return may_remove(stock, order) and (price < DOLLAR or gain >= cost_of_removing(stock))


def swap(stock: Stock, order: Order, resting: Order, price: int, *, first: bool) -> Reason | None:
    """Why a resting order takes the passive ``order`` at ``price``; ``first`` if none ahead declined."""
    terms, is_mdo = resting.terms, order.terms.peg is Peg.MDO
    if terms.nds:
        return _BY_NDS
    if terms.discretion is not None and not is_mdo:
        return _BY_DISCRETION
    if not is_super_aggressive(stock, resting):
        return None
    if stock.rules.swap is Swap.IF_FIRST:
        return _BY_SUPER_AGGRESSIVE if first else None
    if stock.rules.swap is Swap.NEVER or order.traits.hidden:
        return None
    if is_mdo and not reaches(order.sign, pegs.place(stock, order, Peg.MDO).ranked or 0, price):
        return None
    return _BY_SUPER_AGGRESSIVE


def is_super_aggressive(stock: Stock, order: Order) -> bool:
    how = order.terms.reroute
    return how is Reroute.SUPER_AGGRESSIVE or (
        how is Reroute.SUPER_AGGRESSIVE_ODD_LOT and order.open < stock.lot
    )
