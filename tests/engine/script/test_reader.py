import random
from contextlib import closing

import pytest

from ladderlab.engine.desk.session import Session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.safety import printable
from ladderlab.engine.script.completion import complete
from ladderlab.engine.script.instructions import INSTRUCTIONS
from ladderlab.engine.script.reader import parse_script, read_script
from ladderlab.engine.script.statements import STATEMENTS
from support.commands import AWKWARD

SCRIPT = "# Café\nquote NYSE 500@10.00 500@10.01\n\nA: buy 100 @10.00\nsay Et voilà\n"


def texts(statements):
    return [statement.text for statement in statements]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize(("newline", "space"), [("\n", "\t"), ("\r\n", " "), ("\r", "\u00a0")])
def test_files_as_people_save_them(tmp_path, encoding, newline, space):
    saved = SCRIPT.replace("\n", newline).replace(" ", space)
    (tmp_path / "a.lab").write_bytes(saved.encode(encoding))
    read = [(each.action, each.line) for each in read_script(tmp_path / "a.lab")]
    assert read == [(each.action, each.line) for each in parse_script(SCRIPT)]
    assert [line for _, line in read] == [2, 4, 5]


def test_repeats_nest():
    script = "repeat 2\n say a\n repeat 2\n  say b\n end\nend\nrepeat 0\n say never\nend\nsay c"
    assert "".join(each.action.text for each in parse_script(script)) == "abbabbc"


def test_an_include_is_relative_to_the_file_that_names_it(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "main.lab").write_text("include parts/one.lab\ninclude parts/one.lab\nhalt")
    (tmp_path / "parts/one.lab").write_text('include "number two.lab"')
    (tmp_path / "parts/number two.lab").write_text("\nsay two")
    statements = read_script(tmp_path / "main.lab")
    assert texts(statements) == ["say two", "say two", "halt"]
    assert (statements[0].file, statements[0].line) == (str(tmp_path / "parts/number two.lab"), 2)


@pytest.mark.parametrize(
    ("files", "error"),
    [
        ({"a": "include b.lab", "b": "\ninclude ./a.lab"}, r"b\.lab:2: 'a\.lab' would include itself"),
        ({"a": "\ninclude setpu.lab", "setup": ""}, r"a\.lab:2: cannot include .*did you mean 'setup\.lab'"),
        ({"a": "include ."}, r"a\.lab:1: .* not a file"),
        ({"a": "include b.lab", "b": "halt\nhlat"}, r"b\.lab:2: 'hlat'"),
        ({"a": "repeat 2\ninclude b.lab", "b": "end"}, r"b\.lab:1: this 'end' has no 'repeat'"),
        ({"a": "halt\nrepeat 2\nhalt"}, r"a\.lab:2: this 'repeat' has no 'end'"),
        ({"a": "say hi\nhalt\nrulebook edga-lp2"}, r"a\.lab:3: .*before any action: move it above line 2"),
        ({"a": "repeat 1000001\nend"}, "from 0 to 1,000,000"),
        ({"a": "repeat 1\n" * 21}, r"a\.lab:21: repeats are nested more than 20"),
        ({"a": "repeat 1000000\nrepeat 1000000\nhalt\nend\nend"}, r"a\.lab:1: .*limit is 2,000,000"),
        (
            {"a": "include 0.lab", **{str(n): f"include {n + 1}.lab" for n in range(30)}},
            "includes are nested more than 20",
        ),
        (
            {
                "a": "include 0.lab",
                **{str(n): f"include {n + 1}.lab\n" * 10 for n in range(12)},
                "12": "halt",
            },
            "limit is 2,000,000",
        ),
    ],
)
def test_errors_of_structure(tmp_path, files, error):
    for name, text in files.items():
        (tmp_path / f"{name}.lab").write_text(text)
    with pytest.raises(InputError, match=error):
        read_script(tmp_path / "a.lab")


def test_what_is_no_action_may_come_before_the_rulebook():
    assert len(parse_script("format 1\nsay hi\nseed 3\nsymbol ABC\nrulebook edga-lp2")) == 5


SOUND = """\
symbol ABC close 10.00 tier 2 listing NASDAQ
at 09:29:59
quote NYSE 500@10.00 300@10.02
A: buy 200 @bid+0.01 book-only floor 100 range 100 by FIRM
B: sell 100 market route DEST to NYSE,ARCA stop 9.90
replace A qty 300 price 10.01
repeat 2
wait 4ms
print 100@10.01 ARCA
end
bands 9.50 10.50
set route-delay 2ms
venue NYSE delay 1ms fee 0.0030
table ROUT NYSE,ARCA
midpoint DARK1 100 100
expect A resting ranked 10.01 displayed none
expect trade A B 100@10.01 remover B
expect queue buy 10.01 A
cancel all buys by FIRM in ABC
say "the end"
"""
JUNK = [
    *AWKWARD,
    *STATEMENTS,
    *INSTRUCTIONS,
    "0",
    "-1",
    "9" * 40,
    "9" * 25,
    "1e9",
    "nan",
    "@",
    ",",
    ":",
    "\0",
]
JUNK += [
    "24:00",
    "٣",
    "²",
    "0.0000001",
    "999999999999",
    "@mid",
    "@last-99",
    "999999999999999m",
    "\ud800",
    "~",
]


def mutated(chance):
    lines = [line.split() for line in SOUND.splitlines()]
    for words in chance.sample(lines, chance.randint(1, 2)):
        at = chance.randrange(len(words))
        junk = chance.choice(JUNK)
        cut = words[at][: chance.randrange(6)]
        words[at : at + 1] = chance.choice([[], [junk], [junk], [words[at], junk], [cut], [cut + junk]])
    return "\n".join(" ".join(words) for words in lines)


def test_fuzzed_scripts_play_or_give_a_clear_error():
    chance = random.Random(1)
    played, refused = 0, 0
    for _ in range(1200):
        script = mutated(chance)
        line = chance.choice(script.split("\n"))
        assert isinstance(complete(line[: chance.randint(0, len(line))]), list)
        try:
            with closing(Session(rewindable=False)) as session:
                session.load(parse_script(script, "fuzz.lab"))
                while session.play_act():
                    pass
            played += 1
        except InputError as error:
            assert (error.file, error.line > 0) == ("fuzz.lab", True), script
            assert printable(str(error)) == str(error)
            refused += 1
    assert min(played, refused) > 30


def test_random_bytes_give_a_clear_error(tmp_path):
    chance = random.Random(2)
    for _ in range(100):
        (tmp_path / "a.lab").write_bytes(b"x" + chance.randbytes(chance.randint(1, 300)))
        with pytest.raises(InputError, match=r"a\.lab:\d+: "):
            read_script(tmp_path / "a.lab")
