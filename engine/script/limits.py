"""How large a script may be. A script beyond a limit is refused before any of it is played."""

FORMAT = 2
"""The newest version of the language, as saved work names it in its ``format`` statement."""

MAX_LINE = 10_000
"""Characters in a line."""
MAX_NAME = 64
"""Characters in an order's id, a trader's name or a symbol."""
MAX_DEPTH = 20
"""Includes inside includes, and likewise repeats inside repeats."""
MAX_REPEAT = 1_000_000
MAX_STATEMENTS = 2_000_000
"""Statements in a script, once every include and repeat is written out."""
