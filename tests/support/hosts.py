"""Hosts for tests. Each that listens is on loopback, and stops with its test."""

from ladderlab.engine.desk.session import Session
from ladderlab.engine.host.host import Host
from ladderlab.engine.rulebooks.books import DEFAULT_RULEBOOK
from ladderlab.engine.script.reader import parse_script

QUOTED = "quote NYSE 500@9.90 500@10.10"


def host_on(script="", seats=("ann", "bob"), limits=None, rulebook=DEFAULT_RULEBOOK, first=QUOTED):
    session = Session(rulebook)
    session.load(parse_script(f"{first}\n{script}"))
    return Host(session, seats, limits)


def texts(host, seat):
    return [report.text for report in host.members[seat].reports]
