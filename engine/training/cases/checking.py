"""Plays a case with bots alone, to show that it runs and that its answer is worth learning."""

from contextlib import closing
from statistics import mean

from ladderlab.engine.desk.history import Problem
from ladderlab.engine.model.commands import CROWD
from ladderlab.engine.training.cases.bots import Style, seated
from ladderlab.engine.training.cases.case import Case
from ladderlab.engine.training.cases.referee import Referee, open_case
from ladderlab.engine.training.cases.statements import Play

SITTINGS = 3
BOTS = 4


def sitting(case: Case, seed: int, bots: int = BOTS, rulebook: str | None = None) -> Referee:
    """The case played to its end. Raises InputError."""
    players = seated((), bots)
    with closing(open_case(case, players, seed, rulebook)) as session:
        referee = Referee(case, session, players)
        while referee.stage != "over":
            referee.play_round()
    return referee


def by_style(referee: Referee) -> dict[Style, float]:
    """The mean score of each kind of bot."""
    styles = dict.fromkeys(player.style for player in referee.players)
    return {
        style: mean(referee.score(player.name) for player in referee.players if player.style is style)
        for style in styles
    }


def _marketless(referee: Referee) -> list[Problem]:
    """The lines whose symbol never had a price, as when it is misspelt."""
    problems = []
    for statement, on_show in referee.terms:
        symbol = getattr(statement.bind(on_show), "symbol")  # noqa: B009
        if referee.session.mark(CROWD, symbol) is None:
            cause = f"{symbol} has no quote and no trade in this case: give it a market, or mend its name"
            problems.append(Problem(cause, statement.file, statement.line))
    return problems


def first_problem(case: Case, rulebook: str | None = None, seed: int | None = None) -> Problem | None:
    """Every expectation must hold, and the answer must beat both doing nothing and the mistake."""
    fixed = case.seed if seed is None else seed
    scores = []
    for each in range(SITTINGS) if fixed is None else [fixed]:
        referee = sitting(case, each, rulebook=rulebook)
        if problems := referee.trouble + referee.session.problems + _marketless(referee):
            return problems[0]
        scores.append(by_style(referee))
    answer = next(
        (line for line in case.statements if isinstance(line.action, Play) and line.action.model), None
    )
    steady = mean(each[Style.STEADY] for each in scores)
    for style, other in ((Style.IDLE, "doing nothing"), (Style.RASH, "the mistake")):
        if answer and steady <= (rival := mean(each[style] for each in scores)):
            cause = f"expected the answer to outscore {other}, got {steady:+,.0f} against {rival:+,.0f}"
            return Problem(cause, answer.file, answer.line)
    return None
