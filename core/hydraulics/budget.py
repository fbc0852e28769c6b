"""How many runs each search may make. Work is counted, never timed, so that every computer gives the same answer."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..network.model import Network

# What Python spends on a step of a run through time, as so many more links in EPANET's solve. An estimate.
_LINKS_A_STEP_COSTS = 500


class RunBudget(NamedTuple):
    """So much ``work``, in link-solves, but no fewer and no more runs than these."""

    work: float
    least: int = 0
    most: float = math.inf

    def runs(self, work_each: float) -> int:
        return int(min(max(self.work // work_each, self.least), self.most))

    def runs_through_time(self, network: Network, steps: int) -> int:
        return self.runs(steps * (len(network.links) + _LINKS_A_STEP_COSTS))


# Our choices, to keep an analysis of Net6 (3,892 links) to about a minute on two cores.
REPAIRS = RunBudget(1.1e7, least=100)
"""Segments run through their repair."""
PRV_TRIALS = RunBudget(8e6, least=14, most=250)
"""Days run for each new PRV."""
FIRE_CHECKS = RunBudget(1.4e7, least=300)
"""Junctions at which a finished design is tried with a fire."""
DRAWN_MODELS = RunBudget(8e5, least=10, most=20)
"""Drawn models on which a finished design is run."""
AGE_DAYS = RunBudget(8e5, least=5, most=10)
"""Days through which water age is followed."""
LINK_TRIALS = RunBudget(4e7, least=5000, most=16_000)
"""Solves in the trials of link mains."""
UPGRADES = RunBudget(1.1e7, most=12_000)
"""Steady solves in the search for works."""
BURST_FITS = RunBudget(2e6, least=12, most=100)
"""Junctions at which a burst is fitted exactly, each in about three runs. Its work is junctions times steps."""
ZONING = RunBudget(6e6, least=150, most=1500)
"""Rounds of the search for zones. It solves nothing, and its work is visits to junctions."""

SIZING = RunBudget(1.1e7, least=9000, most=20_000)
"""Solves in the search for sizes, where the user has left their number alone."""
SIZING_AS_BUILT = RunBudget(5e6, least=3000, most=10_000)
"""The same for a built network, whose search starts from sizes that work."""


def for_designs(evaluations: int) -> RunBudget:
    """Runs that prove the designs on a front: 200 link-solves for each solve that the user allows the search."""
    return RunBudget(200 * evaluations)


def steps_for_designs(evaluations: int, network: Network) -> int:
    """The most steps in all of those runs, since a tank at its limit can make EPANET take thousands a day."""
    return RunBudget(max(800 * evaluations, 4e6)).runs_through_time(network, 1)
