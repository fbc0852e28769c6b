"""A ``WaterNetworkModel`` that a script gives, as a checked network."""

from __future__ import annotations

import warnings
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Union

from ...feedback import LOG, Feedback
from ...messages import InputError, listed, require, tr
from ...network.model import Network
from ..inp.reader import read_sections
from ..inp.sections import Sections
from .library import load_wntr

if TYPE_CHECKING:
    from wntr.network import WaterNetworkModel

AnyNetwork = Union[Network, "WaterNetworkModel"]


def as_network(network: AnyNetwork, feedback: Feedback) -> Network:
    return network if isinstance(network, Network) else from_wntr(network, feedback)


def from_wntr(model: WaterNetworkModel, feedback: Feedback = LOG) -> Network:
    """A ``wntr.network.WaterNetworkModel`` as a ``Network``, in m, mm and L/s. Every analysis does this by itself.

    The model is read from what WNTR writes of it, so it means here what it means to ``EpanetSimulator``.

    Parameters
    ----------
    model : in WNTR's own units.
    feedback : takes the log and the progress, and can cancel.
    """
    wntr = load_wntr()
    require(
        isinstance(model, wntr.network.WaterNetworkModel),
        tr("A {kind} is not a network. Give a WaterNetworkModel, or what read_inp returns.", kind=type(model).__name__),
    )
    if leaking := [name for name, node in model.nodes() if getattr(node, "leak_area", 0)]:
        feedback.warn(
            tr(
                "Leaks that only WNTRSimulator solves were left out: {names}. Give them as emitters.",
                names=listed(leaking),
            )
        )
    with TemporaryDirectory(prefix="mainstay-") as folder, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "REQUIRED PRESSURE")
        path = Path(folder, "WaterNetworkModel")
        try:
            wntr.network.write_inpfile(model, str(path), force_coordinates=True)
        except (AttributeError, RuntimeError, TypeError, ValueError) as error:
            raise InputError(tr("WNTR cannot write this model for EPANET: {cause}. Correct it.", cause=error)) from None
        sections = Sections(path, feedback)
    # WNTR puts a node without coordinates at the origin.
    at_origin = {name for name, node in model.nodes() if tuple(node.coordinates) == (0, 0)}
    if len(at_origin) > 1:
        sections.lines["COOR"] = [line for line in sections.lines["COOR"] if line.words[0] not in at_origin]
    return read_sections(sections, feedback)
