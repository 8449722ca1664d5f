"""How an order has fared, in the few figures that a comparison sets side by side."""

from ladderlab.engine.desk.session import Session
from ladderlab.engine.insight.findings import dollars
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.model.views import OrderState, Status

_NOT_YET = "-"


def tally(session: Session, id: str) -> dict[str, str]:
    """Its state, fills, queue place and fees, by label."""
    if not session.knows(id):
        return {"State": "not sent yet", **dict.fromkeys(("Filled", "Queue", "Fees"), _NOT_YET)}
    order = session.order(id)
    side = "buy" if order.side.sign > 0 else "sell"
    trades = [event.figures for event in session.log.trades.played() if event.figures[side] == id]
    filled = f"{order.traded:,} of {order.qty:,}"
    if trades:
        average = sum(t["qty"] * t["price"] for t in trades) // sum(t["qty"] for t in trades)
        filled += f" at {format_price(round(average, -1))}"
    fees = sum(trade["qty"] * trade[f"{side}_fee"] for trade in trades)
    place = session.view(order.symbol).place(id)
    return {
        "State": _state(order),
        "Filled": filled,
        "Queue": (f"#{place[0]}, {place[1]:,} ahead" if place[1] else "first") if place else _NOT_YET,
        "Fees": f"${format_price(abs(fees))} {'paid' if fees > 0 else 'rebate'}" if fees else "none",
    }


def _state(order: OrderState) -> str:
    if order.status is not Status.RESTING:
        return f"{order.status} ({order.venue or order.hold})" if order.live else order.status.value
    if order.ranked is None:
        return "no price"
    reach = f" to {dollars(order.discretion)}" * (order.discretion is not None)
    ranked = f"ranks {dollars(order.ranked)}{reach}"
    if order.displayed is None:
        return f"{ranked}, unseen"
    part = f"{order.shown:,} at " * (order.shown < order.open)
    return f"{ranked}, shows {part}{dollars(order.displayed)}"
