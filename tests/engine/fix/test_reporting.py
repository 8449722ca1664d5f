import pytest

from ladderlab.engine.fix.reporting import Request, request_in

REQUEST = Request("run", 7, "D", '"\\' * 10, 25_000, keeps_size=True)


def test_a_request_comes_back_from_its_ref():
    assert request_in(REQUEST.ref, "run") == REQUEST


@pytest.mark.parametrize("ref", [None, "7", REQUEST._replace(run="old").ref, 'FIX["run",', 'FIX["run",[]]'])
def test_another_clients_ref_is_no_request(ref):
    assert request_in(ref, "run") is None
