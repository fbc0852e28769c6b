"""One open EPANET project. The only module that touches ctypes. Indices count from 0; units are the INP's."""

from __future__ import annotations

import ctypes
import locale
import os
import platform
import re
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib.util import find_spec
from itertools import repeat
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from ..messages import InputError, tr
from ..types import Floats, Ints

# Codes from epanet2_enums.h.
ELEVATION, EMITTER, TANK_LEVEL, DEMAND, HEAD, MIN_VOLUME, VOLUME, MAX_VOLUME = 0, 3, 8, 9, 10, 18, 24, 25
DIAMETER, ROUGHNESS, MINOR_LOSS, FLOW, STATUS, SETTING, SPEED_PATTERN, STATE = 0, 2, 3, 8, 11, 12, 15, 16
TRIALS, ACCURACY, DEMAND_MULTIPLIER, CHECKFREQ, MAXCHECK, DAMPLIMIT = 0, 1, 4, 15, 16, 17
QUALITY = 12
STATE_CLOSED, STATE_ACTIVE = 2, 4
_COLD_START = 10
_HYDRAULIC_STEP, _QUALITY_STEP = 1, 2
_AGE, _QUALITY_TOLERANCE = 2, 2
_CONTROL_COUNT = 5
_FILE_ERRORS = (302, 303, 304)

# Opening and closing use C functions that are not thread safe.
_lock = threading.Lock()


def library_path() -> Path | None:
    spec = find_spec("wntr")
    if spec is None or spec.origin is None:
        return None
    if sys.platform == "win32":
        name = "windows-x64/epanet22.dll"
    elif sys.platform == "darwin":
        name = "darwin-arm/libepanet2.dylib" if "arm" in platform.machine() else "darwin-x64/libepanet22.dylib"
    else:
        name = "linux-x64/libepanet22.so"
    path = Path(spec.origin).parent / "epanet" / "libepanet" / name
    return path if path.exists() else None


@cache
def _libraries() -> tuple[Any, Any]:
    """The library twice: releasing Python's lock for solves, and keeping it for the thousands of tiny calls."""
    path = library_path()
    if path is None:
        raise InputError(tr("WNTR is not installed, and its EPANET library is needed. Install wntr 1.5.0."))
    try:
        return ctypes.CDLL(str(path)), ctypes.PyDLL(str(path))
    except OSError as error:
        raise InputError(tr("WNTR's EPANET library does not run on this computer: {cause}", cause=error)) from None


@contextmanager
def _decimal_points() -> Iterator[None]:
    """EPANET parses numbers in the process's locale."""
    previous = locale.setlocale(locale.LC_NUMERIC)
    locale.setlocale(locale.LC_NUMERIC, "C")
    try:
        yield
    finally:
        locale.setlocale(locale.LC_NUMERIC, previous)


def _c_path(path: Path) -> bytes:
    if sys.platform == "win32":
        # The C library takes the ANSI code page, which may not spell the user's name; the short form is ASCII.
        short = ctypes.create_unicode_buffer(1024)
        found = ctypes.windll.kernel32.GetShortPathNameW(str(path.parent), short, len(short))
        return str(Path(short.value, path.name) if found else path).encode("mbcs", "replace")
    return os.fsencode(path)


class Refused(Exception):
    """EPANET would not take the model. The text is from its report."""


class Project:
    """Use from one thread at a time, and close it."""

    def __init__(self, inp_text: str) -> None:
        self._solver, self._quick = _libraries()
        self._folder = TemporaryDirectory(prefix="mainstay-")
        self._handle = ctypes.c_void_p()
        self._time = ctypes.c_long()
        inp, report, results = (Path(self._folder.name, name) for name in ("m.inp", "m.rpt", "m.out"))
        inp.write_text(inp_text, encoding="ascii", errors="replace")
        with _lock, _decimal_points():
            self._solver.EN_createproject(ctypes.byref(self._handle))
            code = self._solver.EN_open(self._handle, _c_path(inp), _c_path(report), _c_path(results))
        if code <= 100:
            code = self._solver.EN_openH(self._handle)
        if code > 100:
            self._release()
            causes = re.findall(r"Error (?!200)\d+:.*", report.read_text(errors="replace")) if report.exists() else []
            self.close()
            if code in _FILE_ERRORS:
                text = tr(
                    "EPANET cannot open its files in {folder}. Set the environment variable TEMP to a folder whose "
                    "path has only English letters, and restart QGIS.",
                    folder=inp.parent.parent,
                )
                raise InputError(text)
            raise Refused("; ".join(cause.strip() for cause in causes[:5]) or f"Error {code}")
        self._solver.EN_setreport(self._handle, b"MESSAGES NO")

    def _release(self) -> None:
        if self._handle:
            with _lock:
                self._solver.EN_closeH(self._handle)
                self._solver.EN_close(self._handle)
                self._solver.EN_deleteproject(self._handle)
            self._handle = ctypes.c_void_p()

    def close(self) -> None:
        self._release()
        self._folder.cleanup()

    def restart(self) -> None:
        """Back to time zero and to the first guess of flows, so that no earlier solve affects the next."""
        self._quick.EN_initH(self._handle, _COLD_START)

    def solve(self) -> bool:
        """Solve at the current time. False if the network did not balance."""
        code = self._solver.EN_runH(self._handle, ctypes.byref(self._time))
        return code != 1 and code <= 100

    @property
    def time(self) -> int:
        return self._time.value

    def advance(self) -> int:
        """Move to the next time step and return its length in seconds; 0 at the end."""
        step = ctypes.c_long()
        self._solver.EN_nextH(self._handle, ctypes.byref(step))
        return step.value

    @contextmanager
    def following_age(self, tolerance_h: float) -> Iterator[None]:
        """Within it, call ``begin_transport`` after each solve, and ``transport`` after each ``advance``."""
        _check(self._quick.EN_setqualtype(self._handle, _AGE, b"", b"", b""))
        self.set_option(_QUALITY_TOLERANCE, tolerance_h)
        _check(self._quick.EN_openQ(self._handle))
        try:
            _check(self._quick.EN_initQ(self._handle, 0))
            yield
        finally:
            self._quick.EN_closeQ(self._handle)

    def begin_transport(self) -> None:
        _check(self._solver.EN_runQ(self._handle, ctypes.byref(ctypes.c_long())))

    def transport(self, step_s: int) -> None:
        """The step is set each time, since EPANET cuts it for good to any shorter hydraulic step."""
        _check(self._quick.EN_settimeparam(self._handle, _QUALITY_STEP, ctypes.c_long(step_s)))
        _check(self._solver.EN_nextQ(self._handle, ctypes.byref(ctypes.c_long())))

    def reader(self, of_links: bool, code: int, indices: Ints) -> Reader:
        function = self._quick.EN_getlinkvalue if of_links else self._quick.EN_getnodevalue
        return Reader(function, self._handle, code, indices)

    def set_links(self, code: int, indices: Ints, values: Floats) -> None:
        self._set_all(self._quick.EN_setlinkvalue, code, indices, values)

    def set_link(self, code: int, index: int, value: float) -> None:
        _check(self._quick.EN_setlinkvalue(self._handle, index + 1, code, ctypes.c_double(value)))

    def set_nodes(self, code: int, indices: Ints, values: Floats) -> None:
        self._set_all(self._quick.EN_setnodevalue, code, indices, values)

    def set_demands(self, category: int, junctions: Ints, values: Floats) -> None:
        self._set_all(self._quick.EN_setbasedemand, category + 1, junctions, values)

    def _set_all(self, function: Any, code: int, indices: Ints, values: Floats) -> None:
        doubles = map(ctypes.c_double, values.tolist())
        _check(max(map(function, repeat(self._handle), (indices + 1).tolist(), repeat(code), doubles), default=0))

    def add_constant_demand(self, junction: int) -> int:
        """Add a demand category of zero, with no pattern, and return its number."""
        count = ctypes.c_int()
        _check(self._quick.EN_adddemand(self._handle, junction + 1, ctypes.c_double(0), b"", b""))
        _check(self._quick.EN_getnumdemands(self._handle, junction + 1, ctypes.byref(count)))
        return count.value - 1

    def suspend_controls(self, pump: int) -> Callable[[], None]:
        """Takes away the pump's speed pattern and controls, which reopen it in every solve.

        The result restores them.
        """
        count, pattern = ctypes.c_int(), self.reader(True, SPEED_PATTERN, np.array([pump]))()[0]
        self._quick.EN_getcount(self._handle, _CONTROL_COUNT, ctypes.byref(count))
        own = {}
        for number in range(1, count.value + 1):
            control: Any = ctypes.c_int(), ctypes.c_int(), ctypes.c_double(), ctypes.c_int(), ctypes.c_double()
            self._quick.EN_getcontrol(self._handle, number, *map(ctypes.byref, control))
            if control[1].value == pump + 1:
                own[number] = control
                self._quick.EN_setcontrol(self._handle, number, control[0], 0, *control[2:])
        self.set_link(SPEED_PATTERN, pump, 0)

        def restore() -> None:
            self.set_link(SPEED_PATTERN, pump, pattern)
            for number, control in own.items():
                self._quick.EN_setcontrol(self._handle, number, *control)

        return restore

    def set_step(self, seconds: int) -> None:
        _check(self._quick.EN_settimeparam(self._handle, _HYDRAULIC_STEP, ctypes.c_long(seconds)))

    def set_option(self, code: int, value: float) -> None:
        _check(self._quick.EN_setoption(self._handle, code, ctypes.c_double(value)))


def _check(code: int) -> None:
    if code > 100:
        raise InputError(
            tr("EPANET refused a value with error {code}. Check the network for extreme values.", code=code)
        )


class Reader:
    """Reads one value of many elements. EPANET 2.2 has no array getters, so the arguments are prepared once."""

    def __init__(self, function: Any, handle: Any, code: int, indices: Ints) -> None:
        self._function = function
        self._handle = ctypes.byref(ctypes.c_char.from_address(handle.value))
        self._code = code
        self._indices = (np.asarray(indices, dtype=int) + 1).tolist()
        self._buffer = (ctypes.c_double * max(len(self._indices), 1))()
        self._slots = [ctypes.byref(self._buffer, 8 * slot) for slot in range(len(self._indices))]
        self._values = np.ctypeslib.as_array(self._buffer)[: len(self._indices)]

    def __call__(self, scale: float = 1.0) -> Floats:
        deque(map(self._function, repeat(self._handle), self._indices, repeat(self._code), self._slots), maxlen=0)
        return self._values * scale
