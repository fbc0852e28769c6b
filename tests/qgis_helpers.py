"""Layers in, and rows out, for tests that go through Processing."""

from helpers import NETWORK
from qgis.core import QgsFeature, QgsGeometry, QgsProcessingContext, QgsProcessingFeedback, QgsProject, QgsVectorLayer

from mainstay.processing_provider.layers.inputs import plain
from scripts.headless import run

MEMORY = "memory:"


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.notes, self.warnings = [], []

    def pushInfo(self, text):
        self.notes.append(text)

    def pushWarning(self, text):
        self.warnings.append(text)

    @property
    def text(self):
        return "\n".join(self.notes + self.warnings)


def memory_layer(kind, fields, features, crs="EPSG:32633", name="layer"):
    """``fields`` like "id:string diam_mm:double"; each feature is its WKT, then its values."""
    layer = QgsVectorLayer(f"{kind}?crs={crs}" + "".join(f"&field={field}" for field in fields.split()), name, "memory")
    for wkt, *values in features:
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromWkt(wkt) if wkt else QgsGeometry())
        feature.setAttributes(values)
        assert layer.dataProvider().addFeature(feature)
    return layer


def opened(result):
    return result if isinstance(result, QgsVectorLayer) else QgsVectorLayer(result, "result", "ogr")


def rows(result):
    layer = opened(result)
    return [dict(zip(layer.fields().names(), map(plain, feature.attributes()))) for feature in layer.getFeatures()]


def column(result, name, key="id"):
    return {row[key]: row[name] for row in rows(result)}


def network_outputs(destination=MEMORY):
    return {f"OUT_{name}": destination.format(name) for name in NETWORK}


def as_inputs(results):
    return {name: results[f"OUT_{name}"] for name in NETWORK}


def imported(path, destination=MEMORY, **more):
    return as_inputs(run("importinp", INP=str(path), **network_outputs(destination), **more))


def drawn(x=500_000, y=5_000_000, step=500, crs="EPSG:32633", pipe_fields="", extra=()):
    """A reservoir and two junctions in a row, as someone would draw them, with no end nodes or lengths."""
    points = [f"{x} {y + step * number}" for number in range(3)]
    return {
        "RESERVOIRS": memory_layer(
            "Point", "id:string head_m:double", [(f"POINT({points[0]})", "R", 60.0)], crs, "works"
        ),
        "JUNCTIONS": memory_layer(
            "Point",
            "id:string elev_m:double demand_lps:double",
            [(f"POINT({points[1]})", "A", 10.0, 2.0), (f"POINT({points[2]})", "B", 12.0, 8.0)],
            crs,
            "nodes",
        ),
        "PIPES": memory_layer(
            "LineString",
            f"id:string diam_mm:double {pipe_fields}",
            [
                (f"LINESTRING({points[0]}, {points[1]})", "P1", 150.0, *extra),
                (f"LINESTRING({points[2]}, {points[1]})", "P2", 100.0, *extra),
            ],
            crs,
            "mains",
        ),
    }


def edit(layer, name, **values):
    feature = next(f for f in layer.getFeatures() if f["id"] == name)
    assert layer.dataProvider().changeAttributeValues(
        {feature.id(): {layer.fields().lookupField(k): v for k, v in values.items()}}
    )


class Printed:
    def __init__(self, layer, **parameters):
        self.project, context = QgsProject(), QgsProcessingContext()
        context.setProject(self.project)
        name = run("mapsheet", None, context, LAYER=layer, **parameters)["LAYOUT"]
        self.layout = self.project.layoutManager().layoutByName(name)

    def items(self, kind):
        return [item for item in self.layout.items() if type(item).__name__ == f"QgsLayoutItem{kind}"]

    @property
    def map(self):
        return max(self.items("Map"), key=lambda item: item.rect().width())

    @property
    def texts(self):
        return [item.text().replace("\n", " ") for item in self.items("Label")]

    @property
    def tables(self):
        contents = (frame.tableContents() for frame in self.layout.multiFrames())
        return [[[" ".join(cell.content().split()) for cell in row] for row in one] for one in contents]

    @property
    def table(self):
        return self.tables[0]
