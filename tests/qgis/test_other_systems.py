"""What Windows and other versions of the packages do, simulated."""

import os
import re
import sys

import pytest
import shapely
from helpers import library, load

from mainstay.core import InputError, simulate
from mainstay.core.hydraulics import toolkit
from mainstay.plugin import dependencies
from mainstay.plugin.requirements import requirements
from mainstay.processing_provider.framework.packages import check_versions, missing_packages
from scripts.headless import run

pytestmark = pytest.mark.usefixtures("qgis")


def test_a_geopackage_is_drafted_beside_its_place(tmp_path, monkeypatch):
    moves, replace = [], os.replace
    monkeypatch.setattr(os, "replace", lambda old, new: (moves.append(old.parent), replace(old, new)))
    run("importinp", INP=str(library("Net1")), OUT_NETWORK=str(tmp_path / "out" / "net.gpkg"))
    assert moves == [tmp_path / "out"]
    assert {path.name.partition("-")[0] for path in (tmp_path / "out").iterdir()} == {"net.gpkg"}


def test_the_pip_command_has_no_bare_redirection():
    command = dependencies.for_cmd([r"C:\Program Files\python.exe", "install", "pandas<2.4", "wntr==1.5.0"])
    assert command == r'"C:\Program Files\python.exe" install "pandas<2.4" wntr==1.5.0'
    assert not re.search("[<>]", re.sub('".*?"', "", command))


def test_a_path_that_epanet_cannot_spell_is_named(monkeypatch):
    monkeypatch.setattr(toolkit, "_c_path", lambda path: os.fsencode(path.parent / "???" / path.name))
    with pytest.raises(InputError, match="TEMP"):
        simulate(load("Net1"))


def test_an_old_wntr_counts_as_missing_and_gives_way_to_ours(tmp_path, monkeypatch):
    for place, version in (("system", "1.2.0"), ("ours", "1.5.0")):
        (tmp_path / place / "wntr" / "epanet" / "libepanet").mkdir(parents=True)
        (tmp_path / place / "wntr" / "__init__.py").write_text(f"__version__ = '{version}'")
    monkeypatch.syspath_prepend(tmp_path / "system")
    monkeypatch.delitem(sys.modules, "wntr", raising=False)
    monkeypatch.setattr(sys, "meta_path", list(sys.meta_path))
    monkeypatch.setattr(dependencies, "folder", lambda: tmp_path / "ours")
    assert missing_packages() == ["wntr"]
    assert "wntr==1.5.0" in requirements(tmp_path / "ours")
    dependencies.use_installed()
    assert missing_packages() == []


@pytest.mark.parametrize(("version", "warns"), [("0+unknown", False), ("1.7.1", True)])
def test_only_a_known_old_version_is_warned_of(version, warns, monkeypatch, log):
    monkeypatch.setattr(shapely, "__version__", version)
    check_versions(False, log)
    assert log.warned("shapely", "Update QGIS") == warns
