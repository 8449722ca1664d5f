"""An order's life: what is accepted, what ends it, and that no share or change goes unreported."""

from collections import Counter

from ladderlab.engine import Cancel, CancelAll, Kind, Replace, Reprice, Status, Tif
from ladderlab.engine.model.views import IN_FLIGHT, Hold, Phase
from support.audit.case import require

_OPEN = (Status.RESTING, Status.WAITING, Status.AWAY)
_CHANGES = (Kind.CANCELLED, Kind.REPLACED, Kind.REPRICED, Kind.STATE, Kind.FEED)


def judge(case, event, scene):
    order, was = scene.orders.get(event.order), case.was(event.order)
    if event.kind is Kind.ACCEPTED and scene.market.phase is Phase.ORDER_ENTRY:
        # 11.1(a)(1)
        terms, rho = order.terms, order.terms.tif is Tif.RHO
        market = order.limit is None and not terms.peg and terms.stop is None
        refused = terms.post_only or terms.iso or terms.tif in (Tif.IOC, Tif.FOK)
        require(not (refused or (terms.minimum and rho) or (market and not rho)), "too early", event.text)
    elif event.reason.code == "post-only-locks-book" and was and was.ranked:
        # 11.6(l)(1)(A)(iv): an adjusted order is cancelled for our own quote on entry, and never later.
        adjusted = order.terms.reprice in (Reprice.ADJUST, Reprice.ADJUST_MULTIPLE)
        anew = case.happened(order.id, Kind.REPLACED, Kind.RELEASED, Kind.REFILLED, Kind.TRADE)
        require(not adjusted or anew, "cancelled later", event.text)
    elif event.reason.code == "released-early":
        # 11.10(b)(1): only a cancel or a change of resting orders ends the delay early.
        own_quote = getattr(case.step.command, "venue", None) == case.rules.venue
        changed = any(e.kind in _CHANGES or e.reason.code.startswith("rerouted") for e in case.so_far)
        require(changed or own_quote, "released early", event.text)


def judge_at_rest(case, scene):
    _a_cancel_ends_the_order(case, scene)
    named = {id for event in case.step.events for id in event.orders}
    for id, order in scene.orders.items():
        was = case.was(id)
        same = was == order or (was and was._replace(note=order.note, until=order.until) == order)
        require(same or id in named, "silent change", was, order)
    _shares_are_conserved(case, scene)


def _a_cancel_ends_the_order(case, scene):
    """11.10(e). Only the LP2 delay may ignore a request, when it holds an earlier one (11.10(b)(2))."""
    command = case.step.command
    open_orders = [order for order in case.before.orders.values() if order.live] if case.before else []
    for order in open_orders:
        if order.hold is not Hold.DELAY:
            case.queued.discard(order.id)
        if isinstance(command, CancelAll):
            meant = command.trader in (None, order.trader) and command.side is None
        else:
            meant = isinstance(command, Cancel | Replace) and command.id == order.id
        if meant and not isinstance(command, Replace) and order.id not in case.queued:
            case.doomed.add(order.id)
        if meant and order.hold is Hold.DELAY:
            case.queued.add(order.id)
    for id in case.doomed:
        order = scene.orders[id]
        require(not order.live or order.hold in IN_FLIGHT, "cancel", order)


def _shares_are_conserved(case, scene):
    shown, queued = Counter(), Counter()
    for (sign, price), (shares, queue) in scene.levels.items():
        shown[sign, price] = shares
        for entry in queue:
            require(entry.qty > 0, "shares", entry)
            if entry.id[0] == "~":
                shown[sign, price] -= entry.qty
            else:
                queued[entry.id, price] += entry.qty
    for order in scene.orders.values():
        if order.status is not Status.REJECTED:
            require(order.traded == case.traded[order.id], "shares", order)
            require(order.qty == order.traded + order.open + case.cancelled[order.id], "shares", order)
        require(order.live == (order.status in _OPEN), "shares", order)
        if order.ranked is not None:
            queued[order.id, order.ranked] -= order.open
            shown[order.side.sign, order.displayed] -= order.shown
            require(not order.displayed or order.shown >= min(scene.lot, order.open), "refill", order)
        elif order.status is Status.RESTING:
            require(order.terms.peg, "shares", order)
    require(not any(shown.values()) and not any(queued.values()), "shares", shown, queued)
