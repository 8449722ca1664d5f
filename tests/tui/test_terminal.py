"""The workstation on a real pseudo-terminal: signals, and a terminal that answers oddly."""

import signal
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it needs a POSIX terminal")


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_it_outlives_a_size_of_no_pixels_and_gives_the_terminal_back_on_a_signal(name):
    from benchmarks.screen import SETTINGS, SIZES, WORKSTATION, Terminal

    number = getattr(signal, name)
    with Terminal(WORKSTATION, settings=SETTINGS) as terminal:
        terminal.wait_for(b"Playing")
        terminal.press(b"\x1b[?2048;2$y\x1b[48;36;120;0;0t\x1b[<35;20;10M1")
        terminal.wait_for(SIZES[b"1"])
        terminal.process.send_signal(number)
        terminal.wait_for(b"\x1b[?1003l", b"\x1b[?1049l")
        assert terminal.process.wait() == 128 + number
