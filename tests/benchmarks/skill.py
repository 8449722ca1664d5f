"""Plays the bundled cases with bots alone. Run it for the table in docs/cases.md."""

from statistics import mean

from ladderlab.engine.training.cases.bots import Style
from ladderlab.engine.training.cases.case import read_case
from ladderlab.engine.training.cases.checking import by_style, sitting
from ladderlab.engine.training.cases.library import case_files, is_bundled

TARGETS = {"cases_won_by_skill": ("at least", 6)}

SEEDS = range(100, 110)
"""Not those that the cases were tuned on."""
CLASSES = (4, 16)
STYLES = (Style.STEADY, Style.IDLE, Style.RASH)


def bundled():
    return [case for case in map(read_case, case_files()) if is_bundled(case)]


def scores(case, players):
    """The mean score of each style, and the sittings in which the steady bots beat both others."""
    sittings = [by_style(sitting(case, seed, players)) for seed in SEEDS]
    won = sum(max(STYLES[::-1], key=each.get) is Style.STEADY for each in sittings)
    return [mean(each[style] for each in sittings) for style in STYLES], won


def cases_won_by_skill():
    return sum(steady > max(others) for (steady, *others), _ in (scores(case, 4) for case in bundled()))


def main():
    print("| Case | Players | Steady | Idle | Rash | Sittings won by steady |\n|---|--:|--:|--:|--:|--:|")
    for case in bundled():
        for players in CLASSES:
            means, won = scores(case, players)
            cells = " | ".join(f"{each:+,.0f}" if each else "0" for each in means)
            print(f"| `{case.name}` | {players} | {cells} | {won} of {len(SEEDS)} |", flush=True)


if __name__ == "__main__":
    main()
