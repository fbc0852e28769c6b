from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsProcessingOutputNumber, QgsProcessingParameterRasterLayer

from ...core.building.options import DEMAND_UNITS, ELEVATION_UNITS, BuildOptions
from ...core.messages import mark, tr
from ...core.units import DIAMETER_UNITS
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job
from .shared.register import chosen_codes, chosen_fields


class BuildNetwork(Algorithm):
    ID, GROUP, PAGE = "buildnetwork", "network", "building"
    TABLES = ("ROUGHNESS_TABLE", "CODES")
    TITLE = mark("Build network")
    TAGS = mark("build,snap,split,topology,DEM,demand")
    READING = mark("Red diamonds must be mended, orange triangles checked, and blue dots were repaired.")
    HELP = mark(
        "Makes a network from an asset register's lines: snaps ends, splits pipes at tees, makes junctions, "
        "and reads diameters such as DN50 or PVC110-PN16.\n"
        "Hydraulic analyses also need a source, elevations and demands. Every piece keeps its attributes, and "
        "'src_id' joins it back. Look through the problems layer before you trust the result."
    )
    SHEET_TABLES = {"OUT_PIPES": "pipes", "OUT_PROBLEMS": "problems"}

    def declare(self) -> Iterator[Any]:
        yield p.source("PIPES", tr("Pipes"), tr("Lines as they are in the register."), p.LINES, required=True)
        yield p.field(
            "DIAMETER_FIELD",
            tr("Diameter field"),
            tr("Numbers or text. 0 and 9999 count as empty. Unset, a field with one of the usual names."),
            "PIPES",
        )
        yield p.number(
            "TOLERANCE",
            tr("Snapping tolerance (m)"),
            tr("Ends this close to another end or pipe are joined to it."),
            BuildOptions.tolerance_m,
            most=100,
        )
        yield p.source(
            "SOURCES", tr("Sources"), tr("Points that become reservoirs of fixed head."), p.POINTS, p.POLYGONS
        )
        yield p.number(
            "SOURCE_HEAD",
            tr("Head of the sources (m)"),
            tr("Above the datum of the elevations. Used where a source has no head of its own."),
            least=-500,
            most=9000,
        )
        yield p.described(
            QgsProcessingParameterRasterLayer("DEM", tr("Elevation model (DEM)"), optional=True),
            tr("Ground levels for junctions that have no elevation field."),
        )
        yield p.number(
            "TOTAL_DEMAND",
            tr("Total demand"),
            tr(
                "In L/s unless another unit is chosen. What the fields leave of it is spread over the customers, or "
                "by length."
            ),
        )
        yield p.flag(
            "IN_SERVICE_ONLY",
            tr("Only pipes in service"),
            tr("Leave out pipes that a field marks as abandoned, removed or planned."),
        )
        yield from p.advanced(
            p.choice(
                "DIAMETER_UNIT",
                tr("Unit of the diameters"),
                tr("A unit written in the text wins."),
                list(DIAMETER_UNITS),
            ),
            p.number(
                "DEFAULT_DIAMETER",
                tr("Diameter where empty (mm)"),
                tr("Unset, empty diameters stay empty and are reported."),
                most=10000,
            ),
            p.field(
                "ID_FIELD", tr("Pipe id field"), tr("Unset, a field named 'id', else the feature's number."), "PIPES"
            ),
            p.flag("SPLIT_CROSSINGS", tr("Join pipes that cross"), tr("Off, crossing pipes pass over each other.")),
            p.field(
                "ROUGHNESS_FIELD",
                tr("Roughness field"),
                tr("Hazen-Williams C. Where it is empty, material and age are used."),
                "PIPES",
            ),
            p.field("MATERIAL_FIELD", tr("Material field"), tr("Such as PVC, PE, DI, CI or steel."), "PIPES"),
            p.field("YEAR_FIELD", tr("Year laid field"), tr("A year or a date."), "PIPES"),
            p.number("YEAR", tr("Year to count ages to"), tr("Unset, this year."), least=1800, most=2200, whole=True),
            p.source(
                "ROUGHNESS_TABLE",
                tr("Roughness table"),
                tr("Columns 'material', 'roughness' and 'age_years', in place of the built-in table."),
                p.TABLE,
            ),
            p.source(
                "JUNCTIONS",
                tr("Junctions to adopt"),
                tr("Points that become junctions, with their attributes. Others are made as needed."),
                p.POINTS,
            ),
            p.field(
                "JUNCTION_ID_FIELD",
                tr("Junction id field"),
                tr("Unset, a field named 'id', else the feature's number."),
                "JUNCTIONS",
            ),
            p.field(
                "JUNCTION_ELEVATION_FIELD",
                tr("Elevation field"),
                tr("Ground level, in the unit of the elevations."),
                "JUNCTIONS",
            ),
            p.field("JUNCTION_DEMAND_FIELD", tr("Junction demand field"), tr("In the unit of demand."), "JUNCTIONS"),
            p.flag(
                "USE_Z",
                tr("Use Z values as elevations"),
                tr("Where there is no field and no DEM. A Z of exactly 0 is no data."),
                True,
            ),
            p.flag(
                "FILL_ELEVATIONS",
                tr("Fill in missing elevations"),
                tr("Interpolate along the pipes where there is no data. Each is reported."),
            ),
            p.source(
                "CUSTOMERS", tr("Customers"), tr("Points, each served by the nearest pipe."), p.POINTS, p.POLYGONS
            ),
            p.field("CUSTOMER_DEMAND_FIELD", tr("Customer demand field"), tr("In the unit of demand."), "CUSTOMERS"),
            p.choice(
                "DEMAND_UNIT", tr("Unit of demand"), tr("For the total and the demand fields."), list(DEMAND_UNITS)
            ),
            p.field("SOURCE_HEAD_FIELD", tr("Source head field"), tr("Unset, a field named 'head_m'."), "SOURCES"),
            p.source(
                "TANKS",
                tr("Tanks"),
                tr("Points with 'elev_m', 'init_m', 'min_m', 'max_m' and 'diam_m'."),
                p.POINTS,
                p.POLYGONS,
            ),
            p.source(
                "PUMPS",
                tr("Pumps"),
                tr("Points on the pipes, with a duty point in 'flow_lps' and 'head_m', or with 'power_kw'."),
                p.POINTS,
            ),
            p.source(
                "PRVS",
                tr("Pressure reducing valves"),
                tr("Points on the pipes. They face away from the nearest source."),
                p.POINTS,
            ),
            p.field(
                "PRV_SETTING_FIELD",
                tr("PRV setting field"),
                tr("Outlet pressure in metres. Unset, a field named 'setting'."),
                "PRVS",
            ),
            p.field(
                "SERVICE_FIELD", tr("In service field"), tr("Unset, the field with words such as abandoned."), "PIPES"
            ),
            p.field(
                "STATUS_FIELD",
                tr("Pipe status field"),
                tr("Open, closed or CV. Unset, a field named 'status' that holds such words."),
                "PIPES",
            ),
            p.codes(),
            p.choice(
                "ELEVATION_UNIT",
                tr("Unit of the elevations"),
                tr("For a field, Z values or a DEM that does not state its unit. Otherwise metres are assumed."),
                [tr("Detect"), *ELEVATION_UNITS],
            ),
        )
        yield from p.network_sinks()
        yield p.problems_sink()
        yield QgsProcessingOutputNumber("ERROR_COUNT", tr("Errors"))
        yield QgsProcessingOutputNumber("PARTS_BEFORE", tr("Connected parts before"))
        yield QgsProcessingOutputNumber("PARTS_AFTER", tr("Connected parts after"))

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        from ..layers.dem import Dem

        dem = self.parameterAsRasterLayer(parameters, "DEM", context)
        self._dem = Dem.of(dem) if dem is not None else None
        return super().prepareAlgorithm(parameters, context, feedback)

    def perform(self, job: Job) -> None:
        from ...core.building.attributes import BUILT_IN_ROUGHNESS, read_roughness
        from ...core.building.build import POINT_LAYERS, build_network
        from ...core.checks.structure import check_size
        from ..layers.columns import share_among_pieces, with_attributes
        from ..layers.dem import warn_of_feet
        from ..layers.features import new_features
        from ..layers.inputs import as_layer, feature_count, frame_of, read_any_table, read_features
        from .shared.network_outputs import write_network, write_problems

        check_size(feature_count(job, "PIPES"), feature_count(job, "JUNCTIONS"))
        given = {
            kind: features
            for kind in ("pipes", *POINT_LAYERS, "customers")
            if (features := read_features(job, kind.upper()))
        }
        frame = frame_of(job, given["pipes"])
        options = BuildOptions(
            diameter_field=job.text("DIAMETER_FIELD") or "",
            id_field=job.text("ID_FIELD"),
            roughness_field=job.text("ROUGHNESS_FIELD"),
            material_field=job.text("MATERIAL_FIELD"),
            year_field=job.text("YEAR_FIELD"),
            junction_id_field=job.text("JUNCTION_ID_FIELD"),
            junction_elevation_field=job.text("JUNCTION_ELEVATION_FIELD"),
            junction_demand_field=job.text("JUNCTION_DEMAND_FIELD"),
            customer_demand_field=job.text("CUSTOMER_DEMAND_FIELD"),
            source_head_field=job.text("SOURCE_HEAD_FIELD"),
            prv_setting_field=job.text("PRV_SETTING_FIELD"),
            diameter_unit=list(DIAMETER_UNITS)[job.choice("DIAMETER_UNIT")],
            default_diameter_mm=job.optional_number("DEFAULT_DIAMETER"),
            tolerance_m=job.number("TOLERANCE"),
            split_crossings=job.flag("SPLIT_CROSSINGS"),
            year=job.optional_whole("YEAR"),
            use_z=job.flag("USE_Z"),
            fill_elevations=job.flag("FILL_ELEVATIONS"),
            demand_unit=list(DEMAND_UNITS)[job.choice("DEMAND_UNIT")],
            total_demand=job.optional_number("TOTAL_DEMAND"),
            source_head_m=job.optional_number("SOURCE_HEAD"),
            status_field=job.text("STATUS_FIELD"),
            service_field=job.text("SERVICE_FIELD"),
            in_service_only=job.flag("IN_SERVICE_ONLY"),
            elevation_unit=(None, *ELEVATION_UNITS)[job.choice("ELEVATION_UNIT")],
            codes=chosen_codes(job),
        )
        layers = {kind: as_layer(job, features, frame) for kind, features in given.items()}
        # The network has ids, diameters and lengths of its own.
        job.facts.register = {
            role: name for role, name in chosen_fields(job, layers["pipes"]).items() if role in ("material", "year")
        }
        warn_of_feet(frame.crs, self._dem, layers, options, job.feedback)
        table = read_any_table(job, "ROUGHNESS_TABLE", ("material",))
        built = build_network(
            layers,
            options,
            read_roughness(table) if table else BUILT_IN_ROUGHNESS,
            self._dem.sampler(frame, options.elevation_unit, job.feedback) if self._dem else None,
            job.feedback.part(0.1, 0.7),
        )

        def complete(kind: str, features: Any, style: Any) -> tuple[Any, Any]:
            if kind == "pipes":
                ids = new_features(["src_id"], built.pipe_table().itertuples(index=False))
                features = with_attributes(features, ids, range(len(ids.rows)), job.feedback)
                features = with_attributes(features, given["pipes"], built.pipe_rows, job.feedback)
                share_among_pieces(features, ("breaks_yr", "n_breaks"), built.shares())
            elif kind == "junctions" and kind in given:
                features = with_attributes(
                    features,
                    given[kind],
                    [built.junction_rows.get(j.id) for j in built.network.junctions],
                    job.feedback,
                )
            return features, style

        write_network(job, built.network, frame, complete)
        write_problems(job, built.problems, frame)
        job.results.update(PARTS_BEFORE=built.parts_before, PARTS_AFTER=built.parts_after)
