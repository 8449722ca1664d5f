"""What a FIX client may ask, beyond the host's own `Limits`. docs/fix.md states each."""

MAX_MESSAGE = 4_096
"""Bytes in a message's body."""
MAX_GARBLED = 65_536
"""Bytes in a row that hold no message."""
MAX_UNREAD = 1_000_000
"""Bytes that may wait for a client which does not read."""
MESSAGES_A_SECOND = 1_000
"""A faster client is read no faster. The host has a lower limit on requests, and refuses those over it."""
MAX_ORDER = 25_000
"""Shares in an order, as on a Cboe port by default."""
MAX_CLIENT_ID = 20
MAX_HEARTBEAT = 300
RETURN_SECONDS = 30.0
"""How long after the host starts again a program has to log on, before its orders are cancelled."""
