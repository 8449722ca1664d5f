"""Where a command listens, and how safely."""

import argparse
import socket
import ssl
from collections.abc import Awaitable, Callable
from contextlib import suppress
from os import strerror
from pathlib import Path
from typing import NamedTuple

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host.door import LOOPBACK, certificate_pin, is_loopback, server_tls
from ladderlab.tui.web import check_installed

_EVERY_ADDRESS = ("0.0.0.0", "::")

Start = Callable[[str, int, ssl.SSLContext | None], Awaitable[int]]


class Addresses(NamedTuple):
    address: str
    port: int | None
    fix_port: int | None
    web_port: int | None
    tls: ssl.SSLContext | None
    pin: str

    @classmethod
    def chosen(cls, options: argparse.Namespace) -> "Addresses":
        """Raises InputError."""
        certificate = options.tls_cert
        if options.web_port is not None:
            check_installed()
        if options.tls_key and not certificate:
            raise InputError("--tls-key needs --tls-cert")
        if not options.listen.strip():
            raise InputError("--listen needs an address; 0.0.0.0 stands for all of this machine's")
        tls = server_tls(certificate, options.tls_key) if certificate else None
        address = "127.0.0.1" if options.listen == "localhost" else options.listen
        pin = certificate_pin(certificate) if tls else ""
        return cls(address, options.port, options.fix_port, options.web_port, tls, pin)

    @property
    def reached_at(self) -> str:
        """The address for an invitation."""
        return socket.gethostname() if self.address in _EVERY_ADDRESS else self.address

    @property
    def safety(self) -> str:
        if self.tls:
            return f"Listening on {self.address}, with TLS."
        if is_loopback(self.address):
            return "Only this machine can join; --listen lets others in."
        return (
            f"Listening on {self.address}. TLS IS OFF: anyone on the network can read keys and orders. "
            "--tls-cert turns it on."
        )

    def link(self, port: int, key: str) -> str:
        """For a browser. The key follows the #, so it is in no request and no Referer."""
        place = f"[{self.reached_at}]" if ":" in self.reached_at else self.reached_at
        return f"{'https' if self.tls else 'http'}://{place}:{port}/#{key}"

    async def open(self, name: str, start: Start, asked: int | None, liked: int = 0) -> int:
        """Listen on the port asked for; if none was, on the one liked or else on any. Raises InputError."""
        address, tls = self.address, self.tls
        if liked and not asked:
            with suppress(OSError):
                return await start(address, liked, tls)
        try:
            return await start(address, asked or 0, tls)
        except (OSError, UnicodeError) as error:
            number = getattr(error, "errno", None) or 0
            why = strerror(number).lower() if number > 0 else "it is not an address of this machine"
            advice = f"; --{name.replace('_', '-')} 0 picks a free port" if asked and number > 0 else ""
            raise InputError(f"cannot listen on {address}, port {asked or 0}: {why}{advice}") from error


def port_number(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 6 and int(text) < 65_536):
        raise ValueError(f"'{text}' is not a port, a number from 0 to 65535")
    return int(text)


def add_listen_options(add: Callable[..., object]) -> None:
    add("--listen", default=LOOPBACK, metavar="ADDRESS", help="an address other than this machine's loopback")
    add("--tls-cert", type=Path, metavar="FILE", help="encrypt with this PEM certificate")
    add("--tls-key", type=Path, metavar="FILE", help="its private key, unless that is in the same file")
