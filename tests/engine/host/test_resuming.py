"""Nothing acknowledged is lost."""

import errno
import os
import shutil
import stat
from functools import partial

import pytest

from ladderlab.engine import duration
from ladderlab.engine.desk.opening import open_session
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host.keys import keys_path
from ladderlab.engine.host.opening import open_host


def opened(journal, seats=("ann", "bob")):
    return open_host(journal, seats, partial(open_session, market="volatile", seed=5)).host


def as_after_a_crash(journal):
    """The host that a copy of the files, as they are on disk now, would start."""
    copy = journal.with_name(f"copy-{journal.name}")
    shutil.copy(journal, copy)
    shutil.copy(keys_path(journal), keys_path(copy))
    return opened(copy, ())


def test_a_resumed_host_has_the_same_keys_reports_refs_and_frozen_seats(tmp_path):
    host = opened(tmp_path / "class")
    for number in range(20):
        host.submit("ann", "buy 100 @bid target ask+0.02 stop-loss bid-0.05", ref=f"r{number}")
        host.submit("bob", "sell 100 @ask+0.5 peg primary" if number % 5 else "flatten")
        host.freeze("bob", number % 7 == 5)
        host.advance(host.session.time + duration("1s"))
    again = as_after_a_crash(tmp_path / "class")
    assert len(host.session.fills("ann")) > 5
    assert (again.keys, again.id, again.members["bob"].frozen) == (host.keys, host.id, True)
    for seat, member in host.members.items():
        assert again.members[seat].reports == member.reports
        assert list(again.members[seat].live) and set(again.members[seat].live) == set(member.live)
    place = again.session.place
    assert again.request("ann", "buy 1 @1", ref="r7") == host.request("ann", "buy 1 @1", ref="r7")
    assert again.session.place == place
    assert again.request("ann", "buy 1 @1").order == "O21"


def test_keys_are_in_a_private_file_of_their_own_and_a_seat_can_be_added(tmp_path):
    journal = tmp_path / "class"
    host = opened(journal)
    host.request("ann", "buy 100 @bid")
    host.close()
    again = opened(journal, ["cy", "ann"])
    assert (list(again.keys), again.keys["bob"]) == (["ann", "bob", "cy"], host.keys["bob"])
    assert not any(key in journal.read_text() for key in again.keys.values())
    assert os.name != "posix" or stat.S_IMODE(keys_path(journal).stat().st_mode) == 0o600


def test_while_the_journal_cannot_be_written_nothing_is_acknowledged_and_the_market_stands(
    tmp_path, monkeypatch
):
    host, heard = opened(tmp_path / "class"), []
    host.follow("ann", lambda update: heard.extend(report.code for report in update.reports if report.order))
    host.commit()

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        host.submit("ann", "buy 100 @bid")
        host.after_commit(lambda: heard.append("reply"))
        time = host.session.time
        assert not host.commit()
        assert not host.advance(time + duration("1s"))
        assert "cannot write its journal" in host.submit("bob", "buy 100 @bid").error
        assert (heard, host.session.time) == ([], time)
    assert host.commit()
    assert heard == ["accepted", "posted", "reply"]


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda journal: journal.write_text("my notes\n"), "not a ladderlab journal"),
        (lambda journal: journal.write_text(journal.read_text().replace('"do": "ann', "?")), "damaged"),
        (lambda journal: keys_path(journal).write_text("{"), "not a file of seats' keys"),
        (lambda journal: keys_path(journal).write_text('{"ladderlab-keys": 2}'), "keys format 2"),
    ],
)
def test_files_that_cannot_be_trusted_are_refused_and_left_as_they_are(tmp_path, damage, cause):
    journal = tmp_path / "class"
    host = opened(journal)
    host.request("ann", "buy 100 @bid")
    host.close()
    damage(journal)
    before = journal.read_bytes(), keys_path(journal).read_bytes()
    with pytest.raises(InputError, match=cause):
        opened(journal)
    assert (journal.read_bytes(), keys_path(journal).read_bytes()) == before


def test_two_hosts_cannot_share_a_journal(tmp_path):
    first = opened(tmp_path / "class")
    with pytest.raises(InputError, match="in use"):
        opened(tmp_path / "class")
    first.close()
