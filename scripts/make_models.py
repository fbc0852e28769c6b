"""Writes the shipped Processing models. Run it on the oldest QGIS supported, so that every version can open them."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProcessingModelParameter,
)
from qgis.PyQt.QtCore import QPointF

from scripts.headless import start_qgis

NETWORK = "PIPES JUNCTIONS RESERVOIRS TANKS PUMPS VALVES SETTINGS"
LAYERS = "UNITS FROM_GEOMETRY"
BREAKS = "BREAKS BREAK_PIPE_FIELD BREAK_DATE_FIELD"
# Without records, this model plans by percentiles.
BY_RECORDS = "if(@BREAKS IS NULL, 2, 1)"
PLANNED = {"OUT_PIPES": "Renewal plan", "OUT_PROJECTS": "Projects", "OUT_REPORT": "Report"}
BUILT = {name: ("buildnetwork", f"OUT_{name}") for name in NETWORK.split()}
# Each step: its algorithm, the parameters that are the model's own, other values or earlier outputs, and final outputs.
STEPS: dict[str, list[tuple[str, str, dict[str, Any], dict[str, str]]]] = {
    "rawtorenewal": [
        (
            "buildnetwork",
            "PIPES DIAMETER_FIELD DEFAULT_DIAMETER MATERIAL_FIELD YEAR_FIELD TOLERANCE SOURCES SOURCE_HEAD DEM "
            "TOTAL_DEMAND IN_SERVICE_ONLY ELEVATION_UNIT",
            {},
            {"OUT_PROBLEMS": "Problems"},
        ),
        ("rankrenewal", "", {**BUILT, "SKIP_ISLANDS": True}, {"OUT_PIPES": "Renewal ranking", "OUT_REPORT": "Report"}),
    ],
    "registertoprojects": [
        (
            "buildnetwork",
            "PIPES ID_FIELD DIAMETER_FIELD DEFAULT_DIAMETER MATERIAL_FIELD YEAR_FIELD IN_SERVICE_ONLY TOLERANCE "
            "SOURCES SOURCE_HEAD DEM ELEVATION_UNIT TOTAL_DEMAND",
            {},
            {"OUT_PROBLEMS": "Problems"},
        ),
        ("forecastbreaks", f"MATERIAL_FIELD YEAR_FIELD {BREAKS}", {"PIPES": BUILT["PIPES"]}, {}),
        (
            "failureconsequence",
            "ISOLATION_VALVES CLOSED_FIELD UNUSABLE_FIELD REPAIR_HOURS DEMAND_LAW CONNECTIVITY_ONLY",
            {**BUILT, "PIPES": ("forecastbreaks", "OUT_PIPES"), "SKIP_ISLANDS": True},
            {},
        ),
        (
            "renewalplan",
            "BUDGET YEARS JOB_COST MAINS_ONLY CATALOGUE",
            {"PIPES": ("failureconsequence", "OUT_PIPES")},
            PLANNED,
        ),
    ],
    "zonestosizes": [
        ("pressurezones", f"{NETWORK} MAX_RELIEF MIN_ZONE_SIZE {LAYERS}", {}, {"OUT_ZONES": "Pressure zones"}),
        (
            "sizepipes",
            f"JUNCTIONS RESERVOIRS TANKS PUMPS VALVES SETTINGS CATALOGUE SERVICE_PRESSURE EVALUATIONS {LAYERS}",
            {"PIPES": ("pressurezones", "OUT_PIPES")},
            {"OUT_PIPES": "Sized pipes", "OUT_REPORT": "Report"},
        ),
    ],
    "prioritylist": [
        ("rankrenewal", f"{NETWORK} {LAYERS}", {}, {}),
        ("forecastbreaks", f"MATERIAL_FIELD YEAR_FIELD {BREAKS}", {"PIPES": ("rankrenewal", "OUT_PIPES")}, {}),
        (
            "failureconsequence",
            NETWORK.removeprefix("PIPES") + f" ISOLATION_VALVES CLOSED_FIELD UNUSABLE_FIELD REPAIR_HOURS {LAYERS}",
            {"PIPES": ("forecastbreaks", "OUT_PIPES")},
            {},
        ),
        (
            "renewalplan",
            f"BUDGET YEAR_FIELD BREAKS_FIELD CATALOGUE {LAYERS}",
            {"PIPES": ("failureconsequence", "OUT_PIPES"), "BASIS": BY_RECORDS},
            PLANNED,
        ),
    ],
}


def build(name: str, title: str) -> QgsProcessingModelAlgorithm:
    model, source = QgsProcessingModelAlgorithm(title, "Mainstay"), QgsProcessingModelChildParameterSource
    order: list[str] = []
    for column, (step, own, wired, finals) in enumerate(STEPS[name]):
        algorithm = QgsApplication.processingRegistry().algorithmById(f"mainstay:{step}")
        child = QgsProcessingModelChildAlgorithm(algorithm.id())
        child.setChildId(step)
        child.setDescription(algorithm.displayName())
        child.setPosition(QPointF(520 + 280 * column, 250 + 200 * column))
        own_and_display = [*own.split(), *filter(algorithm.parameterDefinition, ("DISPLAY_UNITS", "CURRENCY"))]
        for parameter in own_and_display:
            if parameter not in order:
                component = QgsProcessingModelParameter(parameter)
                component.setPosition(QPointF(130, 40 + 60 * len(order)))
                model.addModelParameter(algorithm.parameterDefinition(parameter).clone(), component)
                order.append(parameter)
            child.addParameterSources(parameter, [source.fromModelParameter(parameter)])
        # The designer wants a value for everything that is not optional.
        usual = {
            d.name(): d.defaultValue() for d in algorithm.parameterDefinitions() if d.name() not in own_and_display
        }
        usual = {key: value for key, value in usual.items() if isinstance(value, (int, float))}
        for parameter, value in {**usual, **wired}.items():
            fixed = source.fromExpression if isinstance(value, str) else source.fromStaticValue
            child.addParameterSources(
                parameter, [source.fromChildOutput(*value) if isinstance(value, tuple) else fixed(value)]
            )
        outputs = {}
        for row, (output, label) in enumerate(finals.items()):
            outputs[label] = QgsProcessingModelOutput(label, label)
            outputs[label].setChildId(step)
            outputs[label].setChildOutputName(output)
            outputs[label].setPosition(child.position() + QPointF(280, -110 + 55 * row))
        child.setModelOutputs(outputs)
        model.addChildAlgorithm(child)
    model.setParameterOrder(order)
    model.updateDestinationParameters()
    return model


if __name__ == "__main__":
    start_qgis()
    from mainstay.processing_provider.shipped_models import MODELS, model_file

    for model_name, (model_title, _) in MODELS.items():
        build(model_name, model_title).toFile(model_file(model_name))
