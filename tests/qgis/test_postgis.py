"""A real PostgreSQL with PostGIS, in a temporary folder and on a socket of its own."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from qgis.core import QgsProcessingException, QgsVectorLayer
from qgis_helpers import rows

from scripts.headless import run

pytestmark = pytest.mark.usefixtures("qgis")


@pytest.fixture(scope="module")
def database():
    programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
    # PostgreSQL will not run as root.
    user = "postgres" if os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)

        def call(program, *arguments):
            subprocess.run([programs / program, *arguments], user=user, cwd=folder, check=True, capture_output=True)

        call("initdb", "-D", "data", "-U", "tester", "-A", "trust", "--no-sync", "-E", "UTF8", "--locale=C")
        call("pg_ctl", "-D", "data", "-l", "log", "-w", "-o", f"-k {folder} -c listen_addresses='' -F", "start")
        try:
            call("psql", "-h", folder, "-U", "tester", "-d", "postgres", "-c", "CREATE EXTENSION postgis")
            yield f"dbname='postgres' host={folder} user='tester'"
        finally:
            call("pg_ctl", "-D", "data", "-m", "immediate", "stop")


def test_an_output_never_replaces_an_inputs_table(database, example):
    def table(name):
        return f'{database} table="public"."{name}" (geom)'

    run("forecastbreaks", PIPES=example["pipes"], OUT_PIPES=f"postgres://{table('mains')}")
    mains = QgsVectorLayer(table("mains"), "mains", "postgres")
    fields = mains.fields().names()
    assert mains.featureCount() == QgsVectorLayer(example["pipes"]).featureCount()
    for scheme in ("postgres://", "postgres:", "postgis:"):
        with pytest.raises(QgsProcessingException, match="also an input"):
            run("renewalplan", PIPES=mains, OUT_PIPES=scheme + table("mains"))
    assert QgsVectorLayer(table("mains"), "mains", "postgres").fields().names() == fields
    run("renewalplan", PIPES=mains, OUT_PIPES=f"postgres://{table('plan')}")
    assert any(row["selected"] for row in rows(QgsVectorLayer(table("plan"), "plan", "postgres")))
