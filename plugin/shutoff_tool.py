"""Click a pipe, and see the valves to shut and what is left dry."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import Qgis, QgsGeometry, QgsProcessingContext, QgsProject, QgsWkbTypes
from qgis.gui import QgsMapToolEmitPoint, QgsRubberBand
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QApplication, QInputDialog

from ..core.failure.consequence import piece_paths
from ..core.failure.options import DemandLaw
from ..core.failure.repair.repairs import Repairs
from ..core.failure.shutoff import ShutoffPlan, find_pipe, plan_for
from ..core.failure.steady.study import Study
from ..core.messages import InputError, listed, require, tr
from ..core.report.palette import BLUE, HEAT
from ..processing_provider.algorithms.shared.failure import valve_options
from ..processing_provider.algorithms.shutoffplan import ShutoffPlan as ShutoffAlgorithm
from ..processing_provider.framework.companions import complete_network
from ..processing_provider.framework.job import Job, Log
from ..processing_provider.framework.preselect import isolation_valves, possible_valves, remember_valves, selected_pipes
from ..processing_provider.layers.features import lines_geometry
from ..processing_provider.layers.source import read_network
from .notices import Notice


class OpenNetwork:
    """Read once, so that each further click is quick. It goes by connectivity alone."""

    def __init__(self, pipes: Any, valves: Any) -> None:
        self.parameters = {"PIPES": pipes.id(), "ISOLATION_VALVES": None if valves is None else valves.id()}
        algorithm, context = ShutoffAlgorithm().create(), QgsProcessingContext()
        context.setProject(QgsProject.instance())
        job = Job(algorithm, dict(self.parameters), context, Log(None))
        complete_network(job)
        self.source, self._stack, self.log = read_network(job), ExitStack(), job.feedback
        options = replace(valve_options(job, self.source)[0], law=DemandLaw.CONNECTIVITY)
        self._study = self._stack.enter_context(Study(self.source.network, options, self.log))
        self._repairs = self._stack.enter_context(Repairs(self._study, self.log, 0))
        self.layers = [pipes, valves, *(one for one in job.parameters.values() if hasattr(one, "dataChanged"))]
        self.assumes_valves, self._warnings = self._study.valves_assumed, dict(self.log.warnings)

    def plan(self, point: Any, crs: Any) -> ShutoffPlan:
        self.log.warnings = dict(self._warnings)
        x, y = self.source.frame.reader(crs)(QgsGeometry.fromPointXY(point))[0][0].tolist()
        return plan_for(self._study, self._repairs, *find_pipe(self.source.network, (x, y)), self.log)

    @property
    def has_hydraulics(self) -> bool:
        graph = self.source.network.graph
        return bool(graph.is_source.any() and not np.isnan(graph.elevation.sum() + graph.diameter.sum()))

    def close(self) -> None:
        self._stack.close()


class ShutoffTool(QgsMapToolEmitPoint):
    """``run_plan`` is given the parameters of the full plan."""

    def __init__(self, iface: Any, run_plan: Callable[[dict[str, Any]], None]) -> None:
        super().__init__(iface.mapCanvas())
        self.notice, self._run_plan = Notice(iface), run_plan
        self._network: OpenNetwork | None = None
        self._watched: list[Any] = []
        self._without_valves: set[str] = set()
        self.dry = QgsRubberBand(self.canvas(), QgsWkbTypes.GeometryType.LineGeometry)
        self.dry.setColor(QColor(HEAT[3]))
        self.dry.setWidth(5)
        self.valves = QgsRubberBand(self.canvas(), QgsWkbTypes.GeometryType.PointGeometry)
        self.valves.setColor(QColor(BLUE))
        self.valves.setIconSize(13)
        self.canvasClicked.connect(lambda point, _: self.show_at(point))

    def show_at(self, point: Any) -> None:
        self._clear()
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            network = self._opened()
            crs = self.canvas().mapSettings().destinationCrs()
            self._show(network, network.plan(point, crs), f"{point.x()!r},{point.y()!r}")
        except InputError as error:
            self.notice.show(str(error), Qgis.MessageLevel.Warning)
        finally:
            QApplication.restoreOverrideCursor()

    def _opened(self) -> OpenNetwork:
        pipes = selected_pipes()
        require(pipes is not None, tr("Select a layer of the network first."))
        if self._network is None or self._network.parameters["PIPES"] != pipes.id():
            self._forget()
            self._network = OpenNetwork(pipes, isolation_valves(pipes, by_name=True))
            if self._network.assumes_valves and (valves := self._ask_for_valves(pipes)) is not None:
                self._forget()
                self._network = OpenNetwork(pipes, valves)
                remember_valves(pipes, valves)
            layers = [layer for layer in self._network.layers if layer is not None]
            self._watched = [s for one in layers for s in (one.layerModified, one.dataChanged, one.willBeDeleted)]
            self._watched.append(QgsProject.instance().layersAdded)
            for signal in self._watched:
                signal.connect(self._forget)
        return self._network

    def _ask_for_valves(self, pipes: Any) -> Any:
        """None if the project has no points that could be valves, or the user says that none are."""
        layers = possible_valves()
        if not layers or pipes.id() in self._without_valves:
            return None
        names = [tr("None: assume a valve at each end of every pipe")]
        names += [f"{number}. {layer.name()}" for number, layer in enumerate(layers, 1)]
        QApplication.setOverrideCursor(Qt.CursorShape.ArrowCursor)
        question = tr("Which layer holds the isolation valves?")
        name, is_answered = QInputDialog.getItem(self.canvas(), "Mainstay", question, names, 1, False)
        QApplication.restoreOverrideCursor()
        if is_answered and names.index(name):
            return layers[names.index(name) - 1]
        self._without_valves.add(pipes.id())
        return None

    def _forget(self, *_: Any) -> None:
        """An edit makes what was read out of date."""
        while self._watched:
            self._watched.pop().disconnect(self._forget)
        if self._network is not None:
            self._network.close()
        self._network = None

    def _show(self, network: OpenNetwork, plan: ShutoffPlan, place: str) -> None:
        move, crs = network.source.frame.writer(), network.source.frame.crs
        self.dry.addGeometry(move(lines_geometry(piece_paths(plan.network, plan.segments, plan.dry_pieces))), crs)
        points = ", ".join(f"({valve.xy[0]} {valve.xy[1]})" for valve in plan.valves if valve.xy)
        if points:
            self.valves.addGeometry(move(QgsGeometry.fromWkt(f"MULTIPOINT({points})")), crs)
        text = tr(
            "Pipe {id}: shut {names}. By connectivity alone, {length:,.0f} m of pipe is then dry.",
            id=plan.pipe_id,
            names=listed(valve.id for valve in plan.valves) or "–",
            length=plan.loss.dry_m,
        )
        doubts = [tr("No valves were found, so one is assumed at each end of every pipe.")] * network.assumes_valves
        doubts += network.log.warnings
        canvas_crs = self.canvas().mapSettings().destinationCrs().authid()
        parameters = {
            **network.parameters,
            "POINT": f"{place} [{canvas_crs}]" if canvas_crs else place,
            "DEMAND_LAW": int(DemandLaw.WAGNER if network.has_hydraulics else DemandLaw.CONNECTIVITY),
        }
        level = Qgis.MessageLevel.Warning if doubts else Qgis.MessageLevel.Info
        self.notice.show(" ".join([text, *doubts]), level, tr("Full plan"), lambda: self._run_plan(parameters))

    def _clear(self) -> None:
        self.dry.reset(QgsWkbTypes.GeometryType.LineGeometry)
        self.valves.reset(QgsWkbTypes.GeometryType.PointGeometry)
        self.notice.clear()

    def deactivate(self) -> None:
        self._clear()
        self._forget()
        super().deactivate()
