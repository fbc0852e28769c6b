"""One algorithm a file. They import the analyses when they run, so that QGIS starts quickly."""
