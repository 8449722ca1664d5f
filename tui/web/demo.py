"""``ladderlab demo --web-port N``: serves a demo to browsers, each of which gets a copy of its own."""

import argparse
import asyncio
import signal
from contextlib import suppress

from ladderlab.engine.files.errors import InputError
from ladderlab.engine.host.door import LOOPBACK, Door
from ladderlab.engine.host.keys import new_keys
from ladderlab.engine.host.limits import Limits
from ladderlab.engine.training.library import find
from ladderlab.themes.loader import load_theme
from ladderlab.tui.cli import FINE, warn
from ladderlab.tui.cli.recordings import option_type
from ladderlab.tui.hosting.addresses import Addresses, add_listen_options, port_number


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("in a browser (port 0 picks a free one)").add_argument
    add("--web-port", type=option_type(port_number), metavar="N", help="print a link to it, and serve that")
    add_listen_options(add)
    parser.set_defaults(port=None, fix_port=None)


def wanted(options: argparse.Namespace) -> bool:
    """Raises InputError."""
    if options.web_port is None and (options.listen != LOOPBACK or options.tls_cert or options.tls_key):
        raise InputError("--listen, --tls-cert and --tls-key go with --web-port")
    return options.web_port is not None


def serve(options: argparse.Namespace) -> int:
    """Until Ctrl+C. Raises InputError."""
    addresses = Addresses.chosen(options)
    if options.theme:
        load_theme(options.theme)
    file = options.name and str(find("demo", options.name).path.absolute())
    asyncio.run(_serve(addresses, {"demo": file, "auto": options.auto, "theme": options.theme}))
    return FINE


async def _serve(addresses: Addresses, task: dict[str, object]) -> None:
    from ladderlab.tui.web.site import DEMO_TABS, Pass, Site  # an optional extra

    keys, stop = new_keys(["audience"]), asyncio.Event()
    site = Site(keys, lambda _: Pass(task, DEMO_TABS, shared=True), Door(Limits()))
    for number in (signal.SIGINT, signal.SIGTERM):
        with suppress(NotImplementedError):  # on Windows, Ctrl+C cancels this task instead
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
    try:
        port = await addresses.open("web_port", site.start, addresses.web_port)
        print(addresses.link(port, keys["audience"]), flush=True)
        warn(f"Open that link in a browser. {addresses.safety} Ctrl+C stops it.")
        await stop.wait()
    finally:
        await site.close()
