"""What every listener shares: the count of connections, and TLS."""

import ipaddress
import ssl
from collections.abc import Callable
from pathlib import Path

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.files.text import describe
from ladderlab.engine.host.invitation import pin_of
from ladderlab.engine.host.limits import Limits

LOOPBACK = "127.0.0.1"

TurnAway = Callable[[str], None]
"""Ends a connection, giving it the reason. It also stands for that connection."""


class Door:
    """Counts connections over all of a host's ports."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._inside: set[TurnAway] = set()
        self._strangers: dict[TurnAway, str] = {}
        """The addresses of those that have shown no key, oldest first."""

    def admit(self, guest: TurnAway, address: str) -> str | None:
        """Why not, if it may not come in. The oldest stranger makes way, so that none can keep a seat out."""
        limits = self._limits
        waiting = [each for each, where in self._strangers.items() if where == address]
        if len(waiting) >= limits.strangers:
            self._put_out(waiting[0], f"{len(waiting)} connections from your address have yet to give a key")
        if len(self._inside) >= limits.connections:
            full = f"the host has {limits.connections:,} connections, which is its limit"
            if not self._strangers:
                return full
            self._put_out(next(iter(self._strangers)), full)
        self._inside.add(guest)
        self._strangers[guest] = address
        return None

    def recognise(self, guest: TurnAway) -> None:
        """It has shown a key."""
        self._strangers.pop(guest, None)

    def see_out(self, guest: TurnAway) -> None:
        self._inside.discard(guest)
        self._strangers.pop(guest, None)

    def _put_out(self, guest: TurnAway, why: str) -> None:
        self.see_out(guest)
        guest(why)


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


def certificate_pin(certificate: Path) -> str:
    """For invitations, from a file that `server_tls` has accepted."""
    text, end = certificate.read_text(errors="replace"), "-----END CERTIFICATE-----"
    first = text[text.index("-----BEGIN CERTIFICATE-----") : text.index(end)] + end
    return pin_of(ssl.PEM_cert_to_DER_cert(first))
