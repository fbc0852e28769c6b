"""Layers to a network. Every row becomes one element, in the same order; what a drawn pipe adds comes after them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...checks.problems import Problem
from ...feedback import LOG, Feedback
from ...fields import FIELDS
from ...messages import InputError, listed, tr
from ...network.edit import fresh_name
from ...network.elements import DEFAULT_ROUGHNESS, KINDS, NODE_KINDS, STATUSES, VALVE_TYPES
from ...network.model import Network, Options
from ...units import HOUR, Units
from ..tables.layer import Layer
from ..tables.text import as_text, folded
from ..vocabulary.words import vocabulary
from .foreign import adapt_foreign, with_gusnet_options
from .link_ends import GUSNET_REACH, Joining, attach_links
from .rows import Record, attribute_names
from .schema import LayerFormat, Schema, detect
from .settings_table import Settings

PIECE_OF = "piece of "
"""Before a piece's id, the key under which a network's ``origin`` has the pipe that it was split from."""
_SYNONYMS = {"1": "open", "0": "closed"}


def from_layers(
    layers: dict[str, Layer], given: LayerFormat = LayerFormat(), feedback: Feedback = LOG, open_ends: bool = False
) -> tuple[Network, list[Problem]]:
    """``layers`` goes by ``junctions``, ``pipes`` and so on, and ``settings``.

    The problems are those of the geometry. Values are not checked here; ``checks`` does that. With ``open_ends``,
    a pipe may end at a node that is in no layer, which becomes a reservoir without a head.
    """
    schema = detect(layers, given, feedback)
    settings = Settings(layers["settings"]) if "settings" in layers else None
    options = settings.options if settings else Options()
    if schema.headloss:
        options = replace(options, headloss=schema.headloss)
    if not settings:
        feedback.info(
            tr(
                "There is no settings table: head loss is {formula}, and there are no controls.",
                formula=options.headloss,
            )
        )
        if schema.name == "Gusnet":
            options = with_gusnet_options(options, given.gusnet_options, schema.units, feedback)
    origin = {kind: layer.name for kind, layer in layers.items()}
    records = {}
    for kind in KINDS:
        feedback.step()
        records[kind] = _records(kind, layers[kind], schema, options, origin) if kind in layers else []
    _fill_ids(records, layers, feedback)
    if schema.name == "Gusnet" and not settings:
        for junction in records["junctions"]:
            junction.setdefault("pattern", given.gusnet_options.get("default_pattern", ""))
    if given.from_geometry:
        _rename_copies(records["pipes"], layers["pipes"], feedback)
    joining = Joining(open_ends, given.from_geometry, GUSNET_REACH if schema.name == "Gusnet" else 0.0, given.has_crs)
    problems, pieces = attach_links(records, layers, joining, feedback)
    origin.update({PIECE_OF + piece: whole for piece, whole in pieces.items()})
    _fill_roughness(records["pipes"], layers["pipes"], options.headloss, feedback)
    patterns, curves = (
        adapt_foreign(records, layers, schema, settings is not None, feedback) if schema.is_foreign else ({}, {})
    )
    if not settings:
        _drop_unknown_patterns(records, patterns, feedback)
        if patterns:
            options = replace(options, duration=options.duration or max(24, *map(len, patterns.values())) * HOUR)
            feedback.info(
                tr(
                    "Patterns in the layers are taken as hourly, and run for {hours} hours.",
                    hours=options.duration // HOUR,
                )
            )
    if not any(record.get("demand_lps") for record in records["junctions"]) and not settings:
        feedback.warn(
            tr("Layer '{layer}' has no demands in field 'demand_lps', so no water is drawn.", layer=origin["junctions"])
        )
    elements: dict[str, Any] = {kind: tuple(KINDS[kind](**record) for record in records[kind]) for kind in KINDS}
    network = Network(**elements, patterns=patterns, curves=curves, options=options, origin=origin)
    return settings.apply(network) if settings else network, problems


def _records(
    kind: str, layer: Layer, schema: Schema, options: Options, origin: dict[str, str], names: Sequence[str] = ()
) -> list[Record]:
    """Empty cells are left out, so that the model's defaults apply."""
    records: list[Record] = [{} for _ in layer.rows]
    for name in names or attribute_names(kind):
        column, units = schema.locate(layer, name)
        if column is None:
            continue
        origin[f"{kind}.{name}"] = column
        if FIELDS[name].type is float:
            for record, value in zip(records, layer.numbers(column)):
                if not math.isnan(value):
                    record[name] = value * _factor(name, units, options, record)
        else:
            values: list[Any] = (
                layer.flags(column) if FIELDS[name].type is bool else _texts(kind, name, layer, column, schema)
            )
            for record, value in zip(records, values):
                if value:
                    record[name] = value
    if kind in NODE_KINDS:
        for row, record in enumerate(records):
            record["xy"] = layer.point(row)
    return records


def _factor(name: str, units: Units, options: Options, record: Record) -> float:
    quantity = FIELDS[name].quantity
    if quantity == "roughness":
        return units.roughness(options.headloss)
    if quantity == "emitter":
        return units.emitter(options.emitter_exponent)
    return units.setting(record.get("valve_type", "")) if quantity == "setting" else units.factor(quantity)


def _texts(kind: str, name: str, layer: Layer, column: str, schema: Schema) -> list[str]:
    texts = [as_text(value) for value in layer.column(column)]
    if name in ("pattern", "curve") and schema.is_foreign:
        return ["" if text in ("None", "nan") else text for text in texts]
    if name not in ("status", "valve_type"):
        return texts
    allowed = STATUSES[kind] if name == "status" else VALVE_TYPES
    words = {**_SYNONYMS, **{word.lower(): word for word in allowed}, "": ""}
    for text in set(map(folded, texts)) - set(words):
        words[text] = vocabulary("position").meaning(text) or "?"
    for row, text in enumerate(texts):
        if words.get(folded(text), "?") not in (*allowed, ""):
            raise InputError(layer.bad_value(row, column, text, tr("Use one of: {words}.", words=", ".join(allowed))))
    return [words[folded(text)] for text in texts]


def _fill_ids(records: dict[str, list[Record]], layers: dict[str, Layer], feedback: Feedback) -> None:
    taken = {record["id"] for some in records.values() for record in some if "id" in record}
    for kind, some in records.items():
        nameless = [row for row, record in enumerate(some) if "id" not in record]
        for row in nameless:
            prefix = "PU" if kind == "pumps" else kind[0].upper()
            some[row]["id"] = fresh_name(f"{prefix}{layers[kind].feature_id(row)}", taken)
        if nameless:
            names = listed(some[row]["id"] for row in nameless)
            feedback.info(
                tr("Layer '{layer}': features without an id are called {names}.", layer=layers[kind].name, names=names)
            )


def _rename_copies(pipes: list[Record], layer: Layer, feedback: Feedback) -> None:
    """Splitting a pipe in QGIS gives every piece the same id."""
    taken, seen, renamed = {pipe["id"] for pipe in pipes}, set(), []
    for pipe in pipes:
        if pipe["id"] in seen:
            pipe["id"] = fresh_name(pipe["id"], taken)
            renamed.append(pipe["id"])
        seen.add(pipe["id"])
    if renamed:
        feedback.warn(
            tr(
                "Layer '{layer}': pipes that repeat an id are called {names}. Controls stay with the first piece.",
                layer=layer.name,
                names=listed(renamed),
            )
        )


def _fill_roughness(pipes: list[Record], layer: Layer, formula: str, feedback: Feedback) -> None:
    missing = [pipe for pipe in pipes if "roughness" not in pipe]
    for pipe in missing:
        pipe["roughness"] = DEFAULT_ROUGHNESS[formula]
    if missing:
        feedback.warn(
            tr(
                "Layer '{layer}': field 'roughness' is empty for {names}, so {value:g} ({formula}) was assumed.",
                layer=layer.name,
                names=listed(pipe["id"] for pipe in missing),
                value=DEFAULT_ROUGHNESS[formula],
                formula=formula,
            )
        )


def _drop_unknown_patterns(records: dict[str, list[Record]], known: dict[str, Any], feedback: Feedback) -> None:
    unknown = {
        r.pop("pattern") for some in records.values() for r in some if r.get("pattern") and r["pattern"] not in known
    }
    if unknown:
        feedback.warn(
            tr(
                "The layers name patterns ({names}) but do not hold their values, so those demands and heads are "
                "constant. Give a settings table to use them.",
                names=listed(sorted(unknown)),
            )
        )
