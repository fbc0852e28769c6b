"""An INP file for the user: WNTR's text, and what was carried from the file that the network came from."""

from __future__ import annotations

from pathlib import Path

from ...feedback import LOG, Feedback
from ...messages import tr
from ...network.controls import is_enabled
from ..inp.record import record_lines
from ..tables.files import write_text
from .carried import with_carried
from .given import AnyNetwork, as_network
from .names import Names
from .text import joined, mended, written_by_wntr


def write_inp(network: AnyNetwork, path: str | Path, feedback: Feedback = LOG) -> None:
    """Save the network in its ``options.flow_units``, as EPANET 2.2, EPANET 2.3 and WNTR all read it.

    Ids that EPANET cannot hold are changed, and logged.

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    path : the file to write.
    feedback : takes the log and the progress, and can cancel.
    """
    network = as_network(network, feedback)
    names = Names.kept(network, feedback)
    if not is_enabled([*network.controls, *network.rules]):
        feedback.info(tr("Disabled controls and rules are written as comments."))
    text = mended(written_by_wntr(network, names, feedback), network, names)
    # WNTR would put a node without coordinates at the origin.
    unplaced = {names.node[node.id] for node in network.nodes if not node.xy}
    text["COORDINATES"] = [line for line in text["COORDINATES"] if line.split()[0] not in unplaced]
    record = record_lines(network.calibration) if network.calibration else []
    write_text(path, joined(with_carried(text, network, names, feedback)) + "".join(f"{line}\n" for line in record))
