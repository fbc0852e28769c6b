"""Lower pressures in a built network, by new and reset PRVs and closed boundary pipes."""
