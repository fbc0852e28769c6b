"""A message in QGIS's bar that can be replaced or withdrawn."""

from __future__ import annotations

from collections.abc import Callable
from html import escape
from typing import Any

from qgis.PyQt.QtWidgets import QPushButton


class Notice:
    def __init__(self, iface: Any) -> None:
        self._bar = iface.messageBar()
        self.item: Any = None

    def show(self, text: str, level: Any, button: str = "", act: Callable[[], Any] | None = None) -> None:
        self.clear()
        self.item = self._bar.createMessage("Mainstay", escape(text, quote=False))
        if act:
            push = QPushButton(button)
            push.clicked.connect(lambda _=False: act())
            self.item.layout().addWidget(push)
        self._bar.pushWidget(self.item, level, 0)

    def clear(self) -> None:
        if self.item in self._bar.items():
            self._bar.popWidget(self.item)
        self.item = None
