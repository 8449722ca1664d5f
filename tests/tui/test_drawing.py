from hypothesis import given, settings
from hypothesis import strategies as st

from ladderlab.tui.drawing import Span, fit, length, plain, wrap
from ladderlab.tui.wording import money, shares

TEXT = st.text("ab 株é[/\x1b\n", max_size=40)


@settings(derandomize=True, max_examples=150)
@given(st.lists(TEXT, max_size=4), st.integers(0, 30))
def test_a_fitted_line_has_that_width_and_nothing_that_a_terminal_obeys(texts, width):
    line = fit([Span(text) for text in texts], width)
    assert length(line) == width
    assert plain(line).isprintable()


@settings(derandomize=True, max_examples=150)
@given(st.text("ab 株é", max_size=60), st.integers(2, 30))
def test_wrapping_loses_nothing(text, width):
    lines = wrap(text, width)
    assert all(length(line) <= width for line in lines)
    assert "".join(map(plain, lines)).replace(" ", "") == text.replace(" ", "")


def test_wrapped_lines_hang_beside_the_lead():
    assert [plain(line) for line in wrap("one two three", 9, lead=[Span("> ")])] == ["> one two", "  three"]


def test_shares_and_money():
    assert [shares(n) for n in (999, 1250, 12_500, 999_999, 2_500_000)] == [
        "999",
        "1250",
        "12k",
        "999k",
        "2.5M",
    ]
    assert [money(n) for n in (0, -4_000, 1_205_000, -1_234_560_000)] == [
        "0.00",
        "0.00",
        "+1.21",
        "-1,234.56",
    ]
