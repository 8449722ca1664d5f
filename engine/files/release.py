"""Which release this is, as saved work records it."""

from functools import cache


@cache
def release() -> str:
    from importlib.metadata import PackageNotFoundError, version  # slow to import

    try:
        return version("ladderlab")
    except PackageNotFoundError:
        return "unknown"
