"""Installs what QGIS lacks into a folder of the profile, without touching anything that QGIS ships."""

from __future__ import annotations

import importlib
import os
import re
import shlex
import shutil
import subprocess  # nosec B404
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProcessingOutputFolder

from ..core.feedback import Feedback
from ..core.messages import InputError, mark, require, tr
from ..processing_provider.framework.base import Algorithm
from ..processing_provider.framework.job import Job
from ..processing_provider.framework.packages import missing_packages
from . import foreign_wheel
from .requirements import requirements

_COMPLETE = "installed.txt"


def folder() -> Path:
    """Outside the plugin's own folder, so that it survives an update."""
    return Path(QgsApplication.qgisSettingsDirPath(), "mainstay", f"python{sys.version_info[0]}.{sys.version_info[1]}")


def is_half_finished() -> bool:
    """Only a complete install is moved into place, so what it lists is missing only if something removed it."""
    target = folder()
    if not (target / _COMPLETE).exists():
        return _staging().exists() or (target.exists() and not (target / "wntr" / "epanet" / "libepanet").exists())
    return not all((target / name).exists() for name in (target / _COMPLETE).read_text(encoding="utf-8").splitlines())


def _staging() -> Path:
    return folder().with_name(folder().name + "-unfinished")


def use_installed() -> None:
    """Last on the path, so that whatever QGIS ships wins."""
    if folder().exists() and not is_half_finished() and str(folder()) not in sys.path:
        # It may have been installed by hand.
        with suppress(OSError):
            foreign_wheel.adapt(folder())
        sys.path.append(str(folder()))
    if str(folder()) in sys.path and "wntr" in missing_packages() and (folder() / "wntr").exists():
        _prefer_own_wntr()
    importlib.invalidate_caches()


class _OwnWntr:
    """An import finder that takes WNTR, and nothing else, from our folder."""

    @staticmethod
    def find_spec(name: str, *_: Any) -> Any:
        return PathFinder.find_spec(name, [str(folder())]) if name == "wntr" else None


def _prefer_own_wntr() -> None:
    """Over an old one that comes earlier on the path. If that is already imported, it takes a restart."""
    if _OwnWntr not in sys.meta_path:
        sys.meta_path.insert(0, _OwnWntr)


def python() -> str:
    """Inside QGIS on Windows and macOS, ``sys.executable`` is QGIS itself."""
    version, beside = f"python{sys.version_info[0]}.{sys.version_info[1]}", Path(sys.executable).parent
    if sys.platform == "darwin" and (beside / "python").is_file():
        # The bundle's wrapper sets PYTHONHOME, which the interpreter next to it needs.
        return str(beside / "python")
    if Path(sys.executable).name.lower().startswith("python"):
        return sys.executable
    folders = (Path(sys.prefix), Path(sys.prefix, "bin"), beside, beside / "bin")
    return next(
        (str(p) for f in folders for name in ("python.exe", version, "python3") if (p := f / name).is_file()), "python3"
    )


def _pip_commands(target: Path, foreign: bool) -> list[list[str]]:
    """With ``foreign``, WNTR comes last, from another system's wheel."""
    # With its dependencies WNTR would bring a numpy that breaks GDAL's Python tools.
    pip = [python(), "-m", "pip", "install", "--no-deps", "--only-binary=:all:", "--upgrade", "--target", str(target)]
    wanted = requirements(folder())
    apart = [name for name in wanted if foreign and name.startswith("wntr")]
    groups = ([name for name in wanted if name not in apart], apart and [*foreign_wheel.PIP_OPTIONS, *apart])
    return [[*pip, *group] for group in groups if group]


def _download(target: Path, feedback: Feedback) -> None:
    quiet = ["--disable-pip-version-check", "--no-input", "--retries=1", "--timeout=20"]
    try:
        _run_pip([*_pip_commands(target, False)[0], *quiet], feedback)
    except InputError:
        if not any(name.startswith("wntr") for name in requirements(folder())):
            raise
        for command in _pip_commands(target, True):
            _run_pip([*command, *quiet], feedback)
        foreign_wheel.adapt(target)
        feedback.info(tr("WNTR has no wheel for this Python, so another system's was adapted. Its EPANET is the same."))


def for_cmd(words: list[str]) -> str:
    """cmd.exe takes the sign in ``pandas<2.4`` for a redirection, unless it is in quotes."""
    return " ".join(f'"{word}"' if re.search(r"[\s<>&|^()]", word) else word for word in words)


def manual_advice() -> str:
    """The way that works whether or not WNTR has a wheel for this Python."""
    join = for_cmd if os.name == "nt" else shlex.join
    commands = "\n".join(map(join, _pip_commands(folder(), True)))
    return tr("To install by hand, run this and restart QGIS: {command}", command="\n" + commands)


def install(feedback: Feedback) -> None:
    """Raises ``InputError`` with the cause and the manual command."""
    require(
        "numpy" not in missing_packages(),
        tr("This QGIS has no numpy. Install it with the installer that QGIS came from."),
    )
    if is_half_finished():
        feedback.warn(tr("An earlier install was left half finished, and is replaced."))
    elif not missing_packages():
        feedback.info(tr("Everything that Mainstay needs is installed."))
        return
    staging = _staging()
    shutil.rmtree(staging, ignore_errors=True)
    try:
        staging.mkdir(parents=True)
        if requirements(folder()):
            feedback.info(
                tr("Installing {names} into {folder}.", names=", ".join(requirements(folder())), folder=folder())
            )
            _download(staging, feedback)
        needed = [
            path
            for pattern in ("*/__init__.py", "wntr/epanet/libepanet/*/*")
            for path in staging.glob(pattern)
            if path.is_file()
        ]
        (staging / _COMPLETE).write_text(
            "\n".join(path.relative_to(staging).as_posix() for path in needed), encoding="utf-8"
        )
        shutil.rmtree(folder(), ignore_errors=True)
        staging.rename(folder())
    except OSError as error:
        raise InputError(tr("The install failed: {cause}", cause=error) + "\n" + manual_advice()) from None
    finally:
        shutil.rmtree(staging, ignore_errors=True)
    use_installed()
    require(not missing_packages(), tr("An older WNTR is already in use. Restart QGIS to use the new one."))
    feedback.info(tr("Everything that Mainstay needs is installed."))


def _run_pip(command: list[str], feedback: Feedback) -> None:
    with (
        tempfile.TemporaryDirectory() as scratch,
        open(Path(scratch, "log"), "w+", encoding="utf-8", errors="replace") as log,
    ):
        environment = {**os.environ, "TMPDIR": scratch, "TEMP": scratch, "PIP_USER": "0", "PYTHONUTF8": "1"}
        hidden = getattr(subprocess, "CREATE_NO_WINDOW", 0)
        with subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=environment, creationflags=hidden
        ) as pip:  # nosec B603
            try:
                while pip.poll() is None:
                    feedback.step()
                    time.sleep(0.1)
            finally:
                pip.kill()
        log.seek(0)
        output = log.read()
    if pip.returncode == 0:
        return
    if "No module named pip" in output:
        cause = tr("This Python has no pip. Add it first: 'python3-pip' with apt, or with the OSGeo4W installer.")
    elif any(sign in output for sign in ("Retrying", "Connection", "Proxy", "timed out", "SSL", "from versions: none")):
        cause = tr("The packages could not be downloaded. Check the network connection and any proxy.")
    else:
        cause = tr("The install failed: {cause}", cause="\n".join(output.strip().splitlines()[-3:]))
    raise InputError(cause + "\n" + manual_advice())


class InstallDependencies(Algorithm):
    ID, GROUP, PAGE = "installdependencies", "maps", "install"
    NEEDS_PACKAGES = False
    TITLE = mark("Install dependencies")
    TAGS = mark("install,pip,set-up")
    HELP = mark(
        "Downloads WNTR, and anything else that is missing, into a folder of your QGIS profile. Nothing that QGIS "
        "ships is changed, and no restart is needed."
    )

    def declare(self) -> Iterator[Any]:
        yield QgsProcessingOutputFolder("FOLDER", tr("Folder"))

    def perform(self, job: Job) -> None:
        install(job.feedback)
        job.results["FOLDER"] = str(folder())
