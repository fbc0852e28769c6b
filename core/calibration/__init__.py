"""The model fitted to loggers, meters and hydrant tests, and proven on those that were held out."""
