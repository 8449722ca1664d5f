import pytest

from ladderlab.engine.files import locking
from ladderlab.engine.files.errors import InputError


def test_one_holder_at_a_time(tmp_path, monkeypatch):
    monkeypatch.setattr(locking, "PATIENCE", 0)
    path = tmp_path / "new" / "settings.toml"
    with locking.locked(path), pytest.raises(InputError, match="another running"), locking.locked(path):
        pass
    with locking.locked(path):
        assert not path.exists()
