"""The web port of a real host, visited without a browser."""

import os
import signal
import socket
import ssl
import sys
from pathlib import Path

import pytest
import trustme
from aiohttp import ClientSession

from ladderlab.engine.client import connect
from ladderlab.engine.host.door import Door
from ladderlab.engine.host.limits import Limits
from ladderlab.tui.cli import main
from ladderlab.tui.web import site
from support.hosts import PATIENCE, hosted, invitation, until
from support.tabs import Socket, children, family_of, plain, presented, process_fields, workstations

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it finds processes in /proc")


@pytest.fixture
def host():
    with hosted("--seats", "ann,bob", "--web-port", 0) as host:
        host.links = host.said["links"]
        host.address = f"http://127.0.0.1:{host.said['web_port']}/"
        yield host


@pytest.fixture
async def client():
    async with ClientSession() as client:
        yield client


async def opened(client, link, words="You are", **more):
    tab = await Socket.at(client, link, **more)
    await tab.sees(words)
    return tab


async def test_each_link_opens_its_own_seat(host, client):
    ann = await opened(client, host.links["ann"], "You are ann")
    await ann.types(":Mine: buy 700 @15.00\r")
    await ann.sees("Mine")
    bob = await opened(client, host.links["bob"], "You are bob")
    await bob.sees("No orders yet")
    await until(lambda: orders_of(host, "ann") == ["Mine"])
    assert "Mine" not in plain(bob.painted)


def orders_of(host, seat):
    with connect(invitation(host, seat)) as trader:
        return [order.id for order in trader.orders()]


async def test_without_the_key_nothing_starts(host, client):
    for key in ("", "é", host.said["keys"]["ann"][:-1]):
        tab = await Socket.at(client, f"{host.address}#{key}")
        assert "not one that the host knows" in await tab.ended() and not tab.painted
    for greeting in ("", "[", '["stdin", "b"]', '["key", 1, 2]'):
        async with client.ws_connect(f"{host.address}ws") as wire:
            await wire.send_str(greeting)
            assert (await wire.receive_json())[0] == "ended"
    assert children(host.pid) == []


async def test_the_site_serves_its_page_and_no_other_file(host, client):
    async with client.get(host.address) as page:
        assert "default-src 'none'" in page.headers["Content-Security-Policy"]
        assert "//" not in await page.text()
    for path in ("page/index.html", "site.py", "static/js/textual.js", "%2e%2e/pyproject.toml"):
        async with client.get(host.address + path) as response:
            assert response.status == 404


async def test_a_key_is_in_no_process_list_and_no_log(host, client):
    key = host.said["keys"]["ann"]
    tab = await opened(client, host.links["ann"])
    family = family_of(host.pid)
    listed = [Path(f"/proc/{pid}/{part}").read_bytes() for pid in family for part in ("cmdline", "environ")]
    assert len(family) == 3 and key.encode() not in b"".join([*listed, tab.painted])
    with socket.create_connection(("127.0.0.1", host.said["web_port"])) as garbled:
        garbled.sendall(f"GET /#{key} and more HTTP/1.1\r\n\r\n".encode())
        assert b"400" in garbled.recv(100)
    host.terminate()
    assert "The host has closed" in await tab.ended()
    output, log = host.communicate(timeout=PATIENCE)
    assert key not in output + log and "Traceback" not in log and host.returncode == 0


async def test_bad_messages_and_sizes_leave_a_tab_working(host, client):
    tab = await opened(client, host.links["ann"], columns="wide")
    sizes = ({}, {"width": -1, "height": 0}, {"width": 10**9, "height": 10**9}, {"width": 120, "height": 36})
    for message in (None, ["stdin", 3], ["hidden", "yes"], *(["resize", size] for size in sizes)):
        await tab.wire.send_json(message)
    await tab.wire.send_str("[")
    await tab.types("q")
    await tab.sees("Your orders stay in the market")
    await tab.types("\r")
    assert await tab.ended() == "You have left the workstation."


async def test_a_seats_newest_tab_closes_its_oldest(host, client):
    first, *_ = [await opened(client, host.links["ann"]) for _ in range(site.SEAT_TABS + 1)]
    assert "opened in another tab" in await first.ended()


async def test_no_workstation_outlives_its_tab_or_a_killed_host(host, client):
    ann = await opened(client, host.links["ann"])
    anns = family_of(host.pid)
    bob = await opened(client, host.links["bob"])
    await bob.wire.close()
    await until(lambda: family_of(host.pid) == anns)
    host.kill()
    await until(lambda: not any(map(process_fields, anns)))
    assert await ann.ended() is None


async def test_a_workstation_that_dies_says_so_and_opens_again(host, client):
    tab = await opened(client, host.links["ann"])
    os.kill(workstations(host.pid)[0], signal.SIGKILL)
    assert await tab.ended() == "The workstation stopped on an error."
    await opened(client, host.links["ann"])


async def test_tabs_go_on_and_open_after_the_process_that_forks_them_dies(host, client):
    ann = await opened(client, host.links["ann"])
    os.kill(children(host.pid)[0], signal.SIGKILL)
    await until(lambda: not children(host.pid))
    await ann.types("q")
    await ann.sees("Your orders stay in the market")
    await opened(client, host.links["bob"])


async def test_a_shared_link_has_a_limit(client):
    task = {"demo": None, "auto": False, "theme": None}
    served = site.Site({"all": "key"}, lambda _: site.Pass(task, 1, shared=True), Door(Limits()))
    link = f"http://127.0.0.1:{await served.start()}/#key"
    try:
        first = await opened(client, link, "Four ways not to lock")
        assert "which is its limit" in await (await Socket.at(client, link)).ended()
        assert not first.wire.closed
    finally:
        await served.close()


async def test_with_a_certificate_the_link_is_https(client, tmp_path):
    authority, trust, certificate = trustme.CA(), ssl.create_default_context(), tmp_path / "host.pem"
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(certificate)
    authority.configure_trust(trust)
    with hosted("--seats", "ann", "--web-port", 0, "--tls-cert", certificate) as host:
        assert host.said["links"]["ann"].startswith("https://")
        await opened(client, host.said["links"]["ann"], ssl=trust)


async def test_a_demo_needs_its_key_too(client):
    with presented("iceberg") as demo:
        assert "not one that the host knows" in await (await Socket.at(client, demo.link[:-1])).ended()


@pytest.mark.parametrize("command", [["host", "--headless"], ["demo", "tour"]], ids=lambda words: words[0])
def test_without_the_extra_it_says_what_to_install(command, monkeypatch, capsys, private_home):
    monkeypatch.setitem(sys.modules, "textual_serve", None)
    assert main([*command, "--web-port", "0"]) == 2
    assert 'pip install ".[web]"' in capsys.readouterr().err and list(private_home.iterdir()) == []


def test_a_port_in_use_is_named(host, capsys):
    assert main(["demo", "--web-port", str(host.said["web_port"])]) == 2
    assert "already in use; --web-port 0 picks a free port" in capsys.readouterr().err
