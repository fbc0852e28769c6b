"""Ground levels for the nodes. No data stays no data."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from scipy.sparse import csr_matrix, diags
from scipy.sparse.linalg import spsolve

from ..checks.problems import ERROR, WARNING, Problem
from ..feedback import Feedback
from ..geometry import Point
from ..io.tables.layer import Layer
from ..io.tables.measures import measures, stated_unit
from ..messages import tr
from ..numeric import components
from ..types import Floats, Values
from ..units import FOOT, SCALES
from .draft import Draft
from .noding import Noding, length_of
from .options import BuildOptions

# Placeholders that registers and rasters use for an unknown level.
_LOWEST_M, _HIGHEST_M = -500.0, 9000.0
_PLACEHOLDERS_IN_FEET = (-999 * FOOT, 9999 * FOOT)
_NEAR_SEA_LEVEL_M = 5.0


def node_levels(
    noding: Noding,
    source: tuple[list[list[Point]], list[list[float]]],
    given: Layer | None,
    adopted: dict[int, int],
    names: list[str],
    dem: Callable[[Floats], Floats] | None,
    options: BuildOptions,
    draft: Draft,
    feedback: Feedback,
) -> Floats:
    """From the junctions' field, else from the DEM, else from Z.

    Without a DEM, junctions that are new are interpolated.
    """
    levels, nodes, rows = np.full(len(names), np.nan), list(adopted), list(adopted.values())
    if given:
        levels[nodes] = _from_field(given, options, feedback)[rows]
    had_a_value = np.isin(np.arange(len(names)), nodes)
    if dem:
        had_a_value[:] = True
        ground, open_levels = np.full(len(names), np.nan), np.isnan(levels) | (levels == 0)
        ground[open_levels] = plausible(dem(np.array(noding.nodes)[open_levels]))
        for node in np.flatnonzero((levels == 0) & (np.abs(ground) > _NEAR_SEA_LEVEL_M)):
            text = tr(
                "its elevation of 0 was taken as empty, since the DEM has {level:.1f} m there.", level=ground[node]
            )
            draft.note(WARNING, "zero_elevation", given or "", names[node], text, noding.nodes[node])
            levels[node] = np.nan
        levels = np.where(np.isnan(levels), ground, levels)
    elif options.use_z:
        unit = options.elevation_unit or "m"
        z = from_z(noding, *source, SCALES["elevation"][unit])
        had_a_value |= not np.isnan(z).all()
        if given and given.heights:
            z[nodes] = np.where(
                np.isnan(
                    own := plausible([given.heights[row][0][0] * SCALES["elevation"][unit] or np.nan for row in rows])
                ),
                z[nodes],
                own,
            )
        if (np.isnan(levels) & ~np.isnan(z)).any():
            feedback.info(tr("Z values are taken as ground levels in {unit}; a Z of exactly 0 is no data.", unit=unit))
        levels = np.where(np.isnan(levels), z, levels)
    if np.isnan(levels).all():
        message = tr(
            "No junction has an elevation, so only connectivity can be analysed. Give an elevation field, Z values or "
            "a DEM that covers the pipes."
        )
        draft.problems.append(Problem(ERROR, "no_elevations", "", message, noding.nodes[0]))
        return levels
    filled = np.where(had_a_value & (not options.fill_elevations), levels, interpolated(noding, levels))
    for node in np.flatnonzero(np.isnan(levels) & ~np.isnan(filled)):
        text = tr(
            "it has no elevation of its own, and {level:.1f} m was interpolated along the pipes.", level=filled[node]
        )
        draft.note(WARNING, "interpolated", tr("Junctions"), names[node], text, noding.nodes[node])
    return filled


def _from_field(junctions: Layer, options: BuildOptions, feedback: Feedback) -> Floats:
    field = options.junction_elevation_field or junctions.find("elev_m")
    chosen = None if field and stated_unit(junctions, field, "elevation") else options.elevation_unit
    levels = np.array(measures(junctions, field, "elevation", feedback, chosen))
    return plausible(
        np.where(np.isclose(levels[:, None], _PLACEHOLDERS_IN_FEET, rtol=1e-9).any(axis=1), np.nan, levels)
    )


def plausible(levels: Values) -> Floats:
    levels = np.asarray(levels, dtype=float)
    return np.where((levels > _LOWEST_M) & (levels < _HIGHEST_M), levels, np.nan)


def from_z(noding: Noding, lines: Sequence[list[Point]], heights: Sequence[list[float]], scale: float) -> Floats:
    """The mean Z of the lines at each node. A Z of exactly 0 is what 2D data gets in a 3D layer, so it is no data."""
    total, count = np.zeros((2, len(noding.nodes)))
    for edge in noding.edges:
        z = heights[edge.line]
        if any(z):
            levels = plausible([value * scale or np.nan for value in z])
            along = np.append(0, np.cumsum(np.hypot(*np.diff(lines[edge.line], axis=0).T)))
            for node, level in zip((edge.start, edge.end), np.interp(np.array(edge.span) * along[-1], along, levels)):
                if not np.isnan(level):
                    total[node] += level
                    count[node] += 1
    return np.where(count, total / np.maximum(count, 1), np.nan)


def interpolated(noding: Noding, levels: Floats) -> Floats:
    """Unknown levels filled in along the pipes, linearly between known ones, in every part that has any."""
    start, end = np.array([(edge.start, edge.end) for edge in noding.edges]).T
    part, known = components(len(levels), start, end), ~np.isnan(levels)
    wanted = ~known & np.isin(part, part[known])
    if not wanted.any():
        return levels
    weights = csr_matrix(([1 / length_of(edge) for edge in noding.edges], (start, end)), shape=(len(levels),) * 2)
    weights = weights + weights.T
    laplacian = (diags(np.asarray(weights.sum(axis=1)).ravel()) - weights).tocsr()[wanted]
    result = levels.copy()
    result[wanted] = spsolve(laplacian[:, wanted].tocsc(), -laplacian[:, known] @ levels[known])
    return result
