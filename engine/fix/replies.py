"""The messages that tell of orders: ExecutionReport and OrderCancelReject."""

from dataclasses import dataclass, field
from enum import IntEnum

from ladderlab.engine.fix.market_time import moment_of
from ladderlab.engine.fix.orders import SIDE_CODES, Order, State
from ladderlab.engine.fix.refusals import Cause
from ladderlab.engine.fix.tags import Tag, Type
from ladderlab.engine.fix.wire import stamp
from ladderlab.engine.host.messages import Report
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.model.terms import MIDPOINT_PEGS
from ladderlab.engine.model.venues import DARK_VENUES

NO_ORDER = "NONE"
_MAX_TEXT = 1_000
_CONTRA_BROKERS = {
    "AMERICAN": "AMEX",
    "BX": "BEX",
    "BYX": "BYXX",
    "BZX": "BATS",
    "NASDAQ": "INET",
    "NATIONAL": "NSX",
    **dict.fromkeys(DARK_VENUES, "DRT"),
}
"""The other venues go by their own names."""
_LIQUIDITY = {"added": "A", "removed": "R", "routed": "X", "auction": "C"}


class Restated(IntEnum):
    """Values of ExecRestatementReason. All are in stock FIX 4.2, so that a validating client takes them."""

    REPRICED = 3
    OTHERWISE = 4
    DECREMENTED = 5


@dataclass
class Draft:
    """A message that may yet gain prices and sentences from what else its command led to."""

    type: Type
    fields: dict[Tag, object]
    sentences: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        text = " ".join(self.sentences)
        return text if len(text) <= _MAX_TEXT else f"{text[: _MAX_TEXT - 3]}..."


def sentence(report: Report) -> str:
    return f"{report.text} [Rule {report.rule}]" if report.rule else report.text


def dollars(amount: int | None) -> str | None:
    return None if amount is None else format_price(amount)


def execution_report(order: Order, kind: State, time: int, text: str, more: dict[Tag, object]) -> Draft:
    """Of the order as it stands. It echoes no tag that has values unknown to stock FIX 4.2."""
    fields: dict[Tag, object] = {
        Tag.OrderID: order.id,
        Tag.ClOrdID: order.client_id,
        Tag.ExecTransType: 0,
        Tag.ExecType: kind,
        Tag.OrdStatus: order.status if kind is State.RESTATED else kind,
        Tag.Symbol: order.symbol,
        Tag.Side: SIDE_CODES[order.side],
        Tag.OrderQty: order.qty + order.withheld,
        Tag.Price: dollars(order.limit),
        Tag.StopPx: dollars(order.stop),
        Tag.MaxFloor: order.floor,
        Tag.LastShares: 0,
        Tag.LastPx: 0,
        Tag.LeavesQty: order.open,
        Tag.CumQty: order.traded,
        Tag.AvgPx: dollars((2 * order.value + order.traded) // (2 * order.traded)) if order.traded else 0,
        Tag.TransactTime: stamp(moment_of(time)),
    }
    return Draft(Type.EXECUTION_REPORT, fields | more, [text])


def order_reject(order: Order, time: int, cause: Cause, text: str) -> Draft:
    order.state = State.REJECTED
    return execution_report(order, order.state, time, cause.prefixed(text), {Tag.OrdRejReason: cause.order})


def fill_fields(order: Order, report: Report) -> dict[Tag, object]:
    liquidity = _LIQUIDITY[report.liquidity or "auction"]
    unseen = "m" if order.peg in MIDPOINT_PEGS else "H" if order.hidden and liquidity == "A" else ""
    return {
        Tag.LastShares: report.qty,
        Tag.LastPx: dollars(report.price),
        Tag.NoContraBrokers: 1,
        Tag.ContraBroker: _CONTRA_BROKERS.get(report.venue or "", report.venue),
        Tag.TradeLiquidityIndicator: liquidity + (unseen if liquidity in "AR" else ""),
        Tag.FeeCode: liquidity,
        Tag.AccessFee: dollars((report.fee or 0) * (report.qty or 0)),
    }


def cancel_reject(
    order: Order | None, client_id: str, original: str, replacing: bool, cause: Cause, text: str
) -> Draft:
    fields: dict[Tag, object] = {
        Tag.OrderID: order.id if order else NO_ORDER,
        Tag.ClOrdID: client_id,
        Tag.OrigClOrdID: original,
        Tag.OrdStatus: order.status if order else State.REJECTED,
        Tag.CxlRejResponseTo: 2 if replacing else 1,
        Tag.CxlRejReason: cause.request,
    }
    return Draft(Type.CANCEL_REJECT, fields, [cause.prefixed(text)])
