"""A number in a dialog, typed in the unit that the user chooses. The parameter itself stays metric."""

from __future__ import annotations

import re
from typing import Any

from processing.gui.wrappers import WidgetWrapper, WidgetWrapperFactory
from qgis.gui import QgsDoubleSpinBox
from qgis.PyQt.QtWidgets import QComboBox, QHBoxLayout, QLabel, QWidget

from ...core.display import Display, DisplayUnits, Unit, showing, stand_in
from ...core.messages import tr
from .job import is_null
from .parameters import is_pressure
from .settings import default_units

_UNIT_IN_TITLE = re.compile(r"\s*[(（](L/s|mm|m/s|m)[)）]$")
_DECIMALS = 3


def offer_units(algorithm: Any) -> None:
    """Call once its parameters are declared."""
    for definition in algorithm.parameterDefinitions():
        if definition.type() == "number" and _UNIT_IN_TITLE.search(definition.description()):
            definition.setMetadata({"widget_wrapper": {"class": f"{__name__}.{ForDialog.__name__}"}})


class ForDialog:
    """Processing asks for a class. A batch or a model gets its usual metric box, as the titles there say."""

    def __new__(cls, definition: Any, dialog: Any, row: int = 0, column: int = 0) -> Any:
        if type(dialog).__name__ == "AlgorithmDialog":
            return UnitBox(definition, dialog)
        definition.setMetadata({"widget_wrapper": {"decimals": _DECIMALS}})
        return WidgetWrapperFactory.create_wrapper(definition, dialog, row, column)


class UnitBox(WidgetWrapper):
    """A value that is not typed over is passed on exactly, whatever rounding the box shows.

    QGIS's newer base class would wrap a widget made in Python a second time, which corrupts memory.
    """

    def __init__(self, definition: Any, dialog: Any) -> None:
        self._definition, self._metric = definition, definition.defaultValue()
        self._title, metric, _ = _UNIT_IN_TITLE.split(definition.description())
        by_system = []
        for system in DisplayUnits:
            with showing(Display(system)):
                unit = stand_in(metric, is_pressure(definition))
            by_system.append(unit if unit.name else Unit(metric))
        self._units, self._first = list(dict.fromkeys(by_system)), by_system[default_units()]
        super().__init__(definition, dialog)

    def createLabel(self) -> QLabel:
        label = QLabel(self._title + (f" {tr('[optional]')}" if self._may_be_unset else ""))
        label.setToolTip(self._definition.toolTip())
        return label

    def createWidget(self) -> QWidget:
        widget, self.number, self.unit = QWidget(), QgsDoubleSpinBox(), QComboBox()
        row = QHBoxLayout(widget)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.number, 1)
        row.addWidget(self.unit)
        self.unit.addItems([unit.name for unit in self._units])
        self.unit.setCurrentIndex(self._units.index(self._first))
        self.number.setDecimals(_DECIMALS)
        self._show()
        self.unit.currentIndexChanged.connect(self._show)
        self.number.valueChanged.connect(self._typed)
        return widget

    @property
    def _may_be_unset(self) -> bool:
        return is_null(self._definition.defaultValue())

    @property
    def _size(self) -> float:
        return self._units[self.unit.currentIndex()].size

    def _show(self, *_: Any) -> None:
        definition, box = self._definition, self.number
        box.blockSignals(True)
        # A box shows "Not set" at its least value, so that is put a step below the real one.
        box.setRange(definition.minimum() / self._size - self._may_be_unset, definition.maximum() / self._size)
        if self._may_be_unset:
            box.setClearValue(box.minimum(), tr("Not set"))
        else:
            box.setClearValue(definition.defaultValue() / self._size)
        box.setValue(box.minimum() if is_null(self._metric) else self._metric / self._size)
        box.blockSignals(False)

    def _typed(self, value: float) -> None:
        is_unset = self._may_be_unset and value == self.number.minimum()
        self._metric = None if is_unset else max(round(value * self._size, 9), self._definition.minimum())
        self.widgetValueHasChanged.emit(self)

    def setValue(self, value: Any) -> None:
        self._metric = None if is_null(value) or value == "" else float(value)
        self._show()

    def value(self) -> Any:
        return self._metric
