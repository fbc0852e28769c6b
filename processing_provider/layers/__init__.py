"""Reading and writing QGIS layers."""
