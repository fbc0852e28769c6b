"""A front of pipe sizes for the design hour, and one design applied."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..checks.structure import prepare
from ..feedback import LOG, Feedback
from ..frames import Table, table_by, table_of
from ..hydraulics import budget
from ..hydraulics.demands import Demands, chosen_time, step_times, through_its_cycle
from ..hydraulics.engine import DEFAULT_ACCURACY, Engine
from ..hydraulics.pool import Pool
from ..hydraulics.simulation import AT_THE_START, run
from ..hydraulics.snapshot import snapshot
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import InputError, listed, require, tr
from ..network.edit import with_diameters, with_lift, without
from ..network.model import Network
from ..prices import LEAST_REAL_MM, Catalogue, built_in_for, note_built_in_prices
from ..service.baseline import check_baseline
from ..service.tanks import PROOF_S, has_storage
from ..service.trials import Trials, deviations_for
from ..types import Floats, Ints
from ..units import DAY, HOUR, water_power_kw
from ..validation import require_known
from .costs import annual_share, energy_cost
from .front import knee
from .limits import check_fire_flow, missed_limits
from .options import Pick, SizingOptions, Supply
from .problem import FAILED, MOST_EXTRA_LIFT_M, Designs, SizingProblem
from .search import search_front
from .whole_run import WholeRun

MAX_PIPES = 30_000
# In smaller networks Python's share of a solve is too large for threads to pay.
_THREADS_PAY_FROM = 1500
# A catalogue with no wider pipe is not in mm.
_LEAST_WIDEST_MM = 50

# So many designs are tried for one that is robust.
_ROBUST_TRIES = 16


class Infeasible(InputError):
    """No design met the limits."""


@dataclass(frozen=True)
class Front:
    """A row a design, cheapest first. ``diameters_mm`` has a column a pipe."""

    diameters_mm: Floats
    capital: Floats
    annual: Floats
    """He and Yuan's W: the capital's yearly share, without energy."""
    resilience: Floats
    surplus_kw: Floats
    lift_m: Floats
    """Added to every reservoir's head; 0 under fixed heads."""
    pump_kw: Floats
    knee: int
    solves: int
    epanet_seconds: float

    def pick(self, options: SizingOptions, load_factor: float) -> int:
        if options.pick == Pick.LEAST_ANNUAL_COST:
            return int(np.argmin(self.annual + self.pump_kw * energy_cost(1.0, load_factor, options)))
        is_knee = options.pick == Pick.KNEE or (options.pick == Pick.AUTOMATIC and not options.built)
        return self.knee if is_knee else 0


@dataclass(frozen=True)
class Sizing:
    """A front of designs, and the one that was applied. Diameters are in mm, and costs in the catalogue's money."""

    network: Network
    """With the chosen design: its diameters and, if pumped, its reservoir heads."""
    time_s: int
    is_pumped: bool
    front: Front
    chosen: int
    pipe_cost: Floats
    old_diam_mm: Floats
    cautions: tuple[str, ...] = ()
    """Of model error, fire flow and a deficit that is left, for the headline."""

    @property
    def capital_cost(self) -> float:
        return float(self.pipe_cost.sum())

    def pipe_table(self) -> Table:
        """The applied design."""
        return table_of(
            self.network.pipes, diam_mm=self.network.graph.diameter, old_diam=self.old_diam_mm, cost=self.pipe_cost
        )

    def front_table(self) -> Table:
        """By design, numbered from 1 and cheapest first. Powers are in kW."""
        front, numbers = self.front, np.arange(len(self.front.capital)) + 1
        return table_by(
            "design",
            numbers.tolist(),
            capital=front.capital,
            annual=front.annual,
            resilience=front.resilience,
            surplus_kw=front.surplus_kw,
            lift_m=front.lift_m,
            pump_kw=front.pump_kw,
            chosen=numbers == self.chosen + 1,
        )


def catalogue_of(network: Network, options: SizingOptions, feedback: Feedback) -> Catalogue:
    if options.catalogue is None:
        note_built_in_prices(feedback)
    elif options.catalogue.diameters_mm[-1] < _LEAST_WIDEST_MM:
        feedback.warn(
            tr(
                "The catalogue's widest pipe is {size:g} mm. Are its diameters in mm?",
                size=options.catalogue.diameters_mm[-1],
            )
        )
    return options.catalogue or built_in_for(network)


def with_sizes_to_start(network: Network, options: SizingOptions, catalogue: Catalogue) -> Network:
    """A pipe that is to be sized may lack a diameter."""
    require(
        len(network.pipes) <= MAX_PIPES,
        tr("Sizing is limited to {limit:,} pipes. Size the network in parts.", limit=MAX_PIPES),
    )
    require(
        not options.built or is_built(network),
        tr("Some pipes have no diameter, so the network cannot be taken as built. Fill them in."),
    )
    require_known("keep", options.keep, network.link_index)
    require_known("junction_max_pressure_m", options.junction_max_pressure_m, network.node_index)
    widest = catalogue.diameters_mm[-1]
    pipes = (
        p if p.id in options.keep or p.diam_mm >= LEAST_REAL_MM else replace(p, diam_mm=widest) for p in network.pipes
    )
    return replace(network, pipes=tuple(pipes))


def load_factor(network: Network, time_s: int) -> float:
    """The run's mean demand over that of the design hour."""
    demands = Demands(network)
    return float(np.mean([demands.at(time).sum() for time in step_times(network)]) / (demands.at(time_s).sum() or 1))


def size_pipes(network: AnyNetwork, options: SizingOptions = SizingOptions(), feedback: Feedback = LOG) -> Sizing:
    """Choose a catalogue diameter (mm) for every pipe that is not kept, by NSGA-II (He and Yuan 2012).

    The front is of cost against network resilience, or with a pumped supply against surplus energy.

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    options : the catalogue, the limits on pressure (m) and velocity (m/s), prices, and the length of the search.
    feedback : takes the log and the progress, and can cancel.

    >>> size_pipes(model, SizingOptions(Catalogue((100, 150, 200), (30, 45, 70)))).pipe_table()
    """
    given = as_network(network, feedback)
    catalogue, is_pumped = catalogue_of(given, options, feedback), options.supply == Supply.PUMPED
    network = prepare(with_sizes_to_start(given, options, catalogue), feedback, skip_islands=options.skip_islands)
    require(
        network.reservoirs or not is_pumped,
        tr("Pumped supply raises the heads of reservoirs, and there is none. Choose fixed heads."),
    )
    if options.evaluations == SizingOptions.evaluations:
        solves = budget.SIZING_AS_BUILT if options.built else budget.SIZING
        options = replace(options, evaluations=solves.runs(len(network.links)))
    own_options = network.options
    network = through_its_cycle(network, options.hour, feedback)
    time = chosen_time(network, options.hour, feedback)
    steady = _supplied_part(snapshot(network, time, feedback.part(0, 0.02)).with_options(demand_model="DDA"), feedback)
    require(
        any(pipe.id not in options.keep for pipe in steady.pipes),
        tr("Every pipe is kept, so there is nothing to size. Check the field."),
    )
    times = _times_to_hold(network, time, options)
    judged = times[times <= max(time, min(network.options.duration, DAY))]
    if options.built:
        check_baseline(network, judged[0], judged[-1], feedback)

    def sound(problem: SizingProblem, designs: Designs) -> Designs:
        if not (times[-1] or options.fire_flow_lps):
            return designs
        with WholeRun(network, problem, times, time, feedback) as check:
            holding = check.sound(designs)
        if len(holding):
            feedback.info(
                tr(
                    "Each design on the front was run to hour {hour:g}, and widened where it fell short. Its cost "
                    "includes that.",
                    hour=times[-1] / HOUR,
                )
            )
        return holding if len(holding) else designs

    front = find_front(steady, options, catalogue, feedback.part(0.02, 0.9), sound=sound)
    diameters = np.tile(network.graph.diameter, (len(front.capital), 1))
    columns = np.array([network.link_index[pipe.id] for pipe in steady.pipes])
    diameters[:, columns] = front.diameters_mm
    front = replace(front, diameters_mm=diameters)

    count = len(front.capital)
    require(
        not options.design or 1 <= options.design <= count,
        tr("The front has designs 1 to {count}. Choose one of them.", count=count),
    )
    chosen = options.design - 1 if options.design else front.pick(options, load_factor(network, time))
    today, cautions = network, []

    def designed(row: int) -> Network:
        return with_diameters(with_lift(today, float(front.lift_m[row]), time), diameters[row])

    if options.robust or front.capital[chosen] or front.lift_m[chosen]:
        deviations = deviations_for(today, len(judged), options.robust, feedback)
        trials = Trials(today, judged, options.service_pressure_m, deviations, feedback)
        if options.robust and not options.design:
            chosen = _first_robust(trials, designed, chosen, count, feedback)
        cautions.append(trials.warning(designed(chosen), feedback))
    lift, network = float(front.lift_m[chosen]), designed(chosen)
    sized = np.isin(np.arange(len(network.pipes)), columns) & [pipe.id not in options.keep for pipe in network.pipes]
    sized &= (network.graph.diameter != today.graph.diameter) | (not options.built)
    if missed := missed_limits(network, options, feedback, np.union1d(step_times(network), [time])):
        lead = tr("The design is for hour {hour:g}, and does NOT meet its limits over the whole run.", hour=time / HOUR)
        feedback.warn(" ".join([tr("As today, some limits are missed.") if options.built else lead, *missed]))
        if options.built and missed_limits(
            network, SizingOptions(service_pressure_m=options.service_pressure_m), feedback, judged
        ):
            cautions.append(tr("Some customers lack the service pressure, as today. 'Upgrade pipes' mends that."))
    if sized.any() or lift or options.fire_everywhere:
        cautions.append(check_fire_flow(today if is_built(given) else None, network, time, time, options, feedback))
    if is_pumped:
        feedback.warn(
            tr(
                "The design needs every reservoir's head changed by {lift:+.2f} m. The INP output has that head; the "
                "input layer does not.",
                lift=lift,
            )
        )
        feedback.info(
            tr(
                "Designs that need over {lift:g} m more head than the widest pipes are left off the front.",
                lift=MOST_EXTRA_LIFT_M,
            )
        )
    prices = np.interp(network.graph.diameter, catalogue.diameters_mm, catalogue.cost_per_m)
    return Sizing(
        network=replace(network, options=own_options),
        time_s=time,
        is_pumped=is_pumped,
        front=front,
        chosen=chosen,
        pipe_cost=sized * network.graph.length * prices,
        old_diam_mm=np.array([given.pipes[given.link_index[pipe.id]].diam_mm for pipe in network.pipes]),
        cautions=tuple(filter(None, cautions)),
    )


def _first_robust(
    trials: Trials, designed: Callable[[int], Network], first: int, count: int, feedback: Feedback
) -> int:
    """From the design that was picked, up the front in strides that grow; that one itself if none holds."""
    rows = np.unique(np.geomspace(1, count - first, _ROBUST_TRIES).round().astype(int)) + first - 1
    for row in rows.tolist():
        if not trials.margin_lacking_m(designed(row)).any():
            feedback.info(tr("Design {design} is the first tried that holds on the drawn models.", design=row + 1))
            return row
    feedback.alert(tr("No design on the front is robust. Raise the service pressure, or calibrate the model."))
    return first


def _times_to_hold(network: Network, time_s: int, options: SizingOptions) -> Ints:
    """The hour asked for, or else the whole run. A tank can take days to drain."""
    if options.hour is not None:
        return np.array([time_s])
    if network.options.duration and has_storage(network):
        network = network.with_options(duration=max(network.options.duration, PROOF_S))
    return np.union1d(step_times(network), [time_s])


def is_built(network: Network) -> bool:
    """Whether its pipes have real sizes, to compare a design with."""
    return all(pipe.diam_mm >= LEAST_REAL_MM for pipe in network.pipes)


def _supplied_part(steady: Network, feedback: Feedback) -> Network:
    heads = run(steady, AT_THE_START, feedback.quiet(), needed=0).head_m[0]
    cut_off = [node.id for node, head in zip(steady.nodes, heads) if math.isnan(head)]
    if not cut_off:
        return steady
    feedback.warn(
        tr(
            "Junctions {names} are cut off at the design hour. They are not served, and their pipes are not sized.",
            names=listed(cut_off),
        )
    )
    part = without(steady, cut_off)
    linked = {name for link in part.links for name in (link.from_node, link.to_node)}
    return without(part, [node.id for node in part.nodes if node.id not in linked])


def find_front(
    steady: Network,
    options: SizingOptions,
    catalogue: Catalogue,
    feedback: Feedback,
    boosted: Floats | None = None,
    sound: Callable[[SizingProblem, Designs], Designs] | None = None,
) -> Front:
    """Search a steady network whose junctions are all supplied.

    Raises ``Infeasible``. For ``boosted``, see ``SizingProblem``. ``sound`` may change the designs found.
    """
    require(
        any(junction.demand_lps > 0 for junction in steady.junctions),
        tr("There is no demand to size the pipes for. Check the demands and the hour."),
    )
    threads = options.threads or int(len(steady.links) < _THREADS_PAY_FROM)
    with Pool(lambda: Engine(steady, DEFAULT_ACCURACY, feedback), threads) as pool:
        problem = SizingProblem(steady, options, catalogue, pool, feedback, boosted)
        designs, nearest = search_front(problem, feedback)
        solves = problem.solves
        designs = sound(problem, designs) if sound and len(designs) else designs
    if not len(designs):
        raised = with_lift(steady, np.nan_to_num(nearest.lift[0]))
        missed = missed_limits(with_diameters(raised, problem.diameters(nearest.genes[0])), options, feedback)
        if missed or nearest.violation[0] >= FAILED:
            advice = tr(
                "Ease the limits, add wider pipes to the catalogue, raise the source's head, or divide the network "
                "into zones. For a network in the ground, tick 'The network is built'."
            )
            raise Infeasible(
                " ".join([tr("No feasible design was found. The nearest misses as follows."), *missed, advice])
            )
        feedback.warn(
            tr(
                "The only design found leaves junctions without demand at a negative pressure. 'Check network' shows "
                "which."
            )
        )
        designs = nearest
    unknown = np.full(len(designs), np.nan)
    drawn = sum(junction.demand_lps for junction in steady.junctions)
    return Front(
        diameters_mm=problem.diameters(designs.genes),
        capital=designs.cost,
        annual=designs.cost * annual_share(options),
        resilience=unknown if problem.is_pumped else -designs.merit,
        surplus_kw=designs.merit if problem.is_pumped and boosted is None else unknown,
        lift_m=designs.lift,
        pump_kw=water_power_kw(drawn, np.maximum(designs.lift, 0)) if boosted is None else designs.merit,
        knee=knee(designs),
        solves=solves,
        epanet_seconds=problem.epanet_seconds,
    )
