import pytest


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Keep every test away from the user's own settings, journals and progress."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("LADDERLAB_HOME", str(home))
    return home
