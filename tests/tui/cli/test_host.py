"""``ladderlab host`` as a process, with real clients on loopback."""

import asyncio
import json
import runpy
import shlex
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import trustme

from ladderlab.engine import Kind, duration, price, time_of_day
from ladderlab.engine.client import Bot, HostError, connect, run, simulate
from ladderlab.tui.cli import main
from ladderlab.tui.cli.host import _once
from support.feeds import QUOTES, write
from support.fix import Client, has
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


def test_a_bot_stops_when_the_case_is_over_and_has_been_told_how_it_was_settled(tmp_path):
    case = tmp_path / "short.lab"
    case.write_text(
        "case Short\nbrief Buy.\ndebrief Done.\nmarket calm price 20.00\nround 3s\nsettle @21.00\n"
    )

    class Buyer(Bot):
        interval = duration("100ms")

        def step(self, client):
            if not client.orders(live=False):
                client.buy(100)

    with (
        ThreadPoolExecutor() as pool,
        hosted(case, "--seats", "ann") as host,
        connect(invitation(host, "ann"), patience=1) as ann,
    ):
        pool.submit(run, Buyer(), ann).result(PATIENCE)
        assert (ann.case["stage"], ann.position().shares) == ("over", 0)
        assert ann.position().realised > price("90.00")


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


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
async def test_a_fix_session_goes_on_across_kill_9(tmp_path):
    script = write(tmp_path, "quote NYSE 500@10.00 500@10.10\n", "market.lab")
    arguments = (script, "--seats", "ann,bob", "--fix-port", 0, "--journal", tmp_path / "class.journal")
    with hosted(*arguments) as first:
        ann = Client("ann", first.said["keys"]["ann"])
        await ann.logon(first.said["fix_port"])
        (accepted,) = await ann.order("A", "38=300|44=10.05")
        first.send_signal(signal.SIGKILL)
        first.wait()
    last, lost, body = int(ann.received[-1][34]), ann.number, "11=B|55=XYZ|54=1|38=100|40=2|44=10.01"
    ann.send("D", body)
    ann.drop()
    with hosted(*arguments) as second:
        assert second.said == first.said
        with await asyncio.to_thread(connect, invitation(second, "bob")) as bob:
            assert bob.sell(100, price("10.05")).ok
        has(await ann.logon(second.said["fix_port"]), f"35=A|34={last + 2}")
        has(await ann.read(), f"35=2|7={lost}")
        ann.send("D", f"43=Y|{body}", lost)
        ann.send("4", f"43=Y|123=Y|36={ann.number}", lost + 1)
        has(await ann.read(), "11=B|37=O2|150=0")
        reports = [it for it in await ann.ask("2", "7=1|16=0") if it[35] == "8"]
        assert [(it[11], it[150], it[43]) for it in reports] == [(*it, "Y") for it in ("A0", "A1", "B0")]
        assert (reports[0][17], len({it[17] for it in reports})) == (accepted[17], 3)
        has((await ann.ask("F", "11=C|41=A"))[0], "150=4|37=O1|14=100|151=0")
        ann.drop()


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGTERM")
def test_the_command_for_resuming_brings_the_same_host_back(tmp_path):
    certificate, journal = tmp_path / "my host.pem", tmp_path / "my class.journal"
    trustme.CA().issue_cert("host.invalid").private_key_and_cert_chain_pem.write_to_path(certificate)
    network = ("--fix-port", "0", "--web-port", "0", "--listen", "localhost", "--tls-cert", str(certificate))

    def stopped(*arguments):
        with hosted(*arguments) as host:
            host.terminate()
            return host.said, host.stderr.read()

    said, log = stopped("--seats", "ann", "--journal", journal, "--speed", 2.5, *network)
    again = shlex.split(log.partition("To go on with it: ladderlab host ")[2])
    assert again == ["--journal", str(journal), "--headless", "--port", "0", *network, "--speed", "2.5"]
    assert stopped(*again)[0] == said
    assert f"FIX is off this time; --fix-port {said['fix_port']} brings" in stopped("--journal", journal)[1]


def test_a_journal_given_as_the_file_is_met_with_the_way_to_resume_it(tmp_path, capsys):
    with hosted("--journal", journal := tmp_path / "class.journal"):
        pass
    assert main(["host", "--headless", str(journal)]) == 2
    assert f"To go on with it: ladderlab host --journal {journal} --headless" in capsys.readouterr().err


@pytest.mark.parametrize("option", ["--port", "--fix-port", "--web-port"])
def test_a_host_that_cannot_listen_leaves_the_files_as_it_found_them(tmp_path, option):
    (folder := tmp_path / "class").mkdir()
    journal = folder / "class.journal"

    def fail():
        with socket.socket() as taken:
            taken.bind(("127.0.0.1", 0))
            ports = {"--port": "0", "--fix-port": "0", option: str(taken.getsockname()[1])}
            assert main(["host", "--headless", "--journal", str(journal), *sum(ports.items(), ())]) == 2
        return {path.name: path.stat().st_size for path in folder.iterdir()}

    assert fail() == {}
    journal.touch()
    assert fail() == {"class.journal": 0}
    with hosted("--journal", journal) as host:
        pass
    assert fail()["class.journal"]
    assert host.said["keys"]["me"] in (folder / "class.journal.keys").read_text()


@pytest.mark.parametrize(
    ("early", "start", "begins"), [(2, None, "09:30"), (2, "04:00", "04:00"), (5, None, "04:00")]
)
def test_a_recording_starts_at_the_bell_if_it_gets_there(tmp_path, early, start, begins):
    recording = write(tmp_path, QUOTES.replace(",10:00:", ",04:00:", early))
    arguments = ("--speed", 0.001, "--journal", tmp_path / "class.journal")
    for more in ([recording, *["--from", start] * bool(start)], []):  # and then resumed
        with hosted(*arguments, *more) as host, connect(invitation(host, "me")) as me:
            assert 0 <= me.time - time_of_day(begins) < duration("1s")
    with simulate(recording, start=start) as bot:
        assert 0 <= bot.time - time_of_day(begins) < duration("1s")
        assert begins == "04:00" or bot.book().nbbo.bid == price("10.01")


def test_a_notice_is_not_repeated_as_its_count_grows():
    tell = _once((said := []).append)
    for notice in ("Executions out of turn: 1", "It moved.", "Executions out of turn: 1,200", "It moved."):
        tell(notice)
    assert said == ["Executions out of turn: 1 so far", "It moved."]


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
