"""All that a seat needs to join, in one word: ``ladderlab://KEY@ADDRESS:PORT``, then ``/tls-PIN`` for TLS.

The pin names the host's own certificate, so no authority has to vouch for it.
"""

import hashlib
import re
from dataclasses import dataclass, field

from ladderlab.engine.files.errors import InputError

_FORM = re.compile(
    r"(?:ladderlab://)?([\w-]+)@(?:\[([0-9a-fA-F:.]+)\]|([\w.-]+)):([0-9]{1,5})(?:/tls-([0-9a-f]{40}))?/?",
    re.ASCII,
)


@dataclass(frozen=True)
class Invitation:
    key: str = field(repr=False)
    address: str
    port: int
    pin: str = ""

    @property
    def place(self) -> str:
        """The address and port, which are no secret."""
        return f"[{self.address}]:{self.port}" if ":" in self.address else f"{self.address}:{self.port}"

    @property
    def text(self) -> str:
        return f"ladderlab://{self.key}@{self.place}" + (f"/tls-{self.pin}" if self.pin else "")


def read_invitation(text: str) -> Invitation:
    """Raises InputError, which does not repeat the text: it may hold a key."""
    match = _FORM.fullmatch(text.strip())
    if not match or not 0 < int(match[4]) < 65_536:
        raise InputError("that is not a whole invitation: one looks like ladderlab://KEY@127.0.0.1:7001")
    return Invitation(match[1], match[2] or match[3], int(match[4]), match[5] or "")


def pin_of(certificate: bytes) -> str:
    """The first 160 bits of the SHA-256 of a certificate in DER."""
    return hashlib.sha256(certificate).hexdigest()[:40]
