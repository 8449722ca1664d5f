"""The shape of the source: what may import what."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

from ladderlab.engine.rulebooks.books import RULEBOOKS
from support.shared import ROOT

LAYERS = [
    "engine.model",
    "engine.files",
    "engine.rulebooks",
    "engine.market",
    "engine.exchange",
    "engine.feeds",
    "engine.script",
    "engine.desk",
    "engine.review",
    "engine.seat",
    "engine.insight",
    "engine.host",
    "engine.fix",
    "engine.client",
    "engine.training",
    "themes",
    "tui",
]
"""Each may import only those before it."""

EXCHANGE = ["state", "pricing", "matching", "routing", "entry", "reacting"]
"""The same for the exchange's folders. Only its face, beside them, may import them all."""


def sources(*folders):
    return sorted(path for folder in folders for path in (ROOT / folder.replace(".", "/")).rglob("*.py"))


def nodes(path):
    return ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def imports(path):
    for node in nodes(path):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def importers(paths, *names):
    prefixes = tuple(f"{name}." for name in names)
    return [(path.name, name) for path in paths for name in imports(path) if f"{name}.".startswith(prefixes)]


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_imports_run_one_way(layer):
    above = LAYERS[LAYERS.index(layer) + 1 :]
    assert sources(layer)
    assert importers(sources(layer), *(f"ladderlab.{name}" for name in above)) == []


def test_every_folder_has_its_place():
    def folders(name):
        return {path.parent.name for path in (ROOT / name).glob("*/__init__.py")}

    assert {f"engine.{name}" for name in folders("engine")} == set(LAYERS[:-2])
    assert folders("engine/exchange") == set(EXCHANGE)


@pytest.mark.parametrize("folder", EXCHANGE)
def test_the_exchanges_folders_import_one_way(folder):
    later = [*EXCHANGE[EXCHANGE.index(folder) + 1 :], "exchange", "view"]
    paths = sources(f"engine.exchange.{folder}")
    assert importers(paths, *(f"ladderlab.engine.exchange.{name}" for name in later)) == []


def test_only_the_exchanges_face_is_used_from_outside():
    outside = set(sources("engine", "tui")) - set(sources("engine.exchange"))
    assert importers(outside, *(f"ladderlab.engine.exchange.{name}" for name in EXCHANGE)) == []


def test_the_engine_imports_no_screen_library():
    assert importers(sources("engine"), "textual", "rich", "pyperclip") == []
    loaded = "import sys, ladderlab.engine; print({'textual', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", loaded], text=True) == "set()\n"


def test_the_exchange_reads_no_clock_or_file():
    paths = sources("engine.exchange", "engine.market", "engine.model")
    assert importers(paths, "time", "datetime", "os", "pathlib", "io") == []


def test_the_matching_logic_names_no_rulebook():
    named = [
        (path.name, node.value)
        for path in sources("engine.exchange", "engine.market")
        for node in nodes(path)
        if isinstance(node, ast.Constant) and any(name in str(node.value) for name in RULEBOOKS)
    ]
    assert named == []


def module_name(path):
    return ".".join(("ladderlab", *path.relative_to(ROOT).with_suffix("").parts)).removesuffix(".__init__")


def test_there_is_no_import_circle():
    """Imports inside functions and those for typing alone count too."""
    modules = {module_name(path): path for path in sources("engine", "themes", "tui")}
    graph = {
        module: {name if name in modules else name.rpartition(".")[0] for name in imports(path)} - {module}
        for module, path in modules.items()
    }
    TopologicalSorter(graph).prepare()
