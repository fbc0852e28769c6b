"""What a renewal plan knows of each pipe."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ..feedback import LOG, Feedback
from ..frames import Table
from ..messages import listed, require, tr
from ..network.model import Network
from ..prices import Catalogue
from ..types import Bools, Floats
from ..validation import Check


class PipeResult(Protocol):
    @property
    def network(self) -> Network: ...

    def pipe_table(self) -> Table: ...


@dataclass(frozen=True)
class ScoredPipes:
    """What a plan needs: one value for each pipe, NaN where it is unknown.

    Parameters
    ----------
    ids : the pipes' ids.
    renewal_score, failure_score : from ``rank_renewal`` and ``failure_consequence``.
    length_m, diam_mm : in m and mm.
    cost_per_m : the price of renewing a metre.
    year_laid, breaks : the pipe's year, and its count of past breaks.
    lost_lps, lost_m3 : what its failure loses: demand in L/s, and water in m³.
    breaks_yr : its forecast of breaks a year.
    ends : its nodes or the places of its ends, which tell what is next to what.
    sources : the register's pipe that it is a piece of. Such pieces carry copies of one count of ``breaks``.
    materials : to show beside each project.
    is_left_out : true of a pipe that must not be bought, such as one out of service.
    """

    ids: list[str]
    renewal_score: Floats
    failure_score: Floats
    length_m: Floats
    diam_mm: Floats
    cost_per_m: Floats | None = None
    year_laid: Floats | None = None
    breaks: Floats | None = None
    lost_lps: Floats | None = None
    breaks_yr: Floats | None = None
    lost_m3: Floats | None = None
    ends: Sequence[Sequence[Hashable]] | None = None
    sources: Sequence[str] | None = None
    materials: Sequence[str] | None = None
    is_left_out: Floats | None = None

    def __post_init__(self) -> None:
        for name, values in vars(self).items():
            if values is None or name in ("ids", "ends", "sources", "materials"):
                continue
            if hasattr(values, "reindex") and not values.index.difference(self.ids).size:
                # A pandas series is joined by id, not by position.
                values = values.reindex(self.ids)
            if len(values) != len(self.ids):
                Check(self).refuse(name, listed(values, 3), tr("one value for each pipe"))
            object.__setattr__(self, name, np.asarray(values, dtype=float))

    @classmethod
    def joined(
        cls,
        ranking: PipeResult,
        consequences: PipeResult,
        catalogue: Catalogue | None = None,
        year_laid: Mapping[str, float] | None = None,
        breaks: Mapping[str, float] | None = None,
        feedback: Feedback = LOG,
        breaks_yr: Mapping[str, float] | None = None,
    ) -> ScoredPipes:
        """From the results of ``rank_renewal`` and ``failure_consequence``. Everything is joined by pipe id."""
        ranked, failed = ranking.pipe_table(), consequences.pipe_table()
        require(
            "ren_score" in ranked and "fail_score" in failed,
            tr("Give the result of rank_renewal, and then that of failure_consequence."),
        )
        ids = list(ranked.index)
        failed = failed.reindex(ids)
        pipes = [ranking.network.pipes[ranking.network.link_index[name]] for name in ids]

        def by_id(values: Mapping[str, float] | None) -> Floats | None:
            return None if values is None else np.array([values.get(name, np.nan) for name in ids], dtype=float)

        diameters = np.array([pipe.diam_mm for pipe in pipes])
        return cls(
            ids=ids,
            renewal_score=ranked["ren_score"].to_numpy(),
            failure_score=failed["fail_score"].to_numpy(),
            length_m=np.array([pipe.length_m for pipe in pipes]),
            diam_mm=diameters,
            cost_per_m=np.array(catalogue.prices_of(diameters, feedback)) if catalogue else None,
            year_laid=by_id(year_laid),
            breaks=by_id(breaks),
            lost_lps=failed["lost_lps"].to_numpy(),
            breaks_yr=by_id(breaks_yr),
            lost_m3=failed["lost_m3"].to_numpy(),
            ends=[(pipe.from_node, pipe.to_node) for pipe in pipes],
        )

    def names(self, mask: Bools) -> str:
        return listed(self.ids[pipe] for pipe in np.flatnonzero(mask))

    def own_breaks(self) -> Floats:
        """With a count that was copied to the pieces of a pipe shared among them by length."""
        counts = np.nan_to_num(self.breaks if self.breaks is not None else np.zeros(len(self.ids)))
        if self.sources is None:
            return counts
        keys = [
            f"{source} {count}" if source else str(row) for row, (source, count) in enumerate(zip(self.sources, counts))
        ]
        whole, lengths = np.unique(keys, return_inverse=True)[1], np.nan_to_num(self.length_m)
        totals = np.bincount(whole, lengths)[whole]
        return counts * np.divide(lengths, totals, out=np.ones(len(counts)), where=totals > 0)
