"""The open orders of a feed whose cancels and executions name only an order."""

from ladderlab.engine.model.commands import RecordedAdd


class OpenOrders(dict[str, RecordedAdd]):
    """By id, each with the shares that it has left, in the order added."""

    def add(self, order: RecordedAdd) -> RecordedAdd:
        self.pop(order.replaces or order.id, None)
        self[order.id] = order
        return order

    def reduce(self, id: str, qty: int | None) -> RecordedAdd | None:
        """Take shares, or with None all, off an order. Returns it as it was, if it is known."""
        order = self.get(id)
        if order and qty is not None and qty < order.qty:
            self[id] = order._replace(qty=order.qty - qty)
        elif order:
            del self[id]
        return order

    def drop(self, symbol: str) -> None:
        for id in [id for id, order in self.items() if order.symbol == symbol]:
            del self[id]
