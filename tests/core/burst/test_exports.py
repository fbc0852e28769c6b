"""Loggers' and historians' exports give the readings of a clean table, or name the doubt."""

import numpy as np
import pytest
from helpers import Recorder, small

from mainstay.core import (
    Clock,
    InputError,
    Layer,
    ReadingFormat,
    Readings,
    locate_burst,
    parse_readings,
    read_table,
)
from mainstay.core.io.readings.columns import sensor_names
from mainstay.core.io.readings.screening import wild_values
from mainstay.core.io.readings.table import HEADER_WORDS

START = 1710374400


@pytest.fixture
def read(tmp_path):
    def parse(text, log=None, **chosen):
        (tmp_path / "r.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        table = read_table(tmp_path / "r.csv", expected=HEADER_WORDS)
        return parse_readings(table, feedback=log or Recorder(), chosen=ReadingFormat(**chosen))

    return parse


@pytest.mark.parametrize(
    "text",
    [
        "Date,Time (local),A|2024-03-14,00:00,40|2024-03-14,01:30,41",
        "date,time,A|20240314,0,40|20240314,130,41",
        "date,time,A|45365,0,40|45365,0.0625,41",
        "Date,Hour,Minute,A|14.03.2024,0,0,40|14.03.2024,1,30,41",
        "Date;Heure;A|14/03/2024;0h00;40|14/03/2024;1h30;41",
        "timestamp,time,hour,A|2024-03-14 00:00,00:00,0,40|2024-03-14 01:30,01:30,1.5,41",
        "time,A|202403140000,40|202403140130,41",
        f"ts,A|{START}000000000,40|{START + 5400}000000000,41",
        f"id,epoch,A|1,{START},40|2,{START + 5400},41",
        f"TagName,t_stamp,Min,Avg,Max|A,{START},1,40,90|A,{START + 5400},2,41,91",
        f"Sensor ID,time,Pressure (m),Flow (L/s)|A,{START},40,3|ａ,{START + 5400},41,4",
        f"tag,time,value,unit|A,{START},40,m|A,{START},7,L/s|A,{START + 5400},134.5144357,ft",
    ],
)
def test_the_same_two_readings(read, text):
    readings = read(text)
    assert (readings.sensors, readings.clock, readings.times.tolist()) == (["A"], Clock.EPOCH, [START, START + 5400])
    assert readings.values[:, 0] == pytest.approx([40, 41])


@pytest.mark.parametrize(
    ("text", "message", "remedy"),
    [
        ("time,tag,pressure_in,pressure_out|0,A,9,40|1,A,9,41", "Value column", {"value_column": "pressure_out"}),
        ("Time (UTC),Time (local),A|00:00,02:00,40|01:00,03:00,41", "Time column", {"time_column": "Time (local)"}),
        ("time,tag,value,quality|0,A,40,1|1,A,41,1|2,A,3,0", "Quality codes", {"good_quality": "1"}),
        ("time,site,channel,value|0,A,x,40|1,A,y,41|2,B,x,40|3,B,y,41", "Sensor column", {"name_column": "site"}),
    ],
)
def test_two_readings_are_refused_until_settled(read, text, message, remedy):
    with pytest.raises(InputError, match=message):
        read(text)
    values = read(text, **remedy).values[:, 0]
    assert values[~np.isnan(values)].tolist() == [40, 41]


@pytest.mark.parametrize(
    ("column", "good", "bad"),
    [
        ("Quality", "Good", "Bad - comm failure"),
        ("q_flag", "192", "64"),
        ("Status", "0", "0x80000000"),
        ("valid", "1", "0"),
        ("error", "0", "7"),
        ("Qualität", "gut", "schlecht"),
    ],
)
def test_flagged_rows_are_gaps(read, column, good, bad):
    log = Recorder()
    values = read(f"time,tag,value,{column}|0,A,40,{good}|1,A,41,{bad}|2,A,42,{good}", log).values[:, 0]
    assert np.isnan(values).tolist() == [False, True, False]
    assert bad in log.warnings[0]


def test_in_a_wide_table_a_flag_belongs_to_its_sensor(read):
    readings = read("time,J1,J1 quality,J10,J10 quality|0,40,bad,50,good|1,41,good,51,bad")
    assert readings.sensors == ["J1", "J10"]
    assert np.isnan(readings.values).tolist() == [[True, False], [False, True]]


@pytest.mark.parametrize("code", ["-999.9", "-99.99", "32767", "1e30", "#ERR"])
def test_fault_codes_are_gaps(read, code):
    assert np.isnan(read(f"time,A|0,40|1,{code}|2,41").values[:, 0]).tolist() == [False, True, False]


def test_units_are_kept_by_sensor(read):
    assert read("time,A (MPa),B_psi,C|0,0.4,58,40|1,0.4,58,40").units == {"A (MPa)": "MPa", "B_psi": "psi"}
    assert read("time,A,B|h,bar,kPa|0,4,400|1,4,400|2,4,400").units == {"A": "bar", "B": "kPa"}
    assert sensor_names("J2 avg pressure (bar)")[-1] == "J2"


@pytest.mark.parametrize("row", [0, 1, 5, 11])
def test_a_spike_is_wild_unless_other_sensors_share_it(row):
    metres = np.tile(40 + np.sin(np.arange(12.0))[:, None], 3)
    metres[8:] -= 15
    assert not wild_values(metres).any()
    metres[row, 1] += 30
    assert np.argwhere(wild_values(metres)).tolist() == [[row, 1]]
    metres[row, 2] += 12
    assert not wild_values(metres).any()


def test_too_many_times_are_refused():
    with pytest.raises(InputError, match="limit of 250,000 different times"):
        parse_readings(Layer("r", ["time", "A"], [[second, 1.0] for second in range(250_001)]))


def test_names_that_differ_by_case_stay_apart_if_both_read_at_once(read):
    assert read("time,a,A|0,40,50|1,41,").sensors == ["a", "A"]


def test_a_wild_value_is_removed_before_the_hour_is_averaged():
    values = np.array([[40.0], [40.1], [95.0], [39.9], [40.0], [40.0]])
    readings, log = Readings(["A"], 600.0 * np.arange(6), values), Recorder()
    assert locate_burst(small("R-A:100", {"A": 1.0}), readings, feedback=log).evidence.measured.tolist() == [[40.0]]
    assert "A (95)" in log.warnings[0]
