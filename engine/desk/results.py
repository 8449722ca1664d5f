"""Fills and accounts as a table to read, and as rows for a program."""

from collections.abc import Iterable, Sequence

from ladderlab.engine.files.safety import printable
from ladderlab.engine.model.clock import format_time
from ladderlab.engine.model.prices import format_price
from ladderlab.engine.script.record import Balance, Fill, Results

Row = dict[str, str | int | None]

FILL_COLUMNS = ("time", "trader", "order", "symbol", "side", "qty", "price", "fee", "venue")


def fill_row(fill: Fill) -> Row:
    """By `FILL_COLUMNS`. Prices are strings, and so exact."""
    exact = {"time": format_time(fill.time), "price": format_price(fill.price), "fee": format_price(fill.fee)}
    return {**fill._asdict(), **exact, "side": fill.side.value}


def results_json(results: Results) -> dict[str, list[Row]]:
    fills = [{name: row[name] for name in FILL_COLUMNS[:7]} for row in map(fill_row, results.fills)]
    accounts: list[Row] = [
        {**each._asdict(), "fees": format_price(each.fees), "net": format_price(each.net)}
        for each in results.accounts
    ]
    return {"fills": fills, "accounts": accounts}


def results_lines(results: Results) -> list[str]:
    if not results.fills and not results.accounts:
        return ["No fills."]
    fills = ([_cell(row[name]) for name in FILL_COLUMNS] for row in map(fill_row, results.fills))
    heads = ("Time", "Trader", "Order", "Symbol", "Side", "Shares", "Price", "Fee/share", "Venue")
    return [
        "Fills",
        *_table(heads, fills, figures=range(5, 8)),
        "",
        "Accounts",
        *_table(("Trader", "Symbol", "Position", "Fees", "Net"), _accounts(results.accounts), range(2, 5)),
    ]


def _accounts(accounts: Sequence[Balance]) -> Iterable[list[str]]:
    """By trader, with a total for one who has traded several symbols."""
    for trader in dict.fromkeys(each.trader for each in accounts):
        own = [each for each in accounts if each.trader == trader]
        rows = [(each.symbol, _cell(each.position), each.fees, each.net) for each in own]
        if len(own) > 1:
            rows.append(("(total)", "", sum(each.fees for each in own), sum(each.net for each in own)))
        for symbol, position, fees, net in rows:
            yield [_cell(trader), _cell(symbol), position, format_price(fees), format_price(net)]


def _cell(value: str | int | None) -> str:
    return f"{value:,}" if isinstance(value, int) else printable(value or "")


def _table(heads: Sequence[str], rows: Iterable[Sequence[str]], figures: range) -> list[str]:
    table = [heads, *rows]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    formats = [f"{'>' if index in figures else '<'}{width}" for index, width in enumerate(widths)]
    return ["  " + "  ".join(map(format, row, formats)).rstrip() for row in table]
