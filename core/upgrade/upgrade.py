"""The pipes to widen or reline for a budget."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ..checks.structure import prepare
from ..display import Money
from ..feedback import LOG, Feedback
from ..frames import Table, table_of
from ..hydraulics import toolkit as en
from ..hydraulics.demands import chosen_time, through_its_cycle
from ..hydraulics.simulation import AT_THE_START, warn_of_supply
from ..hydraulics.snapshot import snapshot, supplied_state
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import mark, require, tr
from ..network.model import Network
from ..prices import DEFAULT_BUDGET_SHARE, built_in_for, note_built_in_prices
from ..renewal.options import RenewalOptions
from ..renewal.ranking import rank_renewal
from ..service.baseline import check_baseline
from ..service.fire import CUSTOMARY_PRESSURE_M, lost_fire_flow
from ..service.trials import Trials, deviations_for
from ..types import Bools, Floats, Ints
from .options import UpgradeOptions
from .proof import DayCheck, gain_range, margins_m
from .search import WorksSearch
from .works import KEEP, WIDEN, DeficitEngine, Works, with_works

ACTIONS = (mark("keep"), mark("reline"), mark("widen"))
# Our choices. The first deficit is sought up to this demand factor, and to within this.
HIGHEST_FACTOR, _FACTOR_TOLERANCE = 20.0, 0.002

# The headline says what is left if less than this share of the budget is spent.
_SPENT_SHARE = 0.9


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
    gain_range: tuple[float, float] | None = None
    """The share of the deficit that the works remove, from the 10th to the 90th percentile of the drawn models."""
    cautions: tuple[str, ...] = ()
    """For the headline."""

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
    works = Works(steady, options.catalogue or built_in_for(steady), options, feedback)
    budget = DEFAULT_BUDGET_SHARE * float(works.replacement.sum()) if options.budget is None else options.budget
    if options.budget is None:
        feedback.info(tr("No budget was given, so it is 5% of the cost of renewing every pipe."))
    deviations = cache(lambda: deviations_for(network, 1, options.robust, feedback))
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
        if options.robust:
            engine.target_m = options.service_pressure_m + margins_m(steady, deviations(), feedback)
            today = engine.deficit(plan)
        if today:
            unit_loss = engine.losses_m()[KEEP] / steady.graph.length
            ranking = rank_renewal(steady, RenewalOptions(hour=0), feedback.part(0.05, 0.1, quiet=True)).pipe_table()
            scores = [unit_loss, ranking["ren_score"].to_numpy()]
            search = WorksSearch(engine, budget, options.least_gain_pct / 100, feedback.part(0.1, 0.9))
            plan, steps = search.worthwhile(search.best(scores))
            if steps:
                with DayCheck(running, works, options, feedback) as day:
                    # Today's day says little of works for another demand, which are only warned of.
                    while options.demand_factor == 1 and options.hour is None and day.newly_short(plan):
                        plan, steps = search.worthwhile(day.harmless_part(plan, [pipe for pipe, _ in steps]))
                    day.tell(plan)
        else:
            begins = options.demand_factor * _factor_of_first_deficit(engine, plan)
        engine.deficit(plan)
        after = engine.pressures()
    result = Upgrade(
        network=with_works(network, works, plan),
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
    if steps:
        designed, service_m = with_works(steady, works, plan), options.service_pressure_m
        caution = Trials(steady, AT_THE_START, service_m, deviations(), feedback).warning(designed, feedback)
        lost_fire_flow(
            running, with_works(running, works, plan), time_s, None, CUSTOMARY_PRESSURE_M, feedback, can_keep=False
        )
        gains = gain_range(steady, designed, service_m, deviations(), feedback)
        result = replace(result, gain_range=gains, cautions=(caution,) if caution else ())
    (feedback.info if steps else feedback.warn)(verdict(result))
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
            "No works within the budget lessen the pressure deficit by {least:g}% without leaving someone shorter. It "
            "may come from the height of the ground, which wider pipes cannot mend.",
            least=result.options.least_gain_pct,
        )
    works = tr(
        "Works on {count} pipes, for {cost:,.0f}, remove {share:.1%} of the pressure deficit. Junctions short of "
        "pressure fall from {before} to {after}.",
        count=len(result.order),
        cost=Money(result.cost.sum()),
        share=1 - result.deficits[-1] / result.deficits[0],
        before=result.short[0].sum(),
        after=result.short[1].sum(),
    )
    sentences = [works, *result.cautions]
    if result.gain_range:
        low, high = result.gain_range
        sentences.append(tr("Allowing for model error, they remove {low:.0%} to {high:.0%}.", low=low, high=high))
    if result.cost.sum() < _SPENT_SHARE * result.budget:
        unspent = Money(result.budget - result.cost.sum())
        sentences.append(tr("The other {money:,.0f} is left unspent: nothing more is worth doing.", money=unspent))
    return " ".join(sentences)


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
