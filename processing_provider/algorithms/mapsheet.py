from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingOutputString,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterVectorLayer,
    QgsProject,
)

from ...core.messages import mark, require, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job

_PAPER_MM = {"A4": (297.0, 210.0), "A3": (420.0, 297.0), "Letter": (279.4, 215.9)}


class MapSheet(Algorithm):
    ID, GROUP, PAGE = "mapsheet", "maps", "tutorial"
    TITLE = mark("Map sheet")
    TAGS = mark("print,layout,PDF,map")
    HELP = mark(
        "Lays out any result for print, with a title, legend, scale bar, north arrow and its top findings as a table.\n"
        "The layout is added to the project, where you can adjust it, and is exported to PDF or PNG."
    )

    def flags(self) -> Any:
        # Layouts belong to the project, and so to the main thread.
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagNoThreading

    def declare(self) -> Iterator[Any]:
        yield p.described(
            QgsProcessingParameterVectorLayer("LAYER", tr("Result layer"), [p.ANY_GEOMETRY]),
            tr("It sets the extent and gives the table."),
        )
        others = QgsProcessingParameterMultipleLayers(
            "OTHER_LAYERS", tr("Other layers"), QgsProcessing.SourceType.TypeMapLayer, optional=True
        )
        yield p.described(others, tr("Drawn with it, such as sources, streets or a base map."))
        yield p.text("TITLE", tr("Title"), tr("Unset, the layer's name."))
        yield p.choice("PAPER", tr("Paper"), tr("In landscape."), list(_PAPER_MM))
        yield from p.advanced(
            p.number(
                "ROWS", tr("Rows in the table"), tr("Fewer are shown if they do not fit."), 10, most=60, whole=True
            ),
            p.number("DPI", tr("Resolution (dpi)"), tr("For PNG, and for rasters in a PDF."), 200, 50, 600, True),
        )
        sheet = QgsProcessingParameterFileDestination(
            "OUT_SHEET", tr("Map sheet"), "PDF (*.pdf);;PNG (*.png)", optional=True
        )
        yield p.described(sheet, tr("The ending of the name sets the format."))
        yield QgsProcessingOutputString("LAYOUT", tr("Name of the layout"))

    def perform(self, job: Job) -> None:
        from ..cartography.sheet import Sheet, in_project

        project = job.context.project() or QgsProject.instance()
        layer = self.parameterAsVectorLayer(job.parameters, "LAYER", job.context)
        require(
            layer is not None and layer.isSpatial() and any(feature.hasGeometry() for feature in layer.getFeatures()),
            tr("The result layer has nothing to draw. Choose another."),
        )
        others = [
            other
            for other in self.parameterAsLayerList(job.parameters, "OTHER_LAYERS", job.context)
            if other is not layer and other.isSpatial()
        ]
        layer, *others = (in_project(one, project) for one in (layer, *others))
        sheet = Sheet(
            project,
            layer,
            others,
            job.text("TITLE") or layer.name(),
            list(_PAPER_MM.values())[job.choice("PAPER")],
            job.whole("ROWS"),
        )
        if path := job.output_file("OUT_SHEET"):
            sheet.export(path, job.whole("DPI"))
        job.results["LAYOUT"] = sheet.add_to_project()
