from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...core.messages import mark, tr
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
        yield from p.advanced(
            p.text(
                "CALIBRATED",
                tr("Calibrated elsewhere"),
                tr("If it was, say when and how well. Reports repeat this, and the model is trusted more."),
            )
        )
        yield from p.network_sinks()

    def perform(self, job: Job) -> None:
        from ...core.calibration.status import calibration_status, declare_calibrated
        from ..layers.source import read_inp_source
        from .shared.network_outputs import write_network

        source = read_inp_source(job)
        network = declare_calibrated(source.network, note) if (note := job.text("CALIBRATED")) else source.network
        job.facts.model = calibration_status(network)
        write_network(job, network, source.frame)
