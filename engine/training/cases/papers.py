"""What each person has from a finished case: a result, the whole session, and a review of their trading."""

import time
from collections.abc import Iterable, Mapping
from hashlib import sha256
from pathlib import Path

from ladderlab.engine.desk.saving import script_text
from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.folders import data_folder
from ladderlab.engine.files.text import describe, write_text
from ladderlab.engine.review.page import review_html
from ladderlab.engine.review.reviewing import Reviewing
from ladderlab.engine.training.cases.board import place_of
from ladderlab.engine.training.cases.library import result_name
from ladderlab.engine.training.cases.referee import Referee
from ladderlab.engine.training.progress import file_stem
from ladderlab.engine.training.results import CaseResult

SESSION, REVIEW = "session.lab", "review.html"


class Papers:
    def __init__(self, referee: Referee, people: Iterable[str]) -> None:
        self._referee, self.people = referee, tuple(people)
        self.script = script_text(referee.session)
        self.reviewing = Reviewing(referee.session, self.people)
        """Run it in slices before asking for files, or the first call waits for it."""

    def result(self, person: str, seated: bool) -> CaseResult:
        referee, ranking = self._referee, self._referee.ranking()
        rounds = ", ".join(f"{score:+,}" for score in referee.scores(person))
        name, score, place = result_name(referee.case), referee.score(person), place_of(person, ranking)
        return CaseResult(name, referee.case.title, score, place, len(ranking), seated, f"By round: {rounds}")

    def files(self, *people: str) -> dict[str, str]:
        """Each file's name and text."""
        return {SESSION: self.script, REVIEW: review_html([self.reviewing.review(each) for each in people])}


def keep(title: str, files: Mapping[str, str], whose: str) -> Path:
    """Write a case's files into a folder of their own, and return it. Raises InputError.

    Files that are handed out again, as after a restart, go to the same folder.
    """
    cases, stem = data_folder() / "cases", f"{file_stem(title)}-{file_stem(whose)}"
    mark = sha256(files[SESSION].encode()).hexdigest()[:6]
    folder = next(cases.glob(f"{stem}-*-{mark}"), cases / f"{stem}-{time.strftime('%Y%m%d-%H%M')}-{mark}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot be made: {describe(error)}", str(folder)) from error
    for name in (SESSION, REVIEW):
        write_text(folder / name, files[name])
    return folder
