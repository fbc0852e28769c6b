"""Parameters and outputs that several algorithms have in common."""
