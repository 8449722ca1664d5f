import pytest

from ladderlab.engine.files.folders import config_folder, data_folder


@pytest.mark.parametrize(("folder", "name"), [(data_folder, "DATA"), (config_folder, "CONFIG")])
def test_on_macos_an_xdg_folder_is_used_only_if_work_is_there(tmp_path, monkeypatch, folder, name):
    monkeypatch.delenv("LADDERLAB_HOME")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv(f"XDG_{name}_HOME", str(tmp_path / "xdg"))
    monkeypatch.setattr("sys.platform", "darwin")
    assert folder() == tmp_path / "Library/Application Support/ladderlab"
    (tmp_path / "xdg/ladderlab").mkdir(parents=True)
    assert folder() == tmp_path / "xdg/ladderlab"
