from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.engine.model.commands import NewOrder, RecordedCancel
from ladderlab.engine.model.prices import price
from ladderlab.engine.model.terms import Reprice, Side, Terms
from ladderlab.engine.script.actions import Feed, Say
from ladderlab.engine.script.quoting import quote
from ladderlab.engine.script.statements import parse_command, parse_line
from ladderlab.engine.script.writer import action_text, command_text
from support.commands import AWKWARD, any_order, any_other_command, symbols


@settings(derandomize=True, max_examples=400, deadline=None)
@given(any_order | any_other_command, symbols)
def test_a_command_reads_back_the_same(command, symbol):
    text = command_text(command, symbol)
    read = parse_command(text, symbol)
    assert (type(read), read) == (type(command), command)
    assert printable(text) == text


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.text() | st.lists(st.sampled_from([*AWKWARD, " "])).map("".join))
def test_any_narration_reads_back_the_same(text):
    line = action_text(Say(text))
    assert parse_line(line).action == Say(text)
    assert printable(line) == line


@pytest.mark.parametrize(
    "line",
    [
        "A: buy 200 @10.01 book-only slide-multiple floor 100 by FIRM",
        "short 100 market gtd 15:00 stop 9.90 in ABC",
        "buy 100 @0.5001 peg primary offset -0.0001",
        "cancel all sells by FIRM in XYZ",
        "quote NYSE - 300@10.02",
        "set route-delay 2ms",
        "at 09:30:01.250",
        "wait 4ms",
        "market thin price 25.00 in ABC",
        "market off",
        "steer price 9.00 trend -3 volatility 0 activity 10",
        'feed data/a.csv "my file.csv" from 09:30 symbols A,B fingerprints 12ab,34cd',
        "expect A resting ranked 10.005 displayed none open 100",
        "expect trade A NYSE 100@10.01 remover A",
        "expect no trade",
        'expect queue sell 10.01 A "in" in ABC',
        "expect nbbo - 10.01",
        "expect no event A routed rule 11.11",
        "expect position me -100",
        "expect phase halted",
    ],
)
def test_lines_are_written_as_a_person_would(line):
    assert action_text(parse_line(line).action) == line


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize(
    "form", ["{} open 1", "trade {0} {0} 1@1 remover {0}", "queue buy 1 {}", "event {} trade"]
)
def test_expectations_read_back_whatever_the_id(form, name):
    action = parse_line(f"expect {form.format(quote(name))}").action
    assert parse_line(action_text(action)).action == action


def test_a_file_named_like_a_keyword_is_quoted():
    feed = Feed((Path("a"), Path("from")))
    assert parse_line(action_text(feed)).action == feed


def test_an_order_without_an_id_or_trader_names_neither():
    order = NewOrder(Side.SELL, 300, price("20"), Terms(post_only=True, reprice=Reprice.ADJUST))
    assert command_text(order) == "sell 300 @20.00 post-only adjust"


def test_a_recording_s_own_commands_have_no_line():
    with pytest.raises(InputError, match="no statement for RecordedCancel"):
        command_text(RecordedCancel("~1"))
