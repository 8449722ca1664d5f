"""A trading program that runs the same against a host, against a market of its own, or in a case."""

from ladderlab.engine.client.client import Client
from ladderlab.engine.client.local import sit
from ladderlab.engine.host.host import Host
from ladderlab.engine.host.messages import Report
from ladderlab.engine.model.clock import SECOND


class Bot:
    """Override what you need. Each turn gives the new reports to `on_report`, and then calls `step`."""

    interval = SECOND
    """Market time between turns."""
    done = False
    """Set it to have no more turns."""

    def start(self, client: Client) -> None:
        """Called once, before the first turn."""

    def on_report(self, client: Client, report: Report) -> None:
        """Called for each fill, change to an order, change of state and piece of news."""

    def step(self, client: Client) -> None:
        """Look at the market, and act."""

    def stop(self, client: Client) -> None:
        """Called once, after the last turn. Unless overridden, it cancels the seat's open orders."""
        if client.orders():
            client.cancel_all()


def run(bot: Bot, client: Client, length: int | None = None) -> None:
    """Give the bot turns until it is done, the market is over, or ``length`` of market time has passed."""
    end = None if length is None else client.time + length
    client.reports()  # those from before it sat down are not its own doing
    bot.start(client)
    going = True
    try:
        while going and not bot.done and (end is None or client.time < end):
            _turn(bot, client)
            going = bot.done or client.wait(
                bot.interval if end is None else min(bot.interval, end - client.time)
            )
    except KeyboardInterrupt:
        pass
    bot.stop(client)
    for report in client.reports():
        bot.on_report(client, report)


def seat_bot(host: Host, seat: str, bot: Bot) -> Client:
    """Have the host give the bot a turn at every ``interval`` of its clock, from now. It must not `wait`.

    Its first turn brings all of the seat's reports so far, so that it can pick up after a restart.
    """
    client = sit(host, seat)

    def turn() -> None:
        if not bot.done:
            _turn(bot, client)
        if bot.done:
            bot.stop(client)
        else:
            host.at(host.session.time + max(bot.interval, 1), turn)

    bot.start(client)
    host.at(host.session.time, turn)
    return client


def _turn(bot: Bot, client: Client) -> None:
    for report in client.reports():
        bot.on_report(client, report)
    bot.step(client)
