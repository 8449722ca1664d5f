"""What the panes of a case have in common: its clock, its brief, its results and its leaderboard."""

from collections.abc import Sequence

from ladderlab.engine.model.clock import SECOND, format_time
from ladderlab.engine.training.cases.board import Board, Headline, place_of
from ladderlab.engine.training.cases.roll import Standing
from ladderlab.tui.drawing import Line, Span, fit, length, more, wrap
from ladderlab.tui.widgets.table import Column, tabulate
from ladderlab.tui.wording import holding

_HURRY = 20 * SECOND
_BETWEEN = Span(" │ ", "line")
_LONGEST_NAME = 16
_AROUND = 4  # the frame, a line of the pane's own, and the titles
_MARKS = {"frozen": ("✱ ", "warning bold"), "away": ("○ ", "muted"), "": ("  ", "")}
_COLUMNS = (
    Column("#"),
    Column("Player", right=False),
    Column("Here", right=False, spare=1),
    Column("Score"),
    Column("Position"),
    Column("Orders", spare=2),
    Column("Breaches"),
)
_BRIEFLY = (Column("#"), Column("Player", right=False), Column("Score"), Column("Pos"), Column("Br"))


def minutes(length: int) -> str:
    """Rounded up, so that it reads 0:00 only when the time is up."""
    seconds = -(-max(0, length) // SECOND)
    return f"{seconds // 60}:{seconds % 60:02}"


def ordinal(place: int) -> str:
    return f"{place}{'th' if 10 < place % 100 < 14 else {1: 'st', 2: 'nd', 3: 'rd'}.get(place % 10, 'th')}"


def score(points: int) -> Span:
    return Span(
        f"{points:+,}" if points else "0", "bold " + ("good" if points > 0 else "sell" * (points < 0))
    )


def clock(board: Board, now: int) -> Line:
    if board["stage"] == "over":
        return [Span("Over", "bold")]
    round = Span(f"Round {board['round']} of {board['rounds']}  ")
    if board["stage"] == "ready":
        return [round, Span(f"{minutes(board['end'] - board['start'])} to come", "muted")]
    left = board["end"] - now
    return [round, Span(f"{minutes(left)} left", "sell bold" if left <= _HURRY else "bold")]


def headline(news: Headline, width: int, style: str = "") -> list[Line]:
    kind = Span("You  ", "warning bold") if news["private"] else Span("News ", "accent bold")
    return wrap(news["text"], width, style, [Span(f"{format_time(news['time'], 0)} ", "muted"), kind])


def paragraphs(texts: Sequence[str], width: int) -> list[Line]:
    return [line for text in texts for line in (*wrap(text, width), [])]


def brief(board: Board, width: int) -> list[Line]:
    rounds = "There is one round." if board["rounds"] == 1 else f"There are {board['rounds']} rounds."
    scoring = "Your score is your profit in dollars, after fees and charges. Every round ends with you flat."
    news = [line for each in board["news"] for line in headline(each, width)]
    return [
        *paragraphs(board["brief"], width),
        *wrap(f"{rounds} {scoring}", width, "muted"),
        *[[]] * bool(news),
        *news,
    ]


def results(board: Board, name: str, width: int) -> list[Line]:
    """``name`` is the reader's, who may be none of the players."""
    ranking, lines = board["ranking"], []
    if board["scores"]:
        rounds = [span for each in board["scores"] for span in (Span("  "), score(each))]
        place = f"You came {ordinal(place_of(name, ranking))} of {len(ranking)}, with "
        lines += [*wrap([Span(place), score(board["score"]), Span(". By round:"), *rounds], width), []]
    rows = [
        [Span(str(place_of(player, ranking))), Span(player, "accent bold" * (player == name)), score(points)]
        for player, points in ranking
    ]
    return [*lines, *paragraphs(board["debrief"], width), *tabulate(_BRIEFLY[:3], rows, min(width, 40))]


def rows_for(players: int, width: int, most: int) -> int:
    """The height of a pane that has a line of its own above a leaderboard."""
    tables = -(-players // max(1, most - _AROUND))
    return _AROUND + min(max(1, most - _AROUND), -(-players // min(tables, _tables(width - 4))))


def _tables(width: int) -> int:
    """How many brief tables fit side by side."""
    return max(1, (width + 3) // 38)


def leaderboard(standings: Sequence[Standing], width: int, height: int, scored: str = "Score") -> list[Line]:
    """In one table if the height holds it, and otherwise in several side by side, briefer if need be."""
    ranking = [(each.name, each.score) for each in standings if not each.absent]
    rows, each_has = [_cells(each, ranking) for each in standings], max(1, height - 1)
    tables = max(1, min(-(-len(rows) // each_has), _tables(width)))
    each_has, room = min(each_has, -(-len(rows) // tables)), min(90, (width + 3) // tables - 3)
    columns: Sequence[Column] = _COLUMNS
    if room < 54:
        columns, rows = _BRIEFLY, [[row[n] for n in (0, 1, 3, 4, 6)] for row in rows]
    columns = [each._replace(title=scored) if each.title == "Score" else each for each in columns]
    titles, *lines = tabulate(columns, rows, room)
    if len(lines) > (fits := tables * each_has):
        lines[fits - 1 :] = [more(0, len(lines) - fits + 1)]
    size = max(map(length, (titles, *lines)))
    parts = [[titles, *lines[first : first + each_has]] for first in range(0, len(lines), each_has)]
    return [
        [span for part in parts if row < len(part) for span in (_BETWEEN, *fit(part[row], size))][1:]
        for row in range(each_has + 1)
    ]


def _cells(standing: Standing, ranking: list[tuple[str, int]]) -> list[Span]:
    """The mark before a name says whether it is here, so that colour is not the only sign."""
    name = standing.name if len(standing.name) <= _LONGEST_NAME else f"{standing.name[: _LONGEST_NAME - 1]}…"
    here = "frozen" if standing.frozen else standing.here
    mark, style = _MARKS.get(here, ("● ", ""))
    held = standing.positions
    position = holding(sum(held.values())) if len(held) < 2 else Span(f"{len(held)} symbols")
    return [
        Span("–" if standing.absent else str(place_of(standing.name, ranking)), "muted"),
        Span(f"{mark}{name}", style),
        Span(here, style),
        score(standing.score),
        position,
        Span(str(standing.orders), "" if standing.orders else "muted"),
        Span(
            "" if standing.breaches is None else str(standing.breaches),
            "warning bold" if standing.breaches else "muted",
        ),
    ]
