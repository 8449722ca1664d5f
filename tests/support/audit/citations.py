"""An event cites a number that its rulebook's text has, or says which year's text it borrows."""

from ladderlab.engine import Kind
from ladderlab.engine.rulebooks.catalogue import CATALOGUE
from ladderlab.engine.rulebooks.catalogue.paragraphs import exists
from support.audit.case import require
from support.audit.routing import routable, strategy


def _numbered(stem, labels):
    return {name: f"{stem}({label})" for label, names in labels.items() for name in names.split()}


STRATEGY_PARAGRAPHS = {
    2011: _numbered(
        "11.9(b)(3)",
        {"a": "ROUC", "b": "ROUD", "c": "ROUE ROUT ROUX ROUQ ROUZ ROBB ROCO", "d": "INET", "e": "ROBA"}
        | {"f": "ROBX", "g": "ROBY", "h": "RDOT", "i": "RDOX", "j": "ROLF", "k": "ROPA", "l": "IOCX"}
        | {"m": "IOCT", "n": "ROOC", "o": "SWPA", "p": "SWPB", "q": "SWPC", "r": "IOCM", "s": "ICMT"},
    ),
    2013: {"DEST": "11.5(c)(9)", "OPEN": "11.5(c)(10)"},
    2015: {"DISO": "11.8(c)(7)"}
    | _numbered(
        "11.11(g)",
        {
            1: "ROUC",
            2: "ROUD",
            3: "ROUE ROUT ROUX ROUQ ROUZ",
            4: "INET",
            5: "RDOT ROBA",
            6: "RDOX ROBX",
            7: "ROLF ROBY",
        }
        | {8: "ROOC", 11: "DEST ROPA", 12: "IOCX", 13: "IOCT", 9: "SWPA", 10: "SWPB", 17: "SWPC"},
    ),
    2019: {"DISO": "11.8(c)(7)", "RMPT": "11.11(g)(13)", "RMPL": "11.11(g)(13)"},
}
"""Where each text describes each strategy. 2015's deleted options keep the numbers that it strikes out."""
_IMPLIED = "11.10(a)(4)(C)"
"""No text prints it, but 2019's refers to the (D) that follows it."""
_OF_THE_STRATEGY = ("routing-over", "sweep-too-small")


def judge(case, event, scene):
    entry = CATALOGUE.get(event.reason.topic)
    require(entry and case.rules.name in entry.rulebooks, "rule", event.reason)
    number, _, borrowed = event.citation.partition(" of ")
    year = int(borrowed or case.year)
    known = exists(year, number) or number == _IMPLIED
    require(number == event.rule and known, "citation", event.citation, event.text)
    order = scene.orders.get(event.order)
    if event.kind is Kind.REPRICED and not routable(order.terms):
        of_routing = number.startswith("11.9(b)(1)(B)" if year < 2015 else "11.11(b)")
        require(not of_routing, "cites routing", event.citation, event.text)
    routing = event.kind is Kind.ROUTED or event.reason.code in _OF_THE_STRATEGY
    by_choice = event.reason.topic == "route-remainder" and order.terms.unfilled
    if routing and order.id not in case.detoured and not by_choice:
        allowed = _paragraphs(order, year)
        require(not allowed or number.startswith(allowed), "cites its strategy", event.citation, event.text)


def _paragraphs(order, year):
    """The strategy's own paragraph, or that of an option which the order chose. Empty if no text has one."""
    name, terms = strategy(order), order.terms
    own = [table[name] for each, table in STRATEGY_PARAGRAPHS.items() if name in table and each == year]
    if not any(name in table for table in STRATEGY_PARAGRAPHS.values()):
        return ()
    chosen = {"11.11(g)(12)": terms.post_away, "11.11(g)(13)": terms.route_style}
    if name == "DISO":  # once it is no ISO, it goes on as Destination Specific
        own += ["11.11(g)(11)", "11.5(c)(9)"]
    return (*own, *(number for number, option in chosen.items() if option), "no other")
