"""A register's units, words, dates and edits."""

import math
from datetime import datetime, timezone

import pytest
from helpers import Recorder

from mainstay.core import BuildOptions, InputError, Layer, build_network, read_catalogue, read_codes, read_table
from mainstay.core.building.attributes import read_roughness
from mainstay.core.io.layers.reader import from_layers
from mainstay.core.io.layers.schema import LayerFormat
from mainstay.core.io.tables.diameters import diameter_mm
from mainstay.core.io.tables.years import read_years
from mainstay.core.io.vocabulary.materials import material_of, read_materials
from mainstay.core.io.vocabulary.states import OPERABILITY, SERVICE, VALVE_POSITION, likely_fields, read_states


def field(name, *values):
    return Layer("layer", [name], [[value] for value in values])


def register(**columns):
    rows = [[100, *values] for values in zip(*columns.values())]
    shapes = [[[(100.0 * row, 0.0), (100.0 * row + 100, 0.0)]] for row in range(len(rows))]
    return {"pipes": Layer("mains", ["size", *columns], rows, shapes)}


@pytest.mark.parametrize(
    ("text", "sizes", "prices"),
    [
        ("Diameter (in),Price ($/ft)\n4,30.48\n6,60.96", (101.6, 152.4), (100, 200)),
        ("Nennweite;Preis\nmm;EUR/m\n100;1.250,50\n150;2.000,00", (100, 150), (1250.5, 2000)),
        ("dn,cost\nDN100,$30.48/ft\n150 mm,200", (100, 150), (100, 200)),
        ("管径(mm),单价(万元/km)\n100,10\n150,20", (100, 150), (100, 200)),
        ("diameter_mm;cost_per_m\n100;1'250\n150;2 000", (100, 150), (1250, 2000)),
    ],
)
def test_a_catalogue_is_read_in_the_units_that_it_states(tmp_path, text, sizes, prices):
    (tmp_path / "c.csv").write_text(text, encoding="utf-8")
    catalogue = read_catalogue(read_table(tmp_path / "c.csv", expected=["diameter"]))
    assert catalogue.diameters_mm == pytest.approx(sizes)
    assert catalogue.cost_per_m == pytest.approx(prices)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("diameter;price\n100;1.150\n150;2.250", "1150, or 1.15.*Decimal mark"),
        ("diameter,price,cost\n100,1,2\n150,3,4", "price, cost"),
        ("diameter (in),price\n4,10\n6,20", "foot or for a metre"),
        ("diameter,price (EUR/rod)\n100,10\n150,20", "EUR/rod"),
    ],
)
def test_two_readings_are_refused(tmp_path, text, message):
    (tmp_path / "c.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read_catalogue(read_table(tmp_path / "c.csv", expected=["diameter"]))


@pytest.mark.parametrize("text", ["12-inch", "12 Zoll", "12 pouces", "12 pulgadas", "12英寸", "12''", "NPS 12"])
def test_the_inch_in_any_language(text):
    assert diameter_mm(text, 1.0) == pytest.approx(304.8)


@pytest.mark.parametrize(
    ("codec", "chosen", "name"), [("cp1251", "", "Чугун"), ("cp1250", "cp1250", "Żeliwo"), ("cp932", "", "ダクタイル")]
)
def test_other_code_pages(tmp_path, codec, chosen, name):
    (tmp_path / "r.csv").write_bytes(f"material,roughness\n{name},100\n".encode(codec))
    assert read_table(tmp_path / "r.csv", encoding=chosen).column("material") == [name]


@pytest.mark.parametrize(
    ("text", "material"),
    [
        ("Fonte ductile", "ductile iron"),
        ("GGG", "ductile iron"),
        ("Grauguss", "cast iron"),
        ("fibrocemento", "asbestos cement"),
        ("镀锌钢管", "galvanised"),
        ("HDPE IN CI", "polyethylene"),
        ("cast iron, cement lined", "cast iron"),
        ("PVC or steel", None),
    ],
)
def test_materials(text, material):
    assert material_of(text) == material


def test_a_code_is_read_in_the_language_of_its_neighbours():
    log = Recorder()
    assert read_materials(field("m", "AC", "PVC"), "m", {}, log)[0] == "asbestos cement"
    assert not log.warnings
    assert read_materials(field("m", "AC", "ACG", "FAE", "ACI", "PL"), "m", {}, log)[0] == "steel"
    assert "In English it is asbestos cement" in log.warnings[0]


def test_a_roughness_table_answers_to_other_words_for_its_materials():
    table = read_roughness(Layer("t", ["material", "roughness"], [["Acier", 100], ["CI", 80], ["Zorblax", 70]]))
    texts = ("STL", "Grauguss", "old zorblax", "Acier galvanisé")
    assert [table.material(text) for text in texts] == ["acier", "ci", "zorblax", None]


@pytest.mark.parametrize(
    ("name", "values", "topic"),
    [
        ("NORMALLYOPEN", (1, 1, 0), VALVE_POSITION),
        ("is_closed", ("N", None, "Y"), VALVE_POSITION),
        ("NotOpen", (False, False, True), VALVE_POSITION),
        ("etat", ("O", "ouverte", "Fermée"), VALVE_POSITION),
        ("Stellung", ("auf", "offen", "ZU"), VALVE_POSITION),
        ("estado", ("abierta", "abierta", "cerrada"), VALVE_POSITION),
        ("状态", ("开", "开启", "关闭"), VALVE_POSITION),
        ("OPERABLE", ("Yes", "yes", "No"), OPERABILITY),
        ("INOPERABLE", (0, 0, 1), OPERABILITY),
        ("lifecycle", ("Active", "", "abandoned in 1998"), SERVICE),
    ],
)
def test_only_the_last_is_unusual(name, values, topic):
    layer = field(name, *values)
    assert read_states(layer, name, topic, {}, Recorder()) == [topic.usual, topic.usual, topic.unusual]
    assert likely_fields(layer, topic, {}) == {name: [2]}


def test_states_that_cannot_be_told():
    log = Recorder()
    with pytest.raises(InputError, match="closed, or open"):
        read_states(field("v", 1, 1, 1, 0), "v", VALVE_POSITION, {}, log)
    codes = read_codes(
        Layer("codes", ["field", "code", "means"], [["v", 1, "open"], ["v", 0, "fermé"], ["w", 1, "closed"]])
    )
    assert read_states(field("v", 1, 1, 0), "v", VALVE_POSITION, codes, log) == ["open", "open", "closed"]
    assert read_states(field("v", "shut", "zq", "zq"), "v", VALVE_POSITION, {}, log) == ["closed", "open", "open"]
    assert "'zq' (2)" in log.warnings[0]
    with pytest.raises(InputError, match="Use one of"):
        read_codes(Layer("codes", ["code", "means"], [["7", "purple"]]))


def test_pipes_out_of_service_are_left_out_by_the_users_codes():
    layers = register(id=["a", "b", "c"], use=[4, 4, 9], stuff=["Q", "Q", "Q"])
    codes = {"use=4": "in service", "use=9": "abandoned", "Q": "copper"}
    options = BuildOptions("size", service_field="use", in_service_only=True, codes=codes, material_field="stuff")
    layers["pipes"].rows.reverse()
    built = build_network(layers, options)
    assert list(built.pipe_table()["src_id"]) == [pipe.id for pipe in built.network.pipes] == ["b", "a"]
    assert built.network.pipes[0].roughness == pytest.approx(135 - 5 * 25 / 40)
    with pytest.raises(InputError, match="In service field"):
        layers = register(status=["active", "retired"], note=["abandoned", ""])
        build_network(layers, BuildOptions("size", in_service_only=True))


@pytest.mark.parametrize(
    ("name", "size", "right"), [("DIAM_IN", 8, 203.2), ("diam_in", 150, 150), ("diam_cm", 20, 200)]
)
def test_a_diameter_fields_name_may_give_its_unit(name, size, right):
    assert build_network(register(**{name: [size]}), BuildOptions(name)).network.pipes[0].diam_mm == pytest.approx(
        right
    )


@pytest.mark.parametrize(
    ("name", "unit", "right"), [("elev_ft", None, 30.48), ("z", "ft", 30.48), ("elev_m", "ft", 100), ("z", None, 100)]
)
def test_elevations_and_demands_in_other_units(name, unit, right):
    junctions = Layer("nodes", [name, "use_m3h"], [[100, 7.2]], [[[(0.0, 0.0)]]])
    options = BuildOptions("size", junction_elevation_field=name, junction_demand_field="use_m3h", elevation_unit=unit)
    junction = build_network({**register(id=["a"]), "junctions": junctions}, options).network.junctions[0]
    assert (junction.elev_m, junction.demand_lps) == pytest.approx((right, 2))


def test_years_in_every_form():
    seconds = [datetime(year, 1, 1, tzinfo=timezone.utc).timestamp() - 3600 for year in (1950, 1971, 2015)]
    for cells in (
        seconds,
        [str(int(1000 * second)) for second in seconds],
        [f"/Date({int(1000 * second)})/" for second in seconds],
        [18264, 25934, 42005],
        [19500101, "1971-06-30", "1/1/2015 12:00:00 AM"],
    ):
        assert read_years(field("laid", *cells), "laid", Recorder()) == [1950, 1971, 2015]
    assert math.isnan(read_years(field("laid", 1950, 1960, 19850), "laid", Recorder())[2])


def edited(lengths, spacing=500.0, moved=0.0, **form):
    """A row of pipes, each drawn ``spacing`` long."""
    count = len(lengths)
    nodes = [[[(spacing * row + (moved if row == count else 0), 0.0)]] for row in range(count + 1)]
    pipes = [[f"P{row}", f"N{row}", f"N{row + 1}", length, 100] for row, length in enumerate(lengths)]
    lines = [[[(spacing * row, 0.0), (spacing * (row + 1), 0.0)]] for row in range(count)]
    layers = {
        "pipes": Layer("mains", ["id", "from_node", "to_node", "length_m", "diam_mm"], pipes, lines),
        "junctions": Layer("nodes", ["id", "elev_m"], [[f"N{row}", 0] for row in range(count + 1)], nodes),
    }
    return layers, [problem.feature for problem in from_layers(layers, LayerFormat(**form))[1]]


@pytest.mark.parametrize(
    ("lengths", "named"),
    [
        ([500, 1500, 1500, 1500], ["P1", "P2", "P3"]),
        ([500, 500, 800], ["P2"]),
        ([500, 500, 520], []),
        ([1000, 1000, 1000], []),
        ([1000, 1000, 300, 720, 90], []),
        ([500, 500, 500, 700, 900], []),
    ],
)
def test_stale_lengths_are_told_from_a_schematic(lengths, named):
    assert edited(lengths)[1] == named


def test_a_node_that_was_moved_off_its_pipe_is_named():
    assert edited([500, 500], moved=80)[1] == ["P1"]
    assert edited([500, 500], moved=2)[1] == []


def test_the_pieces_of_a_split_pipe_take_everything_from_the_geometry():
    layers = edited([1000, 1000])[0]
    layers["pipes"].rows = [["P", "N0", "N2", 1000, 100], ["P", "N0", "N2", 1000, 100]]
    network, problems = from_layers(layers, LayerFormat(from_geometry=True))
    found = [(pipe.id, pipe.from_node, pipe.to_node, pipe.length_m) for pipe in network.pipes]
    assert found == [("P", "N0", "N1", 500), ("P_2", "N1", "N2", 500)]
    assert not problems


def test_a_multipoint_shares_its_demand():
    homes = Layer("homes", ["use"], [[6.0]], [[[(0.0, 5.0)], [(1.0, 5.0)], [(99.0, 5.0)]]])
    built = build_network({**register(id=["a"]), "customers": homes}, BuildOptions("size", customer_demand_field="use"))
    assert [junction.demand_lps for junction in built.network.junctions] == [4, 2]
