import zipfile
from datetime import datetime

import numpy as np
import pytest

from mainstay.core import Catalogue, Clock, InputError, parse_readings, read_catalogue, read_table
from mainstay.core.io.readings.options import DateOrder
from mainstay.core.io.readings.table import HEADER_WORDS
from mainstay.core.io.tables.timestamps import EPOCH, parse_stamp

VALUES = [[41.5, 30.25], [41.125, np.nan], [40.0, 29.5]]
WIDE = "time,J1,Höhe\n2024-03-31 00:00,41.5,30.25\n2024-03-31 00:15,41.125,\n2024-03-31 01:00,40,29.5\n"
GERMAN = "Zeit;J1;Höhe\n31.03.2024 00:00;41,5;30,25\n31.03.2024 00:15;41,125;n/a\n31.03.2024 01:00;40;29,5\n"
FORMS = {
    "plain": WIDE.encode(),
    "bom and crlf": WIDE.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16 tabs": WIDE.replace(",", "\t").encode("utf-16"),
    "code page and decimal commas": GERMAN.encode("cp1252"),
    "title, units and blank rows": (
        "Logger export;;\nDatum;31.03.2024;\n\n" + GERMAN.replace("Höhe\n", "Höhe\n;m;m\n") + ";;\n"
    ).encode(),
    "declared separator": ("sep=;\n" + GERMAN).encode(),
    "date and time apart": WIDE.replace("time", "Date,Time").replace("-31 ", "-31,").encode(),
    "newest first": "\n".join([WIDE.split("\n")[0], *WIDE.split("\n")[:0:-1]]).encode(),
    "fault codes": WIDE.replace("41.125,", "41.125,-9999").encode(),
    "long": b"sensor,timestamp,pressure (m)\n"
    + "".join(
        f"{s},3/31/2024 {t},{v}\n"
        for t, row in zip(("12:00 AM", "12:15 AM", "1:00 AM"), VALUES)
        for s, v in zip(("J1", "Höhe"), row)
    ).encode(),
}


def readings(tmp_path, data, log, order=DateOrder.DETECT):
    (tmp_path / "log.csv").write_bytes(data if isinstance(data, bytes) else data.encode())
    return parse_readings(read_table(tmp_path / "log.csv", log, HEADER_WORDS), order, log)


def assert_same(found):
    assert (found.sensors, found.clock) == (["J1", "Höhe"], Clock.EPOCH)
    assert (found.times - (datetime(2024, 3, 31) - EPOCH).total_seconds()).tolist() == [0, 900, 3600]
    np.testing.assert_array_equal(found.values, VALUES)


@pytest.mark.parametrize("form", FORMS)
def test_readings_as_loggers_export_them(form, tmp_path, log):
    assert_same(readings(tmp_path, FORMS[form], log))


def test_a_workbook_written_by_gdal(tmp_path, log):
    from osgeo import ogr

    book = ogr.GetDriverByName("XLSX").CreateDataSource(str(tmp_path / "log.xlsx"))
    sheet = book.CreateLayer("loggers")
    for name, kind in (("time", ogr.OFTDateTime), ("J1", ogr.OFTReal), ("Höhe", ogr.OFTReal)):
        sheet.CreateField(ogr.FieldDefn(name, kind))
    for line in WIDE.splitlines()[1:]:
        feature = ogr.Feature(sheet.GetLayerDefn())
        for position, text in enumerate(line.split(",")):
            if text:
                feature.SetField(position, text + ":00" * (position == 0))
        sheet.CreateFeature(feature)
    del feature, sheet, book
    assert_same(parse_readings(read_table(tmp_path / "log.xlsx", log), feedback=log))


def test_a_broken_workbook(tmp_path):
    with zipfile.ZipFile(tmp_path / "log.xlsx", "w") as archive:
        archive.writestr("xl/workbook.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a/>')
    with pytest.raises(InputError, match="not a readable xlsx"):
        read_table(tmp_path / "log.xlsx")


@pytest.mark.parametrize(
    "text",
    [
        "2024-03-31T14:30:00Z",
        "2024/3/31 14:30",
        "31.03.24 14:30",
        "31-Mar-2024 2:30 pm",
        "March 31, 2024 14:30:00.0",
        "2024年3月31日 下午2:30",
        "202403311430",
    ],
)
def test_spellings_of_a_time(text):
    assert parse_stamp(text).since_epoch(True) == (datetime(2024, 3, 31, 14, 30) - EPOCH).total_seconds()


def test_ambiguous_dates_are_named(tmp_path, log):
    text = "time,J1\n03/04/2024 23:00,1\n04/04/2024 00:00,2\n"
    with pytest.raises(InputError, match=r"line 2.*03/04/2024.*ambiguous"):
        readings(tmp_path, text, log)
    assert np.diff(readings(tmp_path, text, log, DateOrder.DAY_FIRST).times).tolist() == [3600]


@pytest.mark.parametrize(
    ("text", "clock", "times"),
    [
        ("time,11\n0,1\n0.5,2\n", Clock.MODEL_START, [0, 1800]),
        (",11\n0,1\n3600,2\n", Clock.MODEL_START, [0, 3600]),
        ("time,11\n23:00,1\n00:00,2\n", Clock.MIDNIGHT, [82800, 86400]),
        ("sample,11\n0,1\n1,2\n", Clock.SAMPLES, [0, 1]),
        ("sensor,value\n11,1\n", Clock.SNAPSHOT, [0]),
        ("11,\n1,\n", Clock.SNAPSHOT, [0]),
    ],
)
def test_kinds_of_time(tmp_path, text, clock, times, log):
    found = readings(tmp_path, text, log)
    assert (found.sensors, found.clock, found.times.tolist()) == (["11"], clock, times)


@pytest.mark.parametrize(
    ("text", "outcome"),
    [
        ("Price list 2024\nDiameter (mm);Cost per m\n1.000;1.250,50\n100;27,7\n", (1250.5, 27.7)),
        ('diameter_mm,cost_per_m\n100,27.7\n1000,"1,250.50"\n', (1250.5, 27.7)),
        ("diameter_mm;cost_per_m\n100;27\n1000;1,250\n", "line 3, column 'cost_per_m'"),
        ("diameter_mm,cost_per_m\n100,27,7\n1000,12\n", "line 2: more values"),
        ("diameter_mm,cost_per_m\n100,27\n100,28\n", "line 3.*twice"),
        ("diameter_mm,cost_per_m\n100,\n", "line 2, column 'cost_per_m'"),
        ("diameter_mm,cost_per_m\nmm,EUR per m\n#DIV/0!,27\n", "line 3.*#DIV/0!"),
        ("width,money\n100,27\n", "no column 'diameter_mm'"),
    ],
)
def test_catalogues(tmp_path, text, outcome):
    (tmp_path / "c.csv").write_text(text)
    if isinstance(outcome, str):
        with pytest.raises(InputError, match=outcome):
            read_catalogue(read_table(tmp_path / "c.csv", expected=["diameter"]))
    else:
        assert read_catalogue(read_table(tmp_path / "c.csv", expected=["diameter"])) == Catalogue(
            (100, 1000), outcome[::-1]
        )
