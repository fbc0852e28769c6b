"""Short ways to declare parameters, and the groups that several algorithms share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExpression,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

from ...core.messages import mark, tr
from ...core.network.elements import HEADLOSS_FORMULAS, KIND_NAMES, NODE_KINDS
from ...core.units import FLOWS
from .places import NAME_MARK
from .settings import UNIT_SYSTEMS, default_currency, default_units

POINTS = QgsProcessing.SourceType.TypeVectorPoint
LINES = QgsProcessing.SourceType.TypeVectorLine
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
ANY_GEOMETRY = QgsProcessing.SourceType.TypeVectorAnyGeometry
TABLE = QgsProcessing.SourceType.TypeVector
# Enums are saved in models by position: append, never reorder.
SCHEMAS = ("", "Mainstay", "Gusnet", "QGISRed", "WNTR", "QWater")
LAYER_UNITS = ("", "SI", *FLOWS)
FORMULAS = ("", *HEADLOSS_FORMULAS)
ENCODINGS = {
    "": mark("Detect"),
    "cp1252": mark("Western European"),
    "cp1250": mark("Central European"),
    "cp1251": mark("Cyrillic"),
    "cp1253": mark("Greek"),
    "cp1254": mark("Turkish"),
    "cp1255": mark("Hebrew"),
    "cp1256": mark("Arabic"),
    "cp1257": mark("Baltic"),
    "cp1258": mark("Vietnamese"),
    "cp874": mark("Thai"),
    "gb18030": mark("Simplified Chinese"),
    "cp950": mark("Traditional Chinese"),
    "cp932": mark("Japanese"),
    "cp949": mark("Korean"),
    "cp850": mark("Western European, DOS"),
    "mac_roman": mark("Western European, Mac"),
}
DECIMAL_MARKS = ("", ".", ",")
NETWORK_LAYERS = ("pipes", "junctions", "reservoirs", "tanks", "pumps", "valves", "settings")


def described(parameter: Any, help_text: str) -> Any:
    parameter.setHelp(help_text)
    return parameter


def advanced(*parameters: Any) -> Iterator[Any]:
    for parameter in parameters:
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        yield parameter


def source(name: str, title: str, help_text: str, *types: Any, required: bool = False) -> Any:
    return described(QgsProcessingParameterFeatureSource(name, title, list(types), optional=not required), help_text)


def field(name: str, title: str, help_text: str, parent: str, required: bool = False) -> Any:
    return described(
        QgsProcessingParameterField(name, title, parentLayerParameterName=parent, optional=not required), help_text
    )


def number(
    name: str,
    title: str,
    help_text: str,
    default: float | None = None,
    least: float = 0,
    most: float = 1e12,
    whole: bool = False,
) -> Any:
    """With no default, it may be left unset."""
    kind = QgsProcessingParameterNumber.Type.Integer if whole else QgsProcessingParameterNumber.Type.Double
    parameter = QgsProcessingParameterNumber(
        name, title, kind, default, default is None, least, min(most, 2**31 - 1) if whole else most
    )
    parameter.setMetadata({"widget_wrapper": {"decimals": 3}})
    return described(parameter, help_text)


def is_pressure(definition: Any) -> bool:
    """Other metres are lengths or levels."""
    return definition.name().endswith("PRESSURE") or definition.name() in ("LEAST_DROP", "NOISE")


def choice(name: str, title: str, help_text: str, options: Sequence[str], default: int = 0) -> Any:
    return described(QgsProcessingParameterEnum(name, title, list(options), defaultValue=int(default)), help_text)


def flag(name: str, title: str, help_text: str, default: bool = False) -> Any:
    return described(QgsProcessingParameterBoolean(name, title, default), help_text)


def text(name: str, title: str, help_text: str) -> Any:
    return described(QgsProcessingParameterString(name, title, optional=True), help_text)


def expression(name: str, title: str, help_text: str, parent: str) -> Any:
    return described(
        QgsProcessingParameterExpression(name, title, parentLayerParameterName=parent, optional=True), help_text
    )


def sink(name: str, title: str, kind: Any, fields: str = "", by_default: bool = True) -> Any:
    """``fields`` lists what is written, for the help."""
    help_text = (
        tr("Fields: {names}.", names=", ".join(fields.split()))
        if fields
        else tr("A layer of the network, ready for any analysis.")
    )
    return described(
        QgsProcessingParameterFeatureSink(name, title, kind, optional=True, createByDefault=by_default), help_text
    )


def report() -> Any:
    parameter = QgsProcessingParameterFileDestination(
        "OUT_REPORT", tr("Report"), tr("HTML files (*.html)"), optional=True
    )
    return described(parameter, tr("One self-contained page with the findings, charts and assumptions."))


def inp_output(optional: bool = True) -> Any:
    parameter = QgsProcessingParameterFileDestination(
        "OUT_INP", tr("EPANET file"), tr("EPANET files (*.inp)"), optional=optional
    )
    return described(parameter, tr("An input file that EPANET 2.2, EPANET 2.3 and WNTR all read."))


def inp_input(required: bool = False) -> Iterator[Any]:
    title = tr("EPANET file") if required else tr("EPANET file, in place of the layers")
    parameter = QgsProcessingParameterFile(
        "INP", title, optional=not required, fileFilter=tr("EPANET files (*.inp)") + ";;* (*)"
    )
    yield described(parameter, tr("An INP file in any units. Results are metric."))
    yield described(
        QgsProcessingParameterCrs("CRS", tr("CRS of the EPANET file"), optional=True),
        tr("INP files do not record their CRS."),
    )


def network(islands: bool = True) -> Iterator[Any]:
    """The pipes alone are enough, so only they are in plain view."""
    names = {kind: tr(name) for kind, name in KIND_NAMES.items()}
    yield source(
        "PIPES",
        names["pipes"],
        tr("Lines with 'diam_mm' and 'roughness'. Without end nodes or a length, those come from the geometry.")
        + " "
        + tr("Alone, they bring the rest of their network from its GeoPackage or group."),
        LINES,
    )
    yield from advanced(
        source("JUNCTIONS", names["junctions"], tr("Points with 'id', 'elev_m' and 'demand_lps'."), POINTS),
        source("RESERVOIRS", names["reservoirs"], tr("Points with 'id' and 'head_m'."), POINTS),
        source("TANKS", names["tanks"], tr("Points with 'elev_m', 'init_m', 'min_m', 'max_m' and 'diam_m'."), POINTS),
        source(
            "PUMPS", names["pumps"], tr("Lines with a 'curve' from the settings table, or 'power_kw'."), LINES, POINTS
        ),
        source(
            "VALVES",
            names["valves"],
            tr("Control valves: lines with 'valve_type', 'diam_mm' and 'setting'."),
            LINES,
            POINTS,
        ),
        source(
            "SETTINGS",
            names["settings"],
            tr("The table of options, times, patterns, curves, controls and further demands."),
            TABLE,
        ),
        *inp_input(),
        choice(
            "SCHEMA",
            tr("Field names of the layers"),
            tr("Whose layers these are. The log says what was detected."),
            [tr("Detect"), *SCHEMAS[1:]],
        ),
        layer_units(),
        choice(
            "HEADLOSS",
            tr("Head loss formula"),
            tr("What the layers' roughness means. Without a settings table it is H-W."),
            [tr("Detect"), *FORMULAS[1:]],
        ),
        from_geometry(),
    )
    if islands:
        yield from advanced(
            flag(
                "SKIP_ISLANDS",
                tr("Leave out islands"),
                tr("Warn of parts that have no source and go on without them, in place of stopping."),
            )
        )


def layer_units() -> Any:
    help_text = tr("For other tools' layers. SI is m and m³/s; US flow units bring feet and inches.")
    return choice("UNITS", tr("Units of the layers"), help_text, [tr("Detect"), *LAYER_UNITS[1:]])


def from_geometry() -> Any:
    return flag(
        "FROM_GEOMETRY",
        tr("Take ends and lengths from the geometry"),
        tr("For pipes that were split or moved, whose fields still hold the old values."),
    )


def encoding() -> Any:
    names = [f"{tr(name)} ({codec})" if codec else tr(name) for codec, name in ENCODINGS.items()]
    return choice("ENCODING", tr("Encoding"), tr("Of EPANET and CSV files that are not Unicode."), names)


def decimal_mark() -> Any:
    return choice(
        "DECIMAL_MARK",
        tr("Decimal mark"),
        tr("Settles a number such as 1,250 in a table."),
        [tr("Detect"), tr("Point"), tr("Comma")],
    )


def codes() -> Any:
    return source(
        "CODES",
        tr("Table of codes"),
        tr("Columns 'code' and 'means': your own codes, each with a word such as steel, closed or out of service."),
        TABLE,
    )


def network_output(by_default: bool = True) -> Any:
    parameter = QgsProcessingParameterFileDestination(
        "OUT_NETWORK", tr("Network"), "GeoPackage (*.gpkg)", optional=True, createByDefault=by_default
    )
    help_text = tr(
        "The whole network in one GeoPackage. {mark} in its name stands for the network's, and then no file is "
        "replaced.",
        mark=NAME_MARK,
    )
    return described(parameter, help_text)


def display_units() -> Any:
    help_text = tr("For legends, reports, map tips and added fields. Scripts and the other fields stay metric.")
    return choice("DISPLAY_UNITS", tr("Units to show"), help_text, list(map(tr, UNIT_SYSTEMS)), default_units())


def currency() -> Any:
    parameter = text("CURRENCY", tr("Currency"), tr("A label for your prices, such as EUR. Nothing is converted."))
    parameter.setDefaultValue(default_currency())
    return parameter


def network_sinks() -> Iterator[Any]:
    yield network_output()
    for kind in ("junctions", "pipes", *NETWORK_LAYERS[2:]):
        yield sink(
            f"OUT_{kind.upper()}",
            tr(KIND_NAMES[kind]),
            TABLE if kind == "settings" else POINTS if kind in NODE_KINDS else LINES,
            by_default=False,
        )


def problems_sink() -> Any:
    return sink("OUT_PROBLEMS", tr("Problems"), POINTS, "severity kind feature message")


def hour(help_text: str = "") -> Any:
    return number(
        "HOUR", tr("Hour"), help_text or tr("Hours from the model's start. Unset, the hour of peak demand."), most=8784
    )


def duration() -> Any:
    return number("DURATION", tr("Duration (hours)"), tr("Unset, the model's own."), most=8784)


def service_pressure() -> Any:
    return number(
        "SERVICE_PRESSURE", tr("Service pressure (m)"), tr("What a customer needs for full supply."), 28.0, most=1000
    )


def catalogue() -> Any:
    return source(
        "CATALOGUE",
        tr("Pipe catalogue"),
        tr("Columns 'diameter_mm' and 'cost_per_m'. Unset, He and Yuan's prices in yuan."),
        TABLE,
    )


def budget() -> Any:
    return number(
        "BUDGET", tr("Budget"), tr("In the money of the prices. Unset, 5% of the cost of renewing every pipe.")
    )


def demand_factor() -> Any:
    return number(
        "DEMAND_FACTOR",
        tr("Demand factor"),
        tr("Every demand is multiplied by this, for growth or a hot day."),
        1.0,
        0.01,
        100,
    )


def fire_flow() -> Any:
    return number(
        "FIRE_FLOW",
        tr("Fire flow (L/s)"),
        tr("A junction that gives it today still will. Unset, a loss of 32 L/s is only reported."),
        most=1000,
    )


def fire_pressure() -> Any:
    return number(
        "FIRE_PRESSURE",
        tr("Fire pressure (m)"),
        tr("What the flowing junction and every customer must keep during a fire."),
        14.0,
        most=1000,
    )


def robust() -> Any:
    return flag(
        "ROBUST", tr("Robust"), tr("Pressures must hold on nine in ten models that could be the truth. Slower.")
    )


def seed() -> Any:
    return number("SEED", tr("Random seed"), tr("The same input and seed give the same output."), 1, whole=True)


def threads() -> Any:
    return number(
        "THREADS",
        tr("Threads"),
        tr("0 chooses by the number of cores. Results do not depend on it."),
        0,
        most=256,
        whole=True,
    )
