"""A network to the rows of its layers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

from ...fields import FIELDS
from ...network.elements import KINDS
from ...network.model import Network

Record = dict[str, Any]
"""An element's values, by the names of its attributes."""


def attribute_names(kind: str) -> list[str]:
    """The fields of a network layer."""
    return [item.name for item in fields(KINDS[kind]) if item.name in FIELDS]


def to_rows(network: Network, kind: str) -> Iterator[list[Any]]:
    """The attribute rows of a network layer, in the order of ``attribute_names``."""
    names = attribute_names(kind)
    return ([getattr(element, name) for name in names] for element in getattr(network, kind))
