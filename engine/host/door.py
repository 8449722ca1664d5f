"""What every listener shares: the count of connections, and TLS."""

import ipaddress
import ssl
from collections import Counter
from pathlib import Path

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import describe
from ladderlab.engine.host.limits import Limits

LOOPBACK = "127.0.0.1"


class Door:
    """Counts connections over all of a host's ports. Each method that can refuse returns why, or None."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._open = 0
        self._strangers = Counter[str]()

    def enter(self, address: str) -> str | None:
        if self._open >= self._limits.connections:
            return f"the host has {self._open:,} connections, which is its limit"
        if self._strangers[address] >= self._limits.strangers:
            return f"{self._strangers[address]} connections from your address have yet to give a key"
        self._open += 1
        self._strangers[address] += 1
        return None

    def known(self, address: str) -> None:
        """A connection that entered has shown a key."""
        self._strangers -= Counter([address])

    def leave(self, address: str, known: bool) -> None:
        self._open -= 1
        if not known:
            self.known(address)


def is_loopback(address: str) -> bool:
    try:
        return ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address == "localhost"


def server_tls(certificate: Path, key: Path | None) -> ssl.SSLContext:
    """Raises InputError."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    try:
        context.load_cert_chain(certificate, key, password="")
    except ssl.SSLError as error:
        cause = "is not a PEM certificate with a matching private key that needs no password"
        raise InputError(cause, str(certificate)) from error
    except OSError as error:
        missing = key if key and certificate.is_file() else certificate
        raise InputError(f"cannot be read: {describe(error)}", str(missing)) from error
    return context
