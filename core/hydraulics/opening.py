"""A network as the text that the engine opens: what WNTR writes of its model."""

from __future__ import annotations

import re
from dataclasses import replace

from ..feedback import Feedback
from ..io.wntr_model.names import Names
from ..io.wntr_model.text import joined, mended, written_by_wntr
from ..messages import InputError, tr
from ..network import tokens as tk
from ..network.controls import controlled_links
from ..network.model import Network
from . import toolkit as en

# EPANET gives a setting of 0 for a valve that is fixed open or closed, so a true 0 is never given to it.
NEXT_TO_ZERO = 1e-9
_WITHOUT_EFFECT = ("TITLE", "TAGS", "COORDINATES", "VERTICES", "LABELS", "BACKDROP")


def open_project(network: Network, feedback: Feedback) -> en.Project:
    """In the units of the network's own file, so that an untouched model gives EPANET the very numbers it had."""
    # Stopping at an unbalanced step is decided by the engine, not by EPANET.
    network = _without_zero_settings(network).with_options(extra_trials=max(network.options.extra_trials, 0))
    names = Names.serial(network)
    text = mended(written_by_wntr(network, names, feedback), network, names)
    for section in _WITHOUT_EFFECT:
        text.pop(section, None)
    text["DEMANDS"] = [line.partition(";")[0] for line in text["DEMANDS"]]
    text["RULES"] = [re.sub(r"^RULE .*", f"RULE {number}", line) for number, line in enumerate(text["RULES"])]
    text["REPORT"] = ["STATUS NO", "SUMMARY NO"]
    try:
        return en.Project(joined({name: [line for line in lines if line[:1] != ";"] for name, lines in text.items()}))
    except en.Refused as refusal:
        ours = {new: old for family in (names.node, names.link, names.curve) for old, new in family.items()}
        cause = re.sub(r"\b[NLC]\d+\b", lambda match: ours.get(match[0], match[0]), str(refusal))
        raise InputError(tr("EPANET refuses the network. Correct what it names: {cause}", cause=cause)) from None


def _without_zero_settings(network: Network) -> Network:
    controlled = controlled_links(network)
    valves = {valve.id for valve in network.valves if valve.id in controlled and valve.valve_type != "GPV"}
    if not valves:
        return network

    def nudged(line: str, link_at: int, value_at: int) -> str:
        words = tk.split(line)
        if len(words) > value_at and words[link_at] in valves and words[value_at] in ("0", "-0"):
            words[value_at] = repr(NEXT_TO_ZERO)
        return tk.join(words)

    return replace(
        network,
        valves=tuple(
            replace(v, setting=NEXT_TO_ZERO) if v.id in valves and not v.setting else v for v in network.valves
        ),
        controls=tuple(nudged(line, 1, 2) for line in network.controls),
        rules=tuple(nudged(line, 2, 5) if " SETTING IS " in line else line for line in network.rules),
    )
