"""``ladderlab host`` as a process, with real clients on loopback."""

import json
import runpy
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import trustme

from ladderlab.engine import Kind, duration, price
from ladderlab.engine.client import HostError, connect, run
from ladderlab.tui.cli import main
from support.hosts import PATIENCE, hosted, invitation
from support.shared import ROOT


def test_the_first_line_has_the_ports_and_keys_and_nothing_else_has_a_key(tmp_path, capsys):
    journal = tmp_path / "class.journal"
    with hosted("--seats", "ann,bob", "--fix-port", 0, "--journal", journal) as host:
        assert (list(host.said), list(host.said["keys"])) == (["port", "fix_port", "keys"], ["ann", "bob"])
        with connect(invitation(host, "ann")) as ann:
            assert ann.do("A: buy 100 market").ok
            assert ann.wait(duration("50ms"))
            host.terminate()
            assert not ann.wait(duration("60m"))
        assert host.wait(PATIENCE) == 0
        said = host.stdout.read() + host.stderr.read()
    assert main(["report", str(journal), "--json"]) == 0
    report = capsys.readouterr().out
    assert [(it["trader"], it["position"]) for it in json.loads(report)["accounts"]] == [("ann", 100)]
    assert not any(key in said + report + journal.read_text() for key in host.said["keys"].values())


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_after_kill_9_seats_come_back_by_themselves_with_nothing_missed_or_doubled(tmp_path, capsys):
    journal, orders = tmp_path / "class.journal", 150
    arguments = ("--seats", "ann,bob", "--market", "volatile", "--speed", 20, "--journal", journal)
    done = {"ann": 0, "bob": 0}

    def trade(client, statement):
        for _ in range(orders):
            assert client.do(statement).ok
            done[client.seat] += 1
        client.cancel_all()
        return client.reports()

    with hosted(*arguments) as first, ThreadPoolExecutor() as pool:
        clients = ann, bob = [connect(invitation(first, seat), PATIENCE) for seat in done]
        with connect(invitation(first, "ann")) as onlooker:

            def kill(host, after):
                while min(done.values()) < after and not any(job.done() for job in jobs):
                    onlooker.wait(1)
                host.send_signal(signal.SIGKILL)
                host.wait()

            jobs = [pool.submit(trade, ann, "buy 100 @ask"), pool.submit(trade, bob, "sell 100 @ask")]
            kill(first, 30)
            with hosted("--journal", journal) as second:
                assert second.said == first.said
                kill(second, 80)
            with hosted(*arguments):
                told = [job.result(PATIENCE) for job in jobs]
                positions = {client.seat: client.position().shares for client in clients}
    for client, reports in zip(clients, told, strict=True):
        client.close()
        assert [report.number for report in reports] == list(range(1, len(reports) + 1))
        accepted = [report.order for report in reports if report.kind is Kind.ACCEPTED]
        assert accepted == [f"O{number + 1}" for number in range(orders)]
        fills = [report.qty * report.side.sign for report in reports if report.kind is Kind.TRADE]
        assert sum(fills) == positions[client.seat] != 0
    main(["report", str(journal), "--json"])
    assert {
        it["trader"]: it["position"] for it in json.loads(capsys.readouterr().out)["accounts"]
    } == positions


def test_with_tls_a_seat_joins_by_the_pin_and_by_nothing_else(tmp_path):
    certificate = tmp_path / "host.pem"
    trustme.CA().issue_cert("host.invalid").private_key_and_cert_chain_pem.write_to_path(certificate)
    with hosted("--seats", "ann", "--tls-cert", certificate) as host:
        plain = invitation(host, "ann")
        with pytest.raises(HostError, match=r"ends in /tls-|reset"):
            connect(plain)
        with pytest.raises(HostError, match="not the one in the invitation"):
            connect(f"{plain}/tls-{'0' * 40}")
        with connect(f"{plain}/tls-{host.said['tls']}") as ann:
            assert ann.buy(100, price("1")).ok


def test_the_examples_trade_on_a_host_as_they_do_alone():
    maker, vwap = (runpy.run_path(ROOT / f"docs/examples/{name}.py") for name in ("market_maker", "vwap"))
    with hosted("--seats", "ann,bob", "--speed", 100) as host:
        with connect(invitation(host, "ann")) as ann, connect(invitation(host, "bob")) as bob:
            run(maker["MarketMaker"](), ann, duration("1m"))
            run(vwap["Vwap"](300), bob)
            assert (bool(ann.orders(live=False)), ann.orders(), bob.position().shares) == (True, [], 300)
        with pytest.raises(HostError, match="no seat has that key"):
            connect(f"ladderlab://{'0' * 32}@127.0.0.1:{host.said['port']}")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("host --headless --seats ann,a.b", "cannot name a seat"),
        ("host --headless missing.lab", "cannot be read"),
        ("host --headless --bots 2", "--bots fills places in a case"),
        ("host --headless --tls-cert missing.pem", "missing.pem: cannot be read"),
        ("host --headless --port TAKEN", "--port 0 picks a free port"),
        ("host --seats ann", "add --headless"),
        ("join ladderlab://127.0.0.1:1", "not a whole invitation"),
        ("join ladderlab://abc@127.0.0.1:TAKEN", "no host is listening there"),
    ],
)
def test_what_cannot_be_used_is_named(arguments, cause, capsys):
    with socket.socket() as taken:
        taken.bind(("127.0.0.1", 0))
        assert main(arguments.replace("TAKEN", str(taken.getsockname()[1])).split()) == 2
    assert cause in capsys.readouterr().err
