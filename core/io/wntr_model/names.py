"""The ids that a network's parts go by in WNTR and EPANET."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from ...feedback import Feedback
from ...messages import listed, tr
from ...network.edit import fresh_name
from ...network.model import Network

_MAX_ID_BYTES = 31
_UNSAFE = re.compile(r'[\s;"\x00-\x1f]|^\[')


@dataclass(frozen=True)
class Names:
    """Each maps our ids to theirs."""

    node: dict[str, str]
    link: dict[str, str]
    pattern: dict[str, str]
    curve: dict[str, str]

    @classmethod
    def serial(cls, network: Network) -> Names:
        """Short and ASCII, so that no text of the user's reaches the engine."""

        def numbered(prefix: str, names: Iterable[str]) -> dict[str, str]:
            return {name: f"{prefix}{number}" for number, name in enumerate(names)}

        return cls(
            node=numbered("N", network.node_index),
            link=numbered("L", network.link_index),
            pattern=numbered("P", network.patterns),
            curve=numbered("C", network.curves),
        )

    @classmethod
    def kept(cls, network: Network, feedback: Feedback) -> Names:
        """The user's own, but for those that EPANET cannot hold, which are logged."""
        names = cls(
            node=safe_names(network.node_index),
            link=safe_names(network.link_index),
            pattern=safe_names(network.patterns),
            curve=safe_names(network.curves),
        )
        if "1" in names.pattern and not network.options.default_pattern:
            # EPANET would take a pattern of this name as the default.
            names.pattern["1"] = fresh_name("1", set(names.pattern.values()))
        families = (names.node, names.link, names.pattern, names.curve)
        if changed := [f"{old} → {new}" for family in families for old, new in family.items() if old != new]:
            feedback.warn(tr("Ids that an INP file cannot hold were changed: {names}.", names=listed(changed, 50)))
        return names


def safe_names(names: Iterable[str]) -> dict[str, str]:
    names = list(names)
    good = {name for name in names if len(name.encode()) <= _MAX_ID_BYTES and not _UNSAFE.search(name)}
    taken = set(good)
    return {
        name: name if name in good else fresh_name(one_word(name).encode()[:24].decode(errors="ignore"), taken)
        for name in names
    }


def one_word(text: str) -> str:
    return _UNSAFE.sub("_", text)[:200]


def one_line(text: str) -> str:
    """Text that cannot end its line, or open a section."""
    return " ".join(text.splitlines()).lstrip("[ \t")[:1000]
