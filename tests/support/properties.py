"""The engine's properties as checks on a run of commands, and the shrinking of a failure to a script."""

from dataclasses import fields, replace

from ladderlab.engine import Exchange, Kind, NewOrder, format_time
from ladderlab.engine.model import commands as c
from ladderlab.engine.model.terms import PLAIN
from ladderlab.engine.model.views import Hold
from ladderlab.engine.script.writer import command_text
from support.audit import audit
from support.audit.case import require
from support.audit.record import record
from support.chaos import CENTRE
from support.inside import reviewed_again
from support.mirror import mirrored


def told(events):
    return [(event.time, event.reason.code, event.rule, event.order, event.text) for event in events]


def lawful(run, steps=None):
    """Every check of the auditor's; and the short cut for plain orders gives the general path's events."""
    steps = steps or list(record(run))
    audit(run.rulebook, steps)
    plain = Exchange(run.rulebook, start=run.start)
    for step in steps:
        require(step.events == plain.apply(step.command), "short cut", step.command)
        require(not (missed := reviewed_again(plain)), "not at rest", told(missed))
    require(not steps or [*steps[-1].after.orders.values()] == plain.orders(), "short cut")


def faithful(run):
    """A preview tells what then happens, a copy carries on as its original does, and neither disturbs it."""
    undisturbed, exchange = (Exchange(run.rulebook, start=run.start) for _ in range(2))
    copies, history = [], []
    for index, command in enumerate(run.commands):
        if index % 16 == 8:
            copies.append((index, exchange.copy()))
        foreseen = exchange.preview(command) if isinstance(command, NewOrder | c.Replace | c.Cancel) else None
        history.append(told(exchange.apply(command)))
        require(history[-1] == told(undisturbed.apply(command)), "disturbed", command)
        if foreseen and foreseen.order:
            require(told(foreseen.events)[: len(history[-1])] == history[-1], "preview", command)
            now = exchange.order(foreseen.order.id)
            require(now == foreseen.order or now.hold in (Hold.DELAY, Hold.ROUTING), "preview", command)
    for index, twin in copies:
        require([told(twin.apply(command)) for command in run.commands[index:]] == history[index:], "copy")


def symmetric(run):
    """Buy for sell, with prices reflected, gives the reflected result."""
    exchange, mirror = (Exchange(run.rulebook, start=run.start) for _ in range(2))
    for command in run.commands:
        image = mirrored(command, _reflect)
        trades = [_trades(exchange.apply(command), int), _trades(mirror.apply(image), _reflect)]
        require(trades[0] == trades[1], "mirror", *trades)
        require(_book(exchange, int, 1) == _book(mirror, _reflect, -1), "mirror", command)


def _reflect(price):
    return price and 2 * CENTRE - price


def _trades(events, see):
    figures = (event.figures for event in events if event.kind is Kind.TRADE)
    return sorted(
        (sorted(id[:1] if id[0] == "~" else id for id in (f["buy"], f["sell"])), f["qty"], see(f["price"]))
        for f in figures
    )


def _book(exchange, see, sign):
    orders = [
        (o.id, o.status, o.open, o.shown, *(p and see(p) for p in (o.ranked, o.displayed, o.discretion)))
        for o in exchange.orders()
    ]
    return (
        orders,
        [exchange.view().place(o.id) for o in exchange.orders()],
        exchange.view().state().limit_state * sign,
    )


def failure(check, run):
    """What goes wrong, as the property's name and the details; None if nothing does."""
    try:
        check(run)
    except AssertionError as error:
        return error.args
    except Exception as error:
        return (type(error).__name__, repr(error))
    return None


def verify(check, run):
    """Run a check. A failure is raised as the shortest script found that still fails the same way."""
    if (found := failure(check, run)) is None:
        return
    run = _shrunk(run, lambda smaller: (failure(check, smaller) or [None])[0] == found[0])
    name, *details = failure(check, run)
    lines = [f"# {name}", *(f"# {detail}" for detail in details), f"rulebook {run.rulebook}"]
    raise AssertionError(
        "\n".join([*lines, f"at {format_time(run.start)}", *map(command_text, run.commands)])
    )


def _shrunk(run, fails):
    while smaller := next(filter(fails, _smaller(run)), None):
        run = smaller
    return run


def _smaller(run):
    commands = run.commands
    for size in (16, 4, 1):
        for index in reversed(range(0, len(commands), size)):
            yield run._replace(commands=commands[:index] + commands[index + size :])
    for index, command in enumerate(commands):
        for field in fields(PLAIN) if isinstance(command, NewOrder) else ():
            if (
                field.name not in ("expires", "minimum_each")
                and getattr(command.terms, field.name) != field.default
            ):
                simpler = command._replace(terms=replace(command.terms, **{field.name: field.default}))
                yield run._replace(commands=[*commands[:index], simpler, *commands[index + 1 :]])
