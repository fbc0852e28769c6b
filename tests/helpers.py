"""Networks and independent answers for the tests."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import wntr
from wntr.epanet.toolkit import ENepanet

from mainstay import core
from mainstay.core import Catalogue, Feedback, Junction, Network, Pipe, Reservoir, read_inp

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
NETWORK = ("PIPES", "JUNCTIONS", "RESERVOIRS", "TANKS", "PUMPS", "VALVES", "SETTINGS")


class Recorder(Feedback):
    def __init__(self):
        self.notes, self.warnings = [], []

    def info(self, message):
        self.notes.append(message)

    def warn(self, message):
        self.warnings.append(message)

    def warned(self, *words):
        return any(all(word in warning for word in words) for warning in self.warnings)


def library(name):
    return str(Path(wntr.__file__).parent / "library" / "networks" / f"{name}.inp")


def load(name):
    return read_inp(library(name), Recorder())


def wntr_model(name, duration_h=0):
    model = wntr.network.WaterNetworkModel(library(name))
    model.options.time.duration = duration_h * 3600
    return model


def wntr_run(model):
    with TemporaryDirectory() as folder:
        return wntr.sim.EpanetSimulator(model).run_sim(str(Path(folder, "run")))


def epanet_heads(path, names, hours):
    """Heads in metres at whole hours, from EPANET itself on the untouched file."""
    epanet = ENepanet()
    epanet.ENopen(str(path), "reference.rpt", "")
    scale = 0.3048 if epanet.ENgetflowunits() < 5 else 1.0
    indices = [epanet.ENgetnodeindex(name) for name in names]
    epanet.ENsettimeparam(0, hours * 3600)
    epanet.ENopenH()
    epanet.ENinitH(0)
    heads = []
    while True:
        if epanet.ENrunH() % 3600 == 0:
            heads.append([epanet.ENgetnodevalue(index, 10) * scale for index in indices])
        if not epanet.ENnextH():
            break
    epanet.ENcloseH()
    epanet.ENclose()
    return np.array(heads)


def hazen_williams(flow_lps, length_m, diam_mm, c=130):
    return 10.667 * length_m * (flow_lps / 1000 / c) ** 1.852 / (diam_mm / 1000) ** 4.871


def small(pipes, demands, head=60.0, elevations=None, diam_mm=150.0):
    """``pipes`` like "R-A:100 A-B:200", fed by the reservoir R."""
    parts = [(*word.split(":")[0].split("-"), float(word.split(":")[1])) for word in pipes.split()]
    junctions = (
        Junction(n, (elevations or {}).get(n, 0.0), d, xy=(100.0 * i, 50.0 * (i % 2)))
        for i, (n, d) in enumerate(demands.items(), 1)
    )
    return Network(
        tuple(junctions),
        (Reservoir("R", head, xy=(0.0, 0.0)),),
        pipes=tuple(Pipe(a + b, a, b, length, diam_mm, 130.0) for a, b, length in parts),
    )


def changed(network, kind, name, **values):
    return replace(
        network, **{kind: tuple(replace(e, **values) if e.id == name else e for e in getattr(network, kind))}
    )


def random_grid(seed, side=6, relief=40.0):
    """A connected street grid with some streets missing, fed from one corner."""
    random = np.random.default_rng(seed)
    cells = [(x, y) for x in range(side) for y in range(side)]
    junctions = tuple(
        Junction(
            f"J{x}_{y}",
            round(relief * (0.6 * y / side + 0.4 * random.random()), 1),
            round(random.uniform(0.2, 1), 2),
            xy=(100.0 * x, 100.0 * y),
        )
        for x, y in cells
    )
    ends = [(f"J{x}_{y}", f"J{x}_{y + 1}") for x, y in cells if y + 1 < side]
    ends += [(f"J{x}_{y}", f"J{x + 1}_{y}") for x, y in cells if x + 1 < side and (y == 0 or random.random() < 0.5)]
    pipes = [Pipe(f"P{i}", a, b, 100.0, float(random.choice([100, 150])), 130.0) for i, (a, b) in enumerate(ends)]
    return Network(
        junctions,
        (Reservoir("R", relief + 45, xy=(-100.0, 0.0)),),
        pipes=(Pipe("Main", "R", "J0_0", 100.0, 250.0, 130.0), *pipes),
    )


def shuffled(network, seed, reverse=True):
    random = np.random.default_rng(seed)
    pipes = [
        replace(p, from_node=p.to_node, to_node=p.from_node, vertices=p.vertices[::-1])
        if reverse and p.status != "cv" and random.random() < 0.5
        else p
        for p in network.pipes
    ]
    return replace(
        network,
        pipes=tuple(pipes[i] for i in random.permutation(len(pipes))),
        junctions=tuple(network.junctions[i] for i in random.permutation(len(network.junctions))),
    )


def by_id(elements, values):
    return {element.id: value for element, value in zip(elements, values)}


PRICES = Catalogue((50.0, 80.0, 100.0, 150.0, 200.0), (10.0, 16.0, 20.0, 30.0, 45.0))
# A stands high. B and C lie in the valley, on a loop from A.
VALLEY = small(
    "R-A:100 A-B:500 B-C:300 A-C:900", {"A": 1.0, "B": 4.0, "C": 2.0}, head=100.0, elevations={"A": 70.0, "C": 10.0}
)


def plain_pressures(network, hours=0):
    return wntr_run(core.to_wntr(network.with_options(duration=3600 * hours))).node["pressure"]


def fire_pressures(network, flow):
    """A plain run for each junction."""
    burning = (changed(network, "junctions", j.id, demand_lps=j.demand_lps + flow) for j in network.junctions)
    return np.array([plain_pressures(one)[j.id].iloc[0] for j, one in zip(network.junctions, burning)])


def case(name, log=None):
    return read_inp(DATA / "engine_cases" / f"{name}.inp", log or Recorder())


def written_in(network, flow_units):
    """As it reads back from an INP file in those units."""
    with TemporaryDirectory() as folder:
        core.write_inp(network.with_options(flow_units=flow_units), Path(folder, "model.inp"), Recorder())
        return read_inp(Path(folder, "model.inp"), Recorder())


def darcy(network, roughness_mm=0.1):
    pipes = tuple(replace(pipe, roughness=roughness_mm) for pipe in network.pipes)
    return replace(network, pipes=pipes).with_options(headloss="D-W")


def with_pattern(network, *multipliers, **options):
    junctions = tuple(replace(junction, pattern="day") for junction in network.junctions)
    return replace(network, junctions=junctions, patterns={"day": multipliers}).with_options(**options)


def round_tank(name, floor_m, level_m, depth_m, area_m2, **more):
    return core.Tank(name, floor_m, level_m, 0.0, depth_m, (4 * area_m2 / np.pi) ** 0.5, **more)
