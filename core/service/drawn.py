"""Models drawn from what is uncertain in a network: the one source of them, for any analysis."""

from __future__ import annotations

import math

from ..checks.structure import prepare
from ..display import Pressure
from ..feedback import LOG, Feedback
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import tr
from ..network.model import Network
from ..uncertainty.posterior import DECLARED_SHARE, posterior_of
from ..uncertainty.prior import DEMAND_SD, RESISTANCE_SD, SETTING_SD_M, Deviation
from ..validation import Check

MAX_MODELS = 1000


def drawn_deviations(network: Network, count: int, seed: int, feedback: Feedback) -> list[Deviation]:
    """For a prepared network. Each can be applied to it, and to any design made from it."""
    record = network.calibration
    if record and record.survey:
        feedback.info(tr("Models were drawn from the uncertainty that the calibration left."))
    else:
        share = DECLARED_SHARE if record else 1.0
        feedback.info(
            tr(
                "Models were drawn with a pipe's head loss off by about {loss:.0%}, a junction's demand by "
                "{demand:.0%} and a PRV's setting by {setting:.1f} m. No valve is taken to be wrongly shut.",
                loss=share * math.hypot(*RESISTANCE_SD.values()),
                demand=share * math.hypot(*DEMAND_SD.values()),
                setting=Pressure(share * SETTING_SD_M),
            )
        )
    with posterior_of(network, feedback) as posterior:
        deviations = []
        for x, shut, opened in feedback.paced(posterior.draws(count, seed), every=1):
            statuses = {network.links[link].id: "open" for link in opened}
            statuses.update({network.links[link].id: "closed" for link in shut})
            deviations.append(posterior.survey.prior.deviation(x, statuses))
    return deviations


def draw_models(network: AnyNetwork, count: int = 10, seed: int = 1, feedback: Feedback = LOG) -> list[Network]:
    """Networks that could each be the truth, with other roughness, demands, PRV settings and reservoir heads.

    They are Monte Carlo draws from the posterior of the network's calibration, or from the prior if it has none.

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    count : how many.
    seed : the same one gives the same models.
    feedback : takes the log and the progress, and can cancel.

    >>> [simulate(one).junction_table()["pmin_m"].min() for one in draw_models(model, 20)]
    """
    check = Check(None)
    check.number("count", count, 1, MAX_MODELS)
    check.number("seed", seed)
    network = as_network(network, feedback)
    deviations = drawn_deviations(prepare(network, feedback, skip_islands=True), int(count), int(seed), feedback)
    return [deviation.applied(network) for deviation in feedback.paced(deviations, every=1)]
