"""Where to add isolation valves."""
