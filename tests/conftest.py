import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent.parent))

from helpers import NETWORK, Recorder

from mainstay.examples.town import make_town
from scripts.headless import start_qgis


@pytest.fixture
def log():
    return Recorder()


@pytest.fixture(scope="session")
def town():
    return make_town()


@pytest.fixture(scope="session")
def qgis():
    return start_qgis()


@pytest.fixture(scope="session")
def example(qgis, tmp_path_factory):
    """The example's layer sources, in a folder whose name has a space and Chinese in it."""
    from mainstay.plugin.example import write_example

    return write_example(tmp_path_factory.mktemp("data") / "山城 example")


@pytest.fixture
def town_layers(example):
    return {name: example[name.lower()] for name in NETWORK if name.lower() in example}


@pytest.fixture(autouse=True)
def scratch_directory(tmp_path, monkeypatch):
    """WNTR's own simulator writes into the working directory."""
    monkeypatch.chdir(tmp_path)
