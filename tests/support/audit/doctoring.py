"""Ways to falsify the record of a sound run, so that it reads as if the engine had a fault."""

from dataclasses import fields, replace

from ladderlab.engine import Terms, price

_TERMS = {field.name for field in fields(Terms)}


def _values(changes):
    """Prices are written as text."""
    return {name: price(v) if isinstance(v, str) and v[:1].isdigit() else v for name, v in changes.items()}


def _each_scene(change, since):
    def doctor(steps):
        return steps[:since] + [
            step._replace(moments=[(event, change(s)) for event, s in step.moments], after=change(step.after))
            for step in steps[since:]
        ]

    return doctor


def order(id, since=0, **changes):
    """From command ``since`` on, an order has other fields or instructions."""
    changes = _values(changes)
    terms = {name: changes.pop(name) for name in _TERMS & {*changes}}

    def change(scene):
        if (state := scene.orders.get(id)) is None:
            return scene
        state = state._replace(terms=replace(state.terms, **terms), **changes)
        return scene._replace(orders={**scene.orders, id: state})

    return _each_scene(change, since)


def market(since=0, **changes):
    if "bands" in changes:
        changes["bands"] = tuple(map(price, changes["bands"]))
    return _each_scene(lambda scene: scene._replace(market=scene.market._replace(**_values(changes))), since)


def quote(venue, since=0, **changes):
    """A venue quotes otherwise. With "nbbo" or "top" for the venue, so does the market or our book."""
    changes = _values(changes)

    def change(scene):
        if venue == "nbbo":
            return scene._replace(market=scene.market._replace(nbbo=scene.market.nbbo._replace(**changes)))
        if venue == "top":
            return scene._replace(top=scene.top._replace(**changes))
        quoted = scene.quotes.get(venue, scene.top)._replace(**changes)
        return scene._replace(quotes={**scene.quotes, venue: quoted})

    return _each_scene(change, since)


def last_step(change):
    return lambda steps: [*steps[:-1], change(steps[-1])]


def command(other):
    """The last command was another."""
    return last_step(lambda step: step._replace(command=other))


def without(*kinds):
    """The last command's events of these kinds were never reported."""
    return last_step(lambda step: step._replace(moments=[m for m in step.moments if m[0].kind not in kinds]))


def event(index=-1, rule=None, figures=None, **reason):
    """One of the last command's events has another rule, figure, code, kind, topic or pattern."""

    def change(step):
        moments = list(step.moments)
        told, scene = moments[index]
        told = told._replace(reason=told.reason._replace(**reason), rule=rule or told.rule)
        moments[index] = (told._replace(figures={**told.figures, **_values(figures or {})}), scene)
        return step._replace(moments=moments)

    return last_step(change)
