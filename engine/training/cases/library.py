"""Finds the cases: the bundled ones, and an instructor's own."""

import os
from pathlib import Path
from secrets import randbelow

from ladderlab.engine.files.errors import InputError, suggestion
from ladderlab.engine.training.cases.case import Case, read_case
from ladderlab.engine.training.kinds import is_case
from ladderlab.engine.training.lesson import script_name
from ladderlab.engine.training.library import own_folder, scripts_in

_BUNDLED = Path(__file__).parent / "bundled"


def case_files() -> list[Path]:
    """The bundled ones first."""
    return [*sorted(_BUNDLED.glob("*.lab")), *filter(is_case, scripts_in(own_folder()))]


def case_named(wanted: str) -> Case | None:
    """The case with that name or in that file. None for any other file or name. Raises InputError."""
    if os.path.isfile(wanted):
        return read_case(Path(wanted)) if is_case(Path(wanted)) else None
    path = next((path for path in case_files() if script_name(path) == wanted.lower()), None)
    return read_case(path) if path else None


def find_case(wanted: str) -> Case:
    """As `case_named`, or by its number in the list. Raises InputError."""
    files = {str(number): path for number, path in enumerate(case_files(), 1)}
    if case := case_named(wanted):
        return case
    if wanted in files or wanted.lower().endswith(".lab"):
        return read_case(files.get(wanted, Path(wanted)))
    near = suggestion(wanted, map(script_name, files.values()))
    raise InputError(f"there is no case '{wanted}'{near or '; `ladderlab case` lists them'}")


def is_bundled(case: Case) -> bool:
    return case.path.absolute().parent == _BUNDLED


def result_name(case: Case) -> str:
    """What its results are kept under. An instructor's case never counts for a bundled one."""
    return case.name if is_bundled(case) else f"own/{case.name}"


def seed_for(case: Case, chosen: int | None) -> int:
    """Unless it is fixed, a case differs each time, so that nobody can learn its figures by heart."""
    return next(seed for seed in (chosen, case.seed, randbelow(10**9)) if seed is not None)
