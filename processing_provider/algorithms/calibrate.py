from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingOutputNumber

from ...core.calibration.options import CalibrationOptions
from ...core.io.readings.options import DateOrder
from ...core.messages import mark, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job
from .shared.readings import read_readings, reading_parameters, reading_settings

if TYPE_CHECKING:
    from ...core.calibration.result import Calibration
    from ...core.io.readings.hydrants import HydrantTest
    from ..layers.source import Source


class Calibrate(Algorithm):
    ID, GROUP, PAGE = "calibrate", "model", "calibration"
    TABLES = ("READINGS", "FLOWS", "HYDRANT_TESTS")
    TITLE = mark("Calibrate")
    TAGS = mark("calibrate,calibration,roughness,loggers,hydrant,closed valve,uncertainty")
    READING = mark("The darker a junction, the less sure its head at the peak. Black pipes seem shut.")
    NETWORK_NAME = mark("{name} calibrated")
    ASIDE = ("OUT_PIPES",)
    HELP = mark(
        "Fits roughness, demands and PRV settings to loggers' readings, meters and hydrant flow tests, and finds pipes "
        "that seem shut. Readings or tests are needed.\n"
        "It proves itself on measurements that it holds out. The new network remembers how sure it is."
    )
    SHEET_TABLES = {
        "OUT_SUSPECTS": "suspects",
        "OUT_SENSORS": "misfits",
        "OUT_JUNCTIONS": "uncertainty",
        "OUT_PIPES": "roughness",
    }

    def declare(self) -> Iterator[Any]:
        yield from p.network()
        yield from reading_parameters(required=False)
        yield p.source(
            "HYDRANT_TESTS",
            tr("Hydrant flow tests"),
            tr("Points or a table with 'node', 'time', 'flow_lps', 'static_m', 'residual_m' and perhaps 'gauge'."),
            p.TABLE,
        )
        yield p.field(
            "GROUP_FIELD", tr("Group field"), tr("Pipes of like roughness. Unset, material and age."), "PIPES"
        )
        usual = tr("Unset, a field with a usual name.")
        yield from p.advanced(
            p.field("MATERIAL_FIELD", tr("Material field"), usual, "PIPES"),
            p.field("YEAR_FIELD", tr("Year laid field"), usual, "PIPES"),
            p.flag("FIND_CLOSURES", tr("Find closed pipes"), tr("Those found are shut in the new network."), True),
            p.hour(tr("For a single reading of each sensor. Unset, the peak of demand.")),
            p.seed(),
        )
        yield p.sink("OUT_JUNCTIONS", tr("Uncertainty of heads"), p.POINTS, "head_sd_m area demand_pct")
        yield p.sink(
            "OUT_SENSORS", tr("Fit at the sensors"), p.POINTS, "name node kind before_m after_m held_m offset_m"
        )
        yield p.sink("OUT_SUSPECTS", tr("Pipes that seem shut"), p.LINES, "id suspect chosen evidence rivals")
        yield p.sink("OUT_PIPES", tr("Change in roughness"), p.LINES, "roughness old_rough loss_pct group")
        yield p.network_output()
        yield p.inp_output()
        yield p.report()
        yield QgsProcessingOutputNumber("BEFORE_M", tr("Misfit before (m)"))
        yield QgsProcessingOutputNumber("AFTER_M", tr("Misfit when held out (m)"))

    def perform(self, job: Job) -> None:
        from ...core.calibration.calibrate import calibrate
        from ...core.calibration.groups import pipe_groups
        from ...core.calibration.report import calibration_report
        from ...core.calibration.status import calibration_status
        from ..layers.source import read_network
        from .shared.network_outputs import write_design

        source = read_network(job)
        group, material, year = (job.text(f"{name}_FIELD") for name in ("GROUP", "MATERIAL", "YEAR"))
        ids = [pipe.id for pipe in source.network.pipes]
        options = CalibrationOptions(
            **reading_settings(job, source),
            hour=job.optional_number("HOUR"),
            groups=pipe_groups(source.layer("pipes"), ids, group, material, year, job.feedback),
            find_closures=job.flag("FIND_CLOSURES"),
            seed=job.whole("SEED"),
        )
        readings, flows = (read_readings(job, name, True) for name in ("READINGS", "FLOWS"))
        result = calibrate(source.network, readings, flows, _hydrant_tests(job, source), options, job.analysis)
        job.facts.model = calibration_status(result.network)
        _write_layers(job, source, result)
        write_design(job, source, result.network)
        job.results["BEFORE_M"], job.results["AFTER_M"] = result.comparison.proof or (None, None)
        job.report(calibration_report, result)


def _hydrant_tests(job: Job, source: Source) -> list[HydrantTest]:
    from ...core.io.readings.hydrants import HYDRANT_WORDS, read_hydrant_tests
    from ..layers.inputs import as_layer, read_table_or_features

    features = read_table_or_features(job, "HYDRANT_TESTS", HYDRANT_WORDS)
    if features is None:
        return []
    table = as_layer(job, features, source.frame)
    return read_hydrant_tests(table, source.network, DateOrder(job.choice("DATE_ORDER")), job.feedback)


def _write_layers(job: Job, source: Source, result: Calibration) -> None:
    from ..cartography import styles
    from ..layers.features import LINE, POINT, line_geometry, point_geometry, table_features
    from ..layers.outputs import write, write_results

    network, sensors, suspects = result.solved, result.sensor_table(), result.suspect_table()
    points = (point_geometry(network.nodes[network.node_index[name]].xy) for name in sensors["node"])
    lines = (line_geometry(network.path(network.links[network.link_index[name]])) for name in suspects.index)
    write(job, "OUT_SENSORS", table_features(sensors, POINT, points, source.frame), styles.sensor_fit())
    write(job, "OUT_SUSPECTS", table_features(suspects, LINE, lines, source.frame), styles.suspects())
    write_results(job, source, "junctions", "calibrate", result.junction_table(), styles.head_uncertainty)
    write_results(job, source, "pipes", "calibrate", result.pipe_table(), styles.loss_change, ("roughness", "status"))
