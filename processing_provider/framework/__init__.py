"""What every algorithm stands on: the base class, one run of it, and its parameters."""
