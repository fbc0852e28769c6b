"""Available fire flow, as the rules have it: the pressure must hold everywhere, not only at the hydrant."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ..checks.structure import prepare
from ..display import Pressure
from ..feedback import LOG, Feedback
from ..frames import Table, table_by, table_of
from ..hydraulics.demands import chosen_time, through_its_cycle
from ..hydraulics.pool import Pool
from ..hydraulics.snapshot import snapshot
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import listed, require, tr
from ..network.model import Network
from ..numeric import ranks
from ..service.baseline import check_baseline
from ..service.fire import FireEngine
from ..types import Floats
from ..validation import require_known
from .options import FireOptions
from .search import Available, available

# A customer who limits this share of the failures is named in the headline.
_NAMED_SHARE = 0.2


@dataclass(frozen=True)
class FireFlows:
    """``found`` has an entry for each of the ``junctions`` that were tried. Flows are in L/s, and pressures in m."""

    network: Network
    options: FireOptions
    time_s: int
    junctions: list[int]
    required_lps: Floats
    static_m: Floats
    found: list[Available]

    @property
    def solves(self) -> int:
        return sum(one.solves for one in self.found)

    def junction_table(self) -> Table:
        """``limit_node`` is empty where nothing limits the flow below the most that was sought.

        ``fire_rank`` is 1 for the furthest below its required flow. A junction that has no customers and lacks the fire
        pressure anyway, as at a pump's inlet, has none, unless it was asked for by name.
        """
        flows, residuals, limits, passes, _ = zip(*self.found)
        junctions = [self.network.junctions[junction] for junction in self.junctions]
        served = {demand.junction for demand in self.network.demands if demand.demand_lps > 0}
        counts = np.array([one.id in served or self.options.junctions is not None for one in junctions])
        counts |= self.static_m >= self.options.pressure_m
        return table_of(
            junctions,
            avail_lps=flows,
            need_lps=self.required_lps,
            static_m=self.static_m,
            resid_m=residuals,
            limit_node=[self.network.junctions[limit].id if limit >= 0 else "" for limit in limits],
            passes=np.array(passes, dtype=float),
            fire_rank=ranks(np.where(counts, self.required_lps - flows, np.nan), [one.id for one in junctions]),
        )

    def bottlenecks(self) -> Table:
        """The junctions whose own pressure makes others fail, with how many each."""
        failing = self.junction_table().query("passes == 0")
        counts = Counter(failing["limit_node"][failing["limit_node"] != failing.index]).most_common()
        return table_by("limit_node", (name for name, _ in counts), n_nodes=[count for _, count in counts])

    def verdict(self) -> str:
        table, others = self.junction_table(), self.bottlenecks()["n_nodes"]
        failed, unknown = int((table["passes"] == 0).sum()), int(table["passes"].isna().sum())
        sentences = [
            tr(
                "{passed:,} of {count:,} junctions give their fire flow with {pressure:g} m left everywhere, and "
                "{failed:,} do not.",
                passed=int(table["passes"].sum()),
                count=len(table),
                pressure=Pressure(self.options.pressure_m),
                failed=failed,
            )
        ]
        if len(others):
            sentences.append(tr("Of those, {count:,} are limited by a customer elsewhere.", count=int(others.sum())))
            if others.iloc[0] >= max(_NAMED_SHARE * failed, 2):
                sentences.append(tr("Junction {id} alone limits {count:,}.", id=others.index[0], count=others.iloc[0]))
        if unknown:
            sentences.append(tr("At {count:,} the network does not balance, and the flow is unknown.", count=unknown))
        return " ".join(sentences)


def fire_flow(network: AnyNetwork, options: FireOptions = FireOptions(), feedback: Feedback = LOG) -> FireFlows:
    """The flow (L/s) that each junction can give before it, or any customer, falls under the fire pressure.

    Each is a steady state with demands met in full, found by a power-law secant search in about three solves.

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    options : the required flow (L/s), the fire pressure (m), the junctions to try, and the hour.
    feedback : takes the log and the progress, and can cancel.

    >>> fire_flow(model, FireOptions(flow_lps=63)).junction_table().query("passes == 0")
    """
    network = as_network(network, feedback)
    known = {junction.id for junction in network.junctions}
    require_known("junctions", options.junctions or (), known)
    require_known("required_lps", options.required_lps, known)
    network = through_its_cycle(prepare(network, feedback, skip_islands=options.skip_islands), options.hour, feedback)
    wanted = known if options.junctions is None else set(options.junctions)
    junctions = [number for number, junction in enumerate(network.junctions) if junction.id in wanted]
    require(junctions, tr("There is no junction to try. Check the hydrants."))
    required = [options.required_lps.get(network.junctions[junction].id, options.flow_lps) for junction in junctions]
    time_s = chosen_time(network, options.hour, feedback)
    check_baseline(network, time_s, time_s, feedback)
    steady = snapshot(network, time_s, feedback.part(0, 0.02))
    feedback.info(
        tr(
            "One fire is tried at a time, at the junction itself, with other demands met in full. The loss in a "
            "hydrant and its branch, and how long the tanks last, are not counted."
        )
    )
    with Pool(lambda: FireEngine(steady, options.flow_lps, feedback), options.threads) as pool:
        static_m, protected = pool.engine().pressures_m(0, 0.0), pool.engine().protected(options.pressure_m)
        require(
            np.isfinite(static_m).any(), tr("The network is unbalanced at these times. Run 'Simulate' to find where.")
        )
        if len(low := np.flatnonzero(pool.engine().customers & ~protected)):
            feedback.warn(
                tr(
                    "Customers at {names} are under the fire pressure even without a fire. They limit no other "
                    "junction.",
                    names=listed(network.junctions[junction].id for junction in low),
                )
            )

        def search(engine: FireEngine, row: int) -> Available:
            return available(engine, junctions[row], static_m, protected, required[row], options)

        found = pool.map(search, list(range(len(junctions))), feedback.part(0.02, 1))
    static_m = np.where(np.isinf(static_m), np.nan, static_m)[junctions]
    result = FireFlows(network, options, time_s, junctions, np.array(required, dtype=float), static_m, found)
    (feedback.warn if any(np.isnan(one.passes) for one in found) else feedback.info)(result.verdict())
    return result
