"""Loggers' and meters' exports: their columns, times and values, and where in the network each was read."""
