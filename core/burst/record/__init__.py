"""A long record of readings, followed a day at a time."""
