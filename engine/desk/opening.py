"""Opens a session on what the command line names: scripts, a recording, or nothing."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from ladderlab.engine.desk.drift import ScriptRecord
from ladderlab.engine.desk.journal_format import is_journal
from ladderlab.engine.desk.session import Session
from ladderlab.engine.feeds.hints import NO_HINTS, Hints
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.rulebooks.books import DEFAULT_RULEBOOK
from ladderlab.engine.script.actions import Feed, Seed, UseRulebook
from ladderlab.engine.script.quoting import name_text
from ladderlab.engine.script.reader import Script, read_saved
from ladderlab.engine.script.statements import Statement

DEFAULT_MARKET = "calm"


def open_session(
    files: Sequence[Path] = (),
    rulebook: str | None = None,
    seed: int | None = None,
    market: str | None = None,
    start: int | None = None,
    symbols: Sequence[str] = (),
    hints: Hints = NO_HINTS,
    watch: Callable[[float], None] | None = None,
) -> Session:
    """Scripts are queued in the order given; with no file, a simulated market starts. Raises InputError.

    A ``rulebook`` or ``seed`` given here overrules a script's own. ``watch`` is told how far a recording
    has been read in search of its first record.
    """
    recorded = [path for path in files if _is_recording(path)]
    scripts = [_read(path) for path in files if path not in recorded]
    statements = [statement for script in scripts for statement in script.statements]
    symbols = [symbol.upper() for symbol in symbols]
    if symbols and files and not recorded:
        raise InputError(
            "symbols can be chosen from a recording or for a simulated market, not from a script"
        )
    session = _new_session(rulebook, seed, start)
    session.load(overruled(statements, rulebook, seed))
    if recorded:
        session.recordings.watch = watch
        session.perform(Feed(tuple(recorded), start, tuple(symbols), hints=hints))
        session.recordings.watch = None
    if market or not files:
        for symbol in symbols or [session.symbol]:
            session.execute(f"market {name_text(market or DEFAULT_MARKET)} in {name_text(symbol)}")
    if symbols and not recorded:
        session.symbol = symbols[0]
    if scripts and len(files) == 1 and not market:
        _hold_to_record(session, scripts[0], files[0])
    return session


def open_script(path: Path, rulebook: str | None = None, seed: int | None = None) -> Session:
    """A session that will play one script straight through, and so takes no checkpoints."""
    try:
        script = _read(path)
    except InputError as error:
        if _is_recording(path):
            raise InputError(
                "is a recorded market, not a script: try 'ladderlab replay'", str(path)
            ) from error
        raise
    session = _new_session(rulebook, seed, rewindable=False)
    session.load(overruled(script.statements, rulebook, seed))
    _hold_to_record(session, script, path)
    return session


def overruled(statements: Iterable[Statement], rulebook: str | None, seed: int | None) -> list[Statement]:
    """The statements, less those that choose what has been chosen for them."""
    chosen = tuple(kind for kind, choice in ((UseRulebook, rulebook), (Seed, seed)) if choice is not None)
    return [statement for statement in statements if not isinstance(statement.action, chosen)]


def _read(path: Path) -> Script:
    if is_journal(path):
        raise InputError("is a journal, not a script: try 'ladderlab report', or resume it", str(path))
    return read_saved(path)


def _hold_to_record(session: Session, script: Script, path: Path) -> None:
    if script.record:
        session.record = ScriptRecord(path, script.record_line, script.record)


def _new_session(
    rulebook: str | None, seed: int | None, start: int | None = None, rewindable: bool = True
) -> Session:
    return Session((rulebook or DEFAULT_RULEBOOK).lower(), seed or 0, start, rewindable)


def _is_recording(path: Path) -> bool:
    if path.suffix.lower() == ".lab" or not path.is_file() or is_journal(path):
        return False
    from ladderlab.engine.feeds.recorded import is_recording  # the readers are slow to import

    return is_recording(path)
