"""The hydraulic engine: the EPANET library that WNTR ships, held open and solved many times."""
