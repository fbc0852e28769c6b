"""Shows the manual that ships with the plugin, since few desktops open Markdown."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import Qt, QUrl
from qgis.PyQt.QtWidgets import QTextBrowser

from ..core.messages import tr
from ..processing_provider.framework.base import ROOT


class Manual(QTextBrowser):
    def __init__(self, parent: Any, page: str = "") -> None:
        super().__init__(parent)
        self.setWindowFlags(Qt.WindowType.Window)
        self.setWindowTitle("Mainstay: " + tr("Help"))
        self.resize(1080, 800)
        self.document().setDocumentMargin(20)
        self.setSource(QUrl.fromLocalFile(str(ROOT / (page or tr("README.md")))))
