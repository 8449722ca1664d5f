import pytest

from ladderlab.tui.cli import main


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--theme", "drak"], "did you mean 'dark'"),
        (["--from", "noon"], "--from: 'noon' is not a time"),
        (["--rulebook", "edgx-2081"], "did you mean 'edgx-2018'"),
        (["--market", "clam"], "did you mean 'calm'"),
        (["missing.lab"], "missing.lab: cannot be read"),
        ([], "needs a terminal"),
    ],
)
def test_what_cannot_be_opened_is_refused_before_the_screen_is_taken(arguments, cause, capsys):
    assert main(arguments) == 2
    assert cause in capsys.readouterr().err
