"""To and from WNTR's ``WaterNetworkModel``, by way of INP text that both sides read alike."""

from __future__ import annotations

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..feedback import LOG, Feedback
from ..network.model import Network
from .inp.reader import read_inp
from .inp.writer import write_inp


def to_wntr(network: Network, feedback: Feedback = LOG) -> Any:
    """The network as a ``wntr.network.WaterNetworkModel``."""
    import wntr

    with TemporaryDirectory(prefix="mainstay-") as folder:
        path = Path(folder, "model.inp")
        # In L/s, because WNTR converts US emitters rightly only when their exponent is 0.5.
        write_inp(network.with_options(flow_units="LPS"), path, feedback)
        return wntr.network.WaterNetworkModel(str(path))


def from_wntr(model: Any, feedback: Feedback = LOG) -> Network:
    """A ``wntr.network.WaterNetworkModel`` as the network that every analysis takes."""
    import wntr

    with TemporaryDirectory(prefix="mainstay-") as folder:
        path = Path(folder, "model.inp")
        wntr.network.write_inpfile(model, str(path), units=model.options.hydraulic.inpfile_units)
        return read_inp(path, feedback)
