"""Water not delivered, from one plain run of EPANET 2.3 for each segment. It shares no code with the product."""

from __future__ import annotations

import ctypes
import os
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from epanet import toolkit as en

_UNITS = {en.LPS: (1.0, 1.0), en.CMH: (1 / 3.6, 1.0), en.GPM: (0.0630902, 0.3048)}


def _reader(project: Any, count: int) -> Any:
    array = en.doubleArray(count)
    view = np.ctypeslib.as_array((ctypes.c_double * count).from_address(int(array.cast())))

    def read(code: int) -> Any:
        en.getnodevalues(project, code, array)
        return view.copy()

    return read


def _shut(project: Any, links: set[int]) -> None:
    for control in range(1, en.getcount(project, en.CONTROLCOUNT) + 1):
        if en.getcontrol(project, control)[1] in links:
            en.setcontrolenabled(project, control, 0)
    for link in links:
        if en.getlinktype(project, link) == en.CVPIPE:
            en.setlinkvalue(project, link, en.DIAMETER, 0.1)
        else:
            en.setlinkvalue(project, link, en.STATUS, 0)


def delivered(path: Path, closed: Sequence[str], start_s: int, hours: Sequence[float]) -> tuple[Any, float]:
    """By duration and node, the m³ delivered after the closure; and the m³ that came from nowhere."""
    warnings.simplefilter("ignore")
    project = en.createproject()
    en.open(project, str(path), os.devnull, "")
    # Changing the flow units would alter pumps of constant power.
    litres, metres = _UNITS[en.getflowunits(project)]
    en.setoption(project, en.PRESS_UNITS, en.METERS)
    en.setdemandmodel(project, en.PDA, 6, 28, 0.5)
    en.setoption(project, en.UNBALANCED, 10)
    en.setstatusreport(project, en.NO_REPORT)
    ends = start_s + 3600 * np.array(hours)
    en.settimeparam(project, en.DURATION, int(ends.max()))
    count = en.getcount(project, en.NODECOUNT)
    read, volumes = _reader(project, count), np.zeros((len(hours), count))
    tanks = np.array([en.getnodetype(project, node + 1) == en.TANK for node in range(count)])
    usual_step = en.gettimeparam(project, en.HYDSTEP)
    en.openH(project)
    en.initH(project, 0)
    now, step, phantom, is_shut = 0, 1, 0.0, False
    while step:
        if now >= start_s and not is_shut:
            _shut(project, {en.getlinkindex(project, name) for name in closed})
            is_shut = True
        try:
            en.runH(project)
        except Exception:
            # The toolkit raises nothing narrower for equations that it cannot solve.
            volumes[ends > now] = np.nan
            break
        flows, outflows = litres * read(en.DEMANDFLOW), litres * read(en.DEMAND)
        inflows = outflows[tanks]
        water = (read(en.TANKVOLUME) - read(en.MINVOLUME))[tanks] * metres**3
        # EPANET overlooks a tank with under half a second of water, and would draw on it for a whole step.
        en.settimeparam(project, en.HYDSTEP, 1 if ((inflows < -0.01) & (water < -inflows / 1000)).any() else usual_step)
        step = en.nextH(project)
        if is_shut:
            volumes += np.outer(np.clip(ends - now, 0, step), np.maximum(flows, 0)) / 1000
            phantom += np.maximum(-inflows * max(step - 1, 0) / 1000 - np.maximum(water, 0), 0).sum()
            phantom += abs(outflows.sum()) * step / 1000
        now += step
    en.closeH(project)
    en.close(project)
    en.deleteproject(project)
    return volumes, phantom


def losses(path: Path, closures: Sequence[Sequence[str]], start_s: int, hours: Sequence[float]) -> tuple[Any, Any]:
    """By closure and duration, the m³ lost; and by closure, the run's error in mass balance."""
    intact = delivered(path, [], start_s, hours)[0]
    runs = (delivered(path, closed, start_s, hours) for closed in closures)
    lost, errors = zip(*((np.maximum(intact - volumes, 0).sum(axis=1), error) for volumes, error in runs))
    return np.array(lost), np.array(errors)
