"""Finds the scenario scripts, and plays one."""

from ladderlab.engine.desk.session import Session
from support.shared import ROOT, SHARED

REFERENCE = sorted((ROOT / "engine/rulebooks/catalogue/scenarios").glob("*.lab"))
SCENARIOS = [*REFERENCE, *sorted((ROOT / "tests/scenarios").rglob("*.lab"))]
CASES = sorted((SHARED / "cases").rglob("*.lab"))


def short_name(path):
    return f"{path.parent.name}/{path.stem}"


def played(statements):
    """The script's problems, in words, and its events."""
    session = Session(rewindable=False)
    session.load(statements)
    events = session.log.tap = []
    while session.play_act():
        pass
    return list(map(str, session.problems)), events
