"""Registers and break tables as utilities keep them, each with its right result."""

import json

import pytest
from helpers import DATA
from qgis.core import QgsProcessingException, QgsProcessingFeatureSourceDefinition
from qgis_helpers import MEMORY, Log, network_outputs, rows

from mainstay.core import parse_readings, read_table
from scripts.headless import run

pytestmark = pytest.mark.usefixtures("qgis")
CASES = DATA / "register_cases"
# By case: the field, its right values, and a word that a warning must have.
RIGHT = {
    "cut_name_unit": ("plan_cost", [7845.7, 9863.7], "Diameter_m"),
    "dotted_material": ("break_rate", [17.77, 3.17, 6.40], ""),
    "few_without_diameter": ("selected", [1, 1, 1, 1, 1, 0], "P6"),
    "id_not_unique": ("break_rate", [17.77, 1.80, 3.17], ""),
    "inches_as_mm": ("plan_cost", [30000, 40000, 60000], "PIPE_SIZE"),
    "length_feet": ("breaks_yr", [0.0542, 0.0542], "Shape_Leng"),
    "length_zero": ("plan_cost", [30000, 40000], ""),
    "material_lead": ("break_rate", [6.90, 3.17, 1.80, 17.77], "pb"),
    "no_match_message": ("n_breaks", [2, 1], ""),
    "padded_ids": ("n_breaks", [2, 1, 1], ""),
    "plan_diameter_field": ("plan_cost", [30000, 40000], ""),
    "repeated_rows": ("n_breaks", [3, None, None, 1, 0], "repeat"),
    "retired_planned": ("selected", [1, 0, 0], "P2, P3"),
    "row_number_join": ("n_breaks", [0, 0, 3, 0], ""),
    "separator_in_text": ("n_breaks", [3, 2], ""),
    "two_digit_year": ("n_breaks", [2, 1], ""),
    "usual_names": ("breaks_yr", [0.0542, 0.0055], ""),
    "xy_columns": ("n_breaks", [2, 1], ""),
}


def run_case(name, feedback=None, **more):
    case = json.loads((CASES / name / "case.json").read_text(encoding="utf-8"))
    given = {key: str(path) if (path := CASES / name / str(v)).exists() else v for key, v in case["parameters"].items()}
    return run(case["algorithm"].partition(":")[2], feedback, **{**given, **more})


@pytest.mark.parametrize("name", RIGHT)
def test_each_case_gives_its_right_result(name):
    field, values, word = RIGHT[name]
    log = Log()
    result = run_case(name, log, OUT_PIPES=MEMORY)
    assert [row[field] for row in rows(result["OUT_PIPES"])] == [v and pytest.approx(v, rel=5e-3) for v in values]
    assert not word or any(word in warning for warning in log.warnings)


def test_a_long_table_of_meters_is_told_by_what_it_holds():
    result = run_case("meter_column")
    assert (result["BEST_NODE"], result["BEST_FLOW"]) == ("J3", pytest.approx(2, abs=0.1))


def test_a_historians_export_is_read(tmp_path):
    lines = "".join(f"{name};21.05.2024 0{hour}:00:00;4{hour},5;1\n" for hour in range(3) for name in ("J1", "J2"))
    (tmp_path / "export.csv").write_text(f"VarName;TimeString;VarValue;Validity\n{lines}")
    readings = parse_readings(read_table(tmp_path / "export.csv"))
    assert (readings.sensors, readings.values[:, 1].tolist()) == (["J1", "J2"], [40.5, 41.5, 42.5])


def test_what_was_chosen_carries_to_the_next_step(tmp_path):
    (tmp_path / "pipes.csv").write_text("ref,stoff,wann,weite,strecke\nA,CI,1930,15,100\nB,PVC,1990,20,300\n")
    chosen = {"ID_FIELD": "ref", "MATERIAL_FIELD": "stoff", "YEAR_FIELD": "wann", "DIAMETER_FIELD": "weite"}
    forecast = run(
        "forecastbreaks",
        PIPES=str(tmp_path / "pipes.csv"),
        **chosen,
        LENGTH_FIELD="strecke",
        DIAMETER_UNIT=4,
        OUT_PIPES=MEMORY,
    )
    projects = rows(run("renewalplan", PIPES=forecast["OUT_PIPES"], BUDGET=1e9, OUT_PROJECTS=MEMORY)["OUT_PROJECTS"])
    assert [(row["material"], row["laid"], row["diam_mm"], row["length_m"]) for row in projects] == [
        ("cast iron", 1930, 150, 100),
        ("pvc", 1990, 200, 300),
    ]


def test_service_pipes_are_named_and_can_be_left_out(tmp_path):
    lines = "A,Distribution main,100,100,0.1\nB,Private service,32,100,0.3\n"
    (path := tmp_path / "pipes.csv").write_text(f"id,function,diam_mm,length_m,breaks_yr\n{lines}")
    log = Log()
    for mains_only, selected in ((False, [1, 1]), (True, [1, 0])):
        result = run("renewalplan", log, PIPES=str(path), BUDGET=1e9, MAINS_ONLY=mains_only, OUT_PIPES=MEMORY)
        assert [row["selected"] for row in rows(result["OUT_PIPES"])] == selected
    assert sum("Only mains" in warning for warning in log.warnings) == 1


def test_a_sources_limit_applies_to_a_file():
    source = QgsProcessingFeatureSourceDefinition(str(CASES / "padded_ids" / "breaks.csv"), False, 2)
    assert (
        sum(row["n_breaks"] for row in rows(run_case("padded_ids", BREAKS=source, OUT_PIPES=MEMORY)["OUT_PIPES"])) == 2
    )


def test_each_refusal_offers_the_next_step(example):
    with pytest.raises(QgsProcessingException, match="Build network"):
        run("failureconsequence", PIPES=str(CASES / "xy_columns" / "pipes.geojson"))
    built = run(
        "buildnetwork", PIPES=example["raw_pipes"], DIAMETER_FIELD="size", **network_outputs(), OUT_PROBLEMS=MEMORY
    )
    layers = {"PIPES": built["OUT_PIPES"], "JUNCTIONS": built["OUT_JUNCTIONS"]}
    with pytest.raises(QgsProcessingException, match="tick 'Connectivity only'"):
        run("failureconsequence", **layers)
    assert rows(run("failureconsequence", **layers, CONNECTIVITY_ONLY=True, OUT_PIPES=MEMORY)["OUT_PIPES"])
    problems = rows(run("checknetwork", **layers, OUT_PROBLEMS=MEMORY)["OUT_PROBLEMS"])
    assert sum("elev_m" in row["message"] for row in problems) == 1
