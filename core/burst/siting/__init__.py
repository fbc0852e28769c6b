"""Where further loggers would help most."""
