"""The one error for input that cannot be used."""

from collections.abc import Iterable

from ladderlab.engine.files.safety import printable


class InputError(ValueError):
    """A file or a typed line that cannot be used. Its text is ``FILE:LINE: cause``, safe to print."""

    def __init__(self, cause: str, file: str = "", line: int = 0) -> None:
        self.cause = printable(cause)
        self.file = printable(file)
        self.line = line
        place = f"{self.file}:{line}" if file and line else self.file
        super().__init__(f"{place}: {self.cause}" if place else self.cause)


def suggestion(word: str, choices: Iterable[str]) -> str:
    """``" (did you mean 'x'?)"`` for the nearest choice, or nothing when none is near."""
    from difflib import get_close_matches  # slow to import, and needed only after a mistake

    by_lower = {choice.lower(): choice for choice in choices}
    near = get_close_matches(word.lower()[:60], by_lower, n=1, cutoff=0.5)
    return f" (did you mean '{by_lower[near[0]]}'?)" if near else ""
