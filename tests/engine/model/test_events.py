import pytest

from ladderlab.engine.desk.session import Session


@pytest.mark.parametrize(
    ("instructions", "said"),
    [
        ("post-only", "day, post-only"),
        ("floor 1000 range 200", "day, floor 1,000, range 200"),
        ("gtd 15:00:00 stop 20.5", "gtd 15:00:00, stop 20.50"),
        ("peg primary offset -0.02", "day, peg primary, offset -0.02"),
        ("hidden min-each 300 stp cn", "day, hidden, min-each 300, stp cn"),
        ("discretion 20.01", "day, discretion 20.01"),
        ("route DEST to NYSE", "day, route DEST, to NYSE"),
    ],
)
def test_an_acceptance_gives_each_instruction_with_its_figure(instructions, said):
    session = Session("edgx-2018")
    session.execute("quote NYSE 500@20.00 500@20.02")
    events = session.execute(f"A: buy 5000 @20.00 {instructions}")
    assert events[0].text == f"A is accepted: buy 5,000 at 20.00 ({said})."
