"""Follows a seat's reports, and drafts what its FIX program is told of the orders that it sent."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from ladderlab.engine.fix.orders import Order, State, Waiting
from ladderlab.engine.fix.refusals import TOO_LATE, Cause, cause_of
from ladderlab.engine.fix.replies import (
    Draft,
    Restated,
    cancel_reject,
    dollars,
    execution_report,
    fill_fields,
    order_reject,
    sentence,
)
from ladderlab.engine.fix.tags import Tag, Type
from ladderlab.engine.host.messages import Report
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.terms import Peg
from ladderlab.engine.model.views import OrderState

_MARK = "FIX"
_BACK_FROM_AWAY = ("returned", "from-auction")
_TRIGGERED = ("stop-triggered", "stop-limit-triggered")
_UNSEEN_PEGS = (Peg.MARKET, Peg.SUPPLEMENTAL)


class Request(NamedTuple):
    """What a FIX request holds beyond its command.

    The host journals it with the command, as the ref. So after a crash the two are there together or not
    at all, and the client is asked again for exactly the messages that had no effect.
    """

    run: str
    number: int
    type: str
    client_id: str
    qty: int = 0
    keeps_size: bool = False
    cancel_if_refused: bool = False

    @property
    def ref(self) -> str:
        return _MARK + json.dumps(self, separators=(",", ":"))


def request_in(ref: str | None, run: str) -> Request | None:
    """The seat's other clients choose their own refs, but cannot know the run."""
    if ref and ref.startswith(f'{_MARK}["{run}",'):
        try:
            match json.loads(ref.removeprefix(_MARK)):
                case [_, int(number), str(type), str(client_id), int(qty), bool(keeps), bool(cancel)]:
                    return Request(run, number, type, client_id, qty, keeps, cancel)
        except ValueError:
            pass
    return None


class Reporter:
    """Works through one run of reports: those that a command, or the market at one instant, led to."""

    def __init__(
        self,
        find: Callable[[str], Order | None],
        states: Mapping[str, OrderState],
        request: Request | None,
        restate_pegs: bool,
    ) -> None:
        self.drafts: list[Draft] = []
        self.orders: dict[str, Order] = {}
        """Those that the reports touched, as they are left."""
        self._find, self._states, self._request, self._restate_pegs = find, states, request, restate_pegs
        self._subject: Order | None = None
        """The order that the request is about."""
        self._asked: Waiting | None = None
        self._latest: dict[str, Draft] = {}
        self._placing: dict[str, Draft] = {}
        """By order, the message that carries its ranked and displayed prices."""
        self._unsaid: dict[str, list[str]] = {}

    def read(self, reports: Iterable[Report]) -> None:
        time = 0
        for report in reports:
            time = report.time
            if report.order and (order := self._order(report)):
                self._read(order, report)
        for order in self.orders.values():
            while order.waiting and not order.live:
                self._refuse(order, 0, TOO_LATE, f"The request comes too late: {order.id} is done.")
        if subject := self._subject:
            if subject.waiting and subject.waiting[-1] is self._asked:
                self._execution(subject, subject.status, time, "", _ids(subject, self._asked))
            elif subject.state is State.PENDING_NEW:
                self._execution(subject, subject.state, time, "", {})

    def _order(self, report: Report) -> Order | None:
        order = self.orders.get(report.order) or self._find(report.order)
        request = self._request
        if request and not self._subject:
            if request.type == Type.NEW_ORDER:
                order = _entered(request, self._states[report.order])
            elif order:
                self._asked = Waiting(
                    request.client_id, request.type == Type.REPLACE, request.cancel_if_refused
                )
                order.waiting.append(self._asked)
            self._subject = order
        if order:
            self.orders[order.id] = order
        return order

    def _read(self, order: Order, report: Report) -> None:
        match report.kind:
            case Kind.ACCEPTED:
                order.state = State.NEW
                self._placing[order.id] = self._tell(order, State.NEW, report)
            case Kind.REJECTED:
                self._rejected(order, report)
            case Kind.TRADE:
                order.traded += report.qty or 0
                order.value += (report.qty or 0) * (report.price or 0)
                order.state = State.PARTLY_FILLED if order.traded < order.qty else State.FILLED
                self._tell(order, order.state, report, fill_fields(order, report))
            case Kind.CANCELLED:
                self._cancelled(order, report)
            case Kind.REPLACED if report.open is not None:
                self._replaced(order, report, order.traded + report.open)
            case Kind.POSTED | Kind.REPRICED:
                self._placed(order, report)
            case Kind.REFILLED:
                self._restate(order, report, Restated.OTHERWISE)
            case _ if report.code in (*_BACK_FROM_AWAY, *_TRIGGERED):
                order.untriggered = False
                self._placing[order.id] = self._restate(order, report, Restated.OTHERWISE)
            case _:
                self._explain(order, report)

    def _rejected(self, order: Order, report: Report) -> None:
        cause = cause_of(report.code)
        if order.state is State.PENDING_NEW and not report.verb:
            self.drafts.append(order_reject(order, report.time, cause, sentence(report)))
        elif order.waiting and order.waiting[-1] is self._asked:
            self._refuse(order, -1, cause, sentence(report))
        elif order.waiting and not report.ref and report.code != "request-ignored":
            self._refuse(order, 0, cause, sentence(report))

    def _refuse(self, order: Order, place: int, cause: Cause, text: str) -> None:
        request = order.waiting.pop(place)
        self.drafts.append(
            cancel_reject(order, request.client_id, order.client_id, request.replacing, cause, text)
        )
        if request.cancel_if_refused:
            order.condemn_for_refusal()

    def _cancelled(self, order: Order, report: Report) -> None:
        asked = report.code == "cancelled"
        more = _granted(order, replacing=not asked) if asked or report.code == "replaced-to-nothing" else {}
        order.state = State.CANCELLED
        text = (
            f"{order.id} is cancelled: {order.doom}"
            if asked and order.doom and not more
            else sentence(report)
        )
        draft = self._execution(order, order.state, report.time, text, more)
        draft.sentences[0] = cause_of(report.code).prefixed(draft.sentences[0])

    def _replaced(self, order: Order, report: Report, qty: int) -> None:
        if report.code == "self-trade-decremented":
            order.withheld += order.qty - qty if order.keeps_size else 0
            order.qty = qty
            self._restate(order, report, Restated.DECREMENTED)
            return
        state = self._states[order.id]
        order.qty, order.side, order.limit = qty, state.side, state.limit
        order.stop, order.floor = state.terms.stop, state.terms.floor
        if ids := _granted(order, replacing=True):
            self._placing[order.id] = self._tell(order, State.REPLACED, report, ids)
        else:
            self._placing[order.id] = self._restate(order, report, Restated.OTHERWISE)

    def _placed(self, order: Order, report: Report) -> None:
        draft = self._placing.get(order.id)
        if draft:
            self._explain(order, report)
        elif report.kind is Kind.POSTED:
            draft = self._restate(order, report, Restated.OTHERWISE)
        elif self._restate_pegs or not order.peg:
            draft = self._restate(order, report, Restated.REPRICED)
        else:
            return
        self._placing[order.id] = draft
        draft.fields[Tag.WorkingPrice] = dollars(report.ranked)
        draft.fields[Tag.InitialDisplayPrice] = dollars(report.displayed)

    def _explain(self, order: Order, report: Report) -> None:
        """What has no message of its own is said in the order's message before it, or else in the next."""
        draft = self._latest.get(order.id)
        (draft.sentences if draft else self._unsaid.setdefault(order.id, [])).append(sentence(report))

    def _restate(self, order: Order, report: Report, why: Restated) -> Draft:
        return self._tell(order, State.RESTATED, report, {Tag.ExecRestatementReason: why.value})

    def _tell(
        self, order: Order, kind: State, report: Report, more: dict[Tag, object] | None = None
    ) -> Draft:
        return self._execution(order, kind, report.time, sentence(report), more or {})

    def _execution(self, order: Order, kind: State, time: int, text: str, more: dict[Tag, object]) -> Draft:
        text = " ".join(filter(None, (*self._unsaid.pop(order.id, ()), text)))
        draft = self._latest[order.id] = execution_report(order, kind, time, text, more)
        self.drafts.append(draft)
        return draft


def _ids(order: Order, request: Waiting) -> dict[Tag, object]:
    return {Tag.ClOrdID: request.client_id, Tag.OrigClOrdID: order.client_id}


def _granted(order: Order, replacing: bool) -> dict[Tag, object]:
    """The order takes the ClOrdID of the request of that kind, if one was waiting."""
    for request in order.waiting:
        if request.replacing == replacing:
            ids = _ids(order, request)
            order.waiting.remove(request)
            order.client_id = request.client_id
            return ids
    return {}


def _entered(request: Request, state: OrderState) -> Order:
    terms = state.terms
    return Order(
        state.id,
        request.client_id,
        state.symbol,
        state.side,
        request.qty,
        limit=state.limit,
        stop=terms.stop,
        untriggered=terms.stop is not None,
        floor=terms.floor,
        peg=terms.peg or "",
        hidden=terms.hidden or terms.peg in _UNSEEN_PEGS,
        keeps_size=request.keeps_size,
    )
