"""From the layers that a utility really has to a network."""
