"""The ZIP in a clean profile outside the checkout, where QGIS has no WNTR; and the wheel without QGIS."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from importlib.metadata import distribution
from pathlib import Path

import pytest
from helpers import ROOT, library

from mainstay.examples.town import BURST_JUNCTION
from scripts.package import package
from scripts.reference import PAGE, page

QGIS_PROCESS = shutil.which("qgis_process.bin") or "qgis_process"


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    return package(tmp_path_factory.mktemp("dist"))


@pytest.fixture(scope="module")
def wheels(tmp_path_factory):
    return packed_wntr(tmp_path_factory.mktemp("wheels"), "py3-none-any")


def packed_wntr(folder, tag):
    """The installed WNTR packed as a wheel again, so that these tests need no network."""
    wntr = distribution("wntr")
    with zipfile.ZipFile(folder / f"wntr-{wntr.version}-{tag}.whl", "w") as archive:
        for file in wntr.files:
            if (
                ("win" not in tag or ".cpython" not in file.name)
                and "__pycache__" not in file.parts
                and "tests" not in file.parts
                and ".." not in file.parts
            ):
                archive.write(file.locate(), str(file))
    return folder


def clean_environment(home, wheels):
    (home / "tmp").mkdir(exist_ok=True)
    kept = {
        key: value for key, value in os.environ.items() if not key.startswith(("QGIS", "PYTHON", "QT_", "PIP_", "XDG"))
    }
    pip = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(wheels), "PIP_CONFIG_FILE": os.devnull}
    return {**kept, **pip, "PATH": "/usr/bin:/bin", "HOME": str(home), "TMPDIR": str(home / "tmp"), "LANG": "C.UTF-8"}


def test_the_zip_follows_the_repositorys_rules(release):
    with zipfile.ZipFile(release) as archive:
        names, metadata = archive.namelist(), archive.read("mainstay/metadata.txt").decode()
    assert release.stat().st_size < 10e6
    assert {"mainstay/LICENSE", "mainstay/__init__.py", "mainstay/i18n/mainstay_zh_CN.qm"} <= set(names)
    assert not [name for name in names if not name.startswith("mainstay/") or name.endswith((".pyc", ".so", ".dll"))]
    assert "qgisMaximumVersion=4.99" in metadata


def in_a_real_window(release, wheels, home, language, **variables):
    """What desktop_script.py saw, under a new profile."""
    settings = home / "profiles" / "default" / "QGIS" / "QGIS3.ini"
    settings.parent.mkdir(parents=True)
    # No news feed or update check: the test stays off the network.
    settings.write_text(
        f"[locale]\noverrideFlag=true\nuserLocale={language}\nglobalLocale=de_DE\n[PythonPlugins]\nprocessing=true\n"
        "[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n"
        "[app]\nnews-feed\\items\\httpsfeedqgisorg\\disabled=true\nplugin_installer\\checkOnStart=false\n"
        "[plugin-manager]\nautomatically-check-for-updates=false\n"
    )
    environment = {**clean_environment(home, wheels), "MAINSTAY_OUT": str(home), "MAINSTAY_ZIP": str(release)}
    environment.update(variables)
    # xvfb-run cannot take a space in TMPDIR, so only QGIS gets it.
    command = ["xvfb-run", "-a", "-s", "-screen 0 1600x1000x24", "env", f"TMPDIR={environment.pop('TMPDIR')}"]
    command += ["qgis", "--nologo", "--noversioncheck", "--profiles-path", home]
    subprocess.run(
        [*command, "--code", ROOT / "tests" / "qgis" / "desktop_script.py"], env=environment, timeout=300, check=False
    )
    seen = json.loads((home / "outcome.json").read_text())
    assert "error" not in seen, seen["error"]
    assert [name for name, dialog in seen["dialogs"].items() if not dialog["ran"]] == []
    return seen


@pytest.mark.parametrize("language", ["en_US", "zh-Hans"])
def test_a_new_user_in_a_real_window(release, wheels, tmp_path, language):
    home = Path(os.environ.get("KEEP_PICTURES", tmp_path), f"用户 {language}")
    seen = in_a_real_window(release, wheels, home, language)
    assert (seen["heavy_imports"], seen["missing_before"], seen["missing_after"]) == ([], ["wntr"], [])
    assert ("需要 WNTR" if language == "zh-Hans" else "needs WNTR") in seen["help_without_wntr"]
    assert set(seen["dialogs"]["pressurezones"]["styles"].values()) == {"RuleRenderer"}
    assert sorted(seen["model_styles"]) == ["RuleRenderer", "singleSymbol"]
    assert not [text for text in seen["notices"] if "background" in text or "后台" in text]
    assert (seen["parts"], seen["ranked_the_built"], seen["readings_offered"]) == ([255, 1], True, False)
    assert [shown for _, shown in seen["groups"]] == [True, False, True, True]
    assert (seen["burst"], seen["projects"] > 0) == ([True, BURST_JUNCTION], True)
    assert "P84" in seen["clicked"][0]
    assert 0 < seen["clicked"][1] == seen["full_plan"]
    assert len(set(seen["reports"])) >= 10
    assert seen["drawn"] == [["added", *["split"] * 4]] * 2
    assert seen["typed"] == [pytest.approx(21.09, abs=0.01), pytest.approx(63.09, abs=0.01), 200, None]
    assert [shown for _, shown in seen["design_groups"]] == [True, False]
    assert (seen["opacities"], seen["designers"], seen["atlas_cancelled"]) == ([1, 0.2], 1, [False, False])
    assert all(seen[key] for key in ("asked", "valves_remembered", "sheet_offered"))
    assert seen["dialog_help"] == "What a failure costs"
    assert [name.partition(":")[0] for name, _ in seen["six_clicks"]] == ["town", "town"]
    assert not seen["still_warned"]
    assert seen["batch_reports"] == 2
    assert len(seen["layouts"]) == 1
    assert seen["batch"] == [4, 2]
    assert all(seen["models"].values())
    assert all(seen[key] for key in ("zoomed", "cancelled", "dem_shape", "unloaded", "help"))
    assert seen["left_behind"] == seen["menus_left"] == []

    # Only the project's folder reaches a colleague, whose profile is new.
    theirs = Path(shutil.move(home / "ours", tmp_path / "theirs"))
    shutil.rmtree(home / "profiles")
    (home / "town.inp").unlink()
    other = in_a_real_window(
        release, wheels, tmp_path / "colleague", language, MAINSTAY_PROJECT=str(theirs / "saved.qgz")
    )
    assert other["reopened"] == seen["before_saving"]
    assert all(count for _, count, _ in other["reopened"])
    assert set(other["reports"]) == {True}
    assert [source for source in other["sources"] if "/" in source] == []
    assert len(other["on_the_sheet"]) > 1


def test_qgis_process_from_nothing(release, wheels, tmp_path):
    home = tmp_path / "新 home"
    profile = home / ".local" / "share" / "QGIS" / "QGIS3" / "profiles" / "default"
    shutil.unpack_archive(release, profile / "python" / "plugins")
    environment = {**clean_environment(home, wheels), "QT_QPA_PLATFORM": "offscreen"}

    def process(*arguments, **more):
        done = subprocess.run([QGIS_PROCESS, *arguments], env={**environment, **more}, capture_output=True, text=True)
        return done.stdout + done.stderr

    def analysis(name, *more):
        output = tmp_path / f"{name} 结果.gpkg"
        return process("run", f"mainstay:{name}", "--", f"INP={library('Net1')}", f"OUT_PIPES={output}", *more), output

    process("plugins", "enable", "mainstay")
    said = analysis("rankrenewal")[0]
    assert "needs WNTR" in said
    assert "Traceback" not in said

    install = ("run", "mainstay:installdependencies")
    said = process(*install, PIP_FIND_LINKS=str(tmp_path / "nothing"))
    assert "could not be downloaded" in said
    assert "pip install --no-deps" in said
    (tmp_path / "hide" / "pip").mkdir(parents=True)
    (tmp_path / "hide" / "pip" / "__init__.py").write_text("raise SystemExit('No module named pip')")
    assert "has no pip" in process(*install, PYTHONPATH=str(tmp_path / "hide"))
    assert "is installed" in process(*install)
    next((profile / "mainstay").rglob("libepanet22.so")).unlink()
    assert "needs WNTR" in analysis("simulate")[0]
    (tmp_path / "foreign").mkdir()
    said = process(*install, PIP_FIND_LINKS=str(packed_wntr(tmp_path / "foreign", "cp312-cp312-win_amd64")))
    assert "half finished" in said
    assert "no wheel for this Python" in said

    (tmp_path / "log.csv").write_text("time,13,31\n0,83.4,81.3\n")
    more = {"locateburst": [f"READINGS={tmp_path / 'log.csv'}"], "shutoffplan": ["PIPE_ID=11"]}
    more.update(sizepipes=["EVALUATIONS=200"], designzones=["EVALUATIONS=200"])
    for name in ("rankrenewal", "failureconsequence", "pressurezones", *more):
        said, output = analysis(name, *more.get(name, ()))
        assert output.exists(), said


def test_the_wheel_gives_the_core_without_qgis(tmp_path):
    source = tmp_path / "source"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "demo", "build", "dist", "*.egg-info"))
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-build-isolation", "--no-index"]
    subprocess.run([*pip, "--target", tmp_path / "site", source], check=True)
    assert sorted(path.name for path in (tmp_path / "site" / "mainstay").glob("[!_]*")) == ["core", "py.typed"]
    example = (ROOT / "docs" / "scripting.md").read_text().split("```python\n")[1].split("```")[0]
    guard = "import sys; sys.modules.update(qgis=None, PyQt5=None, osgeo=None)\nfrom mainstay.core import *\n"
    check = "\nassert 'site' in sys.modules['mainstay.core'].__file__.split('/')"
    shutil.copy(library("Net3"), "network.inp")
    done = subprocess.run(
        [sys.executable, "-c", guard + example + check],
        env={"PYTHONPATH": str(tmp_path / "site")},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr


def test_the_reference_is_current(qgis):
    assert PAGE.read_text(encoding="utf-8") == page(), "run make docs"


def in_a_fresh_python(script):
    done = subprocess.run([sys.executable, "-W", "ignore", "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_wntr_is_imported_on_the_main_thread_even_when_a_worker_asks():
    said = in_a_fresh_python(f"""
import sys, threading
from scripts.headless import leave, run, start_qgis
application = start_qgis()
def watch(event, arguments):
    if event == "import" and arguments[0].startswith("wntr."):
        print(threading.current_thread().name)
sys.addaudithook(watch)
print("wntr" in sys.modules)
worker = threading.Thread(target=lambda: print(bool(run("simulate", INP={library("Net1")!r}, OUT_PIPES="memory:"))))
worker.start()
while worker.is_alive():
    application.processEvents()
leave()
""")
    assert (said[0], set(said[1:-1]), said[-1]) == ("False", {"MainThread"}, "True")


def test_the_installer_lists_all_that_wntr_imports(tmp_path, monkeypatch):
    from mainstay.plugin.requirements import IMPORTS, requirements

    listed = {"numpy", "mpl_toolkits", *IMPORTS, *(name for names in IMPORTS.values() for name in names)}
    in_a_fresh_python(f"""
import sys
class OnlyListed:
    def find_spec(name, path=None, target=None):
        if path is None and name not in {listed!r} and name not in sys.stdlib_module_names and name[0] != "_":
            raise ModuleNotFoundError(name, name=name)
sys.meta_path.insert(0, OnlyListed)
import wntr
""")
    assert requirements(tmp_path) == []
    for name in ("scipy", "matplotlib", "shapely", "pytz"):
        (tmp_path / f"{name}.py").touch()
    monkeypatch.setattr(sys, "path", [str(tmp_path)])
    wanted = [re.split("[=<]", line)[0] for line in requirements(tmp_path / "ours")]
    assert sorted(wanted) == ["networkx", "pandas", "python-dateutil", "six", "tzdata", "wntr"]
