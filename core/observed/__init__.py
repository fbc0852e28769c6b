"""Readings set beside the model: on its clock, driving its tanks and pumps, and closing its districts' balances."""
