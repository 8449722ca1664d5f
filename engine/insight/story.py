"""The answer to "why?" for one order, by section."""

from collections.abc import Sequence

from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.insight.findings import Finding
from ladderlab.engine.insight.prospects import Prospects
from ladderlab.engine.insight.standing import ended, queue_findings, standing
from ladderlab.engine.model.events import Event
from ladderlab.engine.model.views import OrderState


def story(
    exchange: Exchange, order: OrderState, events: Sequence[Event], broker: Sequence[str] = ()
) -> dict[str, list[Finding]]:
    """``events`` are those of its life, and ``broker`` what the broker says that it is doing with it."""
    id, told = order.id, [Finding("broker", sentence) for sentence in broker]
    if not exchange.knows(id):  # the broker holds it, or it never got further
        own = [event for event in events if id in event.orders]
        return {
            "Now": (told or [Finding.of(event) for event in own[-1:]]) if order.live else ended(order, own)
        }
    sections = {"Now": standing(exchange, id, events), "What your broker is doing": told}
    if exchange.order(id).live:
        prospects = Prospects(exchange, id)
        sections |= {
            "Who is ahead, and why": queue_findings(exchange, id),
            "What would end the wait": [each.finding for each in prospects.to_go_on()],
            "What would make it trade": [each.finding for each in prospects.to_trade()],
            "What would move or display it": [each.finding for each in prospects.to_move()],
        }
    return sections
