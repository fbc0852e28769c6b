"""The groups of results in the layer tree, and the networks under them."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsVectorLayer

from .facts import facts_of
from .signs import fits

RESULTS, MAIN_LAYER = "mainstay/results", "mainstay/main"
"""Properties of a group: that it holds a run's results, and the id of the one that its sheet is of."""
_OWN_OPACITY = "mainstay/opacity"
_FADED = 0.2


def shown_results(project: Any) -> list[Any]:
    """The groups that are switched on, the topmost first."""
    groups = project.layerTreeRoot().findGroups()
    return [group for group in groups if group.customProperty(RESULTS) and group.itemVisibilityChecked()]


def fade_networks(project: Any) -> None:
    """While a result is shown, a network's dark pipes would read as one of its classes.

    They are faded, not hidden, so that they can still be snapped to.
    """
    is_covered = bool(shown_results(project))
    for node in project.layerTreeRoot().findLayers():
        if not isinstance(layer := node.layer(), QgsVectorLayer):
            continue
        if is_covered and not is_faded(layer) and _is_network(layer):
            layer.setCustomProperty(_OWN_OPACITY, layer.opacity())
            layer.setOpacity(_FADED * layer.opacity())
            layer.triggerRepaint()
        elif is_faded(layer) and not is_covered:
            unfade(layer)
            layer.triggerRepaint()


def is_faded(layer: Any) -> bool:
    return layer.customProperty(_OWN_OPACITY) is not None


def unfade(layer: Any) -> None:
    if is_faded(layer):
        layer.setOpacity(float(layer.customProperty(_OWN_OPACITY)))
        layer.removeCustomProperty(_OWN_OPACITY)


def _is_network(layer: Any) -> bool:
    return any(fits(layer, kind) for kind in ("PIPES", "JUNCTIONS", "PUMPS", "VALVES")) and not facts_of(layer).analysis
