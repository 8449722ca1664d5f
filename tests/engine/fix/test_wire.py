import random

import pytest

from ladderlab.engine.fix.tags import Tag
from ladderlab.engine.fix.wire import Framer, Malformed, Message, Unreadable, encode
from support.fix import frame

GOOD = frame("35=0|34=7")


def numbers(*pieces):
    framer = Framer()
    return [message.get(34) for piece in pieces for message in framer.feed(piece)]


def test_messages_are_found_wherever_the_stream_is_cut():
    stream = GOOD + frame("35=0|34=8")
    for cut in range(len(stream)):
        assert numbers(stream[:cut], stream[cut:]) == ["7", "8"]
    assert numbers(*(bytes([byte]) for byte in stream)) == ["7", "8"]


@pytest.mark.parametrize(
    "garbled",
    [
        GOOD.replace(b"34=7", b"34=6"),
        GOOD.replace(b"9=10", b"9=09"),
        GOOD.replace(b"9=10", b"9=25"),
        GOOD[:-4],
        frame("34=6|35=0"),
        frame("35=0|x=1"),
        frame("35=0|10=000|34=6"),
        frame("35=A|95=900|96=x"),
        frame("35=A|95=x|96=x"),
        b'{"join": "key"}\n',
    ],
)
def test_a_garbled_message_is_dropped_and_the_next_is_read(garbled):
    assert numbers(garbled + GOOD) == ["7"]


def test_raw_data_may_hold_anything():
    (message,) = Framer().feed(frame(b"35=A\x0195=9\x0196=a\x0110=000\x01\x0134=1\x01"))
    assert (message.get(96), message.get(34)) == ("a\x0110=000\x01", "1")


def test_length_and_garbage_have_limits():
    with pytest.raises(Unreadable, match="limit of 4,096"):
        numbers(b"8=FIX.4.2\x019=999999999\x0135=D")
    with pytest.raises(Unreadable, match="garbled"):
        numbers(*[b"x" * 4096] * 17)
    assert len(numbers(*[b"x" * 4096 + GOOD] * 40)) == 40


def test_a_value_cannot_add_a_field():
    assert encode("5", [(58, "a\x0135=D\x1b")]) == frame("35=5|58=a\\x0135=D\\x1b")


@pytest.mark.parametrize("value", ["", "-1", "1e3", "1.5", " 1", "1_0", "٣", "9" * 5000])
def test_what_is_no_whole_number(value):
    with pytest.raises(Malformed, match=r"OrderQty \(38\)"):
        Message([(38, value)]).number(Tag.OrderQty)


@pytest.mark.parametrize("seed", range(5))
def test_fuzzed_bytes_never_hide_a_later_message_or_raise(seed):
    chance = random.Random(seed)
    pieces = [
        b"\x01",
        b"=",
        b"8=FIX.4.2\x01",
        b"9=",
        b"10=",
        b"95=3\x01",
        b"96=",
        b"35=",
        b"-1",
        b"\xff",
        b"0",
    ]
    for _ in range(400):
        body = bytearray(b"35=A\x0149=ann\x0134=1\x0195=3\x0196=abc\x0158=text\x01")
        reframed = chance.random() < 0.6  # a right checksum lets the damage reach the field parser
        data = body if reframed else bytearray(frame(bytes(body)))
        for _ in range(chance.randint(1, 4)):
            at = chance.randrange(len(data) + 1)
            data[at : at + chance.randint(0, 4)] = chance.choice([*pieces, chance.randbytes(2)])
        try:
            found = numbers(frame(bytes(data)) if reframed else bytes(data), b"\n" * 4200, GOOD)
        except Unreadable as error:
            assert "over the limit" in str(error)
        else:
            assert found[-1] == "7"
