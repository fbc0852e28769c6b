from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...core.messages import mark, tr
from ...core.units import FLOWS
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job

# EPANET 2.2 has no CMS.
_FLOW_UNITS = ("", *(name for name in FLOWS if name != "CMS"))


class ExportInp(Algorithm):
    ID, GROUP, PAGE = "exportinp", "network", "network"
    TITLE = mark("Export EPANET file")
    TAGS = mark("export,inp,model")
    HELP = mark("Writes the network as an EPANET input file. Ids that the format cannot hold are changed, and logged.")

    def declare(self) -> Iterator[Any]:
        yield from p.network()
        yield p.choice(
            "FLOW_UNITS",
            tr("Flow units of the file"),
            tr("US flow units bring feet and inches."),
            [tr("As in the settings"), *_FLOW_UNITS[1:]],
        )
        yield p.inp_output(optional=False)

    def perform(self, job: Job) -> None:
        from ...core.checks.structure import prepare
        from ..layers.source import read_network
        from .shared.network_outputs import write_inp_file

        source = read_network(job)
        network = prepare(source.network, job.analysis, skip_islands=job.flag("SKIP_ISLANDS"))
        units = _FLOW_UNITS[job.choice("FLOW_UNITS")] or network.options.flow_units
        write_inp_file(job, network.with_options(flow_units=units), source.frame)
