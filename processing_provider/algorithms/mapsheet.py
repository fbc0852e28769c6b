from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import qgis.utils
from qgis.core import (
    QgsApplication,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingOutputString,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterVectorLayer,
    QgsProcessingUtils,
    QgsProject,
)

from ...core.display import showing
from ...core.messages import mark, require, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job

_PAPER_MM = {"A4": (297.0, 210.0), "A3": (420.0, 297.0), "Letter": (279.4, 215.9)}


class MapSheet(Algorithm):
    ID, GROUP, PAGE = "mapsheet", "maps", "maps"
    TITLE = mark("Map sheet")
    TAGS = mark("print,layout,PDF,map")
    HELP = mark(
        "Lays out any result for print, with the layers that belong to it, its headline, its top findings and its "
        "warnings.\n"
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
        yield p.text("TITLE", tr("Title"), tr("Unset, the names of the network and the analysis."))
        yield p.choice("PAPER", tr("Paper"), tr("In landscape."), list(_PAPER_MM))
        yield p.number(
            "ATLAS",
            tr("Atlas pages"),
            tr("One more page for each of so many renewal projects, or of the worst segments."),
            0,
            most=100,
            whole=True,
        )
        units = p.display_units()
        units.setFlags(units.flags() | units.Flag.FlagOptional)
        units.setDefaultValue(None)
        yield from p.advanced(
            p.described(units, tr("For the table and the scale bar. Unset, those of the result.")),
            p.number(
                "ROWS", tr("Rows in the table"), tr("Fewer are shown if they do not fit."), 10, most=60, whole=True
            ),
            p.number("DPI", tr("Resolution (dpi)"), tr("For PNG, and for rasters in a PDF."), 200, 50, 600, True),
        )
        sheet = QgsProcessingParameterFileDestination(
            "OUT_SHEET", tr("Map sheet"), "PDF (*.pdf);;PNG (*.png)", optional=True
        )
        yield p.described(sheet, tr("The ending of the name sets the format. With no name, the layout is opened."))
        yield QgsProcessingOutputString("LAYOUT", tr("Name of the layout"))

    def perform(self, job: Job) -> None:
        from ..cartography.sheet import Sheet
        from ..cartography.subject import Subject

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
        subject = Subject(layer, others, project, job.context)
        title = job.text("TITLE") or ": ".join(filter(None, (subject.facts.name, _name(subject))))
        units = job.choice("DISPLAY_UNITS") if job.is_set("DISPLAY_UNITS") else subject.facts.units
        if units != subject.facts.units:
            job.feedback.warn(tr("The legend and the text keep the units of the result. Run it again to change them."))
        sheet = Sheet(project, subject, title, list(_PAPER_MM.values())[job.choice("PAPER")], job.whole("ROWS"))
        with showing(replace(subject.facts, units=units).display):
            sheet.add_overview()
            if job.whole("ATLAS"):
                sheet.add_atlas(job.whole("ATLAS"), job.feedback.part(0, 0.4))
        if path := job.output_file("OUT_SHEET"):
            sheet.pages.export(path, job.whole("DPI"), job.feedback.part(0.4, 1))
        job.results["LAYOUT"] = sheet.pages.add_to_project(title)
        if qgis.utils.iface is not None and (not path or path.startswith(QgsProcessingUtils.tempFolder())):
            # Nobody would find a temporary file.
            qgis.utils.iface.openLayoutDesigner(sheet.pages.layout)


def _name(subject: Any) -> str:
    algorithm = QgsApplication.processingRegistry().algorithmById(f"mainstay:{subject.facts.analysis}")
    return subject.facts.title or (algorithm.displayName() if algorithm else subject.layer.name())
