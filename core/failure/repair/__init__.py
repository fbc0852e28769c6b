"""An outage over its repair: the water not delivered."""
