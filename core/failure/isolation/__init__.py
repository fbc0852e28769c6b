"""Valves, segments and outages, by graph search alone."""
