"""A case as it is written, before its figures are drawn."""

from dataclasses import dataclass
from pathlib import Path

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import read_text
from ladderlab.engine.script.actions import Seed
from ladderlab.engine.script.reader import parse_script
from ladderlab.engine.script.statements import Statement
from ladderlab.engine.training.cases.statements import FORMS
from ladderlab.engine.training.lesson import script_name
from ladderlab.engine.training.statements import Prose


@dataclass(frozen=True)
class Case:
    title: str
    about: str
    brief: tuple[str, ...]
    debrief: tuple[str, ...]
    seed: int | None
    """Given when the case is to be the same each time."""
    statements: tuple[Statement, ...]
    path: Path

    @property
    def name(self) -> str:
        return script_name(self.path)


def read_case(path: Path) -> Case:
    """Raises InputError."""
    return parse_case(read_text(path), path)


def parse_case(text: str, path: Path = Path("case.lab")) -> Case:
    """Raises InputError."""
    prose: dict[str, list[str]] = {"case": [], "about": [], "brief": [], "debrief": []}
    seed, statements = None, []
    for statement in parse_script(text, str(path), FORMS):
        match statement.action:
            case Prose("case") if prose["case"]:
                raise InputError("'case' comes once", statement.file, statement.line)
            case Prose(keyword, words):
                prose[keyword].append(words)
            case Seed(value) if seed is None:
                seed = value
            case _:
                statements.append(statement)
    for keyword, usage in (("case", "case TITLE"), ("brief", "brief TEXT")):
        if not prose[keyword]:
            raise InputError(f"has no '{usage}' line", str(path))
    about, brief, debrief = " ".join(prose["about"]), tuple(prose["brief"]), tuple(prose["debrief"])
    return Case(prose["case"][0], about, brief, debrief, seed, tuple(statements), path)
