from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core.messages import mark, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job


class CheckNetwork(Algorithm):
    ID, GROUP, PAGE = "checknetwork", "network", "building"
    TITLE = mark("Check network")
    TAGS = mark("check,validate,topology,islands")
    READING = mark("Red diamonds must be mended, orange triangles checked, and blue dots were repaired.")
    HELP = mark(
        "Maps what is wrong or doubtful: islands, near misses, duplicates, zero lengths, implausible values, "
        "likely wrong units, one-way links that starve an area, and negative pressures.\n"
        "Errors stop an analysis; warnings do not. Each message names the remedy."
    )
    SHEET_TABLES = {"OUT_PROBLEMS": "problems"}

    def declare(self) -> Iterator[Any]:
        yield from p.network(islands=False)
        yield p.number(
            "NEAR_MISS", tr("Near miss (m)"), tr("A dead end this close to another pipe is reported."), 1.0, most=100
        )
        yield p.problems_sink()
        yield QgsProcessingOutputNumber("ERROR_COUNT", tr("Errors"))

    def perform(self, job: Job) -> None:
        from ...core.diagnosis.diagnose import check_network
        from ..layers.source import read_network
        from .shared.network_outputs import write_problems

        source = read_network(job, tolerant=True)
        is_sound = all(problem.severity != "error" for problem in source.problems)
        write_problems(
            job,
            source.problems + check_network(source.network, job.number("NEAR_MISS"), is_sound, job.analysis),
            source.frame,
        )
