"""Runs inside a real QGIS window, as a new user would: install the ZIP and WNTR, open the example, use every dialog.

It writes what it saw to ``outcome.json`` in $MAINSTAY_OUT, with a picture of each window.
"""

import faulthandler
import json
import os
import sys
import threading
import time
import traceback
import zipfile
from pathlib import Path

import processing
import qgis.utils
from processing.tools.dataobjects import createContext
from qgis.core import QgsApplication, QgsProject
from qgis.gui import QgsCollapsibleGroupBox
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication, QPushButton

OUT = Path(os.environ["MAINSTAY_OUT"])
iface, project, seen = qgis.utils.iface, QgsProject.instance(), {}


def wait(done, seconds=120):
    end = time.time() + seconds
    while not done() and time.time() < end:
        QApplication.processEvents()
        time.sleep(0.01)
    return done()


def picture(widget, name):
    wait(lambda: False, 0.3)
    widget.grab().save(str(OUT / f"{name}.png"))


def algorithm(name):
    return QgsApplication.processingRegistry().algorithmById(f"mainstay:{name}")


def menu_item(menu, text):
    return next(action for action in menu.menu.actions() if action.text().rstrip("…") == text)


def open_dialog(menu, name, **values):
    menu_item(menu, algorithm(name).displayName()).trigger()
    dialog = menu._window
    dialog.resize(1000, 760)
    for key, value in values.items():
        dialog.mainWidget().wrappers[key].setParameterValue(value, createContext())
    return dialog


def run_dialog(menu, name, **values):
    before, dialog = set(project.mapLayers()), open_dialog(menu, name, **values)
    picture(dialog, name)
    for box in dialog.findChildren(QgsCollapsibleGroupBox):
        box.setCollapsed(True)
    dialog.runButton().click()
    wait(dialog.runButton().isEnabled)
    wait(lambda: False, 0.3)
    new = {layer.name(): layer for key, layer in project.mapLayers().items() if key not in before}
    styles = {title: layer.renderer().type() for title, layer in new.items() if layer.isSpatial()}
    seen["dialogs"][name] = {"ran": bool(dialog.results()), "styles": styles}
    picture(dialog, f"{name}_log")
    dialog.close()
    return new


def run_batch(layers):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    dialog = BatchAlgorithmDialog(algorithm("pressurezones").create(), iface.mainWindow())
    network = {"PIPES": layers["pipes"].id(), "JUNCTIONS": layers["junctions"].id(), "TANKS": layers["tanks"].id()}
    network.update(RESERVOIRS=layers["reservoirs"].id())
    dialog.show()
    panel, files = dialog.mainWidget(), [OUT / f"batch {relief}.gpkg" for relief in (30, 60)]
    panel.addRow(2 - panel.batchRowCount())
    for row, (relief, path) in enumerate(zip((30, 60), files)):
        for key, value in {**network, "MAX_RELIEF": relief}.items():
            panel.wrappers[row][panel.parameter_to_column[key]].setParameterValue(value, createContext())
        panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUT_ZONES"]).setValue(str(path))
    dialog.runAlgorithm()
    wait(lambda: files[1].exists() and not dialog.cancelButton().isEnabled(), 30)
    seen["batch"] = [qgis.core.QgsVectorLayer(str(path), "", "ogr").featureCount() for path in files]
    picture(dialog, "batch")
    dialog.close()


def main():
    iface.mainWindow().resize(1400, 900)
    with zipfile.ZipFile(os.environ["MAINSTAY_ZIP"]) as archive:
        archive.extractall(Path(QgsApplication.qgisSettingsDirPath(), "python", "plugins"))
    qgis.utils.updateAvailablePlugins()
    modules, start = set(sys.modules), time.perf_counter()
    assert qgis.utils.loadPlugin("mainstay")
    assert qgis.utils.startPlugin("mainstay")
    seen["load_seconds"] = time.perf_counter() - start
    seen["heavy_imports"] = sorted({"numpy", "pandas", "scipy", "wntr", "shapely"} & (set(sys.modules) - modules))
    seen["help_without_wntr"] = algorithm("simulate").shortHelpString()
    picture(iface.mainWindow(), "first_start")

    from mainstay.core.messages import tr
    from mainstay.processing_provider.framework.packages import missing_packages

    menu = qgis.utils.plugins["mainstay"]._menu
    seen["missing_before"] = missing_packages()
    menu._notice.findChild(QPushButton).click()
    wait(lambda: menu._task is None, 300)
    seen["missing_after"] = missing_packages()
    menu_item(menu, tr("Open the example")).trigger()
    wait(lambda: False, 1.5)
    picture(iface.mainWindow(), "example")
    picture(menu.menu, "menu")
    layers = {layer.source().rpartition("=")[2]: layer for layer in project.mapLayers().values()}
    seen["zoomed"] = (
        iface.mapCanvas().extent().contains(layers["pipes"].extent()) and iface.mapCanvas().extent().width() < 8000
    )

    seen["dialogs"] = {}
    ranked = run_dialog(menu, "rankrenewal")[tr("Renewal ranking")]
    picture(iface.mainWindow(), "ranked")
    scored = run_dialog(menu, "failureconsequence", PIPES=ranked.id())[tr("Failure consequence")]
    for name, values in {
        "renewalplan": {"PIPES": scored.id()},
        "simulate": {},
        "checknetwork": {},
        "shutoffplan": {"PIPE_ID": "P84"},
        "pressurezones": {},
        "sizepipes": {"EVALUATIONS": 500},
        "designzones": {"EVALUATIONS": 500, "MAX_ZONES": 2},
        "locateburst": {"READINGS": layers["readings"].id(), "REFERENCE": layers["reference"].id(), "CANDIDATES": 8},
        "buildnetwork": {"PIPES": layers["raw_pipes"].id(), "DIAMETER_FIELD": "size"},
        "exportinp": {"OUT_INP": str(OUT / "town.inp")},
        "importinp": {"INP": str(OUT / "town.inp")},
        "mapsheet": {"LAYER": ranked.id(), "OUT_SHEET": str(OUT / "sheet.png")},
    }.items():
        project.removeMapLayers([layer.id() for layer in run_dialog(menu, name, **values).values()])
    model = processing.createAlgorithmDialog("mainstay:prioritylist")
    model.show()
    picture(model, "model_dialog")
    before = set(project.mapLayers())
    model.runButton().click()
    wait(model.results)
    seen["model_styles"] = [layer.renderer().type() for key, layer in project.mapLayers().items() if key not in before]
    model.close()
    seen["layouts"] = [layout.name() for layout in project.layoutManager().layouts()]
    run_batch(layers)

    dialog = open_dialog(menu, "sizepipes", EVALUATIONS=5_000_000)
    dialog.runButton().click()
    wait(lambda: False, 1.5)
    start = time.perf_counter()
    dialog.cancelButton().click()
    seen["cancelled"] = wait(dialog.runButton().isEnabled, 30) and not dialog.results()
    seen["cancel_seconds"] = time.perf_counter() - start
    seen["left_behind"] = [thread.name for thread in threading.enumerate() if "mainstay" in thread.name]
    seen["left_behind"] += [path.name for path in Path(os.environ["TMPDIR"]).glob("mainstay-*")]
    dialog.close()

    seen["models"] = {}
    for name in ("rawtorenewal", "zonestosizes", "prioritylist"):
        menu.open_model(name)
        menu._window.resize(1500, 950)
        seen["models"][name] = menu._window.model().validate()[0]
        picture(menu._window, name)
        menu._window.close()
    menu.show_help()
    seen["help"] = menu._window.toPlainText()[:200]
    picture(menu._window, "help")

    from osgeo import gdal_array

    seen["dem_shape"] = gdal_array.LoadFile(next(source for source in layers if source.endswith(".tif"))).shape
    seen["unloaded"] = qgis.utils.unloadPlugin("mainstay") and algorithm("simulate") is None
    seen["menus_left"] = [action.text() for action in iface.pluginMenu().actions() if action.text() == "Mainstay"]


def finish():
    try:
        main()
    except Exception:
        seen["error"] = traceback.format_exc()
    (OUT / "outcome.json").write_text(json.dumps(seen, indent=1))
    os._exit(0)


faulthandler.enable(sys.__stderr__)
QTimer.singleShot(500, finish)
