import pytest

from ladderlab.engine.files.safety import cell, printable


def test_what_a_terminal_would_obey_is_spelled_out():
    assert printable("\x1b[2J\x9b\u202e[/x] é") == r"\x1b[2J\x9b\u202e[/x] é"


@pytest.mark.parametrize("text", ["=1+1", " +A1", "-A1", "@SUM(1)"])
def test_a_formula_stays_text(text):
    assert cell(text) == f"'{text}"


@pytest.mark.parametrize("text", ["-0.0020", "A", "a=b"])
def test_numbers_and_words_are_left_alone(text):
    assert cell(text) == text
