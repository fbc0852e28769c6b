"""The pipes to widen or reline for a budget."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..checks.structure import prepare
from ..display import Money
from ..feedback import LOG, Feedback
from ..frames import Table, table_of
from ..hydraulics import toolkit as en
from ..hydraulics.demands import chosen_time, through_its_cycle
from ..hydraulics.simulation import warn_of_supply
from ..hydraulics.snapshot import snapshot, supplied_state
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import listed, mark, require, tr
from ..network.model import Network
from ..prices import BUILT_IN, DEFAULT_BUDGET_SHARE, note_built_in_prices
from ..renewal.options import RenewalOptions
from ..renewal.ranking import rank_renewal
from ..service.baseline import check_baseline
from ..types import Bools, Floats, Ints
from .options import UpgradeOptions
from .search import WorksSearch
from .works import KEEP, WIDEN, DeficitEngine, Works

ACTIONS = (mark("keep"), mark("reline"), mark("widen"))
# Our choices. The first deficit is sought up to this demand factor, and to within this.
HIGHEST_FACTOR, _FACTOR_TOLERANCE = 20.0, 0.002
# The user is told of a junction that the works leave this much shorter of pressure.
_NOTICED_LOSS_M = 0.5


@dataclass(frozen=True)
class Upgrade:
    """``network`` has the works done, and today's demands. A deficit is demand times missing pressure."""

    network: Network
    before: Network
    options: UpgradeOptions
    time_s: int
    budget: float
    actions: list[str]
    cost: Floats
    order: list[int]
    """The pipes with works, in the order to do them."""
    deficits: Floats
    """With none of them done, with the first, and so on."""
    demand_lps: Floats
    pressure_before_m: Floats
    pressure_after_m: Floats
    deficit_begins: float
    """Where there is none, the demand factor at which a deficit begins; else NaN."""

    @property
    def short(self) -> tuple[Bools, Bools]:
        """The customers below the service pressure, before and after."""
        draws, service_m = self.demand_lps > 0, self.options.service_pressure_m
        return draws & (self.pressure_before_m < service_m), draws & (self.pressure_after_m < service_m)

    def pipe_table(self) -> Table:
        order, gain = np.full((2, len(self.cost)), np.nan)
        order[self.order] = np.arange(1, len(self.order) + 1)
        gain[self.order] = -100 * np.diff(self.deficits) / (self.deficits[0] or 1)
        return table_of(
            self.network.pipes,
            selected=order > 0,
            order=order,
            action=self.actions,
            old_diam=self.before.graph.diameter,
            diam_mm=self.network.graph.diameter,
            roughness=[pipe.roughness for pipe in self.network.pipes],
            cost=self.cost,
            gain_pct=gain,
        )

    def junction_table(self) -> Table:
        return table_of(self.network.junctions, before_m=self.pressure_before_m, after_m=self.pressure_after_m)


def upgrade_pipes(network: AnyNetwork, options: UpgradeOptions = UpgradeOptions(), feedback: Feedback = LOG) -> Upgrade:
    """The pipes to widen or reline so that a budget removes most of the pressure deficit at a design demand.

    deficit = sum over junctions of demand x the pressure that it lacks. The search is greedy, on adjoint sensitivities.

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    options : the budget, the catalogue, the service pressure (m) and the demand to design for.
    feedback : takes the log and the progress, and can cancel.

    >>> upgrade_pipes(model, UpgradeOptions(budget=2e6, demand_factor=1.3)).pipe_table().query("selected")
    """
    network = prepare(as_network(network, feedback), feedback, skip_islands=options.skip_islands)
    running = through_its_cycle(network, options.hour, feedback)
    time_s = chosen_time(running, options.hour, feedback)
    check_baseline(running, time_s, time_s, feedback)
    steady, live = supplied_state(snapshot(running, time_s, feedback.part(0, 0.05)), options.demand_factor)
    feedback.info(
        tr(
            "Demands at that hour are multiplied by {factor:g} and met in full. Tanks and pumps are as today's demand "
            "leaves them.",
            factor=options.demand_factor,
        )
    )
    if not options.catalogue:
        note_built_in_prices(feedback)
    works = Works(steady, options.catalogue or BUILT_IN, options, feedback)
    budget = DEFAULT_BUDGET_SHARE * float(works.replacement.sum()) if options.budget is None else options.budget
    if options.budget is None:
        feedback.info(tr("No budget was given, so it is 5% of the cost of renewing every pipe."))
    plan, begins = np.zeros(len(network.pipes), dtype=int), np.nan
    steps: list[tuple[int, float]] = []
    with DeficitEngine(steady, live, works, options.service_pressure_m, feedback) as engine:
        today = engine.deficit(plan)
        require(
            np.isfinite(today),
            tr("The network is unbalanced at this demand. Lower the demand factor, or run 'Simulate' to find where."),
        )
        before = engine.pressures()
        warn_of_supply(steady, ~live[: len(before)], np.maximum(before, 0), feedback)
        if today:
            unit_loss = engine.losses_m()[KEEP] / steady.graph.length
            ranking = rank_renewal(steady, RenewalOptions(hour=0), feedback.part(0.05, 0.1, quiet=True)).pipe_table()
            search = WorksSearch(engine, budget, feedback.part(0.1, 0.95))
            plan = search.best([unit_loss, ranking["ren_score"].to_numpy()])
            steps = search.in_order(plan)
        else:
            begins = options.demand_factor * _factor_of_first_deficit(engine, plan)
        engine.deficit(plan)
        after = engine.pressures()
    result = Upgrade(
        network=_with_works(network, works, plan),
        before=network,
        options=options,
        time_s=time_s,
        budget=budget,
        actions=[ACTIONS[min(choice, WIDEN)] for choice in plan.tolist()],
        cost=works.cost[plan, works.pipes],
        order=[pipe for pipe, _ in steps],
        deficits=np.array([today, *(left for _, left in steps)]),
        demand_lps=engine.demand,
        pressure_before_m=before,
        pressure_after_m=after,
        deficit_begins=begins,
    )
    (feedback.info if today else feedback.warn)(verdict(result))
    worse = np.flatnonzero(
        (engine.demand > 0) & (after < np.minimum(before, options.service_pressure_m) - _NOTICED_LOSS_M)
    )
    if len(worse):
        feedback.warn(
            tr(
                "The works leave junctions {names} shorter of pressure than today, for a larger gain elsewhere.",
                names=listed(network.junctions[j].id for j in worse),
            )
        )
    return result


def verdict(result: Upgrade) -> str:
    if not result.deficits[0]:
        if np.isinf(result.deficit_begins):
            return tr(
                "There is no pressure deficit, even at {factor:g} times this demand. No pipe needs upgrading.",
                factor=HIGHEST_FACTOR,
            )
        return tr(
            "There is no pressure deficit at this demand, so no pipe needs upgrading. One begins at a demand factor "
            "of {factor:.2f}.",
            factor=result.deficit_begins,
        )
    if not result.order:
        return tr(
            "No works within the budget lessen the pressure deficit. It may come from the height of the ground, which "
            "wider pipes cannot mend."
        )
    return tr(
        "Works on {count} pipes, for {cost:,.0f}, remove {share:.1%} of the pressure deficit. Junctions short of "
        "pressure fall from {before} to {after}.",
        count=len(result.order),
        cost=Money(result.cost.sum()),
        share=1 - result.deficits[-1] / result.deficits[0],
        before=result.short[0].sum(),
        after=result.short[1].sum(),
    )


def _factor_of_first_deficit(engine: DeficitEngine, plan: Ints) -> float:
    """By bisection on a log scale."""

    def lacks(factor: float) -> bool:
        with engine.solver_settings({en.DEMAND_MULTIPLIER: factor}):
            return engine.deficit(plan) > 0

    if not lacks(HIGHEST_FACTOR):
        return np.inf
    low, high = 1.0, HIGHEST_FACTOR
    while high - low > _FACTOR_TOLERANCE:
        middle = (low * high) ** 0.5
        low, high = (low, middle) if lacks(middle) else (middle, high)
    return high


def _with_works(network: Network, works: Works, plan: Ints) -> Network:
    values = zip(network.pipes, works.diameter[plan, works.pipes].tolist(), works.roughness[plan, works.pipes].tolist())
    pipes = (replace(pipe, diam_mm=size, roughness=roughness) for pipe, size, roughness in values)
    return replace(network, pipes=tuple(pipes))
