from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...core.messages import mark
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job


class ImportInp(Algorithm):
    ID, GROUP, PAGE = "importinp", "network", "network"
    TITLE = mark("Import EPANET file")
    TAGS = mark("import,inp,model")
    HELP = mark(
        "Turns an EPANET input file into layers and a settings table, in m, mm and L/s.\n"
        "Hydraulics are kept whole: demand categories, patterns, curves, controls, rules and emitters. "
        "The log names what is not carried over. Edit the layers freely; every analysis reads them afresh."
    )
    SHEET_TABLES = {"OUT_PIPES": "pipes"}

    def declare(self) -> Iterator[Any]:
        yield from p.inp_input(required=True)
        yield from p.network_sinks()

    def perform(self, job: Job) -> None:
        from ..layers.source import read_inp_source
        from .shared.network_outputs import write_network

        source = read_inp_source(job)
        write_network(job, source.network, source.frame)
