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
from processing.core.ProcessingResults import resultsList
from processing.tools.dataobjects import createContext
from qgis.core import Qgis, QgsApplication, QgsLayoutItemMap, QgsProject, QgsRectangle, QgsVectorLayer
from qgis.gui import QgsCollapsibleGroupBox
from qgis.PyQt.QtCore import QMetaObject, QPoint, Qt, QTimer, QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QLineEdit, QPushButton

OUT = Path(os.environ["MAINSTAY_OUT"])
iface, project, seen = qgis.utils.iface, QgsProject.instance(), {"dialogs": {}}


def wait(done, seconds=120):
    end = time.time() + seconds
    while not done() and time.time() < end:
        QApplication.processEvents()
        time.sleep(0.01)
    return done()


def picture(widget, name):
    wait(lambda: False, 0.15)
    widget.grab().save(str(OUT / f"{name}.png"))


def algorithm(name):
    return QgsApplication.processingRegistry().algorithmById(f"mainstay:{name}")


def menu_item(menu, text):
    actions = [
        one for action in menu.menu.actions() for one in (action.menu().actions() if action.menu() else [action])
    ]
    return next(action for action in actions if action.text().rstrip("…") == text)


def open_dialog(menu, name, **values):
    menu_item(menu, algorithm(name).displayName()).trigger()
    dialog = menu._window
    dialog.resize(1000, 760)
    for key, value in values.items():
        dialog.mainWidget().wrappers[key].setParameterValue(value, createContext())
    return dialog


def run_dialog(menu, name, **values):
    return run_open(open_dialog(menu, name, **values), name)


def run_open(dialog, name):
    before = set(project.mapLayers())
    for box in dialog.findChildren(QgsCollapsibleGroupBox):
        box.setCollapsed(True)
    picture(dialog, name)
    dialog.runButton().click()
    wait(dialog.runButton().isEnabled)
    wait(lambda: False, 0.1)
    new = {layer.name(): layer for key, layer in project.mapLayers().items() if key not in before}
    styles = {title: layer.renderer().type() for title, layer in new.items() if layer.isSpatial()}
    seen["dialogs"][name] = {"ran": bool(dialog.results()), "styles": styles}
    if not dialog.results():
        picture(dialog, f"{name}_log")
    dialog.close()
    return new


def run_batch(layers):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    dialog = BatchAlgorithmDialog(algorithm("pressurezones").create(), iface.mainWindow())
    network = {"PIPES": layers["pipes"].id()}
    dialog.show()
    panel, files = dialog.mainWidget(), [OUT / f"batch {relief}.gpkg" for relief in (30, 60)]
    panel.addRow(2 - panel.batchRowCount())
    for row, (relief, path) in enumerate(zip((30, 60), files)):
        for key, value in {**network, "MAX_RELIEF": relief}.items():
            panel.wrappers[row][panel.parameter_to_column[key]].setParameterValue(value, createContext())
        panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUT_ZONES"]).setValue(str(path))
        panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUT_REPORT"]).setValue(f"{path}.html")
    dialog.runAlgorithm()
    wait(lambda: files[1].exists() and not dialog.cancelButton().isEnabled(), 30)
    seen["batch_reports"] = sum(result.filename.endswith(".gpkg.html") for result in resultsList.getResults())
    seen["batch"] = [QgsVectorLayer(str(path), "", "ogr").featureCount() for path in files]
    picture(dialog, "batch")
    dialog.close()


def groups():
    return [[group.name(), group.itemVisibilityChecked()] for group in project.layerTreeRoot().findGroups()]


def offered(menu, name, parameter):
    dialog = open_dialog(menu, name)
    value = dialog.mainWidget().wrappers[parameter].parameterValue()
    dialog.close()
    return value


def follow_the_tutorial(menu, layers, tr):
    """Only what docs/tutorial.md says to set is set."""
    iface.setActiveLayer(layers["raw_pipes"])
    raw = {"SOURCES": layers["raw_source"].id(), "DEM": layers["dem"].id(), "TOTAL_DEMAND": 62}
    built = run_dialog(menu, "buildnetwork", **raw, MATERIAL_FIELD="material", YEAR_FIELD="laid")
    seen["parts"] = [menu._window.results().get(key) for key in ("PARTS_BEFORE", "PARTS_AFTER")]
    ranked = run_dialog(menu, "rankrenewal")[tr("Renewal ranking")]
    pipes = next(layer for layer in built.values() if layer.source().endswith("=pipes"))
    seen["ranked_the_built"] = ranked.featureCount() == pipes.featureCount() != layers["pipes"].featureCount()
    seen["groups"] = groups()
    picture(iface.mainWindow(), "ranked")
    run_dialog(menu, "mapsheet", OUT_SHEET=str(OUT / "sheet.png"))
    iface.setActiveLayer(layers["pipes"])
    seen["readings_offered"] = offered(menu, "locateburst", "READINGS") in project.mapLayers()
    run_dialog(menu, "failureconsequence")
    run_dialog(menu, "forecastbreaks", BREAKS=layers["breaks"].id())
    projects = run_dialog(menu, "renewalplan")[tr("Projects")]
    seen["projects"] = projects.featureCount()
    cancel_an_atlas(menu, projects)
    design = run_dialog(menu, "managepressure", COUNT=2)
    seen["sheet_offered"] = offered(menu, "mapsheet", "LAYER") == design[tr("Stations")].id()
    seen["design_groups"] = groups()[:2]
    run_dialog(menu, "locateburst", READINGS=layers["readings"].id(), REFERENCE=layers["reference"].id())
    seen["burst"] = [menu._window.results().get(key) for key in ("BURST_EVIDENT", "BEST_NODE")]
    click_a_pipe(menu, layers["pipes"], tr)


def cancel_an_atlas(menu, projects):
    dialog = open_dialog(menu, "mapsheet", LAYER=projects.id(), ATLAS=100, OUT_SHEET=str(OUT / "atlas.pdf"))

    def cancel_once_begun():
        if dialog.feedback is not None and dialog.feedback.progress() > 0:
            dialog.feedback.cancel()
        elif not dialog.results():
            QTimer.singleShot(1, cancel_once_begun)

    cancel_once_begun()
    dialog.runButton().click()
    seen["atlas_cancelled"] = [bool(dialog.results()), (OUT / "atlas.pdf").exists()]
    dialog.close()


def type_in_psi(menu):
    dialog = open_dialog(menu, "fireflow")
    boxes = dialog.mainWidget().wrappers
    for name, unit, value in (("FIRE_PRESSURE", "psi", 30), ("FIRE_FLOW", "gpm", 1000), ("MAX_FLOW", "gpm", None)):
        boxes[name].unit.setCurrentText(unit)
        if value:
            boxes[name].number.setValue(value)
    values = dialog.createProcessingParameters()
    seen["typed"] = [values[name] for name in ("FIRE_PRESSURE", "FIRE_FLOW", "MAX_FLOW", "HOUR")]
    dialog.close()


def click_with_valves_elsewhere(menu, layers, tr):
    """They lie outside the network's group, and were never chosen in a dialog."""
    root = project.layerTreeRoot()
    valves = next(
        one for one in layers.values() if hasattr(one, "fields") and one.fields().lookupField("unusable") >= 0
    )
    node = root.findLayer(valves.id())
    root.insertChildNode(-1, node.clone())
    node.parent().removeChildNode(node)
    iface.setActiveLayer(layers["pipes"])

    def answer():
        question = QApplication.activeModalWidget()
        seen["asked"] = question.textValue() == f"1. {valves.name()}"
        question.accept()

    QTimer.singleShot(0, answer)
    menu_item(menu, tr("Click a pipe for its shut-off")).trigger()
    menu.tool.show_at(next(layers["pipes"].getFeatures("id = 'P84'")).geometry().centroid().asPoint())
    iface.mapCanvas().unsetMapTool(menu.tool)
    seen["valves_remembered"] = offered(menu, "failureconsequence", "ISOLATION_VALVES") == valves.id()


def click_a_pipe(menu, pipes, tr):
    canvas = iface.mapCanvas()
    menu_item(menu, tr("Click a pipe for its shut-off")).trigger()
    middle = next(pipes.getFeatures("id = 'P84'")).geometry().centroid().asPoint()
    canvas.setCenter(middle)
    canvas.zoomScale(4000)
    QTest.mouseClick(canvas.viewport(), Qt.MouseButton.LeftButton, pos=canvas.viewport().rect().center())
    wait(lambda: False, 0.5)
    picture(iface.mainWindow(), "clicked")
    seen["clicked"] = [menu.tool.notice.item.text(), menu.tool.valves.numberOfVertices(), menu.tool.dry.size()]
    menu.tool.notice.item.findChild(QPushButton).click()
    wait(menu._window.results, 30)
    seen["full_plan"] = menu._window.results().get("VALVE_COUNT")
    menu._window.close()
    canvas.unsetMapTool(menu.tool)


def draw_a_main_in_a_variant(menu, today, names, title):
    """With the mouse, a few pixels off each pipe, so that only snapping can join them."""
    canvas = iface.mapCanvas()
    iface.setActiveLayer(today)
    run_dialog(menu, "copynetwork", NAME=title)
    variant = iface.activeLayer()
    lines = [next(variant.getFeatures(f"id = '{name}'")).geometry() for name in names]
    ends = [line.interpolate(line.length() / 2).asPoint() for line in lines]
    form = variant.editFormConfig()
    form.setSuppress(Qgis.AttributeFormSuppression.On if hasattr(Qgis, "AttributeFormSuppression") else form.SuppressOn)
    variant.setEditFormConfig(form)
    variant.startEditing()
    iface.actionAddFeature().trigger()
    wait(lambda: False, 0.3)
    for line, end in zip(lines, ends):
        canvas.setExtent(QgsRectangle(end, end).buffered(line.length()))
        canvas.refresh()
        wait(lambda: False, 0.1)
        pixel = canvas.getCoordinateTransform().transform(end)
        place = QPoint(round(pixel.x()) + 3, round(pixel.y()) + 2)
        # Snapping builds its index in the background.
        wait(lambda place=place: canvas.snappingUtils().snapToMap(place).isValid(), 5)
        QTest.mouseClick(canvas.viewport(), Qt.MouseButton.LeftButton, pos=place)
    QTest.mouseClick(canvas.viewport(), Qt.MouseButton.RightButton, pos=place)
    variant.commitChanges()
    iface.actionPan().trigger()
    canvas.setExtent(variant.extent())
    changes = run_dialog(menu, "comparenetworks").values()
    links = next(layer for layer in changes if layer.fields().lookupField("change_lps") >= 0)
    seen.setdefault("drawn", []).append(sorted(one["change"] for one in links.getFeatures("change != 'same'")))
    picture(iface.mainWindow(), f"compared {title}")


def from_a_file_to_a_saved_map(menu):
    """The six clicks: a button, the file, Open, Run, a button, Run."""
    project.clear()

    def choose():
        chooser = QApplication.activeModalWidget()
        chooser.findChild(QLineEdit, "fileNameEdit").setText(str(OUT / "town.inp"))
        QMetaObject.invokeMethod(chooser, "accept")

    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    QTimer.singleShot(300, choose)
    menu.toolbar.actions()[0].trigger()
    run_open(menu._window, "importinp")
    pipes = iface.activeLayer()
    menu.toolbar.actions()[2].trigger()
    run_open(menu._window, "failure_of_a_file")
    picture(iface.mainWindow(), "six_clicks")

    seen["opacities"] = []
    for is_shown in (False, True):
        project.layerTreeRoot().findGroups()[0].setItemVisibilityChecked(is_shown)
        seen["opacities"].append(pipes.opacity())
    seen["six_clicks"] = groups()
    run_dialog(menu, "mapsheet")
    seen["designers"] = len(iface.openLayoutDesigners())
    iface.openLayoutDesigners()[0].close()
    run_dialog(menu, "fireflow", INP=str(OUT / "town.inp"))
    seen["before_saving"] = state()
    (OUT / "ours").mkdir()
    project.write(str(OUT / "ours" / "saved.qgz"))
    menu.keeper.notice.item.findChild(QPushButton).click()
    seen["still_warned"] = menu.keeper.notice.item is not None
    project.clear()


def state():
    layers = sorted(project.mapLayers().values(), key=lambda layer: layer.name())
    return [[one.name(), one.featureCount(), one.isSpatial() and one.renderer().type()] for one in layers]


def reopen(path):
    """As a colleague would, to whom the folder was sent."""
    menu = install()
    from mainstay.processing_provider.framework.facts import facts_of, report_of

    project.read(path)
    seen["reopened"] = state()
    results = [one for one in project.mapLayers().values() if facts_of(one).analysis]
    seen["reports"] = ["<h1>" in report_of(one) for one in results]
    seen["sources"] = [part.get("source", "") for one in results for part in facts_of(one).network.values()]
    iface.setActiveLayer(next(one for one in results if one.fields().lookupField("loss_seg") >= 0))
    run_dialog(menu, "simulate")
    iface.setActiveLayer(next(one for one in results if facts_of(one).analysis == "fireflow"))
    run_dialog(menu, "mapsheet", OUT_SHEET=str(OUT / "sheet.png"))
    seen["on_the_sheet"] = [
        layer.name()
        for item in project.layoutManager().layoutByName(menu._window.results()["LAYOUT"]).items()
        if isinstance(item, QgsLayoutItemMap)
        for layer in item.layers()
    ]


def install():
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

    from mainstay.processing_provider.framework.packages import missing_packages

    menu = qgis.utils.plugins["mainstay"]._menu
    seen["missing_before"] = missing_packages()
    menu._notice.item.findChild(QPushButton).click()
    wait(lambda: menu._task is None, 300)
    seen["missing_after"] = missing_packages()
    seen["notices"] = [item.text() for item in iface.messageBar().items()]
    return menu


def main():
    menu = install()
    from mainstay.core.messages import tr

    menu_item(menu, tr("Open the example")).trigger()
    wait(lambda: False, 1.5)
    picture(iface.mainWindow(), "example")
    picture(menu.menu, "menu")
    layers = {
        "dem" if layer.source().endswith(".tif") else layer.source().rpartition("=")[2]: layer
        for layer in project.mapLayers().values()
    }
    seen["zoomed"] = (
        iface.mapCanvas().extent().contains(layers["pipes"].extent()) and iface.mapCanvas().extent().width() < 8000
    )

    dem = layers["dem"].source()
    click_with_valves_elsewhere(menu, layers, tr)
    follow_the_tutorial(menu, layers, tr)
    type_in_psi(menu)
    for name, values in {
        "simulate": {},
        "checknetwork": {},
        "placevalves": {"COUNT": 2},
        "upgradepipes": {},
        "placeloggers": {"COUNT": 1},
        "pressurezones": {},
        "sizepipes": {"EVALUATIONS": 200},
        "designzones": {"EVALUATIONS": 300, "MAX_ZONES": 2},
        "exportinp": {"OUT_INP": str(OUT / "town.inp")},
    }.items():
        iface.setActiveLayer(layers["pipes"])
        project.removeMapLayers([layer.id() for layer in run_dialog(menu, name, **values).values()])
    iface.setActiveLayer(layers["pipes"])
    model = processing.createAlgorithmDialog("mainstay:prioritylist")
    model.show()
    picture(model, "model_dialog")
    before = set(project.mapLayers())
    model.runButton().click()
    wait(model.results)
    seen["model_styles"] = [layer.renderer().type() for key, layer in project.mapLayers().items() if key not in before]
    seen["reports"] = [result.name for result in resultsList.getResults()]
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
    for name in ("rawtorenewal", "registertoprojects", "zonestosizes", "prioritylist"):
        menu.open_model(name)
        menu._window.resize(1500, 950)
        seen["models"][name] = menu._window.model().validate()[0]
        picture(menu._window, name)
        menu._window.close()
    menu.show_help()
    seen["help"] = menu._window.toPlainText()[:200]
    picture(menu._window, "help")
    QDesktopServices.openUrl(QUrl(algorithm("failureconsequence").helpUrl()))
    seen["dialog_help"] = menu._window.toPlainText()[:20]
    picture(menu._window, "dialog_help")
    draw_a_main_in_a_variant(menu, layers["pipes"], ("P84", "P90"), "town loop")
    project.clear()
    ky4 = Path(sys.modules["wntr"].__file__).parent / "library" / "networks" / "ky4.inp"
    run_dialog(menu, "importinp", INP=str(ky4))
    shown, whole = iface.mapCanvas().extent(), iface.activeLayer().extent()
    seen["zoomed"] &= shown.contains(whole) and shown.area() < 4 * whole.area()
    draw_a_main_in_a_variant(menu, iface.activeLayer(), ("P-1", "P-10"), "ky4 loop")
    from_a_file_to_a_saved_map(menu)

    from osgeo import gdal_array

    seen["dem_shape"] = gdal_array.LoadFile(dem).shape
    seen["unloaded"] = qgis.utils.unloadPlugin("mainstay") and algorithm("simulate") is None
    seen["menus_left"] = [action.text() for action in iface.pluginMenu().actions() if action.text() == "Mainstay"]


def finish():
    try:
        reopen(os.environ["MAINSTAY_PROJECT"]) if "MAINSTAY_PROJECT" in os.environ else main()
    except Exception:
        record_error(*sys.exc_info())
    (OUT / "outcome.json").write_text(json.dumps(seen, indent=1))
    os._exit(0)


def record_error(kind, value, trace, *_, **__):
    """QGIS would show it in a window, and wait for a click."""
    seen.setdefault("error", "".join(traceback.format_exception(kind, value, trace)))
    traceback.print_exception(kind, value, trace, file=sys.__stderr__)


qgis.utils.showException = record_error
faulthandler.enable(sys.__stderr__)
QTimer.singleShot(500, finish)
