"""A design tried on models that are drawn from what is uncertain in the network."""

from __future__ import annotations

import numpy as np

from ..display import Pressure
from ..feedback import Feedback
from ..hydraulics import budget
from ..hydraulics import toolkit as en
from ..hydraulics.opening import NEXT_TO_ZERO
from ..hydraulics.period import PeriodEngine, Step
from ..hydraulics.resume import coarsened
from ..messages import tr
from ..network.model import Network
from ..types import Floats, Ints
from ..uncertainty.prior import NO_DEVIATION, Deviation
from ..uncertainty.roughness import roughened
from ..units import DAY, HOUR
from .drawn import drawn_deviations
from .pressure import PressureRule, customers_in

ROBUST_MODELS = 30
"""A robust design holds on all but one of so many, and so on about 94 in 100 further ones."""
ROBUST_FAILURES = 1
ROBUST_WITHIN_M = 0.1
# Tuned on Modena and C-Town. A customer counts who newly lacks over so many m. The headline warns if any does on the
# first share of the models, or many do on the second. Many is this share of the customers, or else this number.
_ALARM_M, _ANY_ON, _MANY_ON, _MANY_SHARE, _MANY = 2.0, 0.5, 0.2, 0.02, 10
_SEED = 1


def deviations_for(network: Network, steps: int, robust: bool, feedback: Feedback) -> list[Deviation]:
    """As many as a design of a prepared network is tried on."""
    count = ROBUST_MODELS if robust else budget.DRAWN_MODELS.runs_through_time(network, steps)
    return drawn_deviations(network, count, _SEED, feedback)


class DrawnEngine(PeriodEngine):
    """Runs a design, or ``today``'s network itself, with any deviation of today's.

    What the design renews is as built.
    """

    def __init__(self, design: Network, today: Network, times: Ints, feedback: Feedback) -> None:
        super().__init__(design.with_options(demand_model="DDA"), times[-1], feedback=feedback)
        self._times, self._feedback = times, feedback.quiet()
        old = {pipe.id: pipe.roughness for pipe in today.pipes}
        self._own_roughness = np.array([pipe.roughness for pipe in design.pipes])
        self._is_old = np.equal([old.get(pipe.id, np.nan) for pipe in design.pipes], self._own_roughness)
        self._valves = set(design.valves) & set(today.valves)
        self._read_pressures = self.pressure_reader(np.arange(len(today.junctions)))

    def pressures(self, deviation: Deviation = NO_DEVIATION) -> Floats | None:
        """By time and junction, NaN where cut off. None if it does not balance."""
        network, index, count = self.network, self.network.link_index, len(self._read_pressures())
        changes = np.array([deviation.log_resistance.get(pipe.id, 0.0) for pipe in network.pipes]) * self._is_old
        self.set_roughness(roughened(network.options.headloss, self._own_roughness, self.graph.diameter, changes))
        self.set_reservoir_heads(np.array([r.head_m + deviation.head_m.get(r.id, 0.0) for r in network.reservoirs]))
        statuses = {index[name]: status for name, status in deviation.statuses.items()}
        self.held = {(en.STATUS, link): 1.0 for link, status in statuses.items() if status == "open"}
        for valve in self._valves:
            if valve.id in deviation.setting_m and valve.status == "active":
                setting = max(valve.setting + deviation.setting_m[valve.id], NEXT_TO_ZERO)
                self.held[en.SETTING, index[valve.id]] = setting / self.units.setting(valve.valve_type)
        shut = np.array([link for link, status in statuses.items() if status == "closed"], dtype=int)
        self.isolate(shut, np.array([deviation.demand_factor.get(node.id, 1.0) for node in network.nodes]))

        def read(step: Step) -> Floats:
            return np.where(step.lasting[:count], self._read_pressures(), np.nan)

        return self.sampled(self._times, read, self._feedback)


class Trials:
    """Each design is compared with today's network on the same drawn model, by the rule for pressure."""

    def __init__(
        self, today: Network, times: Ints, service_m: float, deviations: list[Deviation], feedback: Feedback
    ) -> None:
        # Finer steps would take longer, and tell no more of errors that last.
        self._is_fine = times[-1] >= DAY and today.options.longest_step < HOUR
        self._times = np.arange(times[0], times[-1] + 1, HOUR) if self._is_fine else times
        self._today, self._feedback, customers = today, feedback, customers_in(today, times)
        self._many = np.clip(_MANY_SHARE * customers.sum(), 1, _MANY)
        with self._engine(today) as engine:
            runs = [(deviation, engine.pressures(deviation)) for deviation in deviations]
        self._rules = [(one, PressureRule(run, customers, service_m)) for one, run in runs if run is not None]

    def _engine(self, design: Network) -> DrawnEngine:
        model = coarsened(design, HOUR) if self._is_fine else design
        return DrawnEngine(model, self._today, self._times, self._feedback)

    def shortfalls_m(self, design: Network) -> Floats:
        """By drawn model and junction. A model that does not balance with the design counts as giving no pressure."""
        found, dry = np.zeros((len(self._rules), len(self._today.junctions))), np.zeros((1, len(self._today.junctions)))
        with self._engine(design) as engine:
            for row, (deviation, rule) in enumerate(self._rules):
                pressures = engine.pressures(deviation)
                found[row] = rule.shortfall_m(dry if pressures is None else pressures)
        return found

    def margin_lacking_m(self, design: Network) -> Floats:
        """What each junction lacks for the design to be robust; all zero if it is."""
        shortfalls = self.shortfalls_m(design)
        kept = np.argsort(-shortfalls.max(axis=1), kind="stable")[ROBUST_FAILURES:]
        lacking = shortfalls[kept].max(axis=0, initial=0)
        return np.where(lacking > ROBUST_WITHIN_M, lacking, 0)

    def warning(self, design: Network, feedback: Feedback) -> str:
        """Empty, and only noted in the log, if the design is safe."""
        shortfalls = self.shortfalls_m(design)
        counts = (shortfalls > _ALARM_M).sum(axis=1)
        if not len(counts):
            text = tr("No drawn model balances, so the design is untried under model error.")
        elif np.mean(counts > 0) < _ANY_ON and np.mean(counts >= self._many) < _MANY_ON:
            note = tr(
                "The design was tried on {count} drawn models. On {failed} of them some customers, {most} at most, "
                "newly lack over {gap:g} m.",
                count=len(counts),
                failed=np.count_nonzero(counts),
                most=counts.max(),
                gap=Pressure(_ALARM_M),
            )
            if not counts.any():
                note = tr(
                    "The design was tried on {count} drawn models. On none does a customer newly lack over {gap:g} m.",
                    count=len(counts),
                    gap=Pressure(_ALARM_M),
                )
            feedback.info(note)
            return ""
        else:
            text = tr(
                "NOT safe under model error: on {share:.0%} of {count} models that could be the truth, customers are "
                "newly short by over {gap:g} m, typically {usual} and at worst {most} of them.",
                share=np.mean(counts > 0),
                count=len(counts),
                gap=Pressure(_ALARM_M),
                usual=int(np.median(counts[counts > 0])),
                most=counts.max(),
            )
            advice = tr("Calibrate the model, and tick 'Robust'.")
            text += " " + (
                tr("Tick 'Robust', or calibrate with more measurements.") if self._today.calibration else advice
            )
        feedback.alert(text)
        return text
