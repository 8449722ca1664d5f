"""Scripted traders for the exercises. Each is called every few seconds, about as often as a person acts."""

from ladderlab.engine.model.clock import SECOND
from ladderlab.engine.model.views import Phase

PACE = 4


def play(kind, seed, trader):
    """The exercise, traded to its end, and its record."""
    exercise = kind(seed)
    session = exercise.session
    while not exercise.over:
        trader(exercise, (exercise.end - session.time) // SECOND)
        session.advance(session.time + PACE * SECOND)
    return exercise, exercise.recorder.record()


def _words(exercise):
    return ("buy", "bid", "ask") if exercise.sign > 0 else ("sell", "ask", "bid")


def _left(exercise):
    return exercise.shares - exercise.sign * exercise.session.position().shares


def _working(exercise):
    return exercise.session.exchange.orders(live=True)


def idle(exercise, seconds):
    pass


def at_once(exercise, seconds):
    if seconds == exercise.seconds:
        exercise.session.execute(f"{_words(exercise)[0]} {exercise.shares} market")


def token(exercise, seconds):
    """Trades a little, at a fine price."""
    side, near, _ = _words(exercise)
    if seconds == exercise.seconds:
        exercise.session.execute(f"{side} 500 @{near}")


def chaser(exercise, seconds):
    """Shows the whole order, and keeps moving it through the other side."""
    side, _, far = _words(exercise)
    if left := _left(exercise):
        exercise.session.execute("cancel all")
        exercise.session.execute(f"{side} {left} @{far}{'+' if side == 'buy' else '-'}0.02")


def patient(exercise, seconds):
    """Rests unseen at the midpoint, and takes a little whenever it is behind the clock."""
    session, (side, _, far) = exercise.session, _words(exercise)
    session.execute("cancel all")
    behind = _left(exercise) - exercise.shares * (seconds - PACE) // (exercise.seconds - 30)
    if behind > 0 and _left(exercise):
        session.execute(f"{side} {min(behind, _left(exercise))} market")
    if left := _left(exercise):
        session.execute(f"{side} {left} @{far} peg mid")


def at_the_band(exercise, seconds):
    if exercise.session.exchange.view().state().limit_state and not exercise.session.exchange.orders():
        exercise.session.execute(f"buy {exercise.shares} @ask+0.10")


def ready(exercise, seconds):
    """Waits for the pause, and queues a limit order in it."""
    state = exercise.session.exchange.view().state()
    if state.phase is Phase.PAUSED and not exercise.session.exchange.orders():
        exercise.session.execute(f"buy {exercise.shares} @last")


def maker(exercise, seconds):
    """Joins the best prices, and leans against what it holds."""
    session = exercise.session
    held = session.position().shares
    for side, sign, near in (("buy", 1, "bid"), ("sell", -1, "ask")):
        best = session.exchange.view().nbbo().price(sign)
        heavy = sign * held >= 400
        wanted = best - sign * 20_000 * heavy
        orders = [order for order in _working(exercise) if order.side.sign == sign]
        if orders and orders[0].limit != wanted:
            session.execute(f"cancel {orders.pop().id}")
        if not orders:
            away = f"{'-' if sign > 0 else '+'}0.02" * heavy
            session.execute(f"{side} {100 if heavy else 500} @{near}{away} post-only")


def far_away(exercise, seconds):
    if seconds == exercise.seconds:
        exercise.session.execute("buy 100 @bid-0.50\nsell 100 @ask+0.50")


def churner(exercise, seconds):
    exercise.session.execute(f"{'buy' if seconds // PACE % 2 else 'sell'} 500 market")


def speculator(exercise, seconds):
    if seconds == exercise.seconds:
        exercise.session.execute("buy 5000 market")
    maker(exercise, seconds)
