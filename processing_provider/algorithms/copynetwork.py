from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...core.messages import mark, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job


class CopyNetwork(Algorithm):
    ID, GROUP, PAGE = "copynetwork", "model", "what-if"
    TITLE = mark("Copy as a variant")
    TAGS = mark("scenario,variant,what if,copy,edit")
    HELP = mark(
        "Copies a whole network under a new name, so that you can edit it and leave today's untouched.\n"
        "Draw and change pipes with QGIS's own tools, and then run 'Compare networks'."
    )

    def declare(self) -> Iterator[Any]:
        yield from p.network(islands=False)
        yield p.text("NAME", tr("Name of the variant"), tr("Unset, the network's own with 'variant' added."))
        yield p.network_output()

    def perform(self, job: Job) -> None:
        from ..layers.source import read_network
        from .shared.network_outputs import with_own_attributes, write_network

        source = read_network(job)
        job.facts.name = (job.text("NAME") or "").strip() or tr("{name} variant", name=job.facts.name)
        job.facts.variant_of = job.facts.network.get("PIPES", {})
        write_network(job, source.network, source.frame, with_own_attributes(job, source, source.network))
