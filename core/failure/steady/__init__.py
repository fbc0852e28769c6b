"""An outage at one hour: pressure-driven solves and the consequence score."""
