"""However a session is driven, rewound, saved or resumed, it gives the same events."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ladderlab.engine.desk import checkpoints
from ladderlab.engine.desk.journal import Journal
from ladderlab.engine.desk.player import MAX, Player
from ladderlab.engine.desk.resuming import resume
from ladderlab.engine.desk.saving import script_text
from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.rulebooks.books import RULEBOOKS
from support.desk import picture, played, queued, write_quotes

INSTRUCTIONS = [
    "",
    "ioc",
    "hidden",
    "post-only",
    "book-only adjust",
    "floor 200 range 100",
    "peg mid",
    "peg primary",
]
orders = st.builds(
    "{} {} @{} {} by {}".format,
    st.sampled_from(["buy", "sell", "short"]),
    st.sampled_from([50, 100, 900]),
    st.sampled_from(["bid", "ask", "mid", "bid-0.01", "ask+0.01", "10.00"]),
    st.sampled_from(INSTRUCTIONS),
    st.sampled_from(["me", "OTHER"]),
)
others = st.sampled_from(
    [
        *(
            "cancel O1",
            "cancel all",
            "replace O2 qty 300",
            "halt",
            "resume",
            "ssr on",
            "bands auto",
            "seed 5",
        ),
        *(
            "set route-delay 2ms",
            "quote IEX 100@bid 100@ask",
            "print 100@10.00",
            "steer trend 3",
            "say [/x] #1",
        ),
        *(
            "symbol DEF",
            "symbol XYZ close 10",
            "expect no trade",
            "expect O1 resting",
            "market thin",
            "market off",
        ),
    ]
)
waits = st.sampled_from(["wait 1ms", "wait 4ms", "wait 300ms", "wait 2s"])
rewinds = st.sampled_from(["<back", "<seek", "<switch"])
scenes = st.sampled_from(
    ["market volatile price 10", "feed {}", "at 09:29:59\nquote NYSE 500@10.00 500@10.02"]
)


@pytest.fixture(autouse=True)
def dense_checkpoints(monkeypatch):
    monkeypatch.setattr(checkpoints, "FIRST_SPACING", 3)
    monkeypatch.setattr(checkpoints, "MAX_CHECKPOINTS", 8)


def explore(session, moves):
    """The pictures taken along the way that belong to the branch that it ends on."""
    pictures = []
    for move in moves:
        if move == "<back":
            session.back()
        elif move == "<seek":
            session.seek((session.start + session.time) // 2)
        elif move == "<switch":
            session.switch_branch(1)
            pictures.clear()
        else:
            try:
                session.execute(move)
            except InputError:
                continue
        pictures = [each for each in pictures if each["place"] < session.place]
        pictures.append(picture(session))
    return pictures


@settings(derandomize=True, max_examples=40, deadline=None, suppress_health_check=list(HealthCheck))
@given(
    st.sampled_from(sorted(RULEBOOKS)),
    scenes,
    st.lists(orders | orders | others | waits | rewinds, min_size=8, max_size=25),
    st.sampled_from([0.5, 30.0, MAX]),
)
def test_rewinding_saving_resuming_and_any_speed_give_the_same_events(
    tmp_path, rulebook, scene, moves, speed
):
    session = Session(rulebook, seed=11)
    journal = Journal(session)
    session.execute(scene.format(f'"{write_quotes(tmp_path / "quotes.csv")}"'))
    session.execute("say begin")
    pictures = explore(session, moves)
    events, here = list(session.all_events()), session.place
    assert all(events[entry.serial] == entry.event for entry in session.log)

    for seen in (*pictures[::-1], *pictures[::2]):
        session.go_to(seen["place"])
        assert picture(session) == seen
    session.go_to(here)

    saved = script_text(session)
    loaded = played(saved)
    assert (list(loaded.all_events()), loaded.problems, loaded.time) == (events, [], session.time)

    watched = queued(saved)
    heard = watched.log.tap = []
    player = Player(watched, speed)
    while watched.upcoming:
        player.play()
        player.tick(0.37, budget=0)
    watched.settle()
    assert heard[: len(events)] == events

    session.close()
    resumed = resume(journal.path)
    assert (list(resumed.all_events()), resumed.branches()) == (events, session.branches())
    for each in (loaded, watched, resumed):
        each.close()
