"""How a model may be wrong, and how much of that a survey of measurements settles."""
