"""What the failure of each pipe costs, and which valves to shut."""
