"""A calibrated network, and the proof of it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..display import Amount
from ..fields import MAX_TEXT
from ..frames import Table, table_by, table_of
from ..hydraulics.friction import Friction, area_m2
from ..messages import listed, mark, tr
from ..network.model import Network
from ..numeric import column_means
from ..types import Bools, Floats, Ints
from ..uncertainty.survey import LOGGER, Instrument
from .closures import Suspect
from .outlook import Advice

BANDS_M = (0.5, 0.75, 2.0)
"""The report gives the share of readings within each."""
# The calibrated model is worse if its error is over this multiple of the old one's, and by more than so many m.
_WORSE, _WORSE_M = 1.02, 0.02
# It is little better above this multiple, unless the old one was within the first band already.
_LITTLE_BETTER = 0.8


class Comparison(NamedTuple):
    """Heads in m, one for each reading and two for each hydrant test."""

    instrument: Ints
    time_s: Ints
    is_fitted: Bools
    measured: Floats
    before: Floats
    after: Floats
    """With the instrument's offset."""
    held_out: Floats
    """By a fit without the instrument. NaN if there were too few to leave one out."""

    def error_m(self, modelled: Floats, rows: Bools | slice = slice(None)) -> float:
        """The root mean square."""
        return float(np.sqrt(column_means((self.measured - modelled)[rows] ** 2)))

    def within_bands(self, modelled: Floats, rows: Bools | slice = slice(None)) -> list[float]:
        return [float(np.mean(np.abs(self.measured - modelled)[rows] <= band)) for band in BANDS_M]

    @property
    def proof(self) -> tuple[float, float] | None:
        """The error before and after at instruments that were held out; None if none could be."""
        known = ~np.isnan(self.held_out)
        return (self.error_m(self.before, known), self.error_m(self.held_out, known)) if known.any() else None


@dataclass(frozen=True)
class Calibration:
    """``network`` is the calibrated one, which remembers this. Heads and their errors are in m.

    Arrays and numbers of links and junctions follow ``solved``, which is ``before`` without any islands.
    """

    network: Network
    before: Network
    solved: Network
    time_s: int
    """The peak, for which ``head_sd_m`` is given."""
    instruments: list[Instrument]
    offsets: Floats
    comparison: Comparison
    suspects: list[Suspect]
    kinds: list[str]
    areas: Ints
    head_sd_m: Floats
    further_loggers: list[Advice]
    further_tests: list[Advice]

    @property
    def is_worse(self) -> bool:
        """At instruments that were held out, or at times that were."""
        own, unseen = self.comparison, ~self.comparison.is_fitted
        pairs = own.proof or (0, 0), (own.error_m(own.before, unseen), own.error_m(own.after, unseen))
        return any(after > _WORSE * before + _WORSE_M for before, after in pairs)

    def pipe_table(self) -> Table:
        """Roughness after and before, and each pipe's group and status."""
        kinds = {pipe.id: kind for pipe, kind in zip(self.solved.pipes, self.kinds)}
        pipes = self.network.pipes
        return table_of(
            pipes,
            roughness=[pipe.roughness for pipe in pipes],
            status=[pipe.status for pipe in pipes],
            old_rough=[pipe.roughness for pipe in self.before.pipes],
            loss_pct=100 * (resistance_ratios(self.before, self.network) - 1),
            group=[kinds.get(pipe.id, "") for pipe in pipes],
        )

    def junction_table(self) -> Table:
        """The standard deviation of the head at the peak, the area whose demand moves together, and its change."""
        old, new = (
            _mean_demands(one).reindex([j.id for j in self.solved.junctions]) for one in (self.before, self.network)
        )
        change = 100 * (new / old.where(old != 0) - 1).to_numpy()
        return table_of(self.solved.junctions, head_sd_m=self.head_sd_m, area=self.areas + 1, demand_pct=change)

    def sensor_table(self) -> Table:
        """Each logger's and each test's root mean square error: before, after, and by a fit that left it out."""
        own = self.comparison
        numbers = np.unique(own.instrument).tolist()
        errors = {
            field: [own.error_m(modelled, own.instrument == number) for number in numbers]
            for field, modelled in (("before_m", own.before), ("after_m", own.after), ("held_m", own.held_out))
        }
        instruments = [self.instruments[number] for number in numbers]
        return table_by(
            "name",
            (one.name for one in instruments),
            node=[self.solved.nodes[one.place].id for one in instruments],
            kind=[_kind_of(one) for one in instruments],
            **errors,
            offset_m=self.offsets[numbers],
        )

    def suspect_table(self) -> Table:
        """Links that seem shut.

        Those of one ``suspect`` fit about as well; the ``chosen`` one is shut in the network.
        """
        rows = [(number, link, one) for number, one in enumerate(self.suspects, 1) for link in (one.link, *one.rivals)]
        names = [link.id for link in self.solved.links]
        return table_by(
            "id",
            (names[link] for _, link, _ in rows),
            suspect=[number for number, *_ in rows],
            chosen=[link == one.link for _, link, one in rows],
            evidence=[one.gain for *_, one in rows],
            rivals=[listed(names[k] for k in (one.link, *one.rivals) if k != link)[:MAX_TEXT] for _, link, one in rows],
        )

    def changed_settings(self) -> list[tuple[str, str, float, float]]:
        """Each fitted valve's and reservoir's id, what was fitted, and its value in m before and after."""
        valves, reservoirs = (
            zip(self.before.valves, self.network.valves),
            zip(self.before.reservoirs, self.network.reservoirs),
        )
        settings = [(old.id, old.valve_type, old.setting, new.setting) for old, new in valves]
        heads = [(old.id, tr("Reservoir"), old.head_m, new.head_m) for old, new in reservoirs]
        return [row for row in settings + heads if row[2] != row[3]]

    def verdict(self) -> str:
        own, sentences = self.comparison, []
        if self.is_worse:
            sentences.append(
                tr(
                    "The calibrated model is WORSE than the old one on measurements that were held out. Do not use it: "
                    "check the sensors' places, heights and clocks, and the model's elevations."
                )
            )
        if proof := own.proof:
            before, after = map(Amount, proof)
            text = tr(
                "At loggers and tests that were held out, the error goes from {before:.2f} m to {after:.2f} m.",
                before=before,
                after=after,
            )
            is_little = not self.is_worse and after > _LITTLE_BETTER * before > _LITTLE_BETTER * BANDS_M[0]
            sentences += [
                text,
                tr("That is little better, and it may be worse elsewhere: measure at more places.")
                if is_little
                else "",
            ]
        else:
            sentences.append(
                tr("There are too few loggers and tests to hold any out, so the model may be worse away from them.")
            )
        sentences.append(
            tr(
                "At those fitted, it goes from {before:.2f} m to {after:.2f} m.",
                before=Amount(own.error_m(own.before)),
                after=Amount(own.error_m(own.after)),
            )
        )
        if self.suspects:
            names = listed(self.solved.links[one.link].id for one in self.suspects)
            sentences.append(tr("These seem shut, and are shut in the calibrated network: {names}.", names=names))
        return " ".join(filter(None, sentences))


def _kind_of(instrument: Instrument) -> str:
    return mark("logger") if instrument.kind == LOGGER else mark("hydrant test")


def resistance_ratios(before: Network, after: Network) -> Floats:
    """Each pipe's head loss over its old one, at 0.5 m/s."""
    diameters = before.graph.diameter
    flows = 500 * area_m2(diameters)
    return Friction(after).loss_m(flows, diameters) / Friction(before).loss_m(flows, diameters)


def _mean_demands(network: Network) -> Any:
    return (
        Table({"junction": [d.junction for d in network.demands], "lps": [d.demand_lps for d in network.demands]})
        .groupby("junction")["lps"]
        .sum()
    )
