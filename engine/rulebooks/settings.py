"""The figures that a user may change: fees, and values that the rule texts leave open."""

from typing import Literal, NamedTuple

from ladderlab.engine.model.clock import MILLISECOND, MINUTE, SECOND
from ladderlab.engine.model.prices import price

PERCENT = price("1")
"""Percentages are held as prices are: 9.5% is ``price("9.5")``."""


class Setting(NamedTuple):
    unit: Literal["dollars", "duration", "percent"]
    default: int
    help: str


SETTINGS: dict[str, Setting] = {
    "add-fee": Setting("dollars", price("-0.0020"), "Fee per share for providing liquidity"),
    "remove-fee": Setting("dollars", price("0.0030"), "Fee per share for removing liquidity"),
    "route-fee": Setting("dollars", price("0.0029"), "Fee per share for a routed fill"),
    "highest-rebate": Setting("dollars", price("0.0030"), "The rebate in Post Only's value test"),
    "highest-fee": Setting("dollars", price("0.0030"), "The fee in Post Only's value test"),
    "route-delay": Setting("duration", 0, "How long a routed order takes to reach a venue"),
    "taker-delay": Setting("duration", 4 * MILLISECOND, "The LP2 delay, where the rulebook has one"),
    "limit-state": Setting("duration", 15 * SECOND, "How long a limit state lasts before a pause"),
    "pause": Setting("duration", 5 * MINUTE, "How long a trading pause lasts"),
    "circuit-breaker": Setting("percent", 0, "The move that pauses a stock before 2015; 0 for none"),
    "maker-percent": Setting("percent", price("8"), "Market Maker Peg distance, Tier 1"),
    "maker-percent-wide": Setting("percent", price("20"), "The same before 9:45 and from 15:35"),
    "maker-percent-other": Setting("percent", price("28"), "The same for Tier 2 and under $1"),
    "maker-slack": Setting("percent", price("1.5"), "How much further a Market Maker Peg may drift"),
    "maker-near": Setting("percent", price("4"), "How near the quote it may come before moving out"),
}
"""By name, with EDGX's defaults; a rulebook may have its own. A negative fee is a rebate."""
